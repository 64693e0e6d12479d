//! A solver in another crate offers prepared lists and matrices through the public API alone.

use std::sync::atomic::{AtomicU32, Ordering};

use rcsp_core::petgraph::graph::DiGraph;
use rcsp_core::search::{Goal, Outcome, Outcomes, Preprocessed, Problem, SearchFn};
use rcsp_core::{
    Error, Feature, Features, Ids, Network, Path, Prepared, Query, RcspSolver, Status, Stop,
};

type Graph = DiGraph<(), (u32, u32)>;
type Question<'a> = Problem<'a, u32>;

/// Answers only once it is prepared, so every answer below comes from its [`Table`].
#[derive(Clone)]
struct Tabulate<'a> {
    shared_searches: &'a AtomicU32,
}

/// Every path of a network without cycles, cheapest first.
struct Table<'a> {
    paths: Vec<Vec<u32>>,
    shared_searches: &'a AtomicU32,
}

impl RcspSolver<Ids, u32> for Tabulate<'_> {
    fn name(&self) -> &str {
        "tabulate"
    }

    fn supports(&self) -> Features {
        Features::PLAIN
            .with(Feature::KCheapest)
            .with(Feature::AllTargets)
    }

    fn search(&self, _: &Network<Ids, u32>, _: &Question<'_>) -> Result<Outcome<u32>, Error> {
        Ok(Outcome::unknown())
    }

    fn preprocess<'a>(
        &self,
        network: &Network<Ids, u32>,
        _: &[usize],
    ) -> Result<Box<dyn Preprocessed<Ids, u32> + 'a>, Error>
    where
        Self: 'a,
    {
        let flat = network.flat();
        let mut open = Vec::from_iter(flat.arcs().map(|arc| vec![arc]));
        let mut paths = Vec::new();
        while let Some(path) = open.pop() {
            let next = flat.out_arcs(flat.head(path[path.len() - 1]));
            open.extend(next.map(|arc| [&path[..], &[arc]].concat()));
            paths.push(path);
        }
        paths.sort_by_key(|path| path.iter().map(|&arc| flat.costs().arc(arc)).sum::<u32>());
        Ok(Box::new(Table {
            paths,
            shared_searches: self.shared_searches,
        }))
    }
}

impl Table<'_> {
    fn cheapest(&self, problem: &Question<'_>) -> Outcome<u32> {
        let path = self.paths.iter().find(|path| problem.is_feasible(path));
        path.cloned()
            .map_or_else(Outcome::infeasible, Outcome::optimal)
    }
}

impl Preprocessed<Ids, u32> for Table<'_> {
    fn searcher(&self) -> SearchFn<'_, Ids, u32, u32> {
        Box::new(|_, _| Ok(Outcome::unknown()))
    }

    fn search_once(
        &self,
        _: &Network<Ids, u32>,
        problem: &Question<'_>,
    ) -> Result<Outcome<u32>, Error> {
        Ok(self.cheapest(problem))
    }

    fn search_many(
        &self,
        _: &Network<Ids, u32>,
        problem: &Question<'_>,
        goal: &Goal<u32>,
    ) -> Option<Result<Outcomes, Error>> {
        let (flat, mut found) = (problem.network(), Outcomes::new());
        if let &Goal::KCheapest { k, .. } = goal {
            for path in self
                .paths
                .iter()
                .filter(|path| problem.is_feasible(path))
                .take(k)
            {
                if let Err(stop) = problem.budget().check(size_of_val(&path[..])) {
                    found.set_stop(stop);
                    found.set_lower_bound(problem.check_path(path).ok()?);
                    break;
                }
                found.add_arcs(path.clone());
            }
        } else {
            // The query below has no limits.
            for node in 0..flat.node_count() {
                let ends = |path: &[u32]| (flat.tail(path[0]), flat.head(path[path.len() - 1]));
                if let Some(path) = self
                    .paths
                    .iter()
                    .find(|path| ends(path) == (problem.source(), node))
                {
                    found.add_arcs(path.clone());
                }
            }
        }
        let mut counters = found.counters();
        counters.trees += 1;
        found.set_counters(counters);
        Some(Ok(found))
    }

    fn search_together(&self, problems: &[Question<'_>]) -> Vec<Option<Outcome<u32>>> {
        self.shared_searches.fetch_add(1, Ordering::Relaxed);
        problems
            .iter()
            .map(|problem| Some(self.cheapest(problem)))
            .collect()
    }
}

/// From node 0 to node 2, the paths have the costs and delays (2, 12), (5, 5) and (9, 1).
fn prepare(shared_searches: &AtomicU32) -> Prepared<'_, Ids, u32> {
    let graph = Graph::from_edges([
        (0, 1, (1, 9)),
        (0, 1, (4, 2)),
        (1, 2, (1, 3)),
        (0, 2, (9, 1)),
    ]);
    let builder = Network::builder(&graph, |e| e.weight().0).resource("delay", |e| e.weight().1);
    Tabulate { shared_searches }
        .prepare(&builder.build().unwrap(), &["delay"])
        .unwrap()
}

#[test]
fn it_offers_single_paths_and_lists() {
    let shared_searches = AtomicU32::new(0);
    let prepared = prepare(&shared_searches);
    let query = Query::new(0.into(), 2.into()).limit("delay", 10);
    assert_eq!(prepared.solve(&query).unwrap().cost(), Some(5));

    let list = prepared.k_cheapest(&query, 3).unwrap();
    assert!(list.iter().map(Path::cost).eq([5, 9]));
    assert_eq!((list.status(), list.counters().trees), (Status::Optimal, 1));

    let cut_short = prepared.k_cheapest(&query.memory_limit(1), 3).unwrap();
    assert_eq!(
        (cut_short.stop(), cut_short.lower_bound()),
        (Stop::MemoryLimit, Some(5))
    );

    let all = prepared.solve_to_all(&Query::to_all(0.into())).unwrap();
    let costs = [0, 1, 2].map(|node| all.solution(node.into()).unwrap().cost());
    assert_eq!(costs, [0, 1, 2].map(Some));
}

#[test]
fn it_shares_a_search_between_the_cells_of_a_matrix() {
    let shared_searches = AtomicU32::new(0);
    let costs = prepare(&shared_searches).solve_matrix(
        &[0.into(), 1.into()],
        &[2.into()],
        |query| query.limit("delay", 2),
        |solution| solution.cost(),
    );
    assert_eq!(costs.unwrap(), [[Some(9)], [None]]);
    assert_eq!(shared_searches.into_inner(), 1);
}
