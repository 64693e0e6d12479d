//! Dssr one column's weights down to the small integers ("ticks") on which trees run.
//!
//! A tick is a power of two. Rounding down can only lower a sum, so a path within a limit is also
//! within that limit in ticks, and a distance in ticks is a true lower bound.

use std::collections::BTreeMap;

use crate::weights::encoding::{Arithmetic, Encoded, I256, encode_float};

/// A typical arc becomes about this many bits: fine enough that rounding is far below the usual
/// duality gap, and coarse enough that long paths fit the landmarks' 30 bits.
const TYPICAL_BITS: i32 = 14;

#[derive(Clone)]
pub struct Scaling {
    arithmetic: Arithmetic,
    /// A tick is two to this power.
    exponent: i32,
    factor: f64,
    /// An arc's typical ticks before contraction.
    pub(crate) typical: f64,
    /// For floats: how many positive arc weights there are from each power of two up to the next.
    sizes: Vec<(f64, f64)>,
}

impl Scaling {
    pub(crate) fn new<N: Encoded>(
        arithmetic: Arithmetic,
        values: impl ExactSizeIterator<Item = N> + Clone,
    ) -> Self {
        let positive = |value: N| Some(arithmetic.approx(value)).filter(|&value| value > 0.0);
        // A quartile, so that a few prohibitive weights do not flatten all the others.
        let mut sample: Vec<f64> = values
            .clone()
            .step_by(values.len() / 127 + 1)
            .filter_map(positive)
            .collect();
        sample.sort_by(f64::total_cmp);
        let typical = sample
            .get(sample.len() * 3 / 4)
            .copied()
            .or_else(|| values.clone().find_map(positive))
            .unwrap_or(1.0);
        let exponent = (typical.log2().clamp(-1000.0, 1000.0) as i32) - TYPICAL_BITS;
        let mut sizes = BTreeMap::new();
        let exponent = match arithmetic {
            // Integers that are nearly small enough stay exact, which lets trees prove optimality.
            Arithmetic::Integer if exponent <= 3 => 0,
            Arithmetic::Integer => exponent,
            _ => {
                for value in values.filter_map(positive) {
                    *sizes.entry(value.to_bits() >> 52).or_insert(0.0) += 1.0;
                }
                exponent
            }
        };
        let sizes = sizes
            .into_iter()
            .map(|(bits, count)| (f64::from_bits(bits << 52), count))
            .collect();
        Self {
            arithmetic,
            exponent,
            factor: 2f64.powi(-exponent),
            typical: (typical * 2f64.powi(-exponent)).clamp(1.0, 1e6),
            sizes,
        }
    }

    #[inline]
    pub fn arithmetic(&self) -> Arithmetic {
        self.arithmetic
    }

    /// A value that is not negative, in whole ticks.
    #[inline]
    pub fn scaled<N: Encoded>(&self, value: N) -> u64 {
        match self.arithmetic {
            Arithmetic::Integer => value.shifted(self.exponent as u32),
            float => (float.approx(value) * self.factor) as u64,
        }
    }

    /// An arc's weight in ticks. Clamping lowers it, so bounds stay true.
    #[inline]
    pub(crate) fn scaled_arc<N: Encoded>(&self, value: N) -> u32 {
        self.scaled(value).min(u32::MAX.into()) as u32
    }

    /// The size of a tick.
    pub fn unit(&self) -> f64 {
        1.0 / self.factor
    }

    /// At most `ticks` ticks, as a weight.
    pub(crate) fn weight(&self, scaled: u64) -> I256 {
        match self.arithmetic {
            Arithmetic::Integer => I256::from(scaled) << self.exponent as u32,
            _ => encode_float(scaled.min(1 << 53) as f64 * self.unit()),
        }
    }

    /// How far, as a ratio, sums of one path's floats in two orders can differ near `total`.
    ///
    /// Each arc brings at most two additions that round, each by at most half an epsilon of the
    /// total. The number of such arcs is bounded by how many of the smallest fit in the total.
    pub(crate) fn rounding(&self, total: f64, epsilon: f64, nodes: u32) -> f64 {
        let mut left = total * (1.0 + 2.0 * f64::from(nodes) * epsilon);
        let mut arcs = 0.0;
        for &(size, count) in &self.sizes {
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
        if self.arithmetic == Arithmetic::Integer || limit < 0 {
            return limit;
        }
        let limit = self.arithmetic.approx(limit);
        encode_float(limit * (1.0 + self.rounding(limit, epsilon, nodes)))
    }
}
