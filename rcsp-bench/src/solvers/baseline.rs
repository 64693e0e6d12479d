//! Textbook A* labelling.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Column, Dijkstra, Limit, Outcome, Preprocessed, Problem, SearchFn, Total};
use rcsp_core::{Counters, Error, Features, Network, RcspSolver, Stop, Weight};

use crate::tree::Backward;

/// A* labelling with list dominance: an exact solver as a textbook has it.
///
/// It grows a full backward tree for the cost and for each limited resource, takes labels from a
/// binary heap, and compares each with the list of those already expanded at its node. It runs on
/// the same arrays and the same Dijkstra as the other solvers, so what they gain on it is the gain
/// of their methods.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Baseline;

impl Baseline {
    /// The solver.
    pub fn new() -> Self {
        Self
    }

    /// [`RcspSolver::name`], for which no types need be known.
    pub fn name(&self) -> &'static str {
        "baseline"
    }

    /// [`RcspSolver::supports`], likewise.
    pub fn supports(&self) -> Features {
        super::features::SUPPORTED
    }
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Baseline {
    fn name(&self) -> &str {
        self.name()
    }

    fn supports(&self) -> Features {
        self.supports()
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        Ok(Search::default().run(problem))
    }

    fn preprocess<'a>(
        &self,
        _: &Network<G, C, R>,
        _: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        Ok(Box::new(ReusingMemory))
    }
}

struct ReusingMemory;

impl<G: GraphBase, C: Weight, R: Weight> Preprocessed<G, C, R> for ReusingMemory {
    fn searcher(&self) -> SearchFn<'_, G, C, R> {
        let mut search = Search::default();
        Box::new(move |_, problem| Ok(search.run(problem)))
    }
}

struct Label<C> {
    node: u32,
    /// The last arc and the label that it extends; the source's label has neither.
    arc: u32,
    parent: usize,
    cost: Total<C>,
}

/// A label in the heap. Ties go to the label that has used less of the first resource.
#[derive(PartialEq)]
struct Waiting<C, R> {
    key: (Total<C>, R),
    label: usize,
}

impl<C: Weight, R: Weight> Eq for Waiting<C, R> {}

impl<C: Weight, R: Weight> Ord for Waiting<C, R> {
    /// Reversed, for the standard library's max-heap.
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.partial_cmp(&self.key).unwrap_or(Ordering::Equal)
    }
}

impl<C: Weight, R: Weight> PartialOrd for Waiting<C, R> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Default)]
struct Search<C: Weight, R: Weight> {
    cost_to_go: Dijkstra<Total<C>>,
    amounts_to_go: Vec<Dijkstra<Total<R>>>,
    labels: Vec<Label<C>>,
    /// Each label's amounts, in rows of one for each limit, or of a single zero if there is none.
    used: Vec<R>,
    /// The rows of the labels expanded at each node.
    lists: Vec<Vec<R>>,
    heap: BinaryHeap<Waiting<C, R>>,
    counters: Counters,
}

impl<C: Weight, R: Weight> Search<C, R> {
    fn run(&mut self, problem: &Problem<'_, C, R>) -> Outcome<C> {
        self.counters = Counters::default();
        let outcome = match self.grow_trees(problem) {
            Ok(()) => self.set_labels(problem),
            Err(stop) => Outcome::stopped(stop, None),
        };
        for label in self.labels.drain(..) {
            self.lists[label.node as usize].clear();
        }
        self.used.clear();
        self.heap.clear();
        outcome.with_counters(self.counters)
    }

    fn grow_trees(&mut self, problem: &Problem<'_, C, R>) -> Result<(), Stop> {
        let costs = problem.network().costs();
        grow(&mut self.cost_to_go, problem, costs, &mut self.counters)?;
        self.amounts_to_go
            .resize_with(problem.limits().len(), Dijkstra::new);
        for (tree, limit) in self.amounts_to_go.iter_mut().zip(problem.limits()) {
            grow(tree, problem, limit.amounts(), &mut self.counters)?;
        }
        Ok(())
    }

    fn set_labels(&mut self, problem: &Problem<'_, C, R>) -> Outcome<C> {
        let (network, limits, mut budget) = (problem.network(), problem.limits(), problem.budget());
        let width = limits.len().max(1);
        self.lists.resize(network.node_count() as usize, Vec::new());
        let mut next = vec![R::zero(); width];
        let start = Label {
            node: problem.source(),
            arc: u32::MAX,
            parent: 0,
            cost: Total::default(),
        };
        self.offer(problem, start, &next);

        while let Some(Waiting { key, label }) = self.heap.pop() {
            let Label { node, cost, .. } = self.labels[label];
            if node == problem.target() {
                return Outcome::optimal(self.arcs(label));
            }
            let each = size_of::<(Label<C>, Waiting<C, R>)>() + 2 * width * size_of::<R>();
            if let Err(stop) = budget.poll(|| self.labels.len() * each) {
                let bound = key.0.get().unwrap_or_default();
                return Outcome::stopped(stop, None).with_lower_bound(bound);
            }
            let row = label * width..(label + 1) * width;
            if self.is_dominated(node, &self.used[row.clone()]) {
                continue;
            }
            self.lists[node as usize].extend_from_slice(&self.used[row.clone()]);
            self.counters.labels_expanded += 1;
            for arc in network.out_arcs(node) {
                if add_amounts(limits, arc, &self.used[row.clone()], &mut next).is_some() {
                    let extended = Label {
                        node: network.head(arc),
                        arc,
                        parent: label,
                        cost: cost.plus(network.costs().arc(arc)),
                    };
                    self.offer(problem, extended, &next);
                }
            }
        }
        Outcome::infeasible()
    }

    /// Queues a label, unless it cannot reach the target within the limits or is dominated.
    fn offer(&mut self, problem: &Problem<'_, C, R>, label: Label<C>, used: &[R]) {
        let (network, node) = (problem.network(), label.node);
        let Some(&cost_to_go) = self.cost_to_go.label(node) else {
            return;
        };
        // The trees add floats in another order than the path does, so they get a margin.
        let margin = 1.0 + 2.0 * R::EPSILON * f64::from(network.node_count());
        let mut resources = problem.limits().iter().zip(&self.amounts_to_go).zip(used);
        let can_finish = resources.all(|((limit, tree), &used)| {
            let least = tree.label(node).copied().unwrap_or_default().plus(used);
            least <= Total::new(limit.value())
                || (R::EPSILON > 0.0
                    && used <= limit.value()
                    && least.approx() <= limit.value().approx() * margin)
        });
        let closed =
            network.is_end_only(node) && node != problem.source() && node != problem.target();
        if !can_finish || closed || self.is_dominated(node, used) {
            return;
        }
        let estimate = cost_to_go
            .get()
            .map_or(cost_to_go, |rest| label.cost.plus(rest));
        self.heap.push(Waiting {
            key: (estimate, used[0]),
            label: self.labels.len(),
        });
        self.labels.push(label);
        self.used.extend_from_slice(used);
        self.counters.labels_created += 1;
    }

    /// Labels leave the heap in order of cost at each node, so only the amounts need comparing.
    fn is_dominated(&self, node: u32, used: &[R]) -> bool {
        let mut latest_first = self.lists[node as usize].rchunks_exact(used.len());
        latest_first.any(|earlier| earlier.iter().zip(used).all(|(a, b)| a <= b))
    }

    fn arcs(&self, mut label: usize) -> Vec<u32> {
        let mut arcs = Vec::new();
        while label != 0 {
            arcs.push(self.labels[label].arc);
            label = self.labels[label].parent;
        }
        arcs.reverse();
        arcs
    }
}

fn grow<C: Weight, R: Weight, W: Weight>(
    tree: &mut Dijkstra<Total<W>>,
    problem: &Problem<'_, C, R>,
    column: &Column<W>,
    counters: &mut Counters,
) -> Result<(), Stop> {
    let mut search = Backward {
        network: problem.network(),
        target: problem.target(),
        until: None,
        budget: problem.budget(),
    };
    let extend = |total: &Total<W>, arc| total.plus(column.arc(arc));
    counters.trees += 1;
    counters.nodes_scanned +=
        search.grow(tree, column.typical(), extend, |total| total.approx())?;
    Ok(())
}

/// Puts `used` plus the arc's amounts into `next`; `None` if a sum overflows.
fn add_amounts<R: Weight>(
    limits: &[Limit<'_, R>],
    arc: u32,
    used: &[R],
    next: &mut [R],
) -> Option<()> {
    for ((limit, used), next) in limits.iter().zip(used).zip(next) {
        *next = used.try_add(limit.amounts().arc(arc))?;
    }
    Some(())
}
