//! From one type of weight to another.

use num_traits::ToPrimitive;

use super::Weight;

/// A weight of any type, held exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub(crate) enum AnyWeight {
    Whole(i128),
    /// Above every `i128`.
    Huge(u128),
    Float(f64),
}

impl AnyWeight {
    pub(crate) fn of<W: Weight>(value: W) -> Self {
        let huge = || Self::Huge(value.to_u128().unwrap_or(u128::MAX));
        if W::EPSILON > 0.0 {
            Self::Float(value.approx())
        } else {
            value.to_i128().map_or_else(huge, Self::Whole)
        }
    }

    /// The greatest `W` that is at most this, if there is one.
    pub(crate) fn floor<W: Weight>(self) -> Option<W> {
        // A cast rounds to the nearest float, and a cast back saturates.
        let below = |near: f64, is_above: bool| if is_above { near.next_down() } else { near };
        let float = match self {
            Self::Float(value) => value,
            Self::Whole(value) if W::EPSILON == 0.0 => {
                return W::from_i128(value).or((value > 0).then(W::max_value));
            }
            Self::Huge(value) if W::EPSILON == 0.0 => {
                return W::from_u128(value).or(Some(W::max_value()));
            }
            Self::Whole(value) => {
                let near = value as f64;
                below(near, near as i128 > value || value == i128::MAX)
            }
            Self::Huge(value) => {
                let near = value as f64;
                below(near, near as u128 > value || value == u128::MAX)
            }
        };
        Some(W::round_down(float)).filter(|_| W::min_value().approx() <= float)
    }

    /// The least `W` that is above this, if there is one.
    pub(crate) fn next_above<W: Weight>(self) -> Option<W> {
        self.floor().map_or(Some(W::min_value()), W::next_above)
    }
}

/// Whether `Wide` has every value of `W`, and gives every sum that fits `W` the same value.
pub const fn widens_to<W: Weight, Wide: Weight>() -> bool {
    match (W::SIGNED_BITS, Wide::SIGNED_BITS) {
        (Some(bits), Some(wide_bits)) => bits <= wide_bits,
        _ => W::EPSILON == Wide::EPSILON,
    }
}

/// A value in a type that it [`widens_to`], or back from there. `None` if the type lacks it.
#[inline]
pub(crate) fn cast<V: Weight, W: Weight>(value: V) -> Option<W> {
    match V::SIGNED_BITS {
        Some(_) => W::from_i128(value.to_i128()?),
        None => W::from_f64(value.approx()),
    }
}

/// The same finite number in another type, if that has it.
pub(crate) fn exactly<V: Weight, W: Weight>(value: V) -> Option<W> {
    // Two types may differ on a whole number that `approx` rounds.
    fn digits<W: Weight>(value: W) -> (f64, Option<i128>, Option<u128>) {
        match value.approx() {
            near if W::EPSILON > 0.0 => (near, near.to_i128(), near.to_u128()),
            near => (near, value.to_i128(), value.to_u128()),
        }
    }
    let converted = match digits(value) {
        (_, Some(whole), _) if W::EPSILON == 0.0 => W::from_i128(whole),
        (_, _, Some(whole)) if W::EPSILON == 0.0 => W::from_u128(whole),
        (near, ..) => W::from_f64(near),
    };
    converted.filter(|&converted| digits(converted) == digits(value))
}

#[cfg(test)]
mod tests {
    use ordered_float::OrderedFloat;

    use super::*;

    #[test]
    fn a_value_is_converted_exactly_or_not_at_all() {
        assert_eq!(exactly(3.0f64), Some(3u8));
        assert_eq!(exactly(u128::MAX), Some(u128::MAX));
        assert_eq!(exactly(1u128 << 100), Some(OrderedFloat(2f32.powi(100))));
        assert_eq!(exactly(-0.5f64), Some(-0.5f32));
        assert_eq!(exactly::<_, i64>(1.5f64), None);
        assert_eq!(exactly::<_, u32>(-1i8), None);
        assert_eq!(exactly::<_, i64>(2f64.powi(63)), None);
        assert_eq!(exactly::<_, f64>((1i64 << 53) + 1), None);
        assert_eq!(exactly::<_, f64>(u128::MAX), None);
        assert_eq!(exactly::<_, f32>(0.1f64), None);
        assert_eq!(exactly::<_, f32>(1e300f64), None);
    }

    #[test]
    fn the_next_value_is_exact_across_types() {
        fn next<W: Weight>(value: impl Weight) -> Option<W> {
            AnyWeight::of(value).next_above()
        }
        assert_eq!(next(2.5), Some(3u8));
        assert_eq!([next(-1), next(-0.5), next(254)], [0u8, 0, 255].map(Some));
        assert_eq!(
            [next::<u8>(255), next(1000), next(f32::INFINITY)],
            [None; 3]
        );
        assert_eq!(next(u128::MAX - 1), Some(u128::MAX));
        assert_eq!(next(i64::MAX), Some(2f64.powi(63)));
        assert_eq!(next(i128::MAX), Some(2f32.powi(127)));
        assert_eq!(next(0.1f64), Some(0.1f32));
        assert_eq!(next(0.1f32), Some(0.1f32.next_up()));
        assert_eq!(next(-1e300), Some(f32::MIN));
    }
}
