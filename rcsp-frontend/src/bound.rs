//! Lower bounds in the file's numbers, without the noise of binary arithmetic.
//!
//! A search bounds costs in multiples of a power of two, less a margin for rounding. In decimals
//! that gives 1500.0059999999999, whose last digits say nothing about the problem.

use rcsp_io::{Instance, Number, Scalar};

/// A column with a finer unit than this holds floats that were printed in full.
const FINEST_TYPED_UNIT: f64 = 1e-9;
/// An `f64` keeps 15 digits, so decimals from this many units up end in the noise of floats.
const MOST_TYPED_UNITS: f64 = 1e15;
/// More would show noise again, and fewer would hide what the search has proved.
const DIGITS: usize = 7;
/// From here up, not every integer is an `f64`.
const EXACT_FLOATS: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A number that no feasible path is below, given such a `bound` and the `cost` of the best path.
/// For one network, a greater bound never gives a smaller number.
pub(crate) fn lower_bound<W: Scalar>(
    instance: &Instance<'_, W>,
    bound: W,
    cost: Option<W>,
) -> Number {
    if Some(bound) == cost {
        return instance.cost(bound);
    }
    let one = W::round_down(1.0);
    let is_float = W::EPSILON > 0.0;
    // Thresholds are rounded up to the unit, so the least of them shows whether costs are whole.
    let least = "1e-300".parse().unwrap_or_default();
    let is_whole =
        !is_float || (instance.threshold(least) == one && bound.approx().abs() < EXACT_FLOATS);
    // No path costs a fraction of the unit.
    let bound = if is_whole && is_float {
        W::round_down(bound.approx().ceil())
    } else {
        bound
    };
    let unit = instance.cost(one).to_f64();
    let is_typed =
        unit >= 1.0 || (unit >= FINEST_TYPED_UNIT && bound.approx().abs() < MOST_TYPED_UNITS);
    if is_whole && is_typed {
        instance.cost(bound)
    } else {
        rounded_down(instance.cost(bound))
    }
}

/// The greatest number of [`DIGITS`] digits that is not above `number`. It works on the decimal
/// digits, since a detour through `f64` could round up.
fn rounded_down(number: Number) -> Number {
    let text = number.to_string();
    let round = || {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{whole}{fraction}");
        let (kept, dropped) = digits
            .trim_start_matches(['-', '0'])
            .split_at_checked(DIGITS)?;
        let kept: i64 = kept.parse().ok()?;
        let kept = match (text.starts_with('-'), dropped.trim_matches('0')) {
            (false, _) => kept,
            (true, "") => -kept,
            (true, _) => -kept - 1,
        };
        let exponent = exponent.parse::<i64>().ok()? + dropped.len() as i64 - fraction.len() as i64;
        format!("{kept}e{exponent}").parse().ok()
    };
    round().unwrap_or(number)
}

#[cfg(test)]
mod tests {
    use rcsp_io::{Dataset, Input, Options};

    use super::*;

    #[test]
    fn rounding_goes_down_on_both_sides_of_zero() {
        for (number, rounded) in [
            ("1500.0059999999999", "1500.005"),
            ("-1500.0050000000001", "-1500.006"),
            ("-1500.005000", "-1500.005"),
            ("-9999.9999", "-10000"),
            ("0.00012345678", "0.0001234567"),
            ("123456789e50", "1234567e52"),
            ("12.5", "12.5"),
            ("0", "0"),
        ] {
            assert_eq!(rounded_down(number.parse().unwrap()).to_string(), rounded);
        }
    }

    fn shown<W: Scalar>(costs: [&str; 2], bound: W, cost: Option<W>) -> String {
        let table = format!("source,target,cost\na,b,{}\nb,a,{}\n", costs[0], costs[1]);
        let dataset = Dataset::read(&[Input::bytes("arcs.csv", table)], &Options::new()).unwrap();
        let instance = dataset.select(None, &[]).unwrap().build().unwrap();
        lower_bound(&instance, bound, cost).to_string()
    }

    #[test]
    fn a_bound_has_the_digits_that_its_column_can_vouch_for() {
        let (typed, printed, floats) = (["0.001", "2"], ["0.0000000000001", "2"], ["1e-40", "2"]);
        assert_eq!(shown(typed, 123_456_789_012_i64, None), "123456789.012");
        assert_eq!(shown(typed, 1_500_005.999_999_999_8, None), "1500.006");
        assert_eq!(shown(typed, -1_500_006.000_000_000_2, None), "-1500.006");
        assert_eq!(shown(printed, 15_000_059_999_999_999_i64, None), "1500.005");
        let large = ["1234567.123456789", "2"];
        assert_eq!(
            shown(large, 2_819_601_911_919_935_488_i64, None),
            "2819601000"
        );
        assert_eq!(
            shown(large, 999_999_999_999_999_i64, None),
            "999999.999999999"
        );
        assert_eq!(shown(large, 1_000_000_000_000_001_i64, None), "1000000");
        assert_eq!(shown(floats, 1_500.005_999_999_999_9, None), "1500.005");
        assert_eq!(
            shown(floats, 0.123_456_789, Some(0.123_456_789)),
            "0.123456789"
        );
    }
}
