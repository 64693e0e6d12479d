//! The Pareto front of a plain problem.
//!
//! Each known path rules out all that it dominates. What is left is the search `region`, a union of
//! boxes. A tree under any multipliers bounds where a label can end, and a label that can end in no box
//! is dropped. So the search first finds paths near the front, along the `trees` and as `via_paths`, and
//! label setting then follows little but the paths of the front itself.

mod model;
mod multipliers;
mod points;
mod region;
#[cfg(test)]
mod tests;
mod trees;
mod via_paths;

use std::ops::ControlFlow::Continue;

use rcsp_core::search::Problem;
use rcsp_core::{Stop, Weight};
use rcsp_kernel::Technique;
use rcsp_kernel::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use rcsp_kernel::bounds::reduced_graph::ReducedGraph;
use rcsp_kernel::bounds::{reduce_to_union, subnetwork_of_union};
use rcsp_kernel::method::{List, Method};
use rcsp_kernel::prepared_graph::PreparedGraph;
use rcsp_kernel::proof::{Flow, within_budget};
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::weighted_sum::{max_length, single_columns, surely_shortest};

use self::model::complete_front;
use self::multipliers::mixed;
use self::points::Objectives;
use self::region::{LANES, corners};
use self::trees::FrontTrees;
use self::via_paths::offer_via_paths;
use super::search::{Scratch, stop_of, with_labels};

/// The most trees on the whole graph: if the reduced graph will have shortcuts, and if it will have the network's
/// own arcs. More leave a smaller reduced graph, but soon take as long as that saves.
const FIRST_TREES: [usize; 2] = [4, 10];
/// The most trees on the reduced graph, with two columns. More rule out few more labels.
const TREES_FOR_TWO: usize = 9;

/// Searches for the front against `axes`, within a factor of `1 + epsilon`.
pub(super) fn search<C: Weight, R: Weight>(
    method: &impl Method<Scratch = Scratch>,
    graph: &PreparedGraph,
    problem: &Problem<'_, C, R>,
    (axes, epsilon): (&[usize], f64),
    (bounding, labels): (&mut BoundingScratch, &mut Scratch),
) -> Option<List> {
    let objectives = Objectives::new(graph.columns_of(problem, axes)?, epsilon);
    let Some((mut search, mut state)) = graph.start(problem, axes, bounding) else {
        return Some(List::default());
    };
    let mut part = None;
    let mut run = || {
        collect_cheapest(method, &mut search, &mut state, labels)?;
        let trees = grow_first_trees(&mut search, &mut state)?;
        if state.agrees_with_the_walk() {
            let max_lengths = max_lengths(&trees, &objectives.needless(&state), &state);
            let graph = reduce_to_union(&mut search, &max_lengths, &mut state)?;
            return search_reduced_graph(graph, &objectives, &mut state, labels);
        }
        // Shortcuts may hide a point that rounding or a rule puts on the front. The network's own arcs do not. A
        // front has no single trial bound to raise, so one part is cut out for all of it.
        let mut known = state.collected.take().unwrap_or_default();
        known.retain(|path| problem.is_feasible(&state.unpack(problem, &path.arcs)));
        state.collected = Some(known);
        let max_lengths = max_lengths(&trees, &objectives.beaten(&state), &state);
        let arcs = subnetwork_of_union(&mut search, problem, &max_lengths, &mut state)?;
        part = Some(graph.of_arcs(problem, &arcs));
        Continue(())
    };
    let stop = stop_of(&run());
    let on_network = part.and_then(|part| {
        let scratch = (&mut BoundingScratch::default(), labels);
        self::search(method, &part, problem, (axes, epsilon), scratch)
    });
    let mut list = on_network.unwrap_or_else(|| List {
        paths: undominated_paths(problem, &objectives, &mut state),
        stop,
        ..List::default()
    });
    list.counters += state.meter.counters;
    Some(list)
}

/// Begins the collection of paths. Under limits it starts with the cheapest path, since the way to that shows
/// which part of the front the limits leave.
fn collect_cheapest(
    method: &impl Method<Scratch = Scratch>,
    search: &mut BoundingSearch<'_>,
    state: &mut QueryState<'_>,
    labels: &mut Scratch,
) -> Flow {
    if state.upper_bounds.iter().all(|&bound| bound == u64::MAX) {
        state.collected.get_or_insert_default();
        return Continue(());
    }
    let flow = method.solve_plain(search, state, labels);
    let cheapest = state.reopen();
    state.collected = Some(Vec::new());
    cheapest.iter().try_for_each(|path| state.offer(path))?;
    if cheapest.is_none() || stop_of(&flow) != Stop::Finished {
        flow?;
    }
    Continue(())
}

/// The feasible ones of the collected paths that no other dominates, in the network's arcs.
fn undominated_paths<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    objectives: &Objectives,
    state: &mut QueryState<'_>,
) -> Vec<Vec<u32>> {
    objectives.drop_dominated(state);
    let is_sure = state.agrees_with_the_walk();
    let paths = state.unpack_collected(problem).into_iter();
    Vec::from_iter(paths.filter(|path| is_sure || problem.is_feasible(path)))
}

/// Grows one tree for each column, and a few that mix them. Returns their multipliers and lengths.
fn grow_first_trees(
    search: &mut BoundingSearch<'_>,
    state: &mut QueryState<'_>,
) -> Flow<Vec<(Vec<u64>, u64)>> {
    let (mut wanted, mut lengths) = (single_columns(state.width()), Vec::new());
    while let Some(multipliers) = wanted.get(lengths.len()) {
        let path = search.shortest_path_in(lengths.len(), multipliers, state)?;
        lengths.push(path.length);
        if lengths.len() == state.width() {
            let most = FIRST_TREES[usize::from(!state.agrees_with_the_walk())];
            wanted.extend(mixed(most, state));
        }
    }
    Continue(wanted.into_iter().zip(lengths).collect())
}

/// How far each tree must run, so that each box of the region is within one of them.
fn max_lengths(
    trees: &[(Vec<u64>, u64)],
    covered: &[Vec<u64>],
    state: &QueryState<'_>,
) -> Vec<Option<u64>> {
    let mut most = vec![None; trees.len()];
    for corner in corners(covered, &state.upper_bounds) {
        let lengths = Vec::from_iter(trees.iter().map(|tree| max_length(&tree.0, &corner)));
        // No path is shorter than a tree's own, so such a box is empty.
        if (0..trees.len()).all(|tree| lengths[tree] >= surely_shortest(trees[tree].1)) {
            let room = |tree: usize| lengths[tree] as f64 / (trees[tree].1 as f64 + 1.0);
            let tightest = (0..trees.len())
                .min_by(|&a, &b| room(a).total_cmp(&room(b)))
                .unwrap_or(0);
            most[tightest] = most[tightest].max(Some(lengths[tightest]));
        }
    }
    most
}

/// Grows all the trees on the reduced graph, and completes the front by label setting.
fn search_reduced_graph(
    mut graph: ReducedGraph<'_>,
    objectives: &Objectives,
    state: &mut QueryState<'_>,
    scratch: &mut Scratch,
) -> Flow {
    let mut wanted = mixed(0, state);
    let most = if state.width() > 2 {
        LANES
    } else {
        TREES_FOR_TWO
    };
    let more = mixed(most, state)
        .into_iter()
        .filter(|_| state.techniques.uses(Technique::LagrangianPruning));
    for multipliers in single_columns(state.width()).into_iter().chain(more) {
        wanted.extend((!wanted.contains(&multipliers)).then_some(multipliers));
    }
    let trees = FrontTrees::grow(&mut graph, wanted, state)?;
    if state.techniques.uses(Technique::Completion) && state.width() > 1 {
        offer_via_paths(&graph, &trees, state)?;
    }
    objectives.thin_out(state);
    within_budget(with_labels!(state, scratch, labels => {
        complete_front(&mut graph, &trees, objectives, state, labels)
    }))
}
