//! A solver of one's own: path ranking, which lists paths by cost until one obeys the limits.
//! It runs once on its own, and once on the bounds and the reduced graph of rcsp's solvers.
//!
//! ```text
//! cargo test -p rcsp-bench --example path_ranking
//! cargo run --release -p rcsp-bench --example path_ranking -- report.html
//! ```

use std::time::Duration;

use rcsp_bench::{Comparison, Grid, RandomQueries};
use rcsp_solvers::petgraph::visit::GraphBase;
use rcsp_solvers::search::{Dijkstra, Limit, Outcome, Preprocessed, Problem, Queue, Total};
use rcsp_solvers::{Auto, Bounds, Counters, Error, Network, RcspSolver, RevTree, Weight};

/// Ranks the paths of the whole network.
#[derive(Clone)]
struct PathRanking;

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for PathRanking {
    fn name(&self) -> &str {
        "path-ranking"
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        Ok(rank(problem, None))
    }
}

/// Ranks only those that rcsp's own bounds leave.
#[derive(Clone)]
struct BoundedRanking;

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for BoundedRanking {
    fn name(&self) -> &str {
        "bounded-ranking"
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        Bounds::search(problem, |problem, bounds| Ok(rank(problem, Some(bounds))))
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        Ok(Bounds::preprocess(network, resources, |problem, bounds| {
            Ok(rank(problem, Some(bounds)))
        }))
    }
}

fn rank<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    bounds: Option<&Bounds<'_, C, R>>,
) -> Outcome<C> {
    let mut ranking = Ranking {
        problem,
        bounds,
        candidates: Queue::new(problem.network().costs().typical()),
        tree: Dijkstra::new(),
        counters: Counters::default(),
        bytes: 0,
    };
    ranking.first_feasible().with_counters(ranking.counters)
}

/// The cheapest of the paths that start with `arcs[..fixed]` and go on by no arc in `banned`.
#[derive(Clone, PartialEq, PartialOrd)]
struct Candidate<C> {
    cost: Total<C>,
    arcs: Vec<u32>,
    fixed: usize,
    banned: Vec<u32>,
}

/// Yen's ranking of paths without repeated nodes, in Lawler's form.
struct Ranking<'a, C: Weight, R: Weight> {
    problem: &'a Problem<'a, C, R>,
    bounds: Option<&'a Bounds<'a, C, R>>,
    candidates: Queue<Candidate<C>>,
    tree: Dijkstra<Total<C>>,
    counters: Counters,
    bytes: usize,
}

impl<C: Weight, R: Weight> Ranking<'_, C, R> {
    fn first_feasible(&mut self) -> Outcome<C> {
        let budget = self.problem.budget();
        self.add_candidate(&[], Vec::new());
        while let Some((_, path)) = self.candidates.pop() {
            if self.problem.is_feasible(&path.arcs) {
                return Outcome::optimal(path.arcs);
            }
            // Every other path of this candidate's set leaves it at exactly one position.
            let mut banned = path.banned;
            for position in path.fixed..path.arcs.len() {
                if let Err(stop) = budget.check(self.bytes) {
                    // All cheaper paths have been listed, and none was feasible.
                    let bound = path.cost.get().unwrap_or_default();
                    return Outcome::stopped(stop, None).with_lower_bound(bound);
                }
                banned.push(path.arcs[position]);
                self.add_candidate(&path.arcs[..position], std::mem::take(&mut banned));
            }
        }
        Outcome::infeasible()
    }

    /// Queues the cheapest way to the target that starts with `start` and avoids `banned`.
    fn add_candidate(&mut self, start: &[u32], banned: Vec<u32>) {
        let (network, target) = (self.problem.network(), self.problem.target());
        let costs = network.costs();
        let from = start
            .last()
            .map_or(self.problem.source(), |&arc| network.head(arc));
        let spent = start
            .iter()
            .fold(Total::default(), |sum, &arc| sum.plus(costs.arc(arc)));
        let visited = |node| start.iter().any(|&arc| network.tail(arc) == node);
        // Every path of the set uses at least what `start` does.
        let add = |limit: &Limit<'_, R>| {
            let sum = start.iter().fold(Total::default(), |sum, &arc| {
                sum.plus(limit.amounts().arc(arc))
            });
            sum.get().unwrap_or(R::max_value())
        };
        let used: Vec<R> = self.problem.limits().iter().map(add).collect();
        // The key of a label after `arc`, unless the bounds rule it out.
        let key = |arc: u32, cost: Total<C>| match self.bounds {
            None => Some(cost.approx()),
            Some(bounds) => {
                let (head, at_least) = (network.head(arc), cost.get().unwrap_or(C::max_value()));
                let is_useful = bounds.keeps(arc) && bounds.admits(head, at_least, &used);
                is_useful.then(|| cost.plus(bounds.cost_to_go(head)).approx())
            }
        };

        self.counters.trees += 1;
        self.tree.reset(network.node_count(), costs.typical());
        self.tree.start(from, spent, spent.approx());
        while let Some((node, cost)) = self.tree.pop() {
            if node == target {
                let rest = self.tree.arcs_from_root(node, |arc| network.tail(arc));
                let arcs = [start, &rest].concat();
                self.bytes +=
                    size_of::<Candidate<C>>() + size_of::<u32>() * (arcs.len() + banned.len());
                let fixed = start.len();
                self.candidates.push(
                    cost.approx(),
                    Candidate {
                        cost,
                        arcs,
                        fixed,
                        banned,
                    },
                );
                return;
            }
            self.counters.nodes_scanned += 1;
            for arc in network.out_arcs(node) {
                let (head, cost) = (network.head(arc), cost.plus(costs.arc(arc)));
                if let Some(key) =
                    key(arc, cost).filter(|_| !banned.contains(&arc) && !visited(head))
                {
                    self.tree.relax(arc, head, cost, |_| key);
                }
            }
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let generated = Grid::new(10, 10).seed(1).generate()?;
    let network = generated.network();
    let cases = RandomQueries::new(100).seed(1).draw(&network, &["r1"])?;
    let results = Comparison::new(&network)
        .solver(&PathRanking)
        .solver(&BoundedRanking)
        .solver(&Auto::new())
        .solver(&RevTree::new())
        .time_limit(Duration::from_millis(250))
        .run(&cases);

    let report = results.report().fact("Network", &generated).fact("Seed", 1);
    print!("{report}");
    if let Some(file) = std::env::args_os().nth(1) {
        std::fs::write(file, report.html())?;
    }
    match results.contradictions() {
        [] => Ok(()),
        _ => Err("the solvers contradict each other".into()),
    }
}

#[test]
fn conforms() {
    use rcsp_solvers::conformance::{self, Claim};

    conformance::run(&PathRanking, Claim::Exact);
    conformance::run(&BoundedRanking, Claim::Exact);
}
