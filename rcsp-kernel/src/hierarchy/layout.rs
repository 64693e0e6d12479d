//! The contracted graph, laid out for searching.

use std::ops::Range;

use crate::bounds::reduced_graph::Direction;
use crate::graph::arc_table::{ArcTable, Parts, Rows, Shape};
use crate::graph::forward_star::{group, typical};
use crate::weights::encoding::Encoded;
use crate::weights::scaling::Scaling;
use crate::{NONE, prefetch, with_rows};

/// Nodes are renumbered: the core first, then the others from the last contracted to the first.
pub(crate) struct Hierarchy {
    pub(crate) nodes: u32,
    pub(crate) core: u32,
    renumbered: Vec<u32>,
    entry: Vec<u32>,
    /// Where each node's arcs start: first those into each node, then those up from each node.
    first: Vec<u32>,
    /// Where each core node's outgoing arcs start. These are copies, after all the real arcs.
    first_out: Vec<u32>,
    /// For each arc: its tail, its head, and its ticks in each column.
    data: Vec<u32>,
    /// For each column, a core arc's typical ticks.
    pub(crate) steps: Vec<f64>,
    parts: Vec<Parts>,
    pub(crate) rows: Rows,
    pub(crate) scalings: Vec<Scaling>,
}

pub(crate) struct Arc<'a> {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    pub(crate) scaled: &'a [u32],
}

impl Arc<'_> {
    /// The end that a search in `direction` comes to.
    #[inline]
    pub(crate) fn far_end(&self, direction: Direction) -> u32 {
        if direction == Direction::Forward {
            self.head
        } else {
            self.tail
        }
    }
}

impl Hierarchy {
    /// `order` lists the contracted nodes, first to last.
    pub(crate) fn new(
        ArcTable { shape, mut rows }: ArcTable,
        scalings: Vec<Scaling>,
        order: &[u32],
    ) -> Self {
        let Shape {
            nodes,
            entry,
            mut ends,
            mut parts,
            ..
        } = shape;
        let mut renumbered = vec![NONE; nodes as usize];
        for (&node, id) in order.iter().zip((0..nodes).rev()) {
            renumbered[node as usize] = id;
        }
        renumbered
            .iter_mut()
            .filter(|id| **id == NONE)
            .zip(0..)
            .for_each(|(id, next)| *id = next);
        let core = nodes - order.len() as u32;
        for end in ends
            .as_flattened_mut()
            .iter_mut()
            .filter(|end| **end != NONE)
        {
            *end = renumbered[*end as usize];
        }

        let list = |[tail, head]: [u32; 2]| {
            if tail < core || tail < head {
                head as usize
            } else {
                nodes as usize + tail as usize
            }
        };
        let alive = (0..ends.len() as u32).filter(|&arc| ends[arc as usize][0] != NONE);
        let (first, mut arcs) = group(2 * nodes as usize, alive, |arc| list(ends[arc as usize]));
        // Elsewhere, parallel arcs are too few to be worth bringing together.
        let sorts =
            |&(list, span): &(u32, &[u32])| span[1] - span[0] > if list < core { 1 } else { 6 };
        for (_, span) in (0..).zip(first.windows(2)).filter(sorts) {
            arcs[span[0] as usize..span[1] as usize]
                .sort_unstable_by_key(|&arc| ends[arc as usize]);
        }
        // These arrays are the peak of a batch's memory, so none of them is ever held twice.
        let stride = scalings.len() + 2;
        let mut data = Vec::with_capacity((arcs.len() + first[core as usize] as usize) * stride);
        renumber_parts(&mut parts, &arcs);
        gather(&mut parts, 1, &arcs);
        gather(&mut ends, 1, &arcs);
        with_rows!(&mut rows, rows => {
            gather(rows, scalings.len(), &arcs);
            add_scaled(&mut data, ends, rows, &scalings);
        });
        let (mut first_out, copies) = group(core as usize, 0..first[core as usize], |arc| {
            data[arc as usize * stride] as usize
        });
        first_out
            .iter_mut()
            .for_each(|first| *first += arcs.len() as u32);

        copies.iter().for_each(|&arc| {
            data.extend_from_within(arc as usize * stride..(arc as usize + 1) * stride)
        });
        let sampled = if core > 1 {
            first[core as usize]
        } else {
            arcs.len() as u32
        };
        let mut hierarchy = Self {
            nodes,
            core,
            renumbered,
            entry,
            first,
            first_out,
            data,
            steps: Vec::new(),
            parts,
            rows,
            scalings,
        };
        let step = |column| typical((0..sampled).map(|arc| hierarchy.arc(arc).scaled[column]));
        hierarchy.steps = (0..hierarchy.scalings.len()).map(step).collect();
        hierarchy
    }

    /// Where paths from a node of the network start.
    pub(crate) fn start_of(&self, node: u32) -> u32 {
        self.renumbered[node as usize]
    }

    /// Where paths to a node of the network end.
    pub(crate) fn end_of(&self, node: u32) -> u32 {
        self.start_of(self.entry.get(node as usize).copied().unwrap_or(node))
    }

    /// The arcs out of `node` or into it whose other end is in the core or was contracted later.
    /// Those out of a core node are copies, good for their ends and ticks only.
    #[inline]
    pub(crate) fn arcs(&self, node: u32, direction: Direction) -> Range<u32> {
        let first = match direction {
            Direction::Backward => &self.first[..],
            Direction::Forward if node < self.core => &self.first_out[..],
            Direction::Forward => &self.first[self.nodes as usize..],
        };
        first[node as usize]..first[node as usize + 1]
    }

    /// Starts to load the [`arcs`](Self::arcs) of a node that will be scanned soon.
    #[inline]
    pub(crate) fn prefetch(&self, node: u32, direction: Direction) {
        let (arcs, stride) = (self.arcs(node, direction), self.scalings.len() + 2);
        prefetch(&self.data, arcs.start as usize * stride);
        prefetch(&self.data, (arcs.start + arcs.end) as usize / 2 * stride);
        prefetch(&self.data, (arcs.end as usize * stride).wrapping_sub(1));
    }

    #[inline]
    pub(crate) fn arc(&self, arc: u32) -> Arc<'_> {
        let stride = self.scalings.len() + 2;
        let data = &self.data[arc as usize * stride..][..stride];
        Arc {
            tail: data[0],
            head: data[1],
            scaled: &data[2..],
        }
    }

    /// The network's arcs along a path of this graph's arcs.
    pub(crate) fn unpack(&self, path: &[u32]) -> Vec<u32> {
        let mut pending: Vec<u32> = path.iter().rev().copied().collect();
        let mut arcs = Vec::new();
        while let Some(arc) = pending.pop() {
            match self.parts[arc as usize] {
                [original, NONE] => arcs.push(original),
                [first, second] => pending.extend([second, first]),
            }
        }
        arcs
    }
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
        let values: Vec<T> = arcs
            .iter()
            .map(|&arc| rows[arc as usize * width + column])
            .collect();
        rows.chunks_exact_mut(width)
            .zip(values)
            .for_each(|(row, value)| row[column] = value);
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
        data.extend(
            row.iter()
                .zip(scalings)
                .map(|(&value, scale)| scale.scaled_arc(value)),
        );
    }
}
