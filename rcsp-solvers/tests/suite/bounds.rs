//! The bounds that an outside solver gets, held against enumeration through a solver that trusts them.

use std::sync::atomic::{AtomicUsize, Ordering};

use rcsp_core::conformance::{Claim, run};
use rcsp_solvers::petgraph::visit::GraphBase;
use rcsp_solvers::search::{Outcome, Preprocessed, Problem, Total};
use rcsp_solvers::{Bounds, Error, Feature, Features, Network, Query, RcspSolver, Weight};

use crate::support::network;

/// How often each of `keeps`, `admits` and `cost_to_go` has ruled something out.
static PRUNED: [AtomicUsize; 3] = [const { AtomicUsize::new(0) }; 3];

fn prunes(rule: usize, applies: bool) -> bool {
    PRUNED[rule].fetch_add(applies.into(), Ordering::Relaxed);
    applies
}

/// Lists the paths that the bounds leave, depth first.
fn enumerate<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    bounds: &Bounds<'_, C, R>,
) -> Result<Outcome<C>, Error> {
    let (network, source) = (problem.network(), problem.source());
    let (costs, limits) = (network.costs(), problem.limits());
    let used: Vec<_> = limits
        .iter()
        .map(|limit| Total::new(limit.amounts().node(source)))
        .collect();
    let mut open = vec![(source, Total::new(costs.node(source)), used, Vec::new())];
    let mut best: Option<(Total<C>, Vec<u32>)> = None;
    while let Some((node, cost, used, arcs)) = open.pop() {
        let amounts: Vec<R> = used
            .iter()
            .map(|used| used.get().unwrap_or(R::max_value()))
            .collect();
        let least = cost.plus(bounds.cost_to_go(node));
        if prunes(
            1,
            !bounds.admits(node, cost.get().unwrap_or(C::max_value()), &amounts),
        ) || prunes(2, best.as_ref().is_some_and(|best| least >= best.0))
        {
            continue;
        }
        if node == problem.target() && problem.is_feasible(&arcs) {
            best = Some((cost, arcs));
            continue;
        }
        for arc in network
            .out_arcs(node)
            .filter(|&arc| !prunes(0, !bounds.keeps(arc)))
        {
            let head = network.head(arc);
            if head != node && arcs.iter().all(|&old| network.tail(old) != head) {
                let amounts = used.iter().zip(limits).map(|(used, limit)| {
                    used.plus(limit.amounts().arc(arc))
                        .plus(limit.amounts().node(head))
                });
                let cost = cost.plus(costs.arc(arc)).plus(costs.node(head));
                open.push((head, cost, amounts.collect(), [&arcs[..], &[arc]].concat()));
            }
        }
    }
    Ok(best.map_or_else(Outcome::infeasible, |(_, arcs)| Outcome::optimal(arcs)))
}

#[derive(Clone)]
struct Trusting(Features);

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Trusting {
    fn name(&self) -> &str {
        "trusting"
    }

    fn supports(&self) -> Features {
        self.0
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        Bounds::search(problem, enumerate)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        Ok(Bounds::preprocess(network, resources, enumerate))
    }
}

#[test]
fn they_lose_no_path_and_each_rules_some_out() {
    let plain = [
        Feature::SeveralResources,
        Feature::EndOnlyNodes,
        Feature::NodeAmounts,
        Feature::Revisits,
    ];
    run(&Trusting(plain.into_iter().collect()), Claim::Exact);
    assert!(
        PRUNED
            .iter()
            .all(|count| count.load(Ordering::Relaxed) > 20),
        "{PRUNED:?}"
    );
}

#[test]
fn they_are_refused_for_a_problem_that_is_not_plain() {
    let (network, query) = (
        network(2, &[(0, 1, vec![-1i64])]),
        Query::new(0.into(), 1.into()),
    );
    let solver = Trusting(Features::PLAIN.with(Feature::NegativeCosts));
    for answer in [
        solver.solve(&network, &query),
        solver.prepare(&network, &[]).unwrap().solve(&query),
    ] {
        assert_eq!(
            answer,
            Err(Error::unsupported("Bounds", Feature::NegativeCosts))
        );
    }
}
