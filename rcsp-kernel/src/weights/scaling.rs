//! Scales one column's weights down to the small integers on which trees run.
//!
//! A scaled weight counts whole units, and the unit is a power of two. Rounding down can only lower
//! a sum, so a path within a limit is also within the scaled limit, and a scaled distance is a true
//! lower bound.

use rcsp_core::Weight;

use super::encoding::{Arithmetic, Encoded, I256, encode_float};
use super::rounding::Rounding;

/// A typical arc is scaled to about this many bits. More would tighten bounds that are already far
/// within the usual duality gap, and long paths would no longer fit the landmarks' 30 bits.
const TYPICAL_BITS: i32 = 14;
/// Integers up to this many bits larger are left as they are. They lose some of that headroom, but
/// their trees are exact and can prove optimality.
const SPARE_BITS: i32 = 3;

/// A query's greatest total is scaled to about this many bits, so that no arc within it is clamped.
const TOTAL_BITS: i32 = 27;
/// A weight of fewer units than this loses too much of itself.
const FEWEST_UNITS: f64 = 16.0;
/// How many weights are looked at to judge a column.
const SAMPLE: usize = 127;

/// The positive ones of a sample of `count` weights, in rising order.
fn sample(count: usize, weight: impl Fn(usize) -> f64) -> Vec<f64> {
    let weights = (0..count).step_by(count / SAMPLE + 1).map(weight);
    let mut sample = Vec::from_iter(weights.filter(|&weight| weight > 0.0));
    sample.sort_by(f64::total_cmp);
    sample
}

/// No typical weight is scaled to more, unless its exponent was cut off.
const MOST_TYPICAL: f64 = 1e6;

/// The unit of one column, and the conversions to it and from it.
#[derive(Clone)]
pub struct Scaling {
    arithmetic: Arithmetic,
    /// The unit is two to this power.
    exponent: i32,
    /// One over the unit.
    factor: f64,
    /// An arc's typical scaled weight before contraction.
    pub typical: f64,
    pub(crate) rounding: Rounding,
}

impl Scaling {
    /// If it is known that no total above `most` matters, the unit goes by that and not by the arcs.
    pub(crate) fn new<N: Encoded>(
        arithmetic: Arithmetic,
        (count, value): (usize, impl Fn(usize) -> N + Copy),
        are_all_terms: bool,
        most: Option<f64>,
    ) -> Self {
        let positive = |value: N| Some(arithmetic.approx(value)).filter(|&value| value > 0.0);
        let values = (0..count).map(value);
        // A quartile, so that a few prohibitive weights do not flatten all the others.
        let sample = sample(count, |at| arithmetic.approx(value(at)));
        let quartile = sample.get(sample.len() * 3 / 4).copied();
        let first_positive = || values.clone().find_map(positive);
        let typical = quartile.or_else(first_positive).unwrap_or(1.0);
        let bits = |value: f64| value.log2().clamp(-980.0, 1000.0) as i32;
        let exponent = match most.filter(|most| most.is_normal()) {
            Some(most) => bits(most) - TOTAL_BITS,
            None => bits(typical) - TYPICAL_BITS,
        };
        let (exponent, rounding) = match arithmetic {
            Arithmetic::Integer if exponent <= SPARE_BITS => (0, Rounding::default()),
            Arithmetic::Integer => (exponent, Rounding::default()),
            _ => {
                let weights = values.filter_map(positive);
                (exponent, Rounding::new(weights, are_all_terms))
            }
        };
        let factor = 2f64.powi(-exponent);
        Self {
            arithmetic,
            exponent,
            factor,
            typical: (typical * factor).clamp(1.0, MOST_TYPICAL),
            rounding,
        }
    }

    /// Allows for arcs with these `values` too, and keeps the unit.
    pub(crate) fn allow_for(&mut self, values: impl Iterator<Item = i64>, are_all_terms: bool) {
        if self.arithmetic != Arithmetic::Integer {
            let weights = values.map(|value| Arithmetic::Double.approx(value));
            let weights = weights.filter(|&weight| weight > 0.0);
            self.rounding.merge(Rounding::new(weights, are_all_terms));
        }
    }

    #[inline]
    pub fn arithmetic(&self) -> Arithmetic {
        self.arithmetic
    }

    pub(crate) fn is_identity(&self) -> bool {
        (self.arithmetic, self.exponent) == (Arithmetic::Integer, 0)
    }

    /// Whether a quarter of the positive `weights` are nearly lost. Short paths consist of just those.
    pub(crate) fn is_too_coarse<W: Weight>(&self, weights: &[W]) -> bool {
        let sample = sample(weights.len(), |at| weights[at].approx());
        let is_lost = |&quartile: &f64| quartile * self.factor < FEWEST_UNITS;
        !self.is_identity() && sample.get(sample.len() / 4).is_some_and(is_lost)
    }

    /// The greatest total that may be the same sum as `total` in another order of additions, on so many `nodes`.
    pub fn last_tie<N: Encoded>(&self, total: N, nodes: u32) -> N {
        if self.arithmetic == Arithmetic::Integer {
            return total;
        }
        let value = self.arithmetic.approx(total);
        // The margin is for two additions at each arc.
        let margin = self.rounding.margin(value, f64::EPSILON, nodes) / 2.0;
        encode_float((value * (1.0 + margin)).min(f64::MAX))
    }

    /// A value that is not negative, in whole units.
    #[inline]
    pub fn scaled<N: Encoded>(&self, value: N) -> u64 {
        match self.arithmetic {
            Arithmetic::Integer => value.shifted(self.exponent as u32),
            float => (float.approx(value) * self.factor) as u64,
        }
    }

    /// The fewest whole units that are at least `value`.
    pub(crate) fn scaled_up(&self, value: I256) -> u64 {
        if value <= 0 {
            0
        } else {
            self.scaled(value.previous()).saturating_add(1)
        }
    }

    /// An arc's scaled weight. Clamping lowers it, so bounds stay true.
    #[inline]
    pub(crate) fn scaled_arc<N: Encoded>(&self, value: N) -> u32 {
        self.scaled(value).min(u32::MAX.into()) as u32
    }

    /// The size of the unit.
    pub fn unit(&self) -> f64 {
        1.0 / self.factor
    }

    /// A weight of at most `scaled` units.
    pub(crate) fn unscaled(&self, scaled: u64) -> I256 {
        match self.arithmetic {
            Arithmetic::Integer => I256::from(scaled) << self.exponent as u32,
            _ => encode_float(scaled.min(1 << 53) as f64 * self.unit()),
        }
    }
}

#[cfg(feature = "stored")]
mod stored {
    use std::io::{self, Read, Write};

    use borsh::{BorshDeserialize, BorshSerialize};
    use rcsp_store::require;

    use super::{Arithmetic, MOST_TYPICAL, Rounding, Scaling, TYPICAL_BITS};

    impl BorshSerialize for Scaling {
        fn serialize<W: Write>(&self, writer: &mut W) -> io::Result<()> {
            (self.arithmetic, self.exponent, self.typical, &self.rounding).serialize(writer)
        }
    }

    impl BorshDeserialize for Scaling {
        fn deserialize_reader<R: Read>(reader: &mut R) -> io::Result<Self> {
            let (arithmetic, exponent, typical, rounding): (_, i32, _, Rounding) =
                BorshDeserialize::deserialize_reader(reader)?;
            let exponents = if arithmetic == Arithmetic::Integer {
                0..=128
            } else {
                -1000 - TYPICAL_BITS..=1000
            };
            let is_possible = exponents.contains(&exponent)
                && (1.0..=MOST_TYPICAL).contains(&typical)
                && rounding.is_possible();
            require(is_possible, "a scale is out of range")?;
            Ok(Self {
                arithmetic,
                exponent,
                factor: 2f64.powi(-exponent),
                typical,
                rounding,
            })
        }
    }
}
