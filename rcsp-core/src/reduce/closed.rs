//! The arcs that a query's closures and thresholds rule out.

use crate::Weight;
use crate::search::Problem;

const BLOCK: usize = 64;

/// Calls `close` at least once for each such arc that is not banned already.
pub(crate) fn for_each_closed<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    mut close: impl FnMut(u32),
) {
    let (network, rules) = (problem.network(), &problem.rules);
    for &node in &rules.avoid_nodes {
        network
            .out_arcs(node)
            .chain(network.in_arcs(node))
            .for_each(&mut close);
    }
    for from_one in rules.avoid_arcs.chunk_by(|a, b| a.0 == b.0) {
        let is_avoided = |&arc: &u32| {
            from_one
                .binary_search_by_key(&network.head(arc), |&(_, to)| to)
                .is_ok()
        };
        network
            .out_arcs(from_one[0].0)
            .filter(is_avoided)
            .for_each(&mut close);
    }
    let mut close_if_open = |arc: u32| {
        if network.is_usable(arc) {
            close(arc);
        }
    };
    for least in &rules.each_at_least {
        for_each_where(
            least.amounts().on_arcs(),
            |amount| amount < least.value(),
            &mut close_if_open,
        );
    }
    for most in &rules.each_at_most {
        for_each_where(
            most.amounts().on_arcs(),
            |amount| amount > most.value(),
            &mut close_if_open,
        );
    }
}

/// Most blocks have no such arc, and testing a whole one needs no branch.
fn for_each_where<R: Weight>(
    amounts: &[R],
    is_beyond: impl Fn(R) -> bool,
    close: &mut impl FnMut(u32),
) {
    for (block, first) in amounts.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
        if block
            .iter()
            .fold(false, |any, &amount| any | is_beyond(amount))
        {
            (first..)
                .zip(block)
                .filter(|&(_, &amount)| is_beyond(amount))
                .for_each(|(arc, _)| close(arc));
        }
    }
}
