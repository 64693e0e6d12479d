//! Finds paths near the front: those that follow one tree from the source to some node, and another
//! from there to the target.
//!
//! This only adds known paths, so it has no part in a proof.

use std::ops::ControlFlow::Continue;

use rcsp_kernel::bounds::reduced_graph::ReducedGraph;
use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::proof::{Flow, within_budget};
use rcsp_kernel::state::QueryState;

use super::multipliers::spans;
use super::trees::FrontTrees;
use crate::dominance::points::Points;
use crate::plain::completion::Completion;

/// Paths go through this many nodes. More find few better ones.
const VIA_NODES: usize = 2000;
/// All columns but the last are cut into cells, and only the best path of each cell is considered. These are the
/// most cells in all, along one column, and for each node. More find more paths, each of which must be walked.
const MOST_CELLS: usize = 1 << 16;
const MOST_CELLS_PER_COLUMN: usize = 1 << 10;
const MOST_CELLS_PER_NODE: usize = 32;

/// Offers those of the paths that no other of them dominates.
pub(super) fn offer_via_paths(
    graph: &ReducedGraph<'_>,
    trees: &FrontTrees,
    state: &mut QueryState<'_>,
) -> Flow {
    let nodes = trees.nearest_nodes(VIA_NODES);
    let width = state.width();
    // The completions hold each tree's totals at each node.
    let totals = graph.trees.len() * graph.alive.len() * width;
    let mut held = totals * size_of::<u64>();
    within_budget(state.meter.budget.check(held))?;
    let [mut before, mut after] = [Direction::Forward, Direction::Backward].map(|direction| {
        let trees = graph.trees.iter().filter(|own| own.direction == direction);
        Vec::from_iter(trees.map(|tree| Completion::new(graph, tree)))
    });
    let cells = MOST_CELLS.min(MOST_CELLS_PER_NODE * nodes.len()) as f64;
    let side = (cells.powf(1.0 / (width - 1) as f64) as usize).clamp(1, MOST_CELLS_PER_COLUMN);
    let factor = |span: f64| (side as f64 / (span + 1.0) * f64::from(1 << 24)) as u64;
    let spans = spans(state).into_iter().take(width - 1);
    let grid = Vec::from_iter(spans.map(|(least, span)| (least, factor(span))));
    // Each cell holds its best path's last total, its node, and its two trees.
    let mut best = vec![(u64::MAX, 0, 0, 0); side.pow(width as u32 - 1)];
    let (mut firsts, mut seconds) = (Vec::new(), Vec::new());
    for node in nodes {
        within_budget(state.meter.budget.poll(|| 0))?;
        // Neighbouring trees often agree.
        for (trees, totals) in [(&mut before, &mut firsts), (&mut after, &mut seconds)] {
            totals.clear();
            for (tree, completion) in trees.iter_mut().enumerate() {
                let own = completion.totals(node);
                if !totals
                    .chunks_exact(width + 1)
                    .any(|other| other[..width].iter().zip(own).all(|(a, b)| a == b))
                {
                    totals.extend(own.iter().copied().chain([tree as u64]));
                }
            }
        }
        for first in firsts.chunks_exact(width + 1) {
            for second in seconds.chunks_exact(width + 1) {
                let mut cell = 0;
                for (&(least, factor), (a, b)) in grid.iter().zip(first.iter().zip(second)) {
                    let along = (a + b).saturating_sub(least).saturating_mul(factor) >> 24;
                    cell = cell * side + (along as usize).min(side - 1);
                }
                let last = first[width - 1] + second[width - 1];
                if last < best[cell].0 {
                    best[cell] = (last, node, first[width] as usize, second[width] as usize);
                }
            }
        }
    }

    best.retain(|&(last, ..)| last < u64::MAX);
    let mut point = |&(_, node, first, second): &(u64, u32, usize, usize)| {
        let (to_node, from_node) = (before[first].totals(node), after[second].totals(node));
        let totals = to_node.iter().zip(from_node).map(|(a, b)| (a + b) as i64);
        (Vec::from_iter(totals), node, first, second)
    };
    let mut points = Vec::from_iter(best.iter().map(&mut point));
    points.sort_unstable();
    let mut kept = Points::new(width - 1);
    for (point, node, first, second) in points {
        if kept.add(&point[1..]) {
            let mut path = Vec::from_iter(before[first].arcs(node));
            path.reverse();
            path.extend(after[second].arcs(node));
            // Each path is copied once more when they are thinned out.
            held += 2 * size_of_val(&path[..]);
            within_budget(state.meter.budget.poll(|| held))?;
            state.offer(&path)?;
        }
    }
    Continue(())
}
