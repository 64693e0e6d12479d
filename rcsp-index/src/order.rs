//! Chooses the nodes to contract, and when to stop.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rcsp_kernel::hierarchy::contraction::{Contraction, Shortcuts};
use rcsp_kernel::hierarchy::order::ContractionOrder;
use rcsp_kernel::weights::encoding::{Encoded, I256};

use crate::witness::Witnesses;

/// A node with more ways in and out stays in the core, and so does one beside a node with more arcs.
/// Higher limits give a smaller core, but parallel shortcuts multiply near the top.
const MOST_WAYS: usize = 900;
const MOST_DEGREE: usize = 1000;
/// So does one that needs more shortcuts than this for each arc that it takes along. More would trade
/// the core's nodes for arcs, which queries scan too.
const MOST_SHORTCUTS_AN_ARC: usize = 3;
/// Contraction ends once the core has this many times the arcs that it began with. On a road
/// network the count falls; on a random graph it rises at once, and queries would only slow down.
const MOST_GROWTH: f64 = 1.25;
/// With more arcs a node than this to begin with, contraction does not start: witness searches would
/// take long, and the core would stay large.
const DENSE: usize = 12;
/// What counts in a node's priority: its shortcuts for each arc removed, its depth, and its degree.
/// The first keeps the graph sparse, and the others keep the climbs short and the searches small.
const PRIORITY_WEIGHTS: [f32; 3] = [1000.0, 100.0, 10.0];
/// After its witness searches, a node goes back in the queue only if it is behind the next by more than
/// one part in this many. A stricter order would throw away more of those searches.
const PRIORITY_SLACK: u32 = 10;
/// Nodes between two reports of progress. Fewer would spend more time in the caller's function.
const REPORT_INTERVAL: usize = 256;

/// Contracts the node of least priority first.
pub(crate) struct ByPriority<'a> {
    /// Is told how many nodes are done, of how many.
    pub(crate) report: &'a (dyn Fn(usize, usize) + Send + Sync),
}

impl ContractionOrder for ByPriority<'_> {
    fn contract_i64(&mut self, graph: &mut Contraction<'_, i64>) {
        contract(graph, self.report);
    }

    fn contract_i256(&mut self, graph: &mut Contraction<'_, I256>) {
        contract(graph, self.report);
    }
}

/// What decides when a node's turn comes.
#[derive(Clone, Copy)]
struct Rating {
    /// The longest chain of contracted nodes below it. Low ones go first, to spread the work evenly.
    depth: u32,
    /// The share of its ways that needed a shortcut when it was last tried.
    needed: f32,
}

impl Rating {
    fn priority<N: Encoded>(self, graph: &Contraction<'_, N>, node: u32) -> u32 {
        let (shortcuts, degree) = (
            self.needed * graph.ways(node) as f32,
            graph.degree(node) as f32,
        );
        let [on_shortcuts, on_depth, on_degree] = PRIORITY_WEIGHTS;
        (on_shortcuts * shortcuts / (degree + 1.0)
            + on_depth * self.depth as f32
            + on_degree * degree) as u32
    }
}

/// Priorities are brought up to date only when a node comes first, so most are tried just once.
fn contract<N: Encoded>(graph: &mut Contraction<'_, N>, report: &dyn Fn(usize, usize)) {
    let first = Rating {
        depth: 0,
        needed: 0.5,
    };
    let mut ratings = vec![first; graph.node_count() as usize];
    let mut queue: BinaryHeap<_> = graph
        .remaining()
        .map(|node| Reverse((first.priority(graph, node), node)))
        .collect();
    let (total, mut shortcuts, mut witnesses) =
        (queue.len(), Shortcuts::default(), Witnesses::default());
    let most_arcs = (graph.arc_count() as f64 * MOST_GROWTH) as usize;
    if graph.arc_count() > DENSE * total {
        queue.clear();
    }
    while let Some(Reverse((_, node))) = queue.pop().filter(|_| graph.arc_count() <= most_arcs) {
        if !graph.is_eligible(node, MOST_WAYS, MOST_DEGREE) {
            continue;
        }
        let (rating, next) = (
            &mut ratings[node as usize],
            queue.peek().map_or(u32::MAX, |next| next.0.0),
        );
        if rating.priority(graph, node) > next {
            queue.push(Reverse((rating.priority(graph, node), node)));
            continue;
        }
        graph.simulate(node, &mut shortcuts);
        witnesses.discard_needless(graph, node, &mut shortcuts);
        let needed = shortcuts
            .candidates
            .iter()
            .filter(|candidate| candidate.needed)
            .count();
        rating.needed = needed as f32 / graph.ways(node).max(1) as f32;
        if rating.priority(graph, node) > next.saturating_add(next / PRIORITY_SLACK) {
            queue.push(Reverse((rating.priority(graph, node), node)));
            continue;
        }
        if needed <= MOST_SHORTCUTS_AN_ARC * graph.degree(node) {
            let depth = rating.depth + 1;
            for other in graph.neighbours(node) {
                ratings[other as usize].depth = depth.max(ratings[other as usize].depth);
            }
            graph.contract(node, &shortcuts);
        }
        if queue.len() % REPORT_INTERVAL == 0 {
            report(total - queue.len(), total);
        }
    }
    report(total, total);
}
