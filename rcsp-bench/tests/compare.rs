//! The comparison catches wrong solvers, and outlives broken ones.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rcsp_bench::{Baseline, Case, Comparison, Failure, Results};
use rcsp_core::petgraph::graph::{DiGraph, NodeIndex};
use rcsp_core::search::{Outcome, Problem};
use rcsp_core::{Error, Feature, Features, Ids, Network, Query, RcspSolver, Status, Stop, Weight};
use rcsp_solvers::RevTree;

type Graph = DiGraph<(), (i64, i64)>;
type Script = dyn Fn(&Problem<'_, i64>) -> Result<Outcome<i64>, Error> + Send + Sync;

/// A solver that answers as a test tells it to.
#[derive(Clone)]
struct Scripted(Arc<Script>);

fn scripted(
    script: impl Fn(&Problem<'_, i64>) -> Result<Outcome<i64>, Error> + Send + Sync + 'static,
) -> Scripted {
    Scripted(Arc::new(script))
}

impl RcspSolver<Ids, i64> for Scripted {
    fn name(&self) -> &str {
        "scripted"
    }

    fn search(
        &self,
        _: &Network<Ids, i64>,
        problem: &Problem<'_, i64>,
    ) -> Result<Outcome<i64>, Error> {
        (self.0)(problem)
    }
}

/// Three parallel arcs: the more one costs, the less time it takes.
fn network() -> Network<Ids, i64> {
    let graph = Graph::from_edges([(0, 1, (10, 9)), (0, 1, (20, 5)), (0, 1, (30, 1))]);
    let builder = Network::builder(&graph, |e| e.weight().0);
    builder.resource("time", |e| e.weight().1).build().unwrap()
}

fn costing<C: Weight>(problem: &Problem<'_, C, i64>, cost: C) -> Vec<u32> {
    let network = problem.network();
    network
        .arcs()
        .filter(|&arc| network.costs().arc(arc) == cost)
        .collect()
}

fn cases(limits: &[i64]) -> Vec<Case<NodeIndex, i64>> {
    let case = |&limit| Case::new(Query::new(0.into(), 1.into()).limit("time", limit));
    limits.iter().map(case).collect()
}

fn against_baseline(solver: &Scripted, limits: &[i64]) -> Results<i64> {
    let network = network();
    let comparison = Comparison::new(&network)
        .solver(solver)
        .solver(&Baseline::new());
    comparison.run(&cases(limits))
}

#[test]
fn each_kind_of_wrong_answer_is_caught() {
    type Lie = fn(&Problem<'_, i64>) -> Outcome<i64>;
    let lies: [(Lie, &str); 7] = [
        (
            |p| Outcome::optimal(costing(p, 30)),
            "says that 30 is optimal, but baseline has a path of cost 20",
        ),
        (
            |_| Outcome::infeasible(),
            "says infeasible, but baseline has a path of cost 20",
        ),
        (
            |_| Outcome::unknown().with_lower_bound(21),
            "gives the lower bound 21, but baseline",
        ),
        (
            |p| Outcome::feasible(costing(p, 20)).with_lower_bound(21),
            "gives the lower bound 21",
        ),
        (
            |p| Outcome::feasible(costing(p, 30)).with_epsilon(0.4),
            "promises that 30 is within epsilon 0.4",
        ),
        (
            |p| Outcome::optimal(costing(p, 10)),
            "returns an invalid path: `time` is above its limit",
        ),
        (|_| Outcome::unbounded(), "says unbounded, but baseline"),
    ];
    for (lie, words) in lies {
        let wrong_once = scripted(move |problem| match problem.limits()[0].value() {
            5 => Ok(lie(problem)),
            _ => Ok(Outcome::unknown()),
        });
        let results = against_baseline(&wrong_once, &[9, 5, 0]);
        let [found] = results.contradictions() else {
            panic!("{words}: {:?}", results.contradictions());
        };
        assert_eq!((found.query(), found.solver()), (1, "scripted"));
        let text = found.to_string();
        assert!(
            text.starts_with("query 2 (") && text.contains("time <= 5") && text.contains(words),
            "{text}"
        );
        assert!(results.report().to_string().starts_with("FAILED"));
    }
}

#[test]
fn a_wrong_answer_in_one_of_several_repeats_is_caught() {
    let calls = Mutex::new(0);
    let flaky = scripted(move |_| {
        let mut calls = calls.lock().unwrap();
        *calls += 1;
        Ok(if *calls == 8 {
            Outcome::infeasible()
        } else {
            Outcome::unknown()
        })
    });
    let network = network();
    let comparison = Comparison::new(&network)
        .solver(&flaky)
        .solver(&Baseline::new());
    assert_eq!(
        comparison
            .repeats(9)
            .run(&cases(&[5]))
            .contradictions()
            .len(),
        1
    );
}

#[test]
fn an_honest_heuristic_is_measured_and_not_blamed() {
    let fastest_arc = scripted(|problem| match problem.limits()[0].value() {
        0 => Ok(Outcome::unknown()),
        _ => Ok(Outcome::feasible(costing(problem, 30))
            .with_lower_bound(10)
            .with_epsilon(2.0)),
    });
    let results = against_baseline(&fastest_arc, &[9, 5, 1, 1, 0]);
    assert_eq!(results.contradictions(), []);
    let optima: Vec<_> = results
        .queries()
        .iter()
        .map(|query| query.optimum())
        .collect();
    assert_eq!(optima, [Some(10), Some(20), Some(30), Some(30), None]);
    let [heuristic, exact] = results.summaries() else {
        panic!("two solvers ran");
    };
    assert_eq!(
        (
            heuristic.count(Status::Feasible),
            heuristic.count(Status::Unknown)
        ),
        (4, 1)
    );
    assert_eq!((heuristic.optima_found(), exact.optima_found()), (2, 4));
    assert_eq!(
        (heuristic.mean_gap(), heuristic.worst_gap()),
        (Some(0.625), Some(2.0))
    );
    assert_eq!(
        (exact.count(Status::Infeasible), exact.counters().trees),
        (1, 10)
    );
}

#[test]
fn float_optima_may_differ_by_rounding_only() {
    /// Calls the path that starts with the arc of this cost optimal.
    #[derive(Clone)]
    struct Via(f64);

    impl RcspSolver<Ids, f64, i64> for Via {
        fn name(&self) -> &str {
            "via"
        }

        fn supports(&self) -> Features {
            Features::PLAIN.with(Feature::NegativeCosts)
        }

        fn search(
            &self,
            _: &Network<Ids, f64, i64>,
            problem: &Problem<'_, f64, i64>,
        ) -> Result<Outcome<f64>, Error> {
            let mut arcs = costing(problem, self.0);
            arcs.extend(problem.network().out_arcs(problem.network().head(arcs[0])));
            Ok(Outcome::optimal(arcs))
        }
    }

    // Nothing else; a huge cost that no path takes; a path whose own huge costs cancel.
    for (more, first) in [
        (&[][..], 0.1),
        (&[(3, 4, -1e30)], 0.1),
        (&[(0, 3, -1e6), (3, 1, 1e6 + 0.3)], -1e6),
    ] {
        let mut graph =
            DiGraph::<(), _>::from_edges([(0, 1, 0.3), (0, 2, 0.1), (2, 1, 0.2), (0, 1, 0.300001)]);
        graph.extend_with_edges(more);
        let network = Network::builder(&graph, |e| *e.weight())
            .resource("time", |_| 1)
            .build()
            .unwrap();
        let comparison = Comparison::new(&network)
            .solver(&Via(0.3))
            .solver(&Via(first));
        let results = comparison.solver(&Via(0.300001)).run(&cases(&[5]));
        let blamed: Vec<_> = results
            .contradictions()
            .iter()
            .map(|c| c.solver())
            .collect();
        assert_eq!(blamed, ["via (3)"], "{more:?}");
        assert_eq!(results.summaries()[1].optima_found(), 1);
    }
}

#[test]
fn errors_panics_and_timeouts_are_rows() {
    let unreliable = scripted(|problem| match problem.limits()[0].value() {
        9 => Err(Error::Solver("no licence".to_owned())),
        8 => panic!("out of bounds"),
        7 => Ok(Outcome::stopped(
            Stop::TimeLimit,
            Some(costing(problem, 30)),
        )),
        _ => Ok(Outcome::optimal(costing(problem, 20))),
    });
    let results = against_baseline(&unreliable, &[9, 8, 7, 6]);
    assert_eq!(results.contradictions(), []);
    let status = |query: usize| results.queries()[query].runs()[0].status();
    assert!(matches!(status(0), Err(Failure::Error(Error::Solver(_)))));
    assert_eq!(
        status(1),
        Err(&Failure::Panicked("out of bounds".to_owned()))
    );
    assert_eq!(
        (status(2), status(3)),
        (Ok(Status::Feasible), Ok(Status::Optimal))
    );
    let summaries = results.summaries();
    assert_eq!((summaries[0].failed(), summaries[0].stopped()), (2, 1));
    assert_eq!(summaries[1].count(Status::Optimal), 4);
    assert!(
        results
            .report()
            .to_string()
            .contains("scripted failed on 2 queries, first on query 1")
    );
}

#[test]
fn a_solver_that_never_returns_is_given_up() {
    let stuck = scripted(|problem| {
        while problem.limits()[0].value() == 5 {
            std::thread::park();
        }
        Ok(Outcome::unknown())
    });
    let network = network();
    let comparison = Comparison::new(&network)
        .solver(&stuck)
        .solver(&Baseline::new());
    let results = comparison
        .time_limit(Duration::from_millis(500))
        .run(&cases(&[9, 9, 9, 5, 9]));
    let hung = results
        .queries()
        .iter()
        .map(|query| query.runs()[0].status() == Err(&Failure::Hung));
    assert_eq!(hung.collect::<Vec<_>>(), [false, false, false, true, true]);
    assert_eq!(results.summaries()[1].failed(), 0);
}

#[test]
fn solvers_warm_up_and_then_take_every_place_equally_often() {
    let (network, log) = (network(), Arc::new(Mutex::new(Vec::new())));
    let comparison = (0..3).fold(Comparison::new(&network), |comparison, id| {
        let log = Arc::clone(&log);
        comparison.solver(&scripted(move |_| {
            log.lock().unwrap().push(id);
            Ok(Outcome::unknown())
        }))
    });
    assert_eq!(comparison.run(&cases(&[9; 6])).queries().len(), 6);
    let log = log.lock().unwrap();
    let mut orders: Vec<_> = log.rchunks(3).take(6).collect();
    orders.sort();
    assert!(log.len() > 18);
    assert_eq!(
        orders,
        [
            [0, 1, 2],
            [0, 2, 1],
            [1, 0, 2],
            [1, 2, 0],
            [2, 0, 1],
            [2, 1, 0]
        ]
    );
}

#[test]
fn cancelling_keeps_the_finished_queries() {
    let (network, flag) = (network(), Arc::new(AtomicBool::new(false)));
    let results = Comparison::new(&network)
        .solver(&Baseline::new())
        .cancel_flag(Arc::clone(&flag))
        .on_progress(|done, _| flag.store(done == 2, Ordering::Relaxed))
        .run(&cases(&[9, 5, 1, 0]));
    assert_eq!(results.summaries()[0].count(Status::Optimal), 2);
    assert!(results.report().to_string().contains("2 queries of 4"));
}

#[test]
fn a_report_is_self_contained_and_names_stay_text() {
    let (network, name) = (network(), "<script>\u{1b}[2J");
    let solvers: [&dyn RcspSolver<_, _>; 2] = [&Baseline::new(), &RevTree::new()];
    let comparison = solvers
        .into_iter()
        .fold(Comparison::new(&network), |all, one| {
            all.solver_named(name, one)
        });
    let mut cases = cases(&[9, 5, 1]);
    Case::measure_tightness(&mut cases, &network);
    let report = comparison.run(&cases).report().fact(name, name);

    let html = report
        .html()
        .replace("xmlns=\"http://www.w3.org/2000/svg\"", "");
    assert_eq!(html.matches("<svg").count(), 3);
    for banned in [
        "<script", "\u{1b}", "http", "src=", "href=", "url(", "@import",
    ] {
        assert!(!html.contains(banned), "{banned}");
    }
    assert!(!report.to_string().contains('\u{1b}'));
    for (_, svg) in report.plots() {
        let document = roxmltree::Document::parse(&svg).unwrap();
        let mut texts = document.descendants().filter_map(|node| node.text());
        assert!(texts.any(|text| text.trim() == r"<script>\u{1b}[2J (2)"));
    }
}

#[test]
fn nothing_to_compare_is_an_empty_report() {
    let network = network();
    let no_queries = Comparison::new(&network).solver(&Baseline::new()).run(&[]);
    assert!(no_queries.report().html().contains("0 queries"));
    let no_solvers = Comparison::new(&network).run(&cases(&[5]));
    assert!(no_solvers.summaries().is_empty() && no_solvers.report().html().contains("</html>"));
}
