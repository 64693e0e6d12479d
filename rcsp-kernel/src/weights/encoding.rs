//! One representation for every weight type.
//!
//! A weight is encoded as an integer whose order is the weight's own: integers as themselves, floats
//! by their bits. Only addition has to know which it is. Searches are then compiled twice in all: for
//! 64 bits, and for 256, which no sum of 128-bit weights can overflow.

use std::fmt::Debug;
use std::ops::Neg;

pub use ethnum::I256;
use rcsp_core::Weight;
use rcsp_core::search::Column;

/// Rows of weights, one after the other, in one of the two encodings.
#[derive(Clone)]
pub enum Rows {
    I64(Vec<i64>),
    I256(Vec<I256>),
}

impl Default for Rows {
    fn default() -> Self {
        Self::I64(Vec::new())
    }
}

/// Evaluates an expression that is generic over the encoding.
#[macro_export]
macro_rules! with_rows {
    ($rows:expr, $name:ident => $body:expr) => {
        match $rows {
            $crate::weights::encoding::Rows::I64($name) => $body,
            $crate::weights::encoding::Rows::I256($name) => $body,
        }
    };
}

/// An integer type in which weights are encoded.
pub trait Encoded:
    Copy + Default + Ord + Debug + Neg<Output = Self> + Send + Sync + 'static
{
    const ZERO: Self;
    /// A value above every sum. As a limit it means that there is none; its negation is minus infinity.
    const MAX: Self;
    /// Whether [`project`](Self::project) loses nothing.
    const IS_64_BITS: bool;

    /// The values of `rows` if they are in this encoding, and otherwise none.
    fn in_rows(rows: &Rows) -> &[Self];
    fn from_i64(value: i64) -> Self;
    /// The low 64 bits.
    fn low(self) -> i64;
    /// Clamps to `-MAX..=MAX`.
    fn from_i256(value: I256) -> Self;
    fn to_i256(self) -> I256;
    fn plus(self, other: Self) -> Self;
    fn to_f64(self) -> f64;
    /// A value that is not negative, shifted right and clamped.
    fn shifted(self, bits: u32) -> u64;
    /// Maps to 64 bits so that `a <= b` implies the same of their images.
    fn project(self) -> i64;

    /// The next value up, for integers and floats alike.
    fn next(self) -> Self {
        self.plus(Self::from_i64(1))
    }

    fn previous(self) -> Self {
        self.plus(Self::from_i64(-1))
    }
}

impl Encoded for i64 {
    const ZERO: Self = 0;
    const MAX: Self = i64::MAX;
    const IS_64_BITS: bool = true;

    fn in_rows(rows: &Rows) -> &[Self] {
        match rows {
            Rows::I64(values) => values,
            Rows::I256(_) => &[],
        }
    }
    #[inline]
    fn from_i64(value: i64) -> Self {
        value
    }
    #[inline]
    fn low(self) -> i64 {
        self
    }
    #[inline]
    fn from_i256(value: I256) -> Self {
        let most = I256::from(i64::MAX);
        value.clamp(-most, most).as_i64()
    }
    #[inline]
    fn to_i256(self) -> I256 {
        self.into()
    }
    #[inline]
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other).max(-i64::MAX)
    }
    #[inline]
    fn to_f64(self) -> f64 {
        self as f64
    }
    #[inline]
    fn shifted(self, bits: u32) -> u64 {
        (self as u64).unbounded_shr(bits)
    }
    #[inline]
    fn project(self) -> i64 {
        self
    }
}

impl Encoded for I256 {
    const ZERO: Self = I256::ZERO;
    const MAX: Self = I256::MAX;
    const IS_64_BITS: bool = false;

    fn in_rows(rows: &Rows) -> &[Self] {
        match rows {
            Rows::I64(_) => &[],
            Rows::I256(values) => values,
        }
    }
    #[inline]
    fn from_i64(value: i64) -> Self {
        value.into()
    }
    #[inline]
    fn low(self) -> i64 {
        self.as_i64()
    }
    #[inline]
    fn from_i256(value: I256) -> Self {
        value
    }
    #[inline]
    fn to_i256(self) -> I256 {
        self
    }
    #[inline]
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other).max(-I256::MAX)
    }
    #[inline]
    fn to_f64(self) -> f64 {
        if let Ok(small) = i64::try_from(self) {
            return small as f64;
        }
        // Dropping whole bits first keeps the conversion monotone.
        i128::try_from(self).map_or_else(
            |_| (self >> 128u32).as_i128() as f64 * 2f64.powi(128) + 2f64.powi(127),
            |small| small as f64,
        )
    }
    #[inline]
    fn shifted(self, bits: u32) -> u64 {
        u64::try_from(self >> bits).unwrap_or(u64::MAX)
    }
    #[inline]
    fn project(self) -> i64 {
        encode_float(self.to_f64())
    }
}

#[inline]
pub fn encode_float<N: Encoded>(value: f64) -> N {
    let magnitude = value.abs().to_bits() as i64;
    N::from_i64(if value < 0.0 { -magnitude } else { magnitude })
}

#[inline]
fn decode_float<N: Encoded>(value: N) -> f64 {
    let bits = value.low();
    let magnitude = f64::from_bits(bits.unsigned_abs());
    if bits < 0 { -magnitude } else { magnitude }
}

/// Whether no value of row `a` is above its counterpart in row `b`.
#[inline]
pub fn no_worse<T: Ord>(a: &[T], b: &[T]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// How the values of one column add.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "stored",
    derive(borsh::BorshSerialize, borsh::BorshDeserialize)
)]
pub enum Arithmetic {
    Integer,
    Double,
    Single,
}

impl Arithmetic {
    pub(crate) fn of<W: Weight>() -> Self {
        if W::EPSILON == 0.0 {
            Self::Integer
        } else if W::EPSILON == f64::EPSILON {
            Self::Double
        } else {
            Self::Single
        }
    }

    /// How values of type `W` add, with floats in double precision whatever their type.
    pub(crate) fn in_double_precision<W: Weight>() -> Self {
        if W::EPSILON == 0.0 {
            Self::Integer
        } else {
            Self::Double
        }
    }

    #[inline]
    pub fn add<N: Encoded>(self, a: N, b: N) -> N {
        if self == Self::Integer {
            return a.plus(b);
        }
        // Rounding a double sum of two singles gives their single sum.
        let sum = decode_float(a) + decode_float(b);
        encode_float(match self {
            Self::Single => f64::from(sum as f32),
            _ => sum,
        })
    }

    /// The sum of two floats in double precision, rounded down: never above their true sum.
    #[inline]
    pub fn add_down<N: Encoded>(a: N, b: N) -> N {
        let (a, b) = (decode_float(a), decode_float(b));
        let sum = a + b;
        // Knuth's two-sum gives the rounding error exactly.
        let share = sum - a;
        let error = (a - (sum - share)) + (b - share);
        encode_float(if error >= 0.0 { sum } else { sum.next_down() })
    }

    /// The greatest sum that has not overflowed. No sum of integers does.
    pub fn largest<N: Encoded>(self) -> N {
        match self {
            Self::Integer => N::MAX,
            Self::Double => encode_float(f64::MAX),
            Self::Single => encode_float(f32::MAX.into()),
        }
    }

    /// The machine epsilon; zero for integers.
    pub fn epsilon(self) -> f64 {
        match self {
            Self::Integer => 0.0,
            Self::Double => f64::EPSILON,
            Self::Single => f32::EPSILON.into(),
        }
    }

    /// The greatest `x` with `x + amount <= limit`, as in [`Weight::room`]. Infinities stay.
    #[inline]
    pub(crate) fn room<N: Encoded>(self, limit: N, amount: N) -> N {
        if limit == N::MAX || limit == -N::MAX {
            return limit;
        }
        let (most, used) = match self {
            Self::Integer => return limit.plus(-amount),
            _ => (decode_float(limit), decode_float(amount)),
        };
        if !(most.is_finite() && used.is_finite()) {
            let fits = most > used || most == f64::INFINITY || used == f64::NEG_INFINITY;
            return if fits { N::MAX } else { -N::MAX };
        }
        let room = match self {
            Self::Single => f32::round_down(most).room(used as f32).map(f64::from),
            _ => most.room(used),
        };
        // A sum that has overflowed downward stays below every limit, so the least float must leave it room.
        room.map_or(-self.largest::<N>(), encode_float)
    }

    /// The least value of the column's own type that is above `value`.
    pub(crate) fn above<N: Encoded>(self, value: N) -> N {
        match self {
            Self::Single => encode_float((decode_float(value) as f32).next_up().into()),
            _ => value.next(),
        }
    }

    /// The value as a float, in the same order.
    #[inline]
    pub fn approx<N: Encoded>(self, value: N) -> f64 {
        match self {
            Self::Integer => value.to_f64(),
            _ if value == N::MAX => f64::INFINITY,
            _ if value == -N::MAX => f64::NEG_INFINITY,
            _ => decode_float(value),
        }
    }
}

#[inline]
pub fn encode<N: Encoded, W: Weight>(weight: W) -> N {
    if W::EPSILON > 0.0 {
        return encode_float(weight.approx());
    }
    match weight.to_i64().filter(|&small| small != i64::MIN) {
        Some(small) => N::from_i64(small),
        None => N::from_i256(match weight.to_i128() {
            Some(signed) => signed.into(),
            None => weight.to_u128().unwrap_or(0).into(),
        }),
    }
}

/// The greatest weight that is at most `value`, or else the least weight.
pub(crate) fn decode_down<W: Weight>(value: I256) -> W {
    if W::EPSILON > 0.0 {
        return W::round_down(Arithmetic::Double.approx(value));
    }
    let exact = match i128::try_from(value) {
        Ok(signed) => W::from_i128(signed),
        Err(_) => u128::try_from(value).ok().and_then(W::from_u128),
    };
    let (least, most) = (W::min_value(), W::max_value());
    exact.unwrap_or(if value > 0 { most } else { least })
}

/// Whether any sum of `terms` values of this column, at these nodes and arcs, stays well inside 64 bits.
pub fn fits_64_bits<W: Weight>(
    column: &Column<W>,
    mut nodes: impl Iterator<Item = u32>,
    mut arcs: impl Iterator<Item = u32>,
    terms: f64,
) -> bool {
    let small = |value: W| value.approx().abs() < 2f64.powi(60) / terms;
    let at_node = |node| {
        let window = column.window(node);
        small(column.node(node)) && window.earliest().is_none_or(small)
    };
    W::EPSILON > 0.0
        || (arcs.all(|arc| small(column.arc(arc)))
            && (!(column.has_node_values() || column.has_windows()) || nodes.all(at_node)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encoded_values_keep_the_order_and_the_sums_of_floats() {
        let values = [
            f32::MIN,
            -2.5,
            -0.1,
            -0.0,
            1e-45,
            0.1,
            0.2,
            0.3,
            16_777_216.0,
            f32::MAX,
        ];
        for a in values {
            for b in values {
                let (x, y): (i64, i64) = (encode(a), encode(b));
                assert_eq!(x <= y, a <= b);
                assert_eq!(Arithmetic::Single.add(x, y), encode::<i64, _>(a + b));
            }
        }
    }

    #[test]
    fn the_256_bit_encoding_holds_every_integer_and_projects_in_order() {
        assert_eq!(decode_down::<u128>(encode(u128::MAX)), u128::MAX);
        assert_eq!(decode_down::<i128>(encode(i128::MIN)), i128::MIN);
        assert_eq!(decode_down::<u8>(I256::new(300)), 255);
        let around = [100u32, 126, 127, 128, 129, 200].map(|bits| I256::ONE << bits);
        let mut values: Vec<I256> = around
            .iter()
            .flat_map(|&x| [x - 1, x, x + 1, -x - 1, -x, -x + 1])
            .collect();
        values.sort();
        assert!(values.iter().map(|value| value.project()).is_sorted());
    }
}
