//! How far the order of additions can move a sum of floats.
//!
//! A path's total is defined by adding from the source, in the weights' own type. Shortcuts and
//! backward trees add in other orders, in double precision, and so need a margin.

use std::collections::BTreeMap;

use super::encoding::{Arithmetic, I256, encode_float};

/// The greatest power of two of which a positive `value` is a whole multiple.
pub(crate) fn lowest_bit(value: f64) -> f64 {
    let bits = value.to_bits();
    if bits.trailing_zeros() >= 52 {
        value
    } else {
        value - f64::from_bits(bits & (bits - 1))
    }
}

/// What is known of one column's float weights, to bound the rounding of their sums.
#[derive(Clone, Default)]
#[cfg_attr(
    feature = "stored",
    derive(borsh::BorshSerialize, borsh::BorshDeserialize)
)]
pub(crate) struct Rounding {
    /// How many positive arc weights there are from each power of two up to the next.
    counts: Vec<(f64, f64)>,
    /// Every term of a path's total is a whole multiple of this power of two; zero if none is known.
    grain: f64,
}

impl Rounding {
    /// The arcs' `weights` `are_all_terms` of a path's total unless nodes have amounts or windows.
    pub(super) fn new(weights: impl Iterator<Item = f64>, are_all_terms: bool) -> Self {
        let (mut counts, mut grain) = (BTreeMap::new(), if are_all_terms { f64::MAX } else { 0.0 });
        for weight in weights {
            *counts.entry(weight.to_bits() >> 52).or_insert(0.0) += 1.0;
            grain = lowest_bit(weight).min(grain);
        }
        let by_size = |(exponent, count): (u64, f64)| (f64::from_bits(exponent << 52), count);
        Self {
            counts: counts.into_iter().map(by_size).collect(),
            grain,
        }
    }

    /// What is known if the `other` weights may occur too. More weights and a finer grain only widen each margin.
    pub(super) fn merge(&mut self, other: Self) {
        for (size, count) in other.counts {
            match self.counts.binary_search_by(|own| own.0.total_cmp(&size)) {
                Ok(at) => self.counts[at].1 += count,
                Err(at) => self.counts.insert(at, (size, count)),
            }
        }
        self.grain = self.grain.min(other.grain);
    }

    /// Whether [`new`](Self::new) could have made it.
    #[cfg(feature = "stored")]
    pub(super) fn is_possible(&self) -> bool {
        let mut values = self.counts.iter().flat_map(|&(size, count)| [size, count]);
        self.grain >= 0.0 && values.all(|value| value >= 0.0)
    }

    /// Whether sums up to `most` never round, as whole numbers of few enough digits do not.
    pub(crate) fn is_exact(&self, most: f64, epsilon: f64) -> bool {
        let of_size = |(size, count): &(f64, f64)| 2.0 * size.max(f64::MIN_POSITIVE) * count;
        let of_all_arcs = self.counts.iter().map(of_size).sum();
        epsilon == 0.0 || most.min(of_all_arcs) * epsilon < self.grain
    }

    /// How far, as a ratio, sums of one path's weights in two orders can differ near `total`.
    ///
    /// Each arc brings at most two additions that round, each by at most half an epsilon of the
    /// total. The number of such arcs is bounded by how many of the smallest fit in the total.
    pub(crate) fn margin(&self, total: f64, epsilon: f64, nodes: u32) -> f64 {
        if self.is_exact(total, epsilon) {
            return 0.0;
        }
        let mut left = total * (1.0 + 2.0 * f64::from(nodes) * epsilon);
        let mut arcs = 0.0;
        for &(size, count) in &self.counts {
            let fit = count.min(left / size);
            arcs += fit;
            left = (left - fit * size).max(0.0);
        }
        (2.0 * arcs.min(nodes.into()) + 8.0) * epsilon
    }

    /// A limit that every feasible path meets, in whatever order its amounts are added.
    ///
    /// For floats the search thus solves a relaxation. Its optimum is the true one if it passes
    /// the final walk; if not, the search is repeated on the arcs near it, adding from the source.
    pub(crate) fn relax(&self, limit: I256, epsilon: f64, nodes: u32) -> I256 {
        if epsilon == 0.0 || limit < 0 {
            return limit;
        }
        let limit = Arithmetic::Double.approx(limit);
        encode_float(limit * (1.0 + self.margin(limit, epsilon, nodes)))
    }
}
