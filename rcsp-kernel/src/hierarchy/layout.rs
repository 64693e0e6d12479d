//! The contracted graph, laid out for searching.

use std::ops::Range;

use rcsp_core::Weight;
use rcsp_core::internal::{MovingWindows, group};
use rcsp_core::search::FlatNetwork;
use smallvec::SmallVec;

use super::node_rules::{NodeRules, NodeValues};
use super::patch::Patch;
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
    pub(crate) split: NodeSplit,
    /// Repaired hierarchies share these, and keep what differs in their `patch`.
    pub(super) layout: std::sync::Arc<Layout>,
    pub(super) patch: Patch,
    /// For each column, a core arc's typical scaled weight.
    pub typical: Vec<f64>,
    pub scalings: Vec<Scaling>,
    pub(crate) node_rules: NodeRules,
}

/// The arrays of a hierarchy as it was built.
#[derive(Clone, Default)]
pub(super) struct Layout {
    pub(super) renumbered: Vec<u32>,
    /// Where each node's arcs start: first those into each node, then those up from each node.
    pub(super) first: Vec<u32>,
    /// For each arc: its tail, its head, and its scaled weight in each column.
    pub(super) data: Vec<u32>,
    pub(super) parts: Vec<Parts>,
    /// The true weights. They are left out if the scaled ones are the same, as those of small integers are.
    pub(super) rows: Rows,
    pub(super) copies: Copies,
}

/// The core's arcs once more, grouped by tail. Their data comes after that of all the real arcs.
#[derive(Clone, Default)]
pub(super) struct Copies {
    first: Vec<u32>,
    originals: Vec<u32>,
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
        let layout = Layout {
            renumbered,
            first,
            data,
            parts,
            rows,
            copies: Copies::default(),
        };
        Self::of_layout(layout, core, scalings, split)
    }

    /// Completes a `layout` that has no copies yet.
    pub(super) fn of_layout(
        mut layout: Layout,
        core: u32,
        scalings: Vec<Scaling>,
        split: NodeSplit,
    ) -> Self {
        if let Rows::I64(rows) = &mut layout.rows
            && scalings.iter().all(Scaling::is_identity)
            && rows.iter().all(|&value| value <= u32::MAX.into())
        {
            *rows = Vec::new();
        }
        let (stride, core_arcs) = (scalings.len() + 2, layout.first[core as usize] as usize);
        layout.data.reserve_exact(core_arcs * stride);
        layout.copies = add_outgoing_copies(&mut layout.data, stride, core, core_arcs as u32);

        let (data, all_arcs) = (&layout.data, layout.parts.len());
        let sampled = if core > 1 { core_arcs } else { all_arcs };
        let of_column = |column| typical(sampled, |arc| data[arc * stride + 2 + column]);
        Self {
            nodes: split.nodes,
            core,
            split,
            typical: (0..scalings.len()).map(of_column).collect(),
            patch: Patch::after(all_arcs + core_arcs),
            layout: layout.into(),
            scalings,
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
        let weights = (&self.scalings[..], self.rows());
        self.node_rules = NodeRules::new(&resources, (nodes, self.nodes), weights, as_walked);
        // An amount that a rule adds must come off the arcs again.
        for (position, NodeValues { column, .. }) in (1..).zip(resources) {
            if as_walked && column.has_node_values() {
                let layout = std::sync::Arc::make_mut(&mut self.layout);
                let patched = (&mut self.patch.rows, &self.patch.parts);
                for (rows, parts) in [(&mut layout.rows, &layout.parts), patched] {
                    with_rows!(rows, rows => {
                        for (row, &[arc, _]) in rows.chunks_exact_mut(self.scalings.len()).zip(parts) {
                            row[position] = encode(column.arc(arc));
                        }
                    });
                }
            }
        }
    }

    /// Whether the arcs are the network's own. Labels can then add floats just as the final walk does.
    pub fn has_no_shortcuts(&self) -> bool {
        self.core == self.nodes
    }

    /// The number of arcs that it was built with, shortcuts included.
    pub fn arc_count(&self) -> usize {
        self.layout.parts.len()
    }

    pub fn core_arc_count(&self) -> usize {
        self.layout.first[self.core as usize] as usize
    }

    /// Whether an arc with these `ends` is one of the core's.
    pub(crate) fn is_in_core(&self, ends: [u32; 2]) -> bool {
        ends.iter().all(|&end| end < self.core)
    }

    /// Every arc's number is below this.
    pub(crate) fn arc_bound(&self) -> u32 {
        self.patch.end()
    }

    /// How many of the network's arcs a `path` has for each of its own, rounded up.
    pub fn arcs_per_shortcut(&self, path: &[u32]) -> usize {
        unpack(self, path).len().div_ceil(path.len().max(1))
    }

    /// The arc of which `arc` is a copy, or else `arc` itself.
    #[inline]
    pub fn original(&self, arc: u32) -> u32 {
        let copy = (arc as usize).wrapping_sub(self.layout.parts.len());
        *self.layout.copies.originals.get(copy).unwrap_or(&arc)
    }

    /// Where paths from a node of the network start.
    #[inline]
    pub(crate) fn start_of(&self, node: u32) -> u32 {
        self.layout.renumbered[node as usize]
    }

    /// Where paths to a node of the network end.
    #[inline]
    pub(crate) fn end_of(&self, node: u32) -> u32 {
        self.start_of(self.split.entry(node))
    }

    /// The arcs out of `node` or into it whose other end is in the core or was contracted later.
    /// Those out of a core node are copies, good for their ends and scaled weights only.
    #[inline(always)]
    pub fn arcs(&self, node: u32, direction: Direction) -> Range<u32> {
        if let Some(arcs) = self.patch.list(node, direction) {
            return arcs;
        }
        let Layout { first, copies, .. } = &*self.layout;
        let first = match direction {
            Direction::Backward => &first[..],
            Direction::Forward if node < self.core => &copies.first[..],
            Direction::Forward => &first[self.nodes as usize..],
        };
        first[node as usize]..first[node as usize + 1]
    }

    /// Every arc once, list by list as in [`Layout::first`].
    pub(crate) fn lists(&self) -> impl Iterator<Item = Range<u32>> {
        let into = (0..self.nodes).map(|node| self.arcs(node, Direction::Backward));
        let up = (self.core..self.nodes).map(|node| self.arcs(node, Direction::Forward));
        into.chain((0..self.core).map(|_| 0..0)).chain(up)
    }

    /// The place of one of the network's arcs, which has these `ends` here, unless it was left out.
    pub(crate) fn find(&self, ends: [u32; 2], arc: u32) -> Option<u32> {
        let (node, direction) = list_of(ends, self.core);
        (self.arcs(node, direction)).find(|&own| self.parts(own) == [arc, NONE])
    }

    /// What an arc that is no copy stands for.
    #[inline]
    pub(crate) fn parts(&self, arc: u32) -> Parts {
        match self.layout.parts.get(arc as usize) {
            Some(&parts) => parts,
            None => self.patch.parts[(arc - self.patch.first) as usize],
        }
    }

    /// The true weights as they were built, whose variant tells the encoding.
    pub(crate) fn rows(&self) -> &Rows {
        &self.layout.rows
    }

    /// The true weights of an arc that is no copy, in their encoding. `None` if they are the scaled ones.
    #[inline(always)]
    pub(crate) fn true_weights<N: Encoded>(&self, arc: u32) -> Option<&[N]> {
        let (rows, at) = match arc.checked_sub(self.patch.first) {
            Some(at) => (&self.patch.rows, at),
            None => (&self.layout.rows, arc),
        };
        let width = self.scalings.len();
        N::in_rows(rows).get(at as usize * width..(at as usize + 1) * width)
    }

    #[inline]
    pub(crate) fn ends(&self, arc: u32) -> [u32; 2] {
        let arc = self.arc(arc);
        [arc.tail, arc.head]
    }

    /// The true weights of an arc that is no copy. They must be in 64 bits.
    #[inline]
    pub(crate) fn row(&self, arc: u32) -> SmallVec<[i64; 4]> {
        let scaled = || self.arc(arc).scaled.iter().map(|&own| own.into()).collect();
        self.true_weights(arc).map_or_else(scaled, Into::into)
    }

    /// Starts to load the [`arcs`](Self::arcs) of a node that will be scanned soon.
    #[inline(always)]
    pub fn prefetch(&self, node: u32, direction: Direction) {
        let (arcs, stride) = (self.arcs(node, direction), self.scalings.len() + 2);
        let data = &self.layout.data;
        prefetch(data, arcs.start as usize * stride);
        prefetch(data, (arcs.start + arcs.end) as usize / 2 * stride);
        prefetch(data, (arcs.end as usize * stride).wrapping_sub(1));
    }

    /// The tail, the head and the scaled weights of each of some `arcs` of one list.
    #[inline(always)]
    pub fn data(&self, arcs: Range<u32>) -> &[u32] {
        let stride = self.scalings.len() + 2;
        let span = |first: u32| {
            (arcs.start - first) as usize * stride..(arcs.end - first) as usize * stride
        };
        match self.layout.data.get(span(0)) {
            Some(data) => data,
            None => &self.patch.data[span(self.patch.first)],
        }
    }

    #[inline(always)]
    pub fn arc(&self, arc: u32) -> Arc<'_> {
        let data = self.data(arc..arc + 1);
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
pub(super) fn list_of([tail, head]: [u32; 2], core: u32) -> (u32, Direction) {
    if tail < core || tail < head {
        (head, Direction::Backward)
    } else {
        (tail, Direction::Forward)
    }
}

/// Returns where each list starts, as in [`Layout::first`], and the arcs.
fn group_by_lower_end(ends: &[[u32; 2]], nodes: u32, core: u32) -> (Vec<u32>, Vec<u32>) {
    let list = |arc: u32| match list_of(ends[arc as usize], core) {
        (head, Direction::Backward) => head as usize,
        (tail, Direction::Forward) => nodes as usize + tail as usize,
    };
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

fn add_outgoing_copies(data: &mut Vec<u32>, stride: usize, core: u32, core_arcs: u32) -> Copies {
    let tail = |arc: u32| data[arc as usize * stride] as usize;
    let (mut first, originals) = group(core as usize, 0..core_arcs, tail);
    let real_arcs = (data.len() / stride) as u32;
    first.iter_mut().for_each(|first| *first += real_arcs);
    for &arc in &originals {
        data.extend_from_within(arc as usize * stride..(arc as usize + 1) * stride);
    }
    Copies { first, originals }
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
