//! Rules out most extensions with one addition and one table look-up each.
//!
//! Pricing networks are dense, and nearly all of a label's extensions are hopeless. The table cuts
//! the ordering resource into cells, and holds for each node and cell a cost that a label must
//! stay below. Three things lower it: the node's cap on the resource, the cheapest completion that
//! the [`CompletionBounds`] offers, and any label that would dominate whatever arrives there at that cost.

use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use crate::auxiliary::graph::{Adjacency, Graph};
use crate::elementary::completion_bounds::CompletionBounds;

/// The table has at most this many cells, so that it stays in the cache.
const MOST_CELLS: usize = 1 << 18;

/// What an arc adds at the least, waiting aside.
struct Arc {
    cost: f64,
    cells: f64,
    first_cell: u32,
}

pub(crate) struct BucketFilter {
    column: usize,
    arithmetic: [Arithmetic; 2],
    arcs: Vec<Arc>,
    lowest: f64,
    cells_a_unit: f64,
    /// In cells, more than rounding can move a value.
    blur: f64,
    cells_a_node: usize,
    bars: Vec<f64>,
    /// How many of the join's labels leave room for a label in each cell.
    partners: Vec<u32>,
    /// The open label's arcs that passed: their positions, and their entries of `partners`.
    pub(crate) passed: Vec<(u32, u32)>,
}

impl BucketFilter {
    /// `None` if the costs are too large for an `f64` to tell apart, or the resource has no range.
    pub(crate) fn new<N: Encoded>(
        graph: &Graph<N>,
        adjacency: &Adjacency,
        column: usize,
        first: N,
        upper_bounds: &[N],
    ) -> Option<Self> {
        let arithmetic = [0, column].map(|column| graph.rules[column].arithmetic);
        let cap =
            |node: usize| arithmetic[1].approx(upper_bounds[node * graph.rules.len() + column]);
        let finite = (0..graph.nodes as usize)
            .map(cap)
            .filter(|cap| cap.abs() < 1e15);
        let lowest = arithmetic[1].approx(first);
        let span = Some(finite.fold(lowest, f64::max) - lowest)
            .filter(|&span| span > 0.0 && lowest.abs() < 1e15)?;
        let most =
            (MOST_CELLS.min(8 * adjacency.arcs.len()) / graph.nodes as usize).clamp(2, 1024) - 1;
        let exact = arithmetic[1] == Arithmetic::Integer && span <= most as f64;
        let (cells_a_unit, cells_a_node) = if exact {
            (1.0, span as usize + 2)
        } else {
            (most as f64 / span, most + 2)
        };
        let blur = if exact {
            0.0
        } else {
            1e-6 * (lowest.abs() + span) * cells_a_unit
        };

        let adds = |at: usize, arc: u32| {
            arithmetic[usize::from(at > 0)].approx(graph.prepend(at, N::ZERO, arc))
        };
        let arcs: Vec<Arc> = adjacency
            .arcs
            .iter()
            .map(|&(arc, node)| Arc {
                cost: adds(0, arc),
                cells: adds(column, arc) * cells_a_unit,
                first_cell: node * cells_a_node as u32,
            })
            .collect();
        let largest = arcs.iter().fold(
            arithmetic[0].approx(graph.first_row.as_ref()?[0]).abs(),
            |most, arc| most.max(arc.cost.abs()),
        );
        if largest * f64::from(graph.nodes + 128) > 1e15 || graph.nodes > 1 << 24 {
            return None;
        }
        let cells = graph.nodes as usize * cells_a_node;
        let mut sieve = Self {
            column,
            arithmetic,
            arcs,
            lowest,
            cells_a_unit,
            blur,
            cells_a_node,
            bars: vec![f64::INFINITY; cells],
            partners: vec![u32::MAX; cells],
            passed: Vec::new(),
        };
        for node in 0..graph.nodes as usize {
            let beyond = (sieve.place(cap(node)) + blur).floor() + 1.0;
            sieve.bars[node * cells_a_node..][..cells_a_node]
                [(beyond as usize).min(cells_a_node)..]
                .fill(f64::NEG_INFINITY);
        }
        Some(sieve)
    }

    #[inline]
    fn place(&self, value: f64) -> f64 {
        (value - self.lowest) * self.cells_a_unit
    }

    /// Bars the costs from which no completion beats `cutoff`.
    pub(crate) fn bar_by<N: Encoded>(&mut self, join: &CompletionBounds<N>, cutoff: N) {
        let cutoff = if cutoff == N::MAX {
            f64::INFINITY
        } else {
            self.arithmetic[0].approx(cutoff)
        };
        for node in 0..self.bars.len() / self.cells_a_node {
            let mut steps = join.steps(node as u32);
            for cell in 0..self.cells_a_node {
                while let [rest @ .., (value, _)] = steps
                    && self.place(-value) + self.blur < cell as f64
                {
                    steps = rest;
                }
                let at = node * self.cells_a_node + cell;
                self.bars[at] = self.bars[at].min(
                    steps
                        .last()
                        .map_or(f64::NEG_INFINITY, |(_, cheapest)| cutoff - cheapest),
                );
                self.partners[at] = steps.len() as u32;
            }
        }
    }

    /// Bars what a label with `row` dominates, if the cost and the ordering column are all that counts.
    #[inline]
    pub(crate) fn bar_behind<N: Encoded>(&mut self, node: u32, row: &[N]) {
        let cost = self.arithmetic[0].approx(row[0]);
        let first =
            (self.place(self.arithmetic[1].approx(row[self.column])) + self.blur).ceil() as usize;
        let bars = &mut self.bars[node as usize * self.cells_a_node..][..self.cells_a_node];
        // Bars never rise from cell to cell, so the first that is low enough ends it.
        bars.iter_mut()
            .skip(first)
            .take_while(|bar| **bar > cost)
            .for_each(|bar| *bar = cost);
    }

    /// Lists the arcs at `positions` along which a label with `row` stays below the bar.
    #[inline]
    pub(crate) fn sift<N: Encoded>(&mut self, row: &[N], positions: std::ops::Range<u32>) {
        let cost = self.arithmetic[0].approx(row[0]);
        let place = self.place(self.arithmetic[1].approx(row[self.column])) - self.blur;
        let last = (self.cells_a_node - 1) as f64;
        self.passed.clear();
        for (arc, position) in self.arcs[positions.start as usize..positions.end as usize]
            .iter()
            .zip(positions)
        {
            let cell = place + arc.cells;
            let cell =
                arc.first_cell as usize + (if cell < last { cell } else { last }) as u32 as usize;
            if cost + arc.cost < self.bars[cell] {
                self.passed.push((position, self.partners[cell]));
            }
        }
    }
}
