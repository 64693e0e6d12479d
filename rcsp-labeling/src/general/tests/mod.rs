//! Each bound of the general search, at every label of every feasible path.

/// Runs a `test` that is generic over the encoding on samples of every type.
macro_rules! run_cases {
    ($shape:expr, $test:ident) => {{
        fn typed<C: rcsp_core::Weight, R: rcsp_core::Weight>(
            sample: &rcsp_core::internal::samples::Sample<'_, C, R>,
        ) -> bool {
            if $crate::general::tests::is_small(sample) {
                $test(&$crate::general::tests::Case::<i64>::new(sample))
            } else {
                $test(&$crate::general::tests::Case::<
                    rcsp_kernel::weights::encoding::I256,
                >::new(sample))
            }
        }
        rcsp_core::run_samples!($shape, typed)
    }};
}

pub(crate) use run_cases;

mod trees;

use rcsp_core::Weight;
use rcsp_core::internal::samples::Sample;
use rcsp_kernel::Techniques;
use rcsp_kernel::graph::subgraph::Subgraph;
use rcsp_kernel::last_stage::Scope;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::rules::facts;
use rcsp_kernel::rules::facts::Facts;
use rcsp_kernel::weights::encoding::{Encoded, I256, encode, fits_64_bits};

use super::knowledge::Knowledge;
use super::setup::Setup;
use super::task::Task;
use crate::answers::answer::AnswerKind;
use crate::auxiliary::build::build;
use crate::auxiliary::graph::Graph;

/// A sample on the auxiliary graph.
pub(crate) struct Case<N> {
    pub(crate) graph: Graph<N>,
    scope: Scope,
    rules: Facts,
    pub(crate) below: I256,
    /// Cheapest first.
    pub(crate) paths: Vec<Path<N>>,
}

/// A node and a row.
pub(crate) type Label<N> = (u32, Vec<N>);

pub(crate) struct Path<N> {
    /// As the final walk has it.
    pub(crate) cost: N,
    arcs: Vec<u32>,
    /// From the start to the sink.
    labels: Vec<Label<N>>,
}

pub(crate) fn is_small<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
    let network = sample.network;
    let (nodes, arcs) = (network.node_count(), network.arc_count());
    fits_64_bits(network.costs(), 0..nodes, 0..arcs, 256.0)
        && network
            .resources()
            .iter()
            .all(|column| fits_64_bits(column, 0..nodes, 0..arcs, 256.0))
}

impl<N: Encoded> Case<N> {
    pub(crate) fn new<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> Self {
        let network = sample.problem.network();
        let scope = Scope::all(
            Subgraph::spanning(network, network.arcs().collect()),
            Techniques::default(),
        );
        let graph = build(&sample.problem, &scope, &[], false, false).expect("there is a path");
        let paths = sample
            .paths
            .iter()
            .map(|path| Path::new(&graph, &path.arcs, encode(path.cost)));
        Self {
            paths: paths.collect(),
            graph,
            scope,
            rules: facts(&sample.problem, false),
            below: sample.threshold.map_or(I256::MAX, encode),
        }
    }

    pub(crate) fn task(&self) -> Task<'_> {
        Task {
            wanted: AnswerKind::Cheapest {
                k: 1,
                below: self.below,
                any_will_do: false,
            },
            scope: &self.scope,
            rules: self.rules,
            resource: None,
            neighbourhoods: None,
        }
    }

    pub(crate) fn setup(&self) -> Setup<'_, N> {
        self.start().0
    }

    pub(crate) fn start(&self) -> (Setup<'_, N>, Knowledge<'_, N>) {
        let (setup, answer) =
            Setup::new(&self.graph, &self.task(), None, &mut Meter::default()).unwrap();
        let known = Knowledge::new(&setup, &self.task(), answer);
        (setup, known)
    }
}

impl<N: Encoded> Path<N> {
    fn new(graph: &Graph<N>, origins: &[u32], cost: N) -> Self {
        let (mut arcs, mut labels) = (Vec::new(), vec![(graph.start, graph.first_row.clone())]);
        for origin in origins {
            let arc = graph.origins.iter().position(|own| own == origin).unwrap();
            let row = labels[arcs.len()].1.iter().enumerate();
            let row = row.map(|(column, &value)| graph.forward(column, value, arc as u32).unwrap());
            labels.push((graph.ends[arc][1], row.collect()));
            arcs.push(arc as u32);
        }
        assert_eq!(labels[arcs.len()].1[0], cost);
        Self { cost, arcs, labels }
    }

    /// Each arc, with the labels before and after it.
    pub(crate) fn steps(&self) -> impl Iterator<Item = (u32, &Label<N>, &Label<N>)> {
        let pairs = self.arcs.iter().zip(self.labels.windows(2));
        pairs.map(|(&arc, pair)| (arc, &pair[0], &pair[1]))
    }
}
