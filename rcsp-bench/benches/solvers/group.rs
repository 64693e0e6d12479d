//! Times several benchmarks on one network, and prints their ratios.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};
use rcsp_core::petgraph::algo::dijkstra;
use rcsp_core::petgraph::graph::{DiGraph, NodeIndex};
use rcsp_core::{Ids, Network, Prepared, Query, RcspSolver, Weight};

use crate::{Queries, resource_names, solvers};

/// One network's benchmarks, and the mean that each measured.
pub(crate) struct Group<'a> {
    name: &'a str,
    criterion: BenchmarkGroup<'a, WallTime>,
    /// A benchmark's name, its time to prepare, and its mean time.
    rows: Vec<(&'static str, Option<Duration>, Duration)>,
}

impl<'a> Group<'a> {
    pub(crate) fn new(criterion: &'a mut Criterion, name: &'a str) -> Self {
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
    pub(crate) fn dijkstra<W: Weight>(&mut self, network: &Network<Ids, W>, queries: &Queries<W>) {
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
    pub(crate) fn prepared<W: Weight>(&mut self, network: &Network<Ids, W>, queries: &Queries<W>) {
        for (name, solver) in solvers() {
            if let Err(error @ rcsp_core::Error::Unsupported { .. }) =
                solver.solve(network, &queries[0].clone().time_limit(Duration::ZERO))
            {
                eprintln!("{}/{name} is left out: {error}", self.name);
                continue;
            }
            self.row((name, &*solver), network, queries, |prepared, query| {
                prepared.solve(query)
            });
        }
    }

    pub(crate) fn unprepared<W: Weight>(
        &mut self,
        network: &Network<Ids, W>,
        queries: &Queries<W>,
    ) {
        for (name, solver) in solvers() {
            let mean = self.time(name, queries, || {
                |query: &_| drop(black_box(solver.solve(network, query).expect(name)))
            });
            self.rows.extend(mean.map(|mean| (name, None, mean)));
        }
    }

    /// Times `ask` on a network that `solver` has prepared.
    pub(crate) fn row<W: Weight, I, T>(
        &mut self,
        (name, solver): (&'static str, &dyn RcspSolver<Ids, W>),
        network: &Network<Ids, W>,
        inputs: &[I],
        ask: impl Fn(&Prepared<'_, Ids, W>, &I) -> Result<T, rcsp_core::Error>,
    ) {
        let prepared = OnceCell::new();
        let mean = self.time(name, inputs, || {
            let (prepared, _) = prepared.get_or_init(|| {
                let clock = Instant::now();
                (
                    solver
                        .prepare(network, &resource_names(network))
                        .expect(name),
                    clock.elapsed(),
                )
            });
            |input: &I| drop(black_box(ask(prepared, input).expect(name)))
        });
        let preparation = prepared.get().map(|prepared| prepared.1);
        self.rows.extend(mean.map(|mean| (name, preparation, mean)));
    }

    pub(crate) fn finish(self) {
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
