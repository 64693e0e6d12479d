//! Scales one column's weights down to the small integers on which trees run.
//!
//! A scaled weight counts whole units, and the unit is a power of two. Rounding down can only lower
//! a sum, so a path within a limit is also within the scaled limit, and a scaled distance is a true
//! lower bound.

use super::encoding::{Arithmetic, Encoded, I256, encode_float};
use super::rounding::Rounding;

/// A typical arc is scaled to about this many bits. More would tighten bounds that are already far
/// within the usual duality gap, and long paths would no longer fit the landmarks' 30 bits.
const TYPICAL_BITS: i32 = 14;
/// Integers up to this many bits larger are left as they are. They lose some of that headroom, but
/// their trees are exact and can prove optimality.
const SPARE_BITS: i32 = 3;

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
    pub(crate) fn new<N: Encoded>(
        arithmetic: Arithmetic,
        values: impl ExactSizeIterator<Item = N> + Clone,
        are_all_terms: bool,
    ) -> Self {
        let positive = |value: N| Some(arithmetic.approx(value)).filter(|&value| value > 0.0);
        // A quartile, so that a few prohibitive weights do not flatten all the others.
        let sample = values.clone().step_by(values.len() / 127 + 1);
        let mut sample: Vec<f64> = sample.filter_map(positive).collect();
        sample.sort_by(f64::total_cmp);
        let quartile = sample.get(sample.len() * 3 / 4).copied();
        let first_positive = || values.clone().find_map(positive);
        let typical = quartile.or_else(first_positive).unwrap_or(1.0);
        let exponent = (typical.log2().clamp(-1000.0, 1000.0) as i32) - TYPICAL_BITS;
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
