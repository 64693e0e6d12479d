//! The numeric types that costs and amounts may have.

pub(crate) mod convert;

use std::fmt::{Debug, Display};

use num_traits::{Bounded, FromPrimitive, ToPrimitive, Zero};
use ordered_float::{NotNan, OrderedFloat};

/// A cost or an amount of a resource.
///
/// Implemented for every primitive integer, `f32`, `f64`, and `OrderedFloat` and `NotNan` of both.
/// The trait is sealed, because exact answers rest on knowing how each type rounds and overflows.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a cost or an amount: return an integer or a float by value, as in `|e| *e.weight()`",
    label = "this must give a number",
    note = "`OrderedFloat` and `NotNan` will do too; turn any other type into a number, as in `duration.as_millis()`"
)]
pub trait Weight:
    sealed::Carry
    + Copy
    + Default
    + PartialOrd
    + Debug
    + Display
    + Zero
    + Bounded
    + ToPrimitive
    + FromPrimitive
    + Send
    + Sync
    + 'static
{
    /// The machine epsilon of a float type, and zero for an integer type.
    const EPSILON: f64;

    /// The sum, or `None` if it does not fit the type. An infinite float does not fit.
    fn try_add(self, other: Self) -> Option<Self> {
        Sum::new(self).plus(other).get()
    }

    /// The greatest `x` for which `x + amount <= self`, or `None` if the type has no such value.
    ///
    /// For integers that is `self - amount`. For floats it accounts for the rounding of the
    /// addition, so a backward search that uses it agrees to the last bit with sums taken forward.
    ///
    /// ```
    /// use rcsp_core::Weight;
    ///
    /// assert_eq!(10u8.room(4), Some(6));
    /// assert_eq!(3u8.room(4), None);
    /// let room = 0.3f64.room(0.2).unwrap();
    /// assert!(room + 0.2 <= 0.3 && room.next_up() + 0.2 > 0.3);
    /// ```
    fn room(self, amount: Self) -> Option<Self>;

    /// The nearest `f64`.
    fn approx(self) -> f64;

    /// The greatest value of this type that is at most `value`, or the least value if none is.
    fn round_down(value: f64) -> Self;
}

mod sealed {
    pub trait Carry: Sized {
        /// The bits of a signed integer that holds every value; `None` for a float.
        const SIGNED_BITS: Option<u32> = None;

        /// The wrapped sum, and by how many times the type's range it wrapped.
        fn add_with_carry(self, other: Self) -> (Self, i64);

        /// The next greater value, if there is a finite one.
        fn next_above(self) -> Option<Self>;
    }
}

/// A running total that never wraps, so that only a final value has to fit its type.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Sum<W> {
    carry: i64,
    value: W,
}

impl<W: Weight> Sum<W> {
    pub(crate) fn new(value: W) -> Self {
        Self { carry: 0, value }
    }

    pub(crate) fn plus(self, amount: W) -> Self {
        let (value, carry) = self.value.add_with_carry(amount);
        Self {
            carry: self.carry + carry,
            value,
        }
    }

    pub(crate) fn raised_to(self, floor: Option<W>) -> Self {
        floor
            .map(Self::new)
            .filter(|floor| *floor > self)
            .unwrap_or(self)
    }

    pub(crate) fn get(self) -> Option<W> {
        (self.carry == 0 && is_finite(self.value)).then_some(self.value)
    }
}

/// The stricter of two thresholds.
pub(crate) fn lesser<W: Weight>(a: Option<W>, b: Option<W>) -> Option<W> {
    (a.into_iter().chain(b)).reduce(|a, b| if b < a { b } else { a })
}

pub(crate) fn is_finite<W: Weight>(value: W) -> bool {
    W::EPSILON == 0.0 || value.approx().is_finite()
}

macro_rules! integer_weight {
    ($($int:ty)*) => {$(
        impl sealed::Carry for $int {
            const SIGNED_BITS: Option<u32> = Some(Self::BITS + (Self::MIN == 0) as u32);

            #[inline]
            fn add_with_carry(self, other: Self) -> (Self, i64) {
                let (sum, wrapped) = self.overflowing_add(other);
                (sum, if !wrapped { 0 } else if other > 0 { 1 } else { -1 })
            }

            fn next_above(self) -> Option<Self> {
                self.checked_add(1)
            }
        }

        impl Weight for $int {
            const EPSILON: f64 = 0.0;

            #[inline]
            fn room(self, amount: Self) -> Option<Self> {
                self.checked_sub(amount).or((amount <= 0).then_some(Self::MAX))
            }

            #[inline]
            fn approx(self) -> f64 {
                self as f64
            }

            fn round_down(value: f64) -> Self {
                value.floor() as Self
            }
        }
    )*};
}

integer_weight!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! float_weight {
    ($($weight:ty: $float:ty = $wrap:expr;)*) => {$(
        impl sealed::Carry for $weight {
            #[inline]
            fn add_with_carry(self, other: Self) -> (Self, i64) {
                ($wrap(self.approx() as $float + other.approx() as $float), 0)
            }

            fn next_above(self) -> Option<Self> {
                let next = (self.approx() as $float).next_up();
                next.is_finite().then(|| $wrap(next))
            }
        }

        impl Weight for $weight {
            const EPSILON: f64 = <$float>::EPSILON as f64;

            #[inline]
            fn room(self, amount: Self) -> Option<Self> {
                let (limit, amount) = (self.approx() as $float, amount.approx() as $float);
                // Sums up to half a step above the limit round to it, which puts this first
                // guess within a few steps of the answer.
                let step = limit.next_up().min(<$float>::MAX) - limit;
                let step = if step > 0.0 { step } else { limit - limit.next_down() };
                let mut room = (limit - amount + step / 2.0).max(<$float>::MIN).min(<$float>::MAX);
                while room + amount > limit {
                    room = room.next_down();
                }
                while room < <$float>::MAX && room.next_up() + amount <= limit {
                    room = room.next_up();
                }
                room.is_finite().then(|| $wrap(room))
            }

            #[inline]
            fn approx(self) -> f64 {
                self.to_f64().unwrap_or(f64::NAN)
            }

            fn round_down(value: f64) -> Self {
                let near = value as $float;
                let below = if f64::from(near) > value { near.next_down() } else { near };
                $wrap(below.max(<$float>::MIN).min(<$float>::MAX))
            }
        }
    )*};
}

// A NaN could only come from adding opposite infinities, and weights are checked to be finite.
float_weight! {
    f32: f32 = std::convert::identity;
    f64: f64 = std::convert::identity;
    OrderedFloat<f32>: f32 = OrderedFloat;
    OrderedFloat<f64>: f64 = OrderedFloat;
    NotNan<f32>: f32 = |x| NotNan::new(x).unwrap_or(NotNan::max_value());
    NotNan<f64>: f64 = |x| NotNan::new(x).unwrap_or(NotNan::max_value());
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn room_is_the_greatest_value_that_fits() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let edges = [
            0.0,
            -0.0,
            1.0,
            -1.0,
            0.3,
            f32::MAX,
            f32::MIN,
            1e-45,
            1.0f32.next_up(),
        ];
        let mut draw = || match rng.random_range(0..3) {
            0 => edges[rng.random_range(0..edges.len())],
            1 => rng.random_range(-30..30) as f32 * 0.1,
            _ => Some(f32::from_bits(rng.random()))
                .filter(|x| x.is_finite())
                .unwrap_or(2.0),
        };
        for _ in 0..50_000 {
            let (limit, amount) = (draw(), draw());
            match limit.room(amount) {
                Some(x) => assert!(x + amount <= limit && x.next_up() + amount > limit),
                None => assert!(f32::MIN + amount > limit),
            }
        }
        assert_eq!(100i8.room(-100), Some(i8::MAX));
        assert_eq!((-100i8).room(100), None);
    }

    #[test]
    fn a_sum_may_leave_the_range_and_come_back() {
        let high = Sum::new(100i8).plus(100);
        assert!(high.get().is_none() && high > Sum::new(i8::MAX));
        assert_eq!(high.plus(-90).get(), Some(110));
        assert_eq!(f64::MAX.try_add(f64::MAX), None);
    }

    #[test]
    fn round_down_never_rounds_up() {
        assert!(f64::from(f32::round_down(0.1)) <= 0.1);
        assert_eq!(i8::round_down(-2.5), -3);
        assert_eq!(u8::round_down(1e9), u8::MAX);
    }
}
