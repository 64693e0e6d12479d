//! Decides feasibility where a single limit is too close to call in scaled weights.

use rcsp_core::Weight;
use rcsp_core::search::{Dijkstra, Outcome, Problem};

/// The path that uses least, in true amounts added from the source, if that is within the limit.
/// Dijkstra's algorithm on the one resource is exact for that question. With several limits it is unknown.
pub(crate) fn least_use<C: Weight, R: Weight>(problem: &Problem<'_, C, R>) -> Outcome<C> {
    let &[limit] = problem.limits() else {
        return Outcome::unknown();
    };
    let (network, amounts, mut budget) = (problem.network(), limit.amounts(), problem.budget());
    let serve = |used: R, node: u32| {
        used.try_add(amounts.node(node))
            .filter(|&used| used <= limit.value())
    };
    let mut tree = Dijkstra::new();
    tree.reset(network.node_count(), amounts.typical());
    if let Some(used) = serve(R::zero(), problem.source()) {
        tree.start(problem.source(), used, used.approx());
    }
    while let Some((node, used)) = tree.pop() {
        if let Err(stop) = budget.poll(|| 0) {
            return Outcome::stopped(stop, None);
        }
        if node == problem.target() {
            return Outcome::feasible(tree.arcs_from_root(node, |arc| network.tail(arc)));
        }
        if network.is_end_only(node) && node != problem.source() {
            continue;
        }
        for arc in network.out_arcs(node) {
            let head = network.head(arc);
            if let Some(used) = used
                .try_add(amounts.arc(arc))
                .and_then(|used| serve(used, head))
            {
                tree.relax(arc, head, used, |used| used.approx());
            }
        }
    }
    Outcome::infeasible()
}
