//! Chooses the multipliers of a front's trees, so that their paths spread evenly over it.

use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::encoding::no_worse;

/// A span of more than this many times a usual path's total comes from a few prohibitive arcs. Most of the front keeps
/// off those, so the usual total stands for it.
const WIDEST_SPAN: f64 = 8.0;

/// Returns multipliers that mix the columns. Together with one tree on each column alone they make up to `most`
/// trees, but there is at least one. The trees on single columns must have been grown.
pub(super) fn mixed(most: usize, state: &QueryState<'_>) -> Vec<Vec<u64>> {
    let spans = spans(state);
    mixtures(state.width(), most)
        .iter()
        .map(|shares| weigh(shares, &spans))
        .collect()
}

/// For each column, the least scaled total of the trees' paths, and how far apart they are. Only the feasible paths
/// count for the latter, unless they are all equal there.
pub(super) fn spans(state: &QueryState<'_>) -> Vec<(u64, f64)> {
    let span = |column: usize, all: bool| {
        let counts = |path: &&Vec<u64>| all || no_worse(path, &state.upper_bounds);
        let totals = || state.paths.iter().filter(counts).map(|path| path[column]);
        Some(totals().max()? - totals().min()?).filter(|&span| span > 0)
    };
    let least = |column: usize| {
        state
            .paths
            .iter()
            .map(|path| path[column])
            .min()
            .unwrap_or(0)
    };
    let in_arcs = |column: usize| least(column) as f64 / state.scaling(column).typical;
    let arcs = (0..state.width()).map(in_arcs).fold(1.0, f64::max);
    let of_column = |column: usize| {
        let span = span(column, false)
            .or_else(|| span(column, true))
            .unwrap_or(1) as f64;
        let usual = arcs * state.scaling(column).typical;
        (
            least(column),
            if span > WIDEST_SPAN * usual {
                usual
            } else {
                span
            },
        )
    };
    (0..state.width()).map(of_column).collect()
}

/// The multipliers that give each column its share of the weight, whatever its span.
fn weigh(shares: &[f64], spans: &[(u64, f64)]) -> Vec<u64> {
    let weights = Vec::from_iter(shares.iter().zip(spans).map(|(share, span)| share / span.1));
    let sum: f64 = weights.iter().sum();
    weights
        .iter()
        .map(|weight| (weight / sum * f64::from(1 << 20)).ceil() as u64)
        .collect()
}

/// Ways to share the weight among `width` columns, evenly spread: the finest lattice with at most `most`
/// points, less its corners.
fn mixtures(width: usize, most: usize) -> Vec<Vec<f64>> {
    let mut best = vec![vec![1.0; width]];
    for parts in 2..most {
        let mut all = vec![vec![0.0; width]];
        for _ in 0..parts {
            // Parts are dealt out from the first column on, so that no mixture comes twice.
            let deal = |shares: Vec<f64>| {
                let last = shares.iter().rposition(|&share| share > 0.0).unwrap_or(0);
                (last..width).map(move |column| {
                    let mut shares = shares.clone();
                    shares[column] += 1.0;
                    shares
                })
            };
            all = all.into_iter().flat_map(deal).take(most + 1).collect();
        }
        if all.len() > most {
            break;
        }
        all.retain(|shares| shares.iter().filter(|&&share| share > 0.0).count() > 1);
        best = all;
    }
    best
}
