//! The outer loop: a walk loses its repeated visits, and is then perturbed and improved for as long as
//! that pays. Its effort is counted in moves and its seed is fixed, so a query always gets the same answer.

use fastrand::Rng;
use fixedbitset::FixedBitSet;
use rcsp_core::search::Budget;
use rcsp_kernel::weights::encoding::Encoded;

use super::route::Route;
use super::steps::Steps;
use crate::auxiliary::graph::Graph;

/// The table may have this many pairs of nodes for each arc. On a sparser graph few moves exist.
const MOST_PAIRS_AN_ARC: u64 = 16;
/// With this many nodes it takes 20 MB, and routes are long enough to make each move slow.
const MOST_NODES: u32 = 1024;
/// Moves weighed for each label that the passes have expanded. More find better paths to prune
/// against; this many take a few percent of the passes' time.
const MOVES_A_LABEL: u64 = 24;
/// A walk is given up after this many perturbations in a row that gain nothing. More search around
/// one walk for longer, and leave less for the others.
const MOST_FAILURES: u32 = 30;

pub(crate) struct LocalSearch<'a, N> {
    graph: &'a Graph<N>,
    column: usize,
    /// Built when first needed.
    steps: Option<Steps>,
    /// The moves weighed so far. The table counts as one for each pair.
    work: u64,
    rng: Rng,
}

impl<'a, N: Encoded> LocalSearch<'a, N> {
    /// For passes in the order of `column`; `None` if the graph is too sparse or too large.
    pub(crate) fn new(graph: &'a Graph<N>, column: usize) -> Option<Self> {
        let pairs = u64::from(graph.nodes).pow(2);
        let suits =
            graph.nodes <= MOST_NODES && pairs <= MOST_PAIRS_AN_ARC * graph.ends.len() as u64;
        suits.then_some(Self {
            graph,
            column,
            steps: None,
            work: pairs,
            rng: Rng::with_seed(0),
        })
    }

    /// The arcs of feasible paths near `walks`, which list the nodes after the start. It takes as
    /// long as passes that have expanded `labels` labels have paid for.
    pub(crate) fn paths_near(
        &mut self,
        walks: &[&[u32]],
        labels: u64,
        budget: &Budget<'_>,
    ) -> Vec<Vec<u32>> {
        let (graph, most, mut paths) =
            (self.graph, labels.saturating_mul(MOVES_A_LABEL), Vec::new());
        let may_go_on = |work: u64| work < most && budget.check(0).is_ok();
        for turn in 0..walks.len() {
            if !may_go_on(self.work) {
                break;
            }

            let steps = self
                .steps
                .get_or_insert_with(|| Steps::new(graph, self.column));
            // The cheapest walk goes first, and then any.
            let last = if turn == 0 { 0 } else { walks.len() as u64 - 1 };
            let walk = walks[self.rng.u64(0..=last) as usize];
            let mut seen = FixedBitSet::with_capacity(graph.nodes as usize);
            let nodes = [graph.start]
                .iter()
                .chain(walk)
                .copied()
                .filter(|&node| !seen.put(node as usize))
                .collect();
            self.work += walk.len() as u64;
            let Some(mut best) = Route::new(graph, steps, self.column, nodes) else {
                continue;
            };
            let (mut next, mut failures) = (Some(best.clone()), 0);
            while failures < MOST_FAILURES && may_go_on(self.work) {
                failures += 1;
                if let Some(mut route) = next {
                    route.fill(&mut self.rng, &mut self.work);
                    while budget.check(0).is_ok()
                        && let Some(better) = route.improved(&mut self.work)
                    {
                        route = better;
                    }
                    if route.cost < best.cost {
                        (best, failures) = (route, 0);
                    }
                }

                next = best.perturbed(&mut self.rng);
            }
            paths.push(best.arcs());
        }
        paths
    }
}
