//! Weighted sums of the scaled columns. A tree's arc lengths are such a sum, with whole multipliers.

use crate::{Technique, Techniques};

/// The multipliers of one tree add up to about this at most. More would give their ratio more
/// digits, but weighted sums must fit 64 bits.
const MULTIPLIER_SUM: u64 = 1 << 24;
/// The ratio between the best multiplier and its neighbours. A larger one prunes the labels that are
/// far from their share of a resource, and a smaller one those that are near it.
const SPREAD: f64 = 1.5;
/// This ratio outweighs the rounding of the few float operations in a key.
const MARGIN: f64 = 1e-12;
/// A share below this part of an arc's length would cost a look-up and steer nothing.
const LEAST_SHARE: f64 = 1e-6;

/// The multipliers of the tree on one column alone.
pub fn single_column(column: usize, width: usize) -> Vec<u64> {
    (0..width).map(|other| u64::from(other == column)).collect()
}

/// The multipliers of a tree on each column in turn.
pub fn single_columns(width: usize) -> Vec<Vec<u64>> {
    Vec::from_iter((0..width).map(|column| single_column(column, width)))
}

/// Scales the resources' `multipliers` to integers, and puts the cost's first. Trees take only such multipliers.
pub fn whole(multipliers: &[f64]) -> Vec<u64> {
    if multipliers.iter().all(|&multiplier| multiplier == 0.0) {
        return single_column(0, multipliers.len() + 1);
    }
    let most = MULTIPLIER_SUM as f64 / (1.0 + multipliers.iter().sum::<f64>());
    let on_cost = if most < 1.0 { most } else { most.floor() };
    let mut whole = vec![on_cost.ceil() as u64];
    whole.extend(multipliers.iter().map(|own| (own * on_cost).round() as u64));
    whole
}

/// The multipliers of the trees that prune labels: those of the `best` tree and its neighbours, unless
/// that technique is off, and then each column alone, the cost last.
///
/// A label that has used more or less than its share of a resource is bounded best by a higher or lower
/// multiplier, so the best ones get neighbours on both sides.
pub(crate) fn pruning_multipliers(best: &[u64], techniques: Techniques) -> Vec<Vec<u64>> {
    let mut wanted = Vec::new();
    if techniques.uses(Technique::LagrangianPruning) {
        wanted.push(best.to_vec());
        let ratios = Vec::from_iter(best[1..].iter().map(|&own| own as f64 / best[0] as f64));
        for resource in (0..ratios.len()).filter(|&resource| ratios[resource] > 0.0) {
            for factor in [SPREAD, 1.0 / SPREAD] {
                let mut neighbour = ratios.clone();
                neighbour[resource] *= factor;
                wanted.push(whole(&neighbour));
            }
        }
    }
    wanted.extend(single_columns(best.len()).into_iter().rev());
    wanted
}

/// The length under `multipliers` of an arc with these `scaled` weights.
#[inline]
pub(crate) fn weighted(multipliers: &[u64], scaled: &[u32]) -> u64 {
    match (multipliers, scaled) {
        (&[a, b], &[x, y]) => a * u64::from(x) + b * u64::from(y),
        _ => multipliers
            .iter()
            .zip(scaled)
            .map(|(&multiplier, &scaled)| multiplier * u64::from(scaled))
            .sum(),
    }
}

/// Works out [`weighted`] for one tree. It is faster if the tree uses only one of many columns, as most do.
#[derive(Clone, Copy)]
pub(crate) struct ArcLength<'a> {
    pub(crate) multipliers: &'a [u64],
    only: Option<usize>,
}

impl<'a> ArcLength<'a> {
    pub(crate) fn new(multipliers: &'a [u64]) -> Self {
        let mut used = (0..multipliers.len()).filter(|&column| multipliers[column] > 0);
        let only = used.next().filter(|_| used.next().is_none());
        Self { multipliers, only }
    }

    /// Calls `visit(position, names, length)` for each of some `arcs`, which are two names and then the scaled weights.
    #[inline(always)]
    pub(crate) fn for_each(self, arcs: &[u32], mut visit: impl FnMut(u32, [u32; 2], u64)) {
        if let &[a, b] = self.multipliers {
            for (&[first, second, x, y], at) in arcs.as_chunks().0.iter().zip(0..) {
                visit(at, [first, second], a * u64::from(x) + b * u64::from(y));
            }
            return;
        }
        let (mut rest, mut at) = (arcs, 0);
        while let Some((arc, later)) = rest.split_at_checked(self.multipliers.len() + 2) {
            let length = match self.only {
                Some(column) => self.multipliers[column] * u64::from(arc[2 + column]),
                None => weighted(self.multipliers, &arc[2..]),
            };
            visit(at, [arc[0], arc[1]], length);
            (rest, at) = (later, at + 1);
        }
    }
}

/// No path within `upper_bounds` is longer under `multipliers` than this, their own weighted sum.
pub fn max_length(multipliers: &[u64], upper_bounds: &[u64]) -> u64 {
    let terms = multipliers.iter().zip(upper_bounds);
    terms.fold(0, |sum, (&multiplier, &bound)| {
        sum.saturating_add(multiplier.saturating_mul(bound))
    })
}

/// A length that no path is below, if A* has found a shortest one of this `length`. Keys are floats. Where their
/// rounding reaches a whole unit, a search can come to its goal by a path that is longer than the shortest by as much.
pub fn surely_shortest(length: u64) -> u64 {
    length - (length >> 48)
}

/// [`max_length`] as a key, rounded up.
pub(crate) fn max_key(multipliers: &[u64], upper_bounds: &[u64]) -> f64 {
    length_as_key(max_length(multipliers, upper_bounds))
}

pub(crate) fn length_as_key(length: u64) -> f64 {
    length as f64 * (1.0 + MARGIN)
}

/// The length of a typical arc, from its `typical` scaled weight in each column.
pub(crate) fn typical_length(multipliers: &[u64], typical: &[f64]) -> f64 {
    let terms = multipliers.iter().zip(typical);
    terms
        .map(|(&multiplier, typical)| multiplier as f64 * typical)
        .sum()
}

/// Picks a share of some of the `known` multipliers so that the shares add up to at most `wanted`.
///
/// Every path is then at least as long under `wanted` as the shares of its known lengths together,
/// so old distances bound new ones. The greedy choice takes the nearest first, and of equals the last.
pub(crate) fn shares<'a>(
    wanted: &[u64],
    known: impl Iterator<Item = (usize, &'a [u64])> + Clone,
    typical: &[f64],
) -> Vec<(usize, f64)> {
    let mut left: Vec<f64> = wanted.iter().map(|&multiplier| multiplier as f64).collect();
    let (least, mut shares) = (LEAST_SHARE * typical_length(wanted, typical), Vec::new());
    for _ in wanted {
        let offers = known.clone().map(|(index, old)| {
            let used = left.iter().zip(old).filter(|&(_, &old)| old > 0);
            let share = used.fold(f64::INFINITY, |share, (left, &old)| {
                share.min(left / old as f64)
            });
            (share * typical_length(old, typical), index, old, share)
        });
        let worthwhile = offers.filter(|(length, ..)| length.is_finite() && *length > least);
        let Some((_, index, old, share)) = worthwhile.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        for (left, &old) in left.iter_mut().zip(old) {
            *left = (*left - share * old as f64 * (1.0 + MARGIN)).max(0.0);
        }
        shares.push((index, share));
    }
    shares
}
