//! A [`Sample`] as the kernel sees it, for the tests of bounds.

use std::ops::ControlFlow::Continue;

use rcsp_core::Weight;
use rcsp_core::internal::samples::Sample;
use rcsp_core::search::FlatNetwork;

use crate::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use crate::bounds::landmarks::Landmarks;
use crate::bounds::reduced_graph::ReducedGraph;
use crate::hierarchy::contraction::{Contraction, Shortcuts};
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::order::ContractionOrder;
use crate::prepared_graph::{Preparation, PreparedGraph};
use crate::proof::Flow;
use crate::relaxation::PlainNetwork;
use crate::state::QueryState;
use crate::weights::encoding::Rows;
use crate::weights::encoding::{Encoded, I256};
use crate::weights::weighted_sum::{single_column, whole};
use crate::{NONE, Technique, Techniques};

/// One of the sample's paths in the hierarchy's arcs, with a label for the source and for each head.
pub struct Route {
    pub arcs: Vec<u32>,
    /// Each label's true totals, and the sums of its arcs' scaled weights.
    pub rows: Vec<Vec<I256>>,
    pub scaled: Vec<Vec<u64>>,
}

impl Route {
    fn new<N: Encoded>(arcs: Vec<u32>, state: &QueryState<'_>) -> Self {
        let (extension, mut rows, mut scaled) = (state.extension::<N>(), Vec::new(), Vec::new());
        for count in 0..=arcs.len() {
            let row = extension
                .totals(&arcs[..count])
                .expect("limits and windows let a feasible path pass");
            rows.push(row.into_iter().map(N::to_i256).collect());
            let total = |&column: &usize| {
                arcs[..count]
                    .iter()
                    .map(|&arc| u64::from(state.hierarchy.arc(arc).scaled[column]))
                    .sum()
            };
            scaled.push(state.columns.positions.iter().map(total).collect());
        }
        Self { arcs, rows, scaled }
    }

    /// The sums of all its arcs' scaled weights.
    pub fn totals(&self) -> &[u64] {
        &self.scaled[self.arcs.len()]
    }

    /// Its length under `multipliers` before label `at`, and after it.
    pub fn lengths(&self, multipliers: &[u64], at: usize) -> [u64; 2] {
        let length = |totals: &[u64]| {
            totals
                .iter()
                .zip(multipliers)
                .map(|(total, multiplier)| total * multiplier)
                .sum::<u64>()
        };
        let before = length(&self.scaled[at]);
        [before, length(self.totals()) - before]
    }

    /// Each label's node in a reduced graph. `None` if that has lost one of them, or an arc.
    pub fn nodes_in(&self, graph: &ReducedGraph<'_>, source: u32) -> Option<Vec<u32>> {
        let mut nodes = vec![source];
        for &id in &self.arcs {
            let leaving = graph.forward.positions(nodes[nodes.len() - 1]);
            nodes.push(
                leaving
                    .map(|position| graph.forward.arc(position))
                    .find(|arc| arc.id == id)?
                    .other,
            );
        }
        nodes
            .iter()
            .all(|&node| graph.alive[node as usize])
            .then_some(nodes)
    }
}

/// Contracts the nodes whose bits are set.
struct Chosen(usize);

impl Chosen {
    fn contract<N: Encoded>(&self, graph: &mut Contraction<'_, N>) {
        let mut shortcuts = Shortcuts::default();
        for node in (0..graph.node_count()).filter(|node| self.0 >> node & 1 == 1) {
            if !graph.has_window(node) {
                graph.simulate(node, &mut shortcuts);
                graph.contract(node, &shortcuts);
            }
        }
    }
}

impl ContractionOrder for Chosen {
    fn contract_i64(&mut self, graph: &mut Contraction<'_, i64>) {
        self.contract(graph);
    }

    fn contract_i256(&mut self, graph: &mut Contraction<'_, I256>) {
        self.contract(graph);
    }

    fn is_cancelled(&self) -> bool {
        false
    }
}

/// Prepares a plain sample in ways that only large networks otherwise get: with a core beside the contracted
/// nodes, if it `may_contract`, and with landmarks, two trees that meet, or neither. Also returns what the
/// arcs of a path below the threshold cost less than.
pub fn prepare<C: Weight, R: Weight>(
    sample: &Sample<'_, C, R>,
    may_contract: bool,
) -> (PreparedGraph, I256) {
    let graph = prepare_network(sample, sample.network, may_contract);
    let plain = PlainNetwork::<R> { graph, shift: None };
    let below = plain.on_arcs(&sample.problem, sample.threshold);
    (plain.graph, below)
}

/// The graph of [`prepare`] for any `network`.
pub(crate) fn prepare_network<C: Weight, R: Weight>(
    sample: &Sample<'_, C, R>,
    network: &FlatNetwork<C, R>,
    may_contract: bool,
) -> PreparedGraph {
    let mut order = Chosen(if may_contract && sample.draw(3) > 0 {
        sample.draw(1 << 9)
    } else {
        0
    });
    let resources = Vec::from_iter(0..network.resources().len());
    let techniques = Techniques::default().without(Technique::Contraction);
    let mut graph = PreparedGraph::new(
        network,
        resources,
        Preparation::Index(&mut order),
        techniques,
    );
    if sample.draw(2) == 0 {
        (graph.landmarks, graph.is_bidirectional) = (Landmarks::default(), sample.draw(3) > 0);
    }
    graph
}

/// Begins the query. No path becomes the incumbent, so all of the sample's stay within the upper bounds.
pub fn start<'a, C: Weight, R: Weight>(
    (graph, below): &'a (PreparedGraph, I256),
    sample: &Sample<'a, C, R>,
    scratch: &'a mut BoundingScratch,
) -> (BoundingSearch<'a>, QueryState<'a>, Vec<Route>) {
    let (search, mut state) = graph
        .start_below(&sample.problem, *below, scratch)
        .expect("there is a path");
    state.collected = Some(Vec::new());
    let routes = routes(sample, &state);
    (search, state, routes)
}

/// The sample's paths that contraction has not replaced by better ones.
pub fn routes<C: Weight, R: Weight>(
    sample: &Sample<'_, C, R>,
    state: &QueryState<'_>,
) -> Vec<Route> {
    let kept = sample
        .paths
        .iter()
        .filter_map(|path| with_shortcuts(state.hierarchy, &path.arcs));
    let route = |arcs| match state.rows() {
        Rows::I64(_) => Route::new::<i64>(arcs, state),
        Rows::I256(_) => Route::new::<I256>(arcs, state),
    };
    kept.map(route).collect()
}

/// The path that climbs, crosses the core and descends, and unpacks to these arcs of the network.
fn with_shortcuts(hierarchy: &Hierarchy, arcs: &[u32]) -> Option<Vec<u32>> {
    let of_parts = |parts: [u32; 2]| {
        hierarchy
            .lists()
            .flatten()
            .find(|&arc| hierarchy.parts(arc) == parts)
    };
    let mut path: Vec<u32> = arcs
        .iter()
        .map(|&arc| of_parts([arc, NONE]))
        .collect::<Option<_>>()?;
    let is_dip = |pair: &[u32]| {
        let (into, out) = (hierarchy.arc(pair[0]), hierarchy.arc(pair[1]));
        into.head >= hierarchy.core && into.head > into.tail.max(out.head)
    };
    while let Some(at) = path.windows(2).position(is_dip) {
        path[at] = of_parts([path[at], path[at + 1]])?;
        path.remove(at + 1);
    }
    Some(path)
}

/// The multipliers of a tree on one column, or on a mix of columns.
pub fn any_multipliers<C: Weight, R: Weight>(
    sample: &Sample<'_, C, R>,
    state: &QueryState<'_>,
) -> Vec<u64> {
    if sample.draw(3) == 0 {
        return single_column(sample.draw(state.width()), state.width());
    }
    let ratio = |column| {
        state.scaling(0).typical / state.scaling(column).typical * (1 + sample.draw(30)) as f64
            / 10.0
    };
    whole(&Vec::from_iter((1..state.width()).map(ratio)))
}

/// The result of a step that must not prove anything, since there are paths within the upper bounds.
#[track_caller]
pub fn unproved<T>(flow: Flow<T>) -> T {
    let Continue(value) = flow else {
        panic!("it is proved that there is no path");
    };
    value
}
