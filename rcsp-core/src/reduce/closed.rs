//! The arcs that a query's closures and thresholds rule out.

use crate::Weight;
use crate::internal::ColumnExt;
use crate::search::Problem;

/// The number of arcs that are tested against a threshold at once.
const BLOCK: usize = 64;

/// Calls `close` at least once for each arc that the query rules out and that is not banned already.
pub(crate) fn for_each_closed<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    mut close: impl FnMut(u32),
) {
    let (network, rules) = (problem.network(), &problem.rules);
    for &node in &rules.avoid_nodes {
        network.out_arcs(node).for_each(&mut close);
        network.in_arcs(node).for_each(&mut close);
    }
    for same_tail in rules.avoid_arcs.chunk_by(|a, b| a.0 == b.0) {
        let tail = same_tail[0].0;
        let is_avoided = |&arc: &u32| same_tail.binary_search(&(tail, network.head(arc))).is_ok();
        network
            .out_arcs(tail)
            .filter(is_avoided)
            .for_each(&mut close);
    }
    let mut close_if_open = |arc: u32| {
        if network.is_usable(arc) {
            close(arc);
        }
    };
    (rules.avoid_edges.iter().copied()).for_each(&mut close_if_open);
    for least in &rules.each_at_least {
        let is_too_low = |amount| amount < least.value();
        for_each_where(least.amounts().on_arcs(), is_too_low, &mut close_if_open);
    }
    for most in &rules.each_at_most {
        let is_too_high = |amount| amount > most.value();
        for_each_where(most.amounts().on_arcs(), is_too_high, &mut close_if_open);
    }
}

/// Calls `close` for each arc whose amount `is_beyond` a threshold. It tests a whole block first, which
/// needs no branch, since most blocks have no such arc.
fn for_each_where<R: Weight>(
    amounts: &[R],
    is_beyond: impl Fn(R) -> bool,
    close: &mut impl FnMut(u32),
) {
    for (block, first) in amounts.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
        let tests = block.iter().map(|&amount| is_beyond(amount));
        if tests.clone().fold(false, |any, beyond| any | beyond) {
            let mut closed = tests
                .rev()
                .fold(0, |bits, beyond| bits << 1 | u64::from(beyond));
            while closed != 0 {
                close(first + closed.trailing_zeros());
                closed &= closed - 1;
            }
        }
    }
}
