//! Contracts the kernel's hierarchy further, with a shortcut for each way that no `witness` dominates.

mod long_arcs;
mod potential;
mod witness;

use rcsp_kernel::hierarchy::contraction::{Contraction, Shortcuts};
use rcsp_kernel::hierarchy::order::ContractionOrder;
use rcsp_kernel::repair;
use rcsp_kernel::weights::encoding::{Encoded, I256};

use self::witness::Witnesses;
use crate::control::{Control, Stage};
use crate::order::{self, Avoided, Graph, Simulation};

/// A node with more ways in and out stays in the core, and so does one beside a node with more arcs.
/// Higher limits give a smaller core, but parallel shortcuts multiply near the top.
const MOST_WAYS: usize = 900;
const MOST_DEGREE: usize = 1000;
/// A node also stays if it needs more shortcuts than this for each of its arcs. More would trade the core's nodes
/// for arcs, which queries scan too.
const MOST_SHORTCUTS_PER_ARC: usize = 3;
/// With more arcs per node than this to begin with, contraction does not start: witness searches would
/// take long, and the core would stay large.
const DENSE: usize = 12;

/// How many arcs the witness searches may look at, for each arc that contraction began with. These are the
/// coefficients of a quadratic in the share of those arcs that has gone. On roads that share rises steadily. On
/// grids and among hubs it stays near zero, where queries would gain nothing.
const WORK_PER_ARC: [f64; 3] = [3.0, 100.0, 700.0];
/// This much work takes about as long as a few queries would, and is always allowed.
const LEAST_WORK: f64 = 100_000.0;

/// Contracts the node of least priority first.
pub(crate) struct ByPriority<'a> {
    pub(crate) control: &'a Control<'a>,
}

impl ContractionOrder for ByPriority<'_> {
    fn contract_i64(&mut self, graph: &mut Contraction<'_, i64>) {
        self.contract(graph);
    }

    fn contract_i256(&mut self, graph: &mut Contraction<'_, I256>) {
        self.contract(graph);
    }

    fn is_cancelled(&self) -> bool {
        self.control.is_cancelled()
    }
}

impl ByPriority<'_> {
    fn contract<N: Encoded>(&self, graph: &mut Contraction<'_, N>) {
        if graph.arc_count() > DENSE * graph.remaining().count() {
            return;
        }
        long_arcs::remove_dominated(graph);
        let arcs = graph.arc_count() as f64;
        order::contract(graph, |graph, progress| {
            let gone = 1.0 - graph.arc_count() as f64 / arcs;
            let per_arc =
                WORK_PER_ARC[0] + WORK_PER_ARC[1] * gone + WORK_PER_ARC[2] * gone * gone.abs();
            self.control.goes_on(Stage::Shortcuts, progress)
                && progress.work as f64 <= LEAST_WORK.max(per_arc * arcs)
        });
    }
}

/// The witness searches of a repair, which takes one node at a time.
pub(crate) fn witnesses() -> Box<repair::Witnesses> {
    let mut witnesses = Witnesses::default();
    Box::new(move |graph, node, shortcuts| {
        witnesses.discard_needless(graph, (node, Avoided::only(node)), shortcuts);
    })
}

impl<N: Encoded> Graph for Contraction<'_, N> {
    type Shortcuts = Shortcuts<N>;
    type Scratch = Witnesses<N>;

    fn node_count(&self) -> u32 {
        self.node_count()
    }

    fn remaining(&self) -> impl Iterator<Item = u32> {
        self.remaining()
    }

    fn neighbours(&self, node: u32) -> impl Iterator<Item = u32> {
        self.neighbours(node)
    }

    fn degrees(&self, node: u32) -> [usize; 2] {
        [self.incoming(node).len(), self.outgoing(node).len()]
    }

    fn may_try(&self, node: u32) -> bool {
        self.is_eligible(node, MOST_WAYS, MOST_DEGREE)
    }

    fn simulate(
        &self,
        node: u32,
        avoided: Avoided<'_>,
        shortcuts: &mut Shortcuts<N>,
        witnesses: &mut Witnesses<N>,
    ) -> Simulation {
        self.simulate(node, shortcuts);
        let work = witnesses.discard_needless(self, (node, avoided), shortcuts);
        Simulation {
            needed: shortcuts.needed().count(),
            work: work + self.ways(node),
        }
    }

    fn contract(&mut self, node: u32, shortcuts: &Shortcuts<N>, needed: usize) -> bool {
        let pays = needed <= MOST_SHORTCUTS_PER_ARC * self.degree(node);
        if pays {
            self.contract(node, shortcuts);
        }
        pays
    }
}
