//! Times every solver, and one full `petgraph::algo::dijkstra`, in the same run.
//!
//! Each time that criterion prints is the mean of one query. `docs/comparing.md` has the method
//! and the environment variables that name other networks.

mod group;
mod shapes;

use std::collections::BTreeSet;
use std::env;
use std::error::Error;
use std::path::PathBuf;
use std::time::Duration;

use criterion::Criterion;
use rcsp_bench::{Baseline, Generated, Grid, RandomQueries, Waxman};
use rcsp_core::petgraph::graph::{DiGraph, NodeIndex};
use rcsp_core::{Ids, Network, Query, RcspSolver, Weight};
use rcsp_io::{Dataset, Input, Options, Precision, Request, Scalar, Selection};
use rcsp_solvers::{Auto, Index, Labeling, Lagrange, Larac, RevTree};

use self::group::Group;

type Graph = DiGraph<(), ()>;
type Solver<W> = Box<dyn RcspSolver<Ids, W>>;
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

fn resource_names<W: Weight>(network: &Network<Ids, W>) -> Vec<&str> {
    network
        .flat()
        .resources()
        .iter()
        .map(|r| r.name())
        .collect()
}

fn random_queries<W: Weight>(network: &Network<Ids, W>) -> Fallible<Queries<W>> {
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
    shapes::run(criterion)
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
    if env::var_os("RCSP_BENCH_LISTS").is_some() {
        shapes::lists(&mut group, network, &queries);
    }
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
