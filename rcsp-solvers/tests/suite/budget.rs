//! Limits on the search itself.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::Duration;

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::search::{Goal, Outcome, Outcomes, Prefix, Problem};
use rcsp_solvers::{
    Auto, CustomResource, Error, Feature, Features, Ids, Index, Labeling, Lagrange, Larac, Network,
    Path, Query, RcspSolver, RevTree, Status, Step, Stop,
};

use crate::support::{network, rng};

/// Subset sum in disguise: no label dominates another, and no bound tells them apart.
fn exponential(shift: i64) -> (Network<Ids, i64>, Query<NodeIndex, i64>, i64) {
    let mut rng = rng(1);
    let sizes: Vec<i64> = (0..60)
        .map(|_| 2 * rng.random_range(1 << 40..1 << 41))
        .collect();
    let arcs: Vec<_> = (0..)
        .zip(&sizes)
        .flat_map(|(at, &size)| {
            [
                (at, at + 1, vec![size - shift, 0]),
                (at, at + 1, vec![-shift, size]),
            ]
        })
        .collect();
    let (limit, total) = (sizes[..30].iter().sum::<i64>(), sizes.iter().sum::<i64>());
    (
        network(61, &arcs),
        Query::new(0.into(), 60.into()).limit("a", limit + 1),
        total - limit - 60 * shift,
    )
}

#[test]
fn an_exponential_instance_ends_at_a_limit_with_a_path_and_a_bound() {
    let (network, query, optimum) = exponential(0);
    let solvers: [&dyn RcspSolver<Ids, i64>; 4] = [
        &Auto::new(),
        &Labeling::new(),
        &Lagrange::new(),
        &Index::new(),
    ];
    for solver in solvers {
        let prepared = solver.prepare(&network, &["a"]).unwrap();
        let small = query.clone().memory_limit(1 << 20);
        for solution in [
            solver.solve(&network, &small),
            prepared.searcher().solve(&small),
        ]
        .map(Result::unwrap)
        {
            assert_eq!(
                (solution.status(), solution.stop()),
                (Status::Feasible, Stop::MemoryLimit),
                "{}",
                solver.name()
            );
            assert!(
                (0..=optimum).contains(&solution.lower_bound().unwrap())
                    && solution.cost() >= Some(optimum)
            );
        }
        let solution = solver
            .solve(
                &network,
                &query.clone().time_limit(Duration::from_millis(20)),
            )
            .unwrap();
        assert_eq!(solution.stop(), Stop::TimeLimit);
    }
}

#[test]
fn so_does_one_with_negative_costs() {
    let (network, query, optimum) = exponential(1);
    let query = query.memory_limit(1 << 20);
    let solution = Auto::new().solve(&network, &query).unwrap();
    assert_eq!(
        (solution.status(), solution.stop()),
        (Status::Feasible, Stop::MemoryLimit)
    );
    assert!(solution.lower_bound().unwrap() <= optimum && solution.cost() >= Some(optimum));
    assert_eq!(
        Auto::new()
            .pareto_front(&network, &query, &["a"])
            .unwrap()
            .stop(),
        Stop::MemoryLimit
    );
}

/// Sets the cancel flag once `solve` has looked at it, so that the solver's own search must see it.
#[derive(Clone)]
struct CancelledInside<'a>(&'a dyn RcspSolver<Ids, i64>, Arc<AtomicBool>);

impl RcspSolver<Ids, i64> for CancelledInside<'_> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn supports(&self) -> Features {
        self.0.supports()
    }

    fn search(
        &self,
        network: &Network<Ids, i64>,
        problem: &Problem<'_, i64>,
    ) -> Result<Outcome<i64>, Error> {
        self.1.store(true, Ordering::Relaxed);
        self.0.search(network, problem)
    }
}

#[test]
fn a_stopped_solver_never_says_infeasible() {
    let solvers: [(&dyn RcspSolver<Ids, i64>, i64); 6] = [
        (&Auto::new(), 0),
        (&Auto::new(), 1),
        (&Labeling::new(), 0),
        (&Lagrange::new(), 0),
        (&Larac::new(), 0),
        (&RevTree::new(), 0),
    ];
    for (solver, shift) in solvers {
        let ((network, query, _), flag) = (exponential(shift), Arc::new(AtomicBool::new(false)));
        let solution = CancelledInside(solver, Arc::clone(&flag))
            .solve(&network, &query.cancel_flag(flag))
            .unwrap();
        assert_eq!(
            (solution.status(), solution.stop()),
            (Status::Unknown, Stop::Cancelled),
            "{}",
            solver.name()
        );
    }
}

/// Memory limits stand in for time here, since they stop a search at the same point on every run.
#[test]
fn a_bound_never_falls_as_a_search_goes_on() {
    let mut rises = 0;
    for seed in 0..24 {
        let mut rng = rng(seed);
        let cheapest = [0, -3, -15][seed as usize % 3];
        let arc = |_| {
            let (cost, tail) = (rng.random_range(cheapest..100), rng.random_range(0..200));
            let head = (tail + rng.random_range(198..208)) % 200;
            (
                tail,
                head,
                vec![cost, (100 - cost) / 8 + rng.random_range(0..9)],
            )
        };
        let network = network(200, &(0..1200).map(arc).collect::<Vec<_>>());
        let query = Query::new(0.into(), 150.into()).limit("a", 330);
        let query = if seed % 2 == 0 {
            query.at_least("a", 325)
        } else {
            query
        };
        let bound = |step: i32| {
            let query = query.clone().memory_limit(1.5f64.powi(step) as usize);
            Auto::new().solve(&network, &query).unwrap().lower_bound()
        };
        let bounds: Vec<_> = (15..33).map(bound).collect();
        assert!(bounds.is_sorted(), "seed {seed}: {bounds:?}");
        rises += bounds.windows(2).filter(|pair| pair[0] < pair[1]).count();
    }
    assert!(rises > 24, "{rises}");
}

#[test]
fn a_list_of_paths_counts_in_the_memory_limit() {
    const LIMIT: usize = 4 << 20;
    // A long tail makes the paths far larger than their labels.
    let choices = (0..14)
        .flat_map(|at| [[1 << at, 0], [0, 1 << at]].map(|w| (at + 300, at + 301, w.to_vec())));
    let arcs: Vec<_> = (0..300)
        .map(|at| (at, at + 1, vec![0i64, 0]))
        .chain(choices)
        .collect();
    let network = network(315, &arcs);
    let query = Query::new(0.into(), 314.into()).memory_limit(LIMIT);
    for set in [
        Auto::new().pareto_front(&network, &query, &["a"]),
        Auto::new().k_cheapest(&network, &query, usize::MAX),
    ]
    .map(Result::unwrap)
    {
        assert_eq!(
            (set.status(), set.stop()),
            (Status::Feasible, Stop::MemoryLimit)
        );
        let bytes = |path: &Path<Ids, i64>| size_of_val(path.nodes()) + size_of_val(path.edges());
        assert!((LIMIT / 16..LIMIT).contains(&set.paths().iter().map(bytes).sum()));
    }
}

#[test]
fn so_does_the_list_of_a_solver_that_ignores_the_limit() {
    /// Claims that its many paths are all there are.
    #[derive(Clone)]
    struct Lavish;

    impl RcspSolver<Ids, i64> for Lavish {
        fn name(&self) -> &str {
            "lavish"
        }

        fn supports(&self) -> Features {
            Features::PLAIN.with(Feature::KCheapest)
        }

        fn search(
            &self,
            _: &Network<Ids, i64>,
            _: &Problem<'_, i64>,
        ) -> Result<Outcome<i64>, Error> {
            Ok(Outcome::unknown())
        }

        fn search_many(
            &self,
            _: &Network<Ids, i64>,
            problem: &Problem<'_, i64>,
            _: &Goal<i64>,
        ) -> Result<Outcomes, Error> {
            let mut found = Outcomes::new();
            for arc in problem.network().arcs() {
                let path = found.extend(Prefix::default(), arc);
                found.add_path(path);
            }
            Ok(found)
        }
    }

    let network = network(2, &vec![(0, 1, vec![1i64]); 20_000]);
    let query = Query::new(0.into(), 1.into());
    let all = Lavish.k_cheapest(&network, &query, usize::MAX).unwrap();
    assert_eq!((all.status(), all.paths().len()), (Status::Optimal, 20_000));
    let some = Lavish
        .k_cheapest(&network, &query.memory_limit(1000), usize::MAX)
        .unwrap();
    assert_eq!(
        (some.status(), some.stop()),
        (Status::Feasible, Stop::MemoryLimit)
    );
    assert!(some.paths().len() < 10_000);
}

#[test]
fn the_cancel_flag_is_seen_during_the_search() {
    /// Sets the flag once it has been asked for two thousand steps.
    #[derive(Clone)]
    struct Trip<'a>(Arc<AtomicBool>, &'a AtomicU32);

    impl CustomResource<Ids> for Trip<'_> {
        type State = u32;

        fn start(&self, _: NodeIndex) -> Option<u32> {
            Some(0)
        }

        fn extend(&self, edges: &u32, _: Step<Ids>) -> Option<u32> {
            let steps = self.1.fetch_add(1, Ordering::Relaxed);
            self.0.fetch_or(steps == 2_000, Ordering::Relaxed);
            Some(edges + 1)
        }

        fn dominates(&self, _: &u32, _: &u32) -> bool {
            false
        }

        fn accepts(&self, _: &u32) -> bool {
            false
        }
    }

    // The relaxation is solved at once, and then the search under the resource would never end.
    let ((network, ..), flag) = (exponential(0), Arc::new(AtomicBool::new(false)));
    let query = Query::new(0.into(), 60.into());
    let steps = AtomicU32::new(0);
    let solver = Labeling::new().with_resource(Trip(Arc::clone(&flag), &steps));
    assert_eq!(
        solver
            .solve(&network, &query.cancel_flag(flag))
            .unwrap()
            .stop(),
        Stop::Cancelled
    );
}
