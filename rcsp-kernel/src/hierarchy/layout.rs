//! The contracted graph, laid out for searching.

use std::ops::Range;

use rcsp_core::Weight;
use rcsp_core::internal::{MovingWindows, group};
use rcsp_core::search::FlatNetwork;
use smallvec::SmallVec;

use super::node_rules::{NodeRules, NodeValues};
use super::unpacking::unpack;
use crate::graph::arc_table::{ArcTable, Parts};
use crate::graph::direction::Direction;
use crate::graph::forward_star::typical;
use crate::graph::prefetch::prefetch;
use crate::transform::end_only::NodeSplit;
use crate::weights::encoding::{Encoded, Rows, encode};
use crate::weights::scaling::Scaling;
use crate::{NONE, with_rows};

/// Outside the core, a node's parallel arcs are brought together only if it has more arcs than this.
/// Fewer would take longer to sort than queries gain from following them in runs.
const LEAST_ARCS_TO_SORT: u32 = 6;

/// The graph with its shortcuts. Nodes are renumbered: the core first, then the others from the last contracted to the first.
pub struct Hierarchy {
    pub nodes: u32,
    pub core: u32,
    pub(crate) renumbered: Vec<u32>,
    pub(crate) split: NodeSplit,
    /// Where each node's arcs start: first those into each node, then those up from each node.
    pub(crate) first: Vec<u32>,
    /// Where each core node's outgoing arcs start. These are copies, after all the real arcs.
    first_out: Vec<u32>,
    /// For each copy, its original.
    copied: Vec<u32>,
    /// For each arc: its tail, its head, and its scaled weight in each column.
    pub(crate) data: Vec<u32>,
    /// For each column, a core arc's typical scaled weight.
    pub(crate) typical: Vec<f64>,
    pub(crate) parts: Vec<Parts>,
    /// The true weights. They are left out if the scaled ones are the same, as those of small integers are.
    pub(crate) rows: Rows,
    pub scalings: Vec<Scaling>,
    pub(crate) node_rules: NodeRules,
}

/// The fields of a [`Hierarchy`] from which the others follow.
pub(crate) struct Lists {
    pub(crate) core: u32,
    pub(crate) renumbered: Vec<u32>,
    pub(crate) first: Vec<u32>,
    /// The arcs' data, without the copies.
    pub(crate) data: Vec<u32>,
    pub(crate) parts: Vec<Parts>,
    pub(crate) rows: Rows,
    pub(crate) scalings: Vec<Scaling>,
}

pub struct Arc<'a> {
    pub tail: u32,
    pub head: u32,
    pub scaled: &'a [u32],
}

impl Arc<'_> {
    /// The end that a search in `direction` comes to.
    #[inline]
    pub(crate) fn far_end(&self, direction: Direction) -> u32 {
        match direction {
            Direction::Forward => self.head,
            Direction::Backward => self.tail,
        }
    }
}

impl Hierarchy {
    /// Lays out a `table` after contraction. `order` lists the contracted nodes, first to last.
    pub(crate) fn new(table: ArcTable, scalings: Vec<Scaling>, order: &[u32]) -> Self {
        let ArcTable { shape, mut rows } = table;
        let (split, mut ends, mut parts) = (shape.split, shape.ends, shape.parts);
        let (nodes, core) = (split.nodes, split.nodes - order.len() as u32);
        let renumbered = renumber_nodes(nodes, order, &mut ends);
        let (first, arcs) = group_by_lower_end(&ends, nodes, core);

        // These arrays are the peak of a batch's memory, so none of them is ever held twice.
        renumber_parts(&mut parts, &arcs);
        gather(&mut parts, 1, &arcs);
        gather(&mut ends, 1, &arcs);
        with_rows!(&mut rows, rows => gather(rows, scalings.len(), &arcs));
        let mut data =
            Vec::with_capacity((arcs.len() + first[core as usize] as usize) * (scalings.len() + 2));
        with_rows!(&rows, rows => add_scaled(&mut data, ends, rows, &scalings));
        if let Rows::I64(rows) = &mut rows
            && scalings.iter().all(Scaling::is_identity)
            && rows.iter().all(|&value| value <= u32::MAX.into())
        {
            *rows = Vec::new();
        }
        let lists = Lists {
            core,
            renumbered,
            first,
            data,
            parts,
            rows,
            scalings,
        };
        Self::of_lists(lists, split)
    }

    /// Adds what follows from the `lists`.
    pub(crate) fn of_lists(lists: Lists, split: NodeSplit) -> Self {
        let (core, width, mut data) = (lists.core, lists.scalings.len(), lists.data);
        let (stride, core_arcs) = (width + 2, lists.first[core as usize] as usize);
        data.reserve_exact(core_arcs * stride);
        let (first_out, copied) = add_outgoing_copies(&mut data, stride, core, core_arcs as u32);

        let all_arcs = lists.parts.len();
        let sampled = if core > 1 { core_arcs } else { all_arcs };
        let of_column = |column| typical((0..sampled).map(|arc| data[arc * stride + 2 + column]));
        Self {
            nodes: split.nodes,
            core,
            renumbered: lists.renumbered,
            split,
            first: lists.first,
            first_out,
            copied,
            typical: (0..width).map(of_column).collect(),
            data,
            parts: lists.parts,
            rows: lists.rows,
            scalings: lists.scalings,
            node_rules: NodeRules::default(),
        }
    }

    /// Gives the nodes their rules. If the hierarchy is of a `part` of the network, that lists its nodes in order.
    pub(crate) fn add_node_rules<C: Weight, R: Weight>(
        &mut self,
        network: &FlatNetwork<C, R>,
        resources: &[usize],
        moving: &[MovingWindows<'_, R>],
        part: Option<&[u32]>,
    ) {
        let resources = Vec::from_iter(resources.iter().map(|&resource| NodeValues {
            column: &network.resources()[resource],
            moving: moving.iter().find(|windows| windows.resource == resource),
        }));
        let count = part.map_or(network.node_count(), |nodes| nodes.len() as u32);
        let nodes = (0..count).map(|at| match part {
            Some(nodes) => (nodes[at as usize], at),
            None => (at, self.end_of(at)),
        });
        let as_walked = R::EPSILON > 0.0 && self.has_no_shortcuts();
        let weights = (&self.scalings[..], &self.rows);
        self.node_rules = NodeRules::new(&resources, (nodes, self.nodes), weights, as_walked);
        // An amount that a rule adds must come off the arcs again.
        for (position, NodeValues { column, .. }) in (1..).zip(resources) {
            if as_walked && column.has_node_values() {
                with_rows!(&mut self.rows, rows => {
                    for (row, &[arc, _]) in rows.chunks_exact_mut(self.scalings.len()).zip(&self.parts) {
                        row[position] = encode(column.arc(arc));
                    }
                });
            }
        }
    }

    /// Whether the arcs are the network's own. Labels can then add floats just as the final walk does.
    pub fn has_no_shortcuts(&self) -> bool {
        self.core == self.nodes
    }

    /// The number of arcs, shortcuts included.
    pub fn arc_count(&self) -> usize {
        self.parts.len()
    }

    pub fn core_arc_count(&self) -> usize {
        self.first[self.core as usize] as usize
    }

    /// How many of the network's arcs a `path` has for each of its own, rounded up.
    pub fn arcs_per_shortcut(&self, path: &[u32]) -> usize {
        unpack(&self.parts, path).len().div_ceil(path.len().max(1))
    }

    /// The arc of which `arc` is a copy, or else `arc` itself.
    #[inline]
    pub fn original(&self, arc: u32) -> u32 {
        let copy = (arc as usize).checked_sub(self.parts.len());
        copy.map_or(arc, |copy| self.copied[copy])
    }

    /// Where paths from a node of the network start.
    #[inline]
    pub(crate) fn start_of(&self, node: u32) -> u32 {
        self.renumbered[node as usize]
    }

    /// Where paths to a node of the network end.
    #[inline]
    pub(crate) fn end_of(&self, node: u32) -> u32 {
        self.start_of(self.split.entry(node))
    }

    /// The arcs out of `node` or into it whose other end is in the core or was contracted later.
    /// Those out of a core node are copies, good for their ends and scaled weights only.
    #[inline]
    pub fn arcs(&self, node: u32, direction: Direction) -> Range<u32> {
        let first = match direction {
            Direction::Backward => &self.first[..],
            Direction::Forward if node < self.core => &self.first_out[..],
            Direction::Forward => &self.first[self.nodes as usize..],
        };
        first[node as usize]..first[node as usize + 1]
    }

    /// The arcs of the list that an arc with these `ends` belongs in.
    pub(crate) fn arcs_beside(&self, ends: [u32; 2]) -> Range<u32> {
        let list = list_of(ends, self.nodes, self.core);
        self.first[list]..self.first[list + 1]
    }

    /// The place of one of the network's arcs, which has these `ends` here, unless it was left out.
    pub(crate) fn find(&self, ends: [u32; 2], arc: u32) -> Option<u32> {
        (self.arcs_beside(ends)).find(|&own| self.parts[own as usize] == [arc, NONE])
    }

    #[inline]
    pub(crate) fn ends(&self, arc: u32) -> [u32; 2] {
        let arc = self.arc(arc);
        [arc.tail, arc.head]
    }

    /// The true weights of an arc that is no copy. They must be in 64 bits.
    #[inline]
    pub(crate) fn row(&self, arc: u32) -> SmallVec<[i64; 4]> {
        let width = self.scalings.len();
        match i64::in_rows(&self.rows) {
            [] => self.arc(arc).scaled.iter().map(|&own| own.into()).collect(),
            rows => rows[arc as usize * width..][..width].into(),
        }
    }

    /// Starts to load the [`arcs`](Self::arcs) of a node that will be scanned soon.
    #[inline]
    pub fn prefetch(&self, node: u32, direction: Direction) {
        let (arcs, stride) = (self.arcs(node, direction), self.scalings.len() + 2);
        prefetch(&self.data, arcs.start as usize * stride);
        prefetch(&self.data, (arcs.start + arcs.end) as usize / 2 * stride);
        prefetch(&self.data, (arcs.end as usize * stride).wrapping_sub(1));
    }

    #[inline]
    pub fn arc(&self, arc: u32) -> Arc<'_> {
        let stride = self.scalings.len() + 2;
        let data = &self.data[arc as usize * stride..][..stride];
        Arc {
            tail: data[0],
            head: data[1],
            scaled: &data[2..],
        }
    }
}

/// Gives `ends` the hierarchy's node numbers, and returns the new number of each node.
fn renumber_nodes(nodes: u32, order: &[u32], ends: &mut [[u32; 2]]) -> Vec<u32> {
    let mut renumbered = vec![NONE; nodes as usize];
    for (&node, number) in order.iter().zip((0..nodes).rev()) {
        renumbered[node as usize] = number;
    }
    let in_core = renumbered.iter_mut().filter(|number| **number == NONE);
    in_core.zip(0..).for_each(|(number, next)| *number = next);
    let ends = ends.as_flattened_mut().iter_mut();
    for end in ends.filter(|end| **end != NONE) {
        *end = renumbered[*end as usize];
    }
    renumbered
}

/// The list of an arc: that of the end which was contracted first, or of its head within the core.
pub(crate) fn list_of([tail, head]: [u32; 2], nodes: u32, core: u32) -> usize {
    if tail < core || tail < head {
        head as usize
    } else {
        nodes as usize + tail as usize
    }
}

/// Returns where each list starts, as in [`Hierarchy::first`], and the arcs.
fn group_by_lower_end(ends: &[[u32; 2]], nodes: u32, core: u32) -> (Vec<u32>, Vec<u32>) {
    let list = |arc: u32| list_of(ends[arc as usize], nodes, core);
    let alive = (0..ends.len() as u32).filter(|&arc| ends[arc as usize][0] != NONE);
    let (first, mut arcs) = group(2 * nodes as usize, alive, list);
    for (list, span) in (0..).zip(first.windows(2)) {
        if span[1] - span[0] > if list < core { 1 } else { LEAST_ARCS_TO_SORT } {
            arcs[span[0] as usize..span[1] as usize]
                .sort_unstable_by_key(|&arc| ends[arc as usize]);
        }
    }
    (first, arcs)
}

/// Appends the core's arcs once more, grouped by tail, and tells where each tail's start and which they are.
fn add_outgoing_copies(
    data: &mut Vec<u32>,
    stride: usize,
    core: u32,
    core_arcs: u32,
) -> (Vec<u32>, Vec<u32>) {
    let tail = |arc: u32| data[arc as usize * stride] as usize;
    let (mut first_out, copies) = group(core as usize, 0..core_arcs, tail);
    let real_arcs = (data.len() / stride) as u32;
    first_out.iter_mut().for_each(|first| *first += real_arcs);
    for &arc in &copies {
        data.extend_from_within(arc as usize * stride..(arc as usize + 1) * stride);
    }
    (first_out, copies)
}

/// Makes shortcuts name their parts by position in `arcs`.
fn renumber_parts(parts: &mut [Parts], arcs: &[u32]) {
    let mut moved = vec![NONE; parts.len()];
    arcs.iter()
        .zip(0..)
        .for_each(|(&arc, position)| moved[arc as usize] = position);
    for parts in parts.iter_mut().filter(|parts| parts[1] != NONE) {
        *parts = parts.map(|part| moved[part as usize]);
    }
}

/// Keeps the rows of `arcs`, in that order. It copies one column at a time.
fn gather<T: Copy>(rows: &mut Vec<T>, width: usize, arcs: &[u32]) {
    for column in 0..width {
        let value = |&arc: &u32| rows[arc as usize * width + column];
        let values: Vec<T> = arcs.iter().map(value).collect();
        for (row, value) in rows.chunks_exact_mut(width).zip(values) {
            row[column] = value;
        }
    }
    rows.truncate(arcs.len() * width);
    rows.shrink_to_fit();
}

fn add_scaled<N: Encoded>(
    data: &mut Vec<u32>,
    ends: Vec<[u32; 2]>,
    rows: &[N],
    scalings: &[Scaling],
) {
    for (ends, row) in ends.into_iter().zip(rows.chunks_exact(scalings.len())) {
        data.extend(ends);
        let values = row.iter().zip(scalings);
        data.extend(values.map(|(&value, scaling)| scaling.scaled_arc(value)));
    }
}
