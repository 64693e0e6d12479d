//! How far the order of additions can move a sum of floats.
//!
//! A path's total is defined by adding from the source, in the weights' own type. Shortcuts and
//! backward trees add in other orders, in double precision, and so need a margin.

use std::collections::BTreeMap;

use super::encoding::{Arithmetic, I256, encode_float};

/// How many positive arc weights there are from each power of two up to the next.
#[derive(Clone, Default)]
pub(crate) struct Rounding(Vec<(f64, f64)>);

impl Rounding {
    pub(super) fn new(weights: impl Iterator<Item = f64>) -> Self {
        let mut counts = BTreeMap::new();
        for weight in weights {
            *counts.entry(weight.to_bits() >> 52).or_insert(0.0) += 1.0;
        }
        let by_size = |(exponent, count): (u64, f64)| (f64::from_bits(exponent << 52), count);
        Self(counts.into_iter().map(by_size).collect())
    }

    /// How far, as a ratio, sums of one path's weights in two orders can differ near `total`.
    ///
    /// Each arc brings at most two additions that round, each by at most half an epsilon of the
    /// total. The number of such arcs is bounded by how many of the smallest fit in the total.
    pub(crate) fn margin(&self, total: f64, epsilon: f64, nodes: u32) -> f64 {
        let mut left = total * (1.0 + 2.0 * f64::from(nodes) * epsilon);
        let mut arcs = 0.0;
        for &(size, count) in &self.0 {
            let fit = count.min(left / size);
            arcs += fit;
            left = (left - fit * size).max(0.0);
        }
        (2.0 * arcs.min(nodes.into()) + 8.0) * epsilon
    }

    /// A limit that every feasible path meets, in whatever order its amounts are added.
    ///
    /// For floats the search thus solves a relaxation. Its optimum is the true one if it passes
    /// the final walk; if not, the solver falls back on a search that adds from the source.
    pub(crate) fn relax(&self, limit: I256, epsilon: f64, nodes: u32) -> I256 {
        if epsilon == 0.0 || limit < 0 {
            return limit;
        }
        let limit = Arithmetic::Double.approx(limit);
        encode_float(limit * (1.0 + self.margin(limit, epsilon, nodes)))
    }
}
