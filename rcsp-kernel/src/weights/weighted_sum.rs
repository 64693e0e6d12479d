//! Weighted sums of the columns, which are what trees run on.

/// The multipliers of one tree add up to about this at most, so weighted sums fit 64 bits.
pub const MULTIPLIER_SUM: u64 = 1 << 24;
/// Distances are capped here, which keeps them lower bounds and leaves room to add two.
pub(crate) const FAR: u64 = 1 << 61;
/// Outweighs the rounding of the few float operations in a key.
const MARGIN: f64 = 1e-12;

/// The multipliers of the tree on one column alone.
pub fn unit(column: usize, width: usize) -> Vec<u64> {
    (0..width).map(|other| u64::from(other == column)).collect()
}

/// The same for each column in turn.
pub fn units(width: usize) -> Vec<Vec<u64>> {
    (0..width).map(|column| unit(column, width)).collect()
}

#[inline]
pub fn weighted(multipliers: &[u64], scaled: &[u32]) -> u64 {
    match (multipliers, scaled) {
        (&[a, b], &[x, y]) => a * u64::from(x) + b * u64::from(y),
        _ => multipliers
            .iter()
            .zip(scaled)
            .map(|(&multiplier, &scaled)| multiplier * u64::from(scaled))
            .sum(),
    }
}

/// [`weighted`] for one tree. With many columns, most trees use only one of them.
#[inline]
pub(crate) fn lengths(multipliers: &[u64]) -> impl Fn(&[u32]) -> u64 {
    let first = multipliers
        .iter()
        .position(|&multiplier| multiplier > 0)
        .unwrap_or(0);
    let alone = multipliers[first + 1..]
        .iter()
        .all(|&multiplier| multiplier == 0);
    move |scaled| {
        if alone {
            multipliers[first] * u64::from(scaled[first])
        } else {
            weighted(multipliers, scaled)
        }
    }
}

/// The weighted sum of `caps`: no path within them is longer than this under `multipliers`.
pub fn threshold(multipliers: &[u64], upper_bounds: &[u64]) -> u64 {
    multipliers
        .iter()
        .zip(upper_bounds)
        .fold(0, |sum, (&multiplier, &cap)| {
            sum.saturating_add(multiplier.saturating_mul(cap))
        })
}

/// The threshold as a key, rounded up.
pub(crate) fn max_key(multipliers: &[u64], upper_bounds: &[u64]) -> f64 {
    threshold(multipliers, upper_bounds) as f64 * (1.0 + MARGIN)
}

/// The weighted sum of each column's typical arc.
pub(crate) fn step(multipliers: &[u64], steps: &[f64]) -> f64 {
    multipliers
        .iter()
        .zip(steps)
        .map(|(&multiplier, step)| multiplier as f64 * step)
        .sum()
}

/// Picks a share of some of the `known` multipliers so that the shares add up to at most `wanted`.
///
/// Every path is then at least as long under `wanted` as the shares of its known lengths together,
/// so old distances bound new ones. The greedy choice takes the nearest first, and of equals the last.
pub(crate) fn shares<'a>(
    wanted: &[u64],
    known: impl Iterator<Item = (usize, &'a [u64])> + Clone,
    steps: &[f64],
) -> Vec<(usize, f64)> {
    let mut left: Vec<f64> = wanted.iter().map(|&multiplier| multiplier as f64).collect();
    let mut shares = Vec::new();
    for _ in wanted {
        let offers = known.clone().map(|(index, old)| {
            let ratios = left
                .iter()
                .zip(old)
                .filter(|&(_, &old)| old > 0)
                .map(|(left, &old)| left / old as f64);
            let share = ratios.fold(f64::INFINITY, f64::min);
            (index, old, share, share * step(old, steps))
        });
        let worthwhile =
            offers.filter(|offer| offer.3.is_finite() && offer.3 > 1e-6 * step(wanted, steps));
        let Some((index, old, share, _)) = worthwhile.max_by(|a, b| a.3.total_cmp(&b.3)) else {
            break;
        };
        left.iter_mut().zip(old).for_each(|(left, &old)| {
            *left = (*left - share * old as f64 * (1.0 + MARGIN)).max(0.0)
        });
        shares.push((index, share));
    }
    shares
}
