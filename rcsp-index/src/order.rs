//! Contracts the nodes of least priority first, in rounds that all threads share.
//!
//! No two nodes of a round are neighbours, so contracting one leaves the arcs of the others as they are. Their
//! witnesses are sought at the same time, on the graph as it was. Those of each node avoid the nodes before
//! it in the round, so they are still there when its turn comes. Rounds do not depend on the number of threads,
//! and so neither does the index.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;
use rcsp_kernel::NONE;
use rcsp_kernel::pool::Pool;

/// What counts in a node's priority: its shortcuts for each arc removed, its depth, and its degree.
/// The first keeps the graph sparse, and the others keep the climbs short and the searches small.
const PRIORITY_WEIGHTS: [f32; 3] = [1000.0, 60.0, 10.0];
/// After its witness searches, a node goes back in the queue only if it is behind the next by more than
/// one part in this many. A stricter order would throw away more of those searches.
const PRIORITY_SLACK: u32 = 10;
/// A round has one in 64 of the waiting nodes, and at most 1024. Larger rounds keep threads busier, and follow the
/// priorities less closely. The first rounds are smaller, so that giving up at once costs little.
const ROUND: (usize, usize) = (64, 1024);

/// A graph whose nodes can be contracted.
pub(crate) trait Graph: Send + Sync {
    type Shortcuts: Default + Send;
    /// One thread's memory for witness searches.
    type Scratch: Default + Send;

    fn node_count(&self) -> u32;
    fn remaining(&self) -> impl Iterator<Item = u32>;
    fn neighbours(&self, node: u32) -> impl Iterator<Item = u32>;
    /// The numbers of arcs into `node` and out of it.
    fn degrees(&self, node: u32) -> [usize; 2];
    /// A node that may not be tried stays in the core.
    fn may_try(&self, node: u32) -> bool;
    /// Lists the ways through `node` that have no witness.
    fn simulate(
        &self,
        node: u32,
        avoided: Avoided<'_>,
        shortcuts: &mut Self::Shortcuts,
        scratch: &mut Self::Scratch,
    ) -> Simulation;
    /// Takes `node` out, unless it needs too many shortcuts. Tells whether it did.
    fn contract(&mut self, node: u32, shortcuts: &Self::Shortcuts, needed: usize) -> bool;
}

/// What contracting a node would take.
pub(crate) struct Simulation {
    /// The number of shortcuts.
    pub(crate) needed: usize,
    /// The number of arcs that the witness searches have looked at.
    pub(crate) work: usize,
}

/// The nodes that a witness may not pass: the one to be contracted, and those before it in its round.
#[derive(Clone, Copy)]
pub(crate) struct Avoided<'a> {
    /// Each node's position in the round. Without a round it is empty, and `own` is the node itself.
    positions: &'a [u32],
    own: u32,
}

impl Avoided<'_> {
    pub(crate) fn only(own: u32) -> Self {
        let positions = &[];
        Self { positions, own }
    }

    #[inline]
    pub(crate) fn contains(self, node: u32) -> bool {
        let position = self.positions.get(node as usize);
        position.map_or(node == self.own, |&position| position <= self.own)
    }
}

/// How far contraction has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    /// The nodes that have had their turn, and all that there were.
    pub(crate) done: usize,
    pub(crate) total: usize,
    pub(crate) work: usize,
}

/// What decides when a node's turn comes.
#[derive(Clone, Copy)]
struct Rating {
    /// The longest chain of contracted nodes below it. Low ones go first, to spread the work evenly.
    depth: u32,
    /// The share of its ways that needed a shortcut when it was last tried.
    needed: f32,
}

/// The nodes that wait for their turn. A priority is brought up to date only when its node comes first, so most
/// nodes are tried just once.
struct Order {
    ratings: Vec<Rating>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    round: Vec<u32>,
    /// The size of the last round.
    size: usize,
    /// Each node's position in the round, or `NONE`.
    positions: Vec<u32>,
}

/// Contracts `graph` for as long as it `goes_on`, which is asked before each round. Tells whether every
/// node has had its turn.
pub(crate) fn contract<G: Graph>(
    graph: &mut G,
    mut goes_on: impl FnMut(&mut G, Progress) -> bool + Send,
) -> bool {
    let (mut order, scratch) = (Order::new(graph), Pool::default());
    let mut shortcuts: Vec<G::Shortcuts> = Vec::new();
    let mut progress = Progress {
        total: order.queue.len(),
        ..Progress::default()
    };
    // From within the pool, a round starts without waking one thread and putting another to sleep.
    rayon::scope(|_| {
        while !order.queue.is_empty() && goes_on(graph, progress) {
            let next = order.draw_round(graph);
            shortcuts.resize_with(shortcuts.len().max(order.round.len()), Default::default);
            let simulate = |(&node, shortcuts): (&u32, &mut G::Shortcuts)| {
                let avoided = order.avoided_by(node);
                let simulate = |scratch: &mut _| graph.simulate(node, avoided, shortcuts, scratch);
                scratch.lend(simulate, |_| 0)
            };
            let nodes = order.round.par_iter().zip(&mut shortcuts);
            let simulations: Vec<Simulation> = nodes.with_max_len(1).map(simulate).collect();
            let round = std::mem::take(&mut order.round);
            for ((node, shortcuts), simulation) in
                round.into_iter().zip(&shortcuts).zip(simulations)
            {
                order.take_turn(graph, node, (shortcuts, simulation.needed), next);
                progress.work += simulation.work;
            }
            progress.done = progress.total - order.queue.len();
        }
    });
    order.queue.is_empty()
}

impl Order {
    fn new(graph: &impl Graph) -> Self {
        let first = Rating {
            depth: 0,
            needed: 0.5,
        };
        let mut order = Self {
            ratings: vec![first; graph.node_count() as usize],
            queue: BinaryHeap::new(),
            round: Vec::new(),
            size: 1,
            positions: vec![NONE; graph.node_count() as usize],
        };
        let entry = |node| Reverse((order.priority(graph, node), node));
        order.queue = graph.remaining().map(entry).collect();
        order
    }

    fn priority(&self, graph: &impl Graph, node: u32) -> u32 {
        let (Rating { depth, needed }, [ins, outs]) =
            (self.ratings[node as usize], graph.degrees(node));
        let (shortcuts, degree) = (needed * (ins * outs) as f32, (ins + outs) as f32);
        let [on_shortcuts, on_depth, on_degree] = PRIORITY_WEIGHTS;
        (on_shortcuts * shortcuts / (degree + 1.0) + on_depth * depth as f32 + on_degree * degree)
            as u32
    }

    fn next_priority(&self) -> u32 {
        self.queue.peek().map_or(u32::MAX, |next| next.0.0)
    }

    /// Draws the nodes of the next round. Returns the priority of the first node that was not drawn.
    fn draw_round(&mut self, graph: &impl Graph) -> u32 {
        self.size = (self.queue.len() / ROUND.0)
            .clamp(2, ROUND.1)
            .min(2 * self.size);
        let mut put_off = Vec::new();
        while self.round.len() + put_off.len() < self.size
            && let Some(Reverse((_, node))) = self.queue.pop()
        {
            if !graph.may_try(node) {
                continue;
            }
            let priority = self.priority(graph, node);
            let is_drawn = |other: u32| self.positions[other as usize] != NONE;
            if priority > self.next_priority() {
                self.queue.push(Reverse((priority, node)));
            } else if graph.neighbours(node).any(is_drawn) {
                put_off.push(Reverse((priority, node)));
            } else {
                self.positions[node as usize] = self.round.len() as u32;
                self.round.push(node);
            }
        }
        let next = self.next_priority();
        self.queue.extend(put_off);
        next
    }

    fn avoided_by(&self, node: u32) -> Avoided<'_> {
        Avoided {
            positions: &self.positions,
            own: self.positions[node as usize],
        }
    }

    /// Contracts a node of the round, unless it has turned out to belong far behind the `next`.
    fn take_turn<G: Graph>(
        &mut self,
        graph: &mut G,
        node: u32,
        (shortcuts, needed): (&G::Shortcuts, usize),
        next: u32,
    ) {
        let [ins, outs] = graph.degrees(node);
        self.positions[node as usize] = NONE;
        self.ratings[node as usize].needed = needed as f32 / (ins * outs).max(1) as f32;
        let priority = self.priority(graph, node);
        if priority > next.saturating_add(next / PRIORITY_SLACK) {
            return self.queue.push(Reverse((priority, node)));
        }
        let depth = self.ratings[node as usize].depth + 1;
        let neighbours = Vec::from_iter(graph.neighbours(node));
        if graph.contract(node, shortcuts, needed) {
            for other in neighbours {
                let rating = &mut self.ratings[other as usize];
                rating.depth = rating.depth.max(depth);
            }
        }
    }
}
