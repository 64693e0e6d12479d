//! Chooses the nodes to contract, and when to stop.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rcsp_kernel::hierarchy::contraction::{Contraction, ContractionOrder, Trial};
use rcsp_kernel::weights::encoding::{Encoded, I256};

use crate::witness::Witnesses;

/// A node with more ways in and out stays in the core: parallel shortcuts multiply near the top.
const MOST_WAYS: usize = 900;
const MOST_DEGREE: usize = 1000;
/// So does one that needs more shortcuts than this for each arc that it takes along.
const MOST_SHORTCUTS_AN_ARC: usize = 3;
/// Contraction ends once the core has this many times the arcs that it began with. On a road
/// network the count falls; on a random graph it rises at once, and queries would only slow down.
const MOST_GROWTH: f64 = 1.25;
/// With more arcs a node than this to begin with, trials take long and the core stays large.
const DENSE: usize = 12;
/// Nodes between two reports of progress.
const REPORT_INTERVAL: usize = 256;

/// Holds the function that is told of progress.
pub(crate) struct Deep<'a>(pub(crate) &'a (dyn Fn(usize, usize) + Send + Sync));

impl ContractionOrder for Deep<'_> {
    fn narrow(&mut self, graph: &mut Contraction<'_, i64>) {
        contract(graph, self.0);
    }

    fn wide(&mut self, graph: &mut Contraction<'_, I256>) {
        contract(graph, self.0);
    }
}

/// What decides when a node's turn comes.
#[derive(Clone, Copy)]
struct Standing {
    /// The longest chain of contracted nodes below it. Low ones go first, to spread the work evenly.
    depth: u32,
    /// The share of its ways that needed a shortcut when it was last tried.
    needed: f32,
}

impl Standing {
    fn priority<N: Encoded>(self, graph: &Contraction<'_, N>, node: u32) -> u32 {
        let (shortcuts, degree) = (
            self.needed * graph.ways(node) as f32,
            graph.degree(node) as f32,
        );
        (1000.0 * shortcuts / (degree + 1.0) + 100.0 * self.depth as f32 + 10.0 * degree) as u32
    }
}

/// Priorities are brought up to date only when a node comes first, so most are tried just once.
fn contract<N: Encoded>(graph: &mut Contraction<'_, N>, report: &dyn Fn(usize, usize)) {
    let first = Standing {
        depth: 0,
        needed: 0.5,
    };
    let mut standings = vec![first; graph.node_count() as usize];
    let mut queue: BinaryHeap<_> = graph
        .remaining()
        .map(|node| Reverse((first.priority(graph, node), node)))
        .collect();
    let (total, mut trial, mut witnesses) = (queue.len(), Trial::default(), Witnesses::default());
    let most_arcs = (graph.arc_count() as f64 * MOST_GROWTH) as usize;
    if graph.arc_count() > DENSE * total {
        queue.clear();
    }
    while let Some(Reverse((_, node))) = queue.pop().filter(|_| graph.arc_count() <= most_arcs) {
        if !graph.is_within(node, MOST_WAYS, MOST_DEGREE) {
            continue;
        }
        let (standing, next) = (
            &mut standings[node as usize],
            queue.peek().map_or(u32::MAX, |next| next.0.0),
        );
        if standing.priority(graph, node) > next {
            queue.push(Reverse((standing.priority(graph, node), node)));
            continue;
        }
        graph.try_out(node, &mut trial);
        witnesses.discard_needless(graph, node, &mut trial);
        let shortcuts = trial
            .candidates
            .iter()
            .filter(|candidate| candidate.needed)
            .count();
        standing.needed = shortcuts as f32 / graph.ways(node).max(1) as f32;
        // A trial is too dear to throw away for a small difference.
        if standing.priority(graph, node) > next.saturating_add(next / 10) {
            queue.push(Reverse((standing.priority(graph, node), node)));
            continue;
        }
        if shortcuts <= MOST_SHORTCUTS_AN_ARC * graph.degree(node) {
            let depth = standing.depth + 1;
            for other in graph.neighbours(node) {
                standings[other as usize].depth = depth.max(standings[other as usize].depth);
            }
            graph.contract(node, &trial);
        }
        if queue.len() % REPORT_INTERVAL == 0 {
            report(total - queue.len(), total);
        }
    }
    report(total, total);
}
