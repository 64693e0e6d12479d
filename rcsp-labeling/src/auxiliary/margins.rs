//! What lets a bound be worked out in floats, whatever the weights' own types.

use rcsp_kernel::weights::encoding::{Arithmetic, Encoded, I256, encode_float};

use super::graph::Graph;

/// Beyond this, rounding errors are no longer small enough to be added up.
pub(crate) const MOST_MARGIN: f64 = 0.5;

/// A ratio that is more than rounding can take from any term of a path's cost, or of its total in `column`.
pub(crate) fn margin<N>(graph: &Graph<N>, column: usize) -> f64 {
    let [cost, amount] = [0, column].map(|column| graph.rules[column].arithmetic.epsilon());
    (2.0 * f64::from(graph.nodes) + 8.0) * cost.max(amount).max(f64::EPSILON)
}

pub(crate) fn lowered(value: f64, margin: f64) -> f64 {
    value - margin * value.abs()
}

/// A lower `bound` on the cost, in its encoding. A whole cost is at least the next whole number.
pub(crate) fn as_bound<N: Encoded>(arithmetic: Arithmetic, bound: f64) -> N {
    match arithmetic {
        _ if !bound.is_finite() => -N::MAX,
        Arithmetic::Integer if bound.abs() < i64::MAX as f64 => N::from_i64(bound.ceil() as i64),
        Arithmetic::Integer if bound < i128::MIN as f64 => -N::MAX,
        Arithmetic::Integer => N::from_i256(I256::from(bound as i128)),
        _ => encode_float(bound),
    }
}
