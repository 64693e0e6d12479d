//! Rules out most extensions with one addition and one table look-up each.
//!
//! Pricing networks are dense, and nearly all of a label's extensions are hopeless. The table cuts
//! the ordering resource into buckets, and holds for each node and bucket a cost that a label must
//! stay below. Three things lower it: the node's upper bound on the resource, the cheapest of the
//! [`CompletionBounds`], and any label that would dominate whatever arrives there at that cost.

use std::ops::Range;

use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use super::completion_bounds::CompletionBounds;
use crate::auxiliary::adjacency::Adjacency;
use crate::auxiliary::graph::Graph;

/// The most buckets in all, for each arc, and for each node. More rule out more extensions, but the
/// table is filled for each pass and must stay in the cache.
const MOST_BUCKETS: usize = 1 << 18;
const MOST_BUCKETS_AN_ARC: usize = 8;
const MOST_BUCKETS_A_NODE: usize = 1024;
/// Integers up to here are exact in an `f64`.
const EXACT_RANGE: f64 = 1e15;
/// As a ratio, more than a few additions in single precision can move a value.
const ROUNDING: f64 = 1e-6;

/// Positions among the buckets have this many bits after the point, where the filter adds them. More
/// would lose less to rounding down, but two of them must add up within 32 bits.
const POINT: u32 = 20;

/// What an arc adds at the least, waiting aside.
struct Arc {
    cost: f64,
    /// In fixed point, less the margin for rounding.
    buckets: u32,
    first_bucket: u32,
}

/// How the ordering resource is cut up.
struct Buckets {
    lowest: f64,
    per_unit: f64,
    per_node: usize,
    /// In buckets, more than rounding can move a value.
    margin: f64,
}

impl Buckets {
    /// For values from `lowest` to `lowest + span`. Small whole numbers get a bucket each.
    fn new(lowest: f64, span: f64, arithmetic: Arithmetic, most: usize) -> Self {
        if arithmetic == Arithmetic::Integer && span <= most as f64 {
            return Self {
                lowest,
                per_unit: 1.0,
                per_node: span as usize + 2,
                margin: 0.0,
            };
        }
        let per_unit = most as f64 / span;
        Self {
            lowest,
            per_unit,
            per_node: most + 2,
            margin: ROUNDING * (lowest.abs() + span) * per_unit,
        }
    }

    #[inline]
    fn position(&self, value: f64) -> f64 {
        (value - self.lowest) * self.per_unit
    }

    /// In fixed point, rounded down, and kept within a node's buckets.
    #[inline]
    fn fixed(&self, position: f64) -> u32 {
        (position.min((self.per_node - 1) as f64) * f64::from(1 << POINT)) as u32
    }
}

pub(crate) struct BucketFilter {
    column: usize,
    /// Of the cost, and of the ordering column.
    arithmetic: [Arithmetic; 2],
    arcs: Vec<Arc>,
    buckets: Buckets,
    /// By node and bucket.
    cutoffs: Vec<f64>,
    /// How many of the completion bounds' labels leave room for a label in each bucket.
    partners: Vec<u32>,
    /// The open label's arcs that passed: their positions, and their entries of `partners`.
    pub(crate) passed: Vec<(u32, u32)>,
}

impl BucketFilter {
    /// For labels that start with `first` in `column` and stay within `upper_bounds`. `None` if the
    /// costs are too large for an `f64` to tell apart, or the resource has no range.
    pub(crate) fn new<N: Encoded>(
        graph: &Graph<N>,
        adjacency: &Adjacency,
        column: usize,
        first: N,
        upper_bounds: &[N],
    ) -> Option<Self> {
        let (nodes, arithmetic) = (
            graph.nodes as usize,
            [0, column].map(|at| graph.rules[at].arithmetic),
        );
        let highest =
            |node: usize| arithmetic[1].approx(upper_bounds[node * graph.rules.len() + column]);
        let lowest = arithmetic[1].approx(first);
        let finite = (0..nodes)
            .map(highest)
            .filter(|value| value.abs() < EXACT_RANGE);
        let span = finite.fold(lowest, f64::max) - lowest;
        if !(span > 0.0 && lowest.abs() < EXACT_RANGE && nodes <= 1 << 24) {
            return None;
        }
        let most = MOST_BUCKETS.min(MOST_BUCKETS_AN_ARC * adjacency.arcs.len()) / nodes;
        let buckets = Buckets::new(
            lowest,
            span,
            arithmetic[1],
            most.clamp(2, MOST_BUCKETS_A_NODE) - 1,
        );

        let arc = |&(arc, node): &(u32, u32)| Arc {
            cost: arithmetic[0].approx(graph.prepend(0, N::ZERO, arc)),
            buckets: buckets.fixed(
                arithmetic[1].approx(graph.prepend(column, N::ZERO, arc)) * buckets.per_unit
                    - buckets.margin,
            ),
            first_bucket: node * buckets.per_node as u32,
        };
        let arcs: Vec<Arc> = adjacency.arcs.iter().map(arc).collect();
        let at_start = arithmetic[0].approx(graph.first_row[0]).abs();
        let largest = arcs
            .iter()
            .fold(at_start, |most, arc| most.max(arc.cost.abs()));
        if largest * f64::from(graph.longest_walk()) > EXACT_RANGE {
            return None;
        }

        let mut cutoffs = vec![f64::INFINITY; nodes * buckets.per_node];
        for (node, cutoffs) in cutoffs.chunks_exact_mut(buckets.per_node).enumerate() {
            let beyond = (buckets.position(highest(node)) + buckets.margin).floor() + 1.0;
            cutoffs[(beyond as usize).min(buckets.per_node)..].fill(f64::NEG_INFINITY);
        }
        let partners = vec![u32::MAX; cutoffs.len()];
        Some(Self {
            column,
            arithmetic,
            arcs,
            buckets,
            cutoffs,
            partners,
            passed: Vec::new(),
        })
    }

    /// Rules out the costs from which no completion beats `cutoff`.
    pub(crate) fn add_completion_bounds<N: Encoded>(
        &mut self,
        bounds: &CompletionBounds<N>,
        cutoff: N,
    ) {
        let cutoff = if cutoff == N::MAX {
            f64::INFINITY
        } else {
            self.arithmetic[0].approx(cutoff)
        };
        let buckets = &self.buckets;
        for node in 0..self.cutoffs.len() / buckets.per_node {
            let mut steps = bounds.steps(node as u32);
            for bucket in 0..buckets.per_node {
                while let [rest @ .., (value, _)] = steps
                    && buckets.position(-value) + buckets.margin < bucket as f64
                {
                    steps = rest;
                }
                let most = steps
                    .last()
                    .map_or(f64::NEG_INFINITY, |(_, cheapest)| cutoff - cheapest);
                let at = node * buckets.per_node + bucket;
                (self.cutoffs[at], self.partners[at]) =
                    (self.cutoffs[at].min(most), steps.len() as u32);
            }
        }
    }

    /// Rules out what a label with `row` dominates, if the cost and the ordering column are all that counts.
    #[inline]
    pub(crate) fn add_label<N: Encoded>(&mut self, node: u32, row: &[N]) {
        let (cost, position) = self.locate(row);
        let (first, count) = (
            (position + self.buckets.margin).ceil() as usize,
            self.buckets.per_node,
        );
        // Cutoffs never rise from bucket to bucket, so the first that is low enough ends it.
        let later = self.cutoffs[node as usize * count..][..count]
            .iter_mut()
            .skip(first);
        later
            .take_while(|cutoff| **cutoff > cost)
            .for_each(|cutoff| *cutoff = cost);
    }

    /// Lists the arcs at `positions` along which a label with `row` stays below the cutoff.
    #[inline]
    pub(crate) fn filter<N: Encoded>(&mut self, row: &[N], positions: Range<u32>) {
        let (cost, from) = self.locate(row);
        let (from, last) = (self.buckets.fixed(from), self.buckets.per_node as u32 - 1);
        let arcs = &self.arcs[positions.start as usize..positions.end as usize];
        let cutoffs = &self.cutoffs[..];
        self.passed.clear();
        for (arc, position) in arcs.iter().zip(positions) {
            let bucket = (arc.first_bucket + last.min((from + arc.buckets) >> POINT)) as usize;
            if cost + arc.cost < cutoffs[bucket] {
                self.passed.push((position, self.partners[bucket]));
            }
        }
    }

    /// A row's cost, and its position among the buckets.
    #[inline]
    fn locate<N: Encoded>(&self, row: &[N]) -> (f64, f64) {
        let value = self.arithmetic[1].approx(row[self.column]);
        (
            self.arithmetic[0].approx(row[0]),
            self.buckets.position(value),
        )
    }
}
