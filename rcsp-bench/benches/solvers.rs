//! Times every solver, and one full `petgraph::algo::dijkstra`, in the same run.
//!
//! Each time that criterion prints is the mean of one query. `docs/comparing.md` has the method
//! and the environment variables that name other networks.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::env;
use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};
use rcsp_bench::{Baseline, Generated, Grid, RandomQueries, Waxman};
use rcsp_core::petgraph::algo::dijkstra;
use rcsp_core::petgraph::graph::{DiGraph, NodeIndex};
use rcsp_core::{Network, Query, RcspSolver, Weight};
use rcsp_io::{Dataset, Input, Options, Precision, Request, Scalar, Selection};
use rcsp_solvers::{Auto, Index, Labeling, Lagrange, Larac, RevTree};

type Graph = DiGraph<(), ()>;
type Solver<W> = Box<dyn RcspSolver<Graph, W>>;
type Queries<W> = Vec<Query<NodeIndex, W>>;
type Fallible<T = ()> = Result<T, Box<dyn Error>>;

fn solvers<W: Weight>() -> Vec<(&'static str, Solver<W>)> {
    vec![
        ("auto", Box::new(Auto::new())),
        ("labeling", Box::new(Labeling::new())),
        ("lagrange", Box::new(Lagrange::new())),
        ("larac", Box::new(Larac::new())),
        ("revtree", Box::new(RevTree::new())),
        ("index", Box::new(Index::new())),
        ("baseline", Box::new(Baseline::new())),
    ]
}

/// One network's benchmarks, and the mean that each measured.
struct Group<'a> {
    name: &'a str,
    criterion: BenchmarkGroup<'a, WallTime>,
    /// A benchmark's name, its time to prepare, and its mean time.
    rows: Vec<(&'static str, Option<Duration>, Duration)>,
}

impl<'a> Group<'a> {
    fn new(criterion: &'a mut Criterion, name: &'a str) -> Self {
        let mut criterion = criterion.benchmark_group(name);
        criterion.sampling_mode(SamplingMode::Flat);
        Self {
            name,
            criterion,
            rows: Vec::new(),
        }
    }

    /// Times passes over all of `inputs`, so that each counts equally, and reports the mean of one.
    /// `start` is not called if a filter skips the benchmark.
    fn time<I, F: FnMut(&I)>(
        &mut self,
        name: &'static str,
        inputs: &[I],
        start: impl Fn() -> F,
    ) -> Option<Duration> {
        let (mut run, mut total, mut passes) = (None, Duration::ZERO, 0);
        self.criterion.bench_function(name, |bencher| {
            let run = run.get_or_insert_with(|| {
                let mut run = start();
                run(&inputs[0]);
                run
            });
            bencher.iter_custom(|iterations| {
                let clock = Instant::now();
                (0..iterations).for_each(|_| inputs.iter().for_each(&mut *run));
                let elapsed = clock.elapsed().div_f64(inputs.len() as f64);
                (total, passes) = (total + elapsed, passes + iterations);
                elapsed
            });
        });
        (passes > 0).then(|| total.div_f64(passes as f64))
    }

    /// From each distinct source to every node, on the open arcs in the graph's own order.
    fn dijkstra<W: Weight>(&mut self, network: &Network<Graph, W>, queries: &Queries<W>) {
        let flat = network.flat();
        let mut arcs = Vec::from_iter(flat.arcs());
        arcs.sort_by_key(|&arc| network.edge_id(arc));
        let mut weighted = DiGraph::<(), W>::with_capacity(flat.node_count() as usize, arcs.len());
        for _ in 0..flat.node_count() {
            weighted.add_node(());
        }
        for arc in arcs {
            let [tail, head] = [flat.tail(arc), flat.head(arc)].map(|node| network.node_id(node));
            weighted.add_edge(tail, head, flat.costs().arc(arc));
        }
        let sources = Vec::from_iter(queries.iter().map(Query::source).collect::<BTreeSet<_>>());
        let mean = self.time("dijkstra", &sources, || {
            |&source: &NodeIndex| {
                drop(black_box(dijkstra(&weighted, source, None, |e| {
                    *e.weight()
                })))
            }
        });
        self.rows.extend(mean.map(|mean| ("dijkstra", None, mean)));
    }

    /// Only what `prepare` built, and scratch memory, carries from one query to the next.
    fn prepared<W: Weight>(&mut self, network: &Network<Graph, W>, queries: &Queries<W>) {
        let resources = resource_names(network);
        for (name, solver) in solvers() {
            let prepare = || {
                let clock = Instant::now();
                (
                    solver.prepare(network, &resources).expect(name),
                    clock.elapsed(),
                )
            };
            if let Err(error @ rcsp_core::Error::Unsupported { .. }) =
                solver.solve(network, &queries[0].clone().time_limit(Duration::ZERO))
            {
                eprintln!("{}/{name} is left out: {error}", self.name);
                continue;
            }
            let prepared = OnceCell::new();
            let mean = self.time(name, queries, || {
                let mut searcher = prepared.get_or_init(prepare).0.searcher();
                move |query: &_| drop(black_box(searcher.solve(query).expect(name)))
            });
            let preparation = prepared.get().map(|prepared| prepared.1);
            self.rows.extend(mean.map(|mean| (name, preparation, mean)));
        }
    }

    fn unprepared<W: Weight>(&mut self, network: &Network<Graph, W>, queries: &Queries<W>) {
        for (name, solver) in solvers() {
            let mean = self.time(name, queries, || {
                |query: &_| drop(black_box(solver.solve(network, query).expect(name)))
            });
            self.rows.extend(mean.map(|mean| (name, None, mean)));
        }
    }

    fn finish(self) {
        self.criterion.finish();
        if self.rows.is_empty() {
            return;
        }
        let line = |[name, prepare, mean, dijkstra, baseline]: [&str; 5]| {
            println!("{name:<16}{prepare:>10}{mean:>14}{dijkstra:>18}{baseline:>18}");
        };
        line([
            self.name,
            "prepare",
            "mean a query",
            "dijkstra / this",
            "baseline / this",
        ]);
        for &(name, preparation, mean) in &self.rows {
            let ratio = |other| {
                let row = self.rows.iter().find(|row| row.0 == other);
                row.map_or("-".to_owned(), |row| {
                    format!("{:.2}", row.2.div_duration_f64(mean))
                })
            };
            let preparation = preparation.map_or("-".to_owned(), |time| format!("{time:.2?}"));
            line([
                name,
                &preparation,
                &format!("{mean:.2?}"),
                &ratio("dijkstra"),
                &ratio("baseline"),
            ]);
        }
        println!();
    }
}

fn resource_names<W: Weight>(network: &Network<Graph, W>) -> Vec<&str> {
    network
        .flat()
        .resources()
        .iter()
        .map(|r| r.name())
        .collect()
}

fn random_queries<W: Weight>(network: &Network<Graph, W>) -> Fallible<Queries<W>> {
    let resources = resource_names(network);
    let cases = RandomQueries::new(40).draw(network, &resources)?;
    Ok(cases.iter().map(|case| case.query().clone()).collect())
}

fn on_generated(criterion: &mut Criterion) -> Fallible {
    let networks: [(&str, Generated, bool); 4] = [
        ("ten-nodes", Grid::new(5, 2).generate()?, false),
        (
            "waxman",
            Waxman::new(1000, 16_345).lambda(0.1, 1.0).generate()?,
            true,
        ),
        ("grid", Grid::new(60, 60).generate()?, true),
        (
            "grid-3-resources",
            Grid::new(15, 15).resources(3).generate()?,
            true,
        ),
    ];
    for (name, generated, prepare) in networks {
        let network = generated.network();
        let queries = random_queries(&network)?;
        let mut group = Group::new(criterion, name);
        group.dijkstra(&network, &queries);
        if prepare {
            group.prepared(&network, &queries);
        } else {
            group.unprepared(&network, &queries);
        }
        group.finish();
    }
    Ok(())
}

/// Cargo runs a benchmark in its crate's directory, but paths are meant from the shell's.
fn input(path: impl Into<PathBuf>) -> Input {
    Input::path(PathBuf::from(env::var_os("PWD").unwrap_or_default()).join(path.into()))
}

fn on_files(criterion: &mut Criterion, files: &[Input]) -> Fallible {
    let mut dataset = Dataset::read(files, &Options::new())?;
    let requests = match env::var_os("RCSP_BENCH_QUERIES") {
        Some(table) => dataset.read_queries(&input(table), &Options::new())?,
        None => Vec::from_iter(dataset.request().cloned()),
    };
    if requests.is_empty() {
        return Err("RCSP_BENCH_QUERIES must name a table with at least one query".into());
    }
    let limits = requests
        .iter()
        .flat_map(|r| r.limits().chain(r.lower_limits()));
    let resources = Vec::from_iter(limits.map(|(name, _)| name).collect::<BTreeSet<_>>());
    let selection = dataset.select(env::var("RCSP_BENCH_COST").ok().as_deref(), &resources)?;
    match selection.precision() {
        Precision::I64 => on_selection::<i64>(criterion, &selection, &requests),
        Precision::I128 => on_selection::<i128>(criterion, &selection, &requests),
        _ => on_selection::<f64>(criterion, &selection, &requests),
    }
}

fn on_selection<W: Scalar>(
    criterion: &mut Criterion,
    selection: &Selection<'_>,
    requests: &[Request],
) -> Fallible {
    let instance = selection.build::<W>()?;
    let queries = requests.iter().map(|request| instance.query(request));
    let (network, queries) = (instance.network(), queries.collect::<Result<_, _>>()?);
    let mut group = Group::new(criterion, "files");
    if !network.flat().costs().has_negatives() {
        group.dijkstra(network, &queries);
    }
    group.prepared(network, &queries);
    group.finish();
    Ok(())
}

fn main() -> std::process::ExitCode {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let one_thread = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread();
    one_thread
        .build_global()
        .expect("nothing has started the pool yet");
    let done = match env::var_os("RCSP_BENCH_FILES") {
        Some(files) => on_files(
            &mut criterion,
            &Vec::from_iter(env::split_paths(&files).map(input)),
        ),
        None => on_generated(&mut criterion),
    };
    criterion.final_summary();
    done.map_or_else(
        |error| {
            eprintln!("error: {error}");
            2.into()
        },
        |()| 0.into(),
    )
}
