//! Contraction: takes nodes out of the graph, and keeps every useful way through them as a shortcut.
//!
//! A way in and out of a node needs no shortcut if another path between the same two nodes is no
//! worse in any weight: swapping it in keeps every path feasible and no dearer. So after any
//! number of contractions, some optimal path climbs from the source in the order of contraction,
//! crosses the core of remaining nodes, and descends to the target.

use smallvec::SmallVec;

use crate::NONE;
use crate::graph::arc_table::Shape;
use crate::weights::encoding::{Arithmetic, Encoded, I256};

/// One end of an arc, as seen from the other.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub node: u32,
    pub arc: u32,
}

/// A way through the node under trial, which becomes a shortcut unless it is found to be needless.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub tail: u32,
    pub head: u32,
    parts: [u32; 2],
    /// Its position among the rows of its [`Trial`].
    row: u32,
    pub needed: bool,
}

/// The shortcuts that contracting one node would take, grouped by tail and then by head.
#[derive(Default)]
pub struct Trial<N> {
    pub candidates: Vec<Candidate>,
    rows: Vec<N>,
    width: usize,
}

impl<N> Trial<N> {
    pub fn row(&self, candidate: &Candidate) -> &[N] {
        &self.rows[candidate.row as usize * self.width..][..self.width]
    }
}

/// Contracts further than the removal of cheap nodes does.
pub trait ContractionOrder {
    fn narrow(&mut self, graph: &mut Contraction<'_, i64>);
    fn wide(&mut self, graph: &mut Contraction<'_, I256>);
}

/// A node with more ways through it is rarely cheap, and is not tried.
const CHEAP_WAYS: usize = 16;
const CHEAP_DEGREE: usize = 128;

type Neighbours = SmallVec<[Neighbour; 4]>;

/// The graph of the nodes that remain.
pub struct Contraction<'a, N> {
    shape: &'a mut Shape,
    rows: &'a mut Vec<N>,
    width: usize,
    outgoing: Vec<Neighbours>,
    incoming: Vec<Neighbours>,
    contracted: Vec<bool>,
    arcs: usize,
    order: Vec<u32>,
}

#[inline]
pub fn no_worse<N: Encoded>(a: &[N], b: &[N]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

impl<'a, N: Encoded> Contraction<'a, N> {
    pub(crate) fn new(shape: &'a mut Shape, rows: &'a mut Vec<N>) -> Self {
        // Room that is never written costs no memory, while growing by steps leaves holes that do.
        let shortcuts = 2 * shape.ends.len();
        rows.reserve_exact(shortcuts * shape.arithmetic.len());
        shape.ends.reserve_exact(shortcuts);
        shape.parts.reserve_exact(shortcuts);
        let nodes = shape.nodes as usize;
        let (mut outgoing, mut incoming) = (
            vec![Neighbours::new(); nodes],
            vec![Neighbours::new(); nodes],
        );
        for (arc, &[tail, head]) in (0..).zip(&shape.ends) {
            outgoing[tail as usize].push(Neighbour { node: head, arc });
            incoming[head as usize].push(Neighbour { node: tail, arc });
        }
        Self {
            width: shape.arithmetic.len(),
            arcs: shape.ends.len(),
            shape,
            rows,
            outgoing,
            incoming,
            contracted: vec![false; nodes],
            order: Vec::new(),
        }
    }

    /// The contracted nodes, first to last.
    pub(crate) fn finish(self) -> Vec<u32> {
        self.order
    }

    pub fn node_count(&self) -> u32 {
        self.shape.nodes
    }

    /// The number of arcs between the nodes that remain.
    pub fn arc_count(&self) -> usize {
        self.arcs
    }

    pub fn remaining(&self) -> impl Iterator<Item = u32> {
        (0..self.shape.nodes).filter(|&node| !self.contracted[node as usize])
    }

    pub fn arithmetic(&self) -> &[Arithmetic] {
        &self.shape.arithmetic
    }

    #[inline]
    pub fn outgoing(&self, node: u32) -> &[Neighbour] {
        &self.outgoing[node as usize]
    }

    #[inline]
    pub fn incoming(&self, node: u32) -> &[Neighbour] {
        &self.incoming[node as usize]
    }

    pub fn neighbours(&self, node: u32) -> impl Iterator<Item = u32> {
        self.outgoing(node)
            .iter()
            .chain(self.incoming(node))
            .map(|other| other.node)
    }

    /// The number of arcs at `node`, in and out.
    pub fn degree(&self, node: u32) -> usize {
        self.outgoing(node).len() + self.incoming(node).len()
    }

    /// The number of ways in and out of `node`.
    pub fn ways(&self, node: u32) -> usize {
        self.outgoing(node).len() * self.incoming(node).len()
    }

    #[inline]
    pub fn row(&self, arc: u32) -> &[N] {
        &self.rows[arc as usize * self.width..][..self.width]
    }

    /// Lists the ways through `node` that neither another of them nor a single arc dominates.
    pub fn try_out(&self, node: u32, trial: &mut Trial<N>) {
        let Trial {
            candidates,
            rows,
            width,
        } = trial;
        candidates.clear();
        rows.clear();
        *width = self.width;
        for first in self.incoming(node) {
            for second in self
                .outgoing(node)
                .iter()
                .filter(|second| second.node != first.node)
            {
                let start = rows.len();
                let sums = self
                    .row(first.arc)
                    .iter()
                    .zip(self.row(second.arc))
                    .zip(self.arithmetic());
                rows.extend(sums.map(|((&a, &b), arithmetic)| arithmetic.add(a, b)));
                let (tail, head, row) = (first.node, second.node, (start / self.width) as u32);
                candidates.push(Candidate {
                    tail,
                    head,
                    parts: [first.arc, second.arc],
                    row,
                    needed: true,
                });
            }
        }
        let row =
            |candidate: &Candidate| &rows[candidate.row as usize * self.width..][..self.width];
        // In this order, a candidate can only be dominated by one before it.
        candidates.sort_unstable_by(|a, b| {
            (a.tail, a.head)
                .cmp(&(b.tail, b.head))
                .then_with(|| row(a).cmp(row(b)))
        });
        let mut kept = 0;
        for at in 0..candidates.len() {
            let candidate = candidates[at];
            let rivals = candidates[..kept]
                .iter()
                .rev()
                .take_while(|other| (other.tail, other.head) == (candidate.tail, candidate.head));
            let direct = self
                .outgoing(candidate.tail)
                .iter()
                .filter(|other| other.node == candidate.head);
            if !rivals
                .map(row)
                .chain(direct.map(|other| self.row(other.arc)))
                .any(|other| no_worse(other, row(&candidate)))
            {
                candidates[kept] = candidate;
                kept += 1;
            }
        }
        candidates.truncate(kept);
    }

    /// Takes `node` out, and adds the needed shortcuts of its trial.
    pub fn contract(&mut self, node: u32, trial: &Trial<N>) {
        self.arcs -= self.degree(node);
        for other in std::mem::take(&mut self.outgoing[node as usize]) {
            self.incoming[other.node as usize].retain(|back| back.node != node);
        }
        for other in std::mem::take(&mut self.incoming[node as usize]) {
            self.outgoing[other.node as usize].retain(|back| back.node != node);
        }
        self.contracted[node as usize] = true;
        self.order.push(node);
        for candidate in trial.candidates.iter().filter(|candidate| candidate.needed) {
            let (tail, head, row) = (candidate.tail, candidate.head, trial.row(candidate));
            let incoming = &mut self.incoming[head as usize];
            self.outgoing[tail as usize].retain(|old| {
                let beaten =
                    old.node == head && no_worse(row, &self.rows[old.arc as usize * self.width..]);
                if beaten {
                    self.arcs -= 1;
                    self.shape.ends[old.arc as usize] = [NONE; 2];
                    incoming.retain(|back| back.arc != old.arc);
                }
                !beaten
            });
            let arc = self.shape.ends.len() as u32;
            self.shape.ends.push([tail, head]);
            self.arcs += 1;
            self.shape.parts.push(candidate.parts);
            self.rows.extend_from_slice(row);
            self.outgoing[tail as usize].push(Neighbour { node: head, arc });
            incoming.push(Neighbour { node: tail, arc });
        }
    }

    /// Whether `node` may be tried at all. Hubs make every step at a neighbour slow, and arcs
    /// must keep 32-bit indices.
    pub fn is_within(&self, node: u32, most_ways: usize, most_degree: usize) -> bool {
        self.ways(node) <= most_ways
            && self.shape.ends.len() + most_ways < NONE as usize / 2
            && self.degree(node) <= most_degree
            && self
                .neighbours(node)
                .all(|other| self.degree(other) <= most_degree)
    }

    /// Removes dead ends, chains and all other nodes that take no more shortcuts than they have arcs.
    pub(crate) fn remove_cheap_nodes(&mut self) {
        let mut trial = Trial::default();
        let mut waiting: Vec<u32> = self.remaining().collect();
        let mut touched = vec![false; waiting.len()];
        // Neighbours of a contracted node wait for the next round. That halves a chain in each
        // round, so the climb from any node to the core stays short.
        for _ in 0..64 {
            let mut next = Vec::new();
            for &node in &waiting {
                if touched[node as usize] || !self.is_within(node, CHEAP_WAYS, CHEAP_DEGREE) {
                    continue;
                }
                self.try_out(node, &mut trial);
                if trial.candidates.len() <= self.degree(node) {
                    next.extend(
                        self.neighbours(node).filter(|&other| {
                            !std::mem::replace(&mut touched[other as usize], true)
                        }),
                    );
                    self.contract(node, &trial);
                }
            }
            next.sort_unstable();

            next.iter().for_each(|&node| touched[node as usize] = false);
            waiting = next;
        }
    }
}
