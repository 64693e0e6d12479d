//! The typed edge of the kernel: a network goes in, and an outcome comes out.

use rcsp_core::search::{FlatNetwork, Outcome, Problem};
use rcsp_core::{Counters, Error, Feature, Features, Weight};

use crate::hierarchy::contraction::{Contraction, ContractionOrder};

use crate::bounds::landmarks::Landmarks;
use crate::hierarchy::layout::Hierarchy;
use crate::state::{End, QueryState};
use crate::weights::encoding::{Encoded, I256, decode_down, encode};

use crate::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use crate::graph::arc_table::{ArcTable, Rows};
use crate::{Technique, Techniques, with_rows};

/// What the engine handles. No cycle helps when nothing is negative, so revisits change nothing.
pub const FEATURES: Features = Features::PLAIN
    .with(Feature::EndOnlyNodes)
    .with(Feature::NodeAmounts)
    .with(Feature::Revisits);

/// How much to invest before the first query.
pub enum Effort<'a> {
    OneQuery,
    ManyQueries,
    Index(&'a mut dyn ContractionOrder),
}

/// A network, ready for plain queries that limit some of a fixed set of resources.
pub struct PreparedGraph {
    hierarchy: Hierarchy,
    landmarks: Landmarks,
    resources: Vec<usize>,
    techniques: Techniques,
}

/// One thread's scratch memory.
#[derive(Default)]
pub struct Workspace(BoundingScratch);

/// A solver's own part of the work. It returns `Ok` if it is done without a proof.
pub type Finish<'a> =
    &'a mut dyn FnMut(&mut BoundingSearch<'_>, &mut QueryState<'_>) -> Result<(), End>;

impl PreparedGraph {
    /// Neither the costs nor any of `resources` may have a negative value.
    pub fn new<C: Weight, R: Weight>(
        network: &FlatNetwork<C, R>,
        resources: Vec<usize>,
        effort: Effort<'_>,
        techniques: Techniques,
    ) -> Self {
        Self::from_table(
            ArcTable::new(network, &resources),
            resources,
            effort,
            techniques,
        )
    }

    fn from_table(
        mut table: ArcTable,
        resources: Vec<usize>,
        effort: Effort<'_>,
        techniques: Techniques,
    ) -> Self {
        let scalings = table.scalings();
        let many = !matches!(effort, Effort::OneQuery);
        // An index's small core can afford more landmarks, and more mixes of the weights.
        let (count, mixes) = if matches!(effort, Effort::Index(_)) {
            (12, 3)
        } else {
            (6, 1)
        };
        let cheap = many && techniques.uses(Technique::Contraction);
        let ArcTable { shape, rows } = &mut table;
        let order = match (effort, rows) {
            (Effort::Index(deep), Rows::I64(rows)) => {
                contract(Contraction::new(shape, rows), cheap, |graph| {
                    deep.narrow(graph)
                })
            }
            (Effort::Index(deep), Rows::I256(rows)) => {
                contract(Contraction::new(shape, rows), cheap, |graph| {
                    deep.wide(graph)
                })
            }
            (_, rows) if cheap => {
                with_rows!(rows, rows => contract(Contraction::new(shape, rows), cheap, |_| {}))
            }
            _ => Vec::new(),
        };
        let hierarchy = Hierarchy::new(table, scalings, &order);
        let landmarks = if many && techniques.uses(Technique::Landmarks) {
            Landmarks::choose(&hierarchy, count, mixes)
        } else {
            Landmarks::default()
        };
        Self {
            hierarchy,
            landmarks,
            resources,
            techniques,
        }
    }

    /// Answers a problem that has only [`FEATURES`] and limits only the engine's resources.
    ///
    /// If rounding let a path win whose floats, added from the source, break a limit, the outcome is
    /// unknown and keeps its bound.
    pub fn search<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        Workspace(scratch): &mut Workspace,
        finish: Finish<'_>,
    ) -> Option<Outcome<C>> {
        let (network, hierarchy) = (problem.network(), &self.hierarchy);
        let (mut columns, mut limits) = (vec![0], vec![I256::MAX]);
        for limit in problem.limits() {
            let column = 1 + self
                .resources
                .iter()
                .position(|&resource| resource == limit.resource())?;
            let scale = &hierarchy.scalings[column];
            let most = scale.relax(encode(limit.value()), R::EPSILON, hierarchy.nodes);
            columns.push(column);
            limits.push(scale.arithmetic().add(
                most,
                -encode::<I256, R>(limit.amounts().node(problem.source())),
            ));
        }
        if limits.iter().any(|&limit| limit < 0) {
            return Some(Outcome::infeasible());
        }
        let mut state = QueryState {
            hierarchy,
            upper_bounds: columns
                .iter()
                .zip(&limits)
                .map(|(&column, &limit)| hierarchy.scalings[column].scaled(limit))
                .collect(),
            multipliers: Vec::new(),
            columns,
            limits,
            floor: 0,
            best: None,
            paths: Vec::new(),
            counters: Counters::default(),
            budget: problem.budget(),
            techniques: self.techniques,
        };
        let ends = [
            hierarchy.start_of(problem.source()),
            hierarchy.end_of(problem.target()),
        ];
        let mut end = finish(
            &mut BoundingSearch::new(hierarchy, &self.landmarks, ends, scratch),
            &mut state,
        )
        .err();

        let mut path = state
            .best
            .as_ref()
            .map(|path| without_cycles(network, problem.source(), hierarchy.unpack(path)));
        let mut bound = lower_bound(problem, &state);
        if C::EPSILON + R::EPSILON > 0.0
            && let Some(arcs) = &path
        {
            match problem.check_path(arcs) {
                Err(Error::InvalidPath(_)) => {
                    (path, end) = (None, end.filter(|&end| end != End::Proved))
                }
                Ok(cost) if cost < bound => bound = cost,
                _ => {}
            }
        }
        // With a bound beyond the cost's type, any path shows the overflow that `solve` must report.
        if path.is_some() && state.scale(0).weight(state.floor) > encode::<I256, C>(C::max_value())
        {
            end = Some(End::Proved);
        }
        let outcome = match end {
            Some(End::Proved) => path.map_or_else(Outcome::infeasible, Outcome::optimal),
            Some(End::Stopped(stop)) => Outcome::stopped(stop, path),
            None => path.map_or_else(Outcome::unknown, Outcome::feasible),
        };
        Some(
            outcome
                .with_lower_bound(bound)
                .with_counters(state.counters)
                .with_multipliers(state.multipliers),
        )
    }
}

fn contract<N: Encoded>(
    mut graph: Contraction<'_, N>,
    cheap: bool,
    deepen: impl FnOnce(&mut Contraction<'_, N>),
) -> Vec<u32> {
    if cheap {
        graph.remove_cheap_nodes();
    }
    deepen(&mut graph);
    graph.finish()
}

/// The floor holds for paths that beat the best one, so the optimum is at least the lesser of the two.
fn lower_bound<C: Weight, R: Weight>(problem: &Problem<'_, C, R>, state: &QueryState<'_>) -> C {
    let scale = state.scale(0);
    let on_arcs = scale.weight(state.floor).min(state.limits[0].next());
    let bound = scale.arithmetic().add(
        on_arcs,
        encode(problem.network().costs().node(problem.source())),
    );
    if C::EPSILON == 0.0 {
        return decode_down(bound);
    }
    let bound = scale.arithmetic().approx(bound).min(f64::MAX);
    C::round_down(bound * (1.0 - scale.rounding(bound, C::EPSILON, state.hierarchy.nodes)).max(0.0))
}

/// Shortcuts and completions can cross themselves. Cutting out a cycle makes no total worse.
fn without_cycles<C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    source: u32,
    arcs: Vec<u32>,
) -> Vec<u32> {
    let mut visits: Vec<u64> = arcs
        .iter()
        .zip(1..)
        .map(|(&arc, steps): (_, u64)| u64::from(network.head(arc)) << 32 | steps)
        .collect();
    visits.push(u64::from(source) << 32);
    visits.sort_unstable();
    if visits.windows(2).all(|pair| pair[0] >> 32 != pair[1] >> 32) {
        return arcs;
    }
    // Leave each node by the arc of its last visit.
    let last_visit = |node: u32| {
        visits[visits.partition_point(|&visit| visit >> 32 <= node.into()) - 1] as u32 as usize
    };
    std::iter::successors(arcs.get(last_visit(source)), |&&arc| {
        arcs.get(last_visit(network.head(arc)))
    })
    .copied()
    .collect()
}
