//! The arcs that a query's closures and thresholds rule out.

use crate::Weight;
use crate::search::Problem;

/// Calls `close` at least once for each such arc that is not banned already.
pub(super) fn for_each_closed<C: Weight, R: Weight>(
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
    let sides = [(&rules.each_at_least, true), (&rules.each_at_most, false)];
    for (thresholds, is_least) in sides {
        for threshold in thresholds {
            let value = threshold.value();
            let is_beyond = |amount: R| {
                if is_least {
                    amount < value
                } else {
                    amount > value
                }
            };
            for (arc, &amount) in (0..).zip(threshold.amounts().on_arcs()) {
                if is_beyond(amount) && network.is_usable(arc) {
                    close(arc);
                }
            }
        }
    }
}
