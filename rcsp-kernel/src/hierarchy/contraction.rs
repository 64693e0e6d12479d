//! Contraction: takes nodes out of the graph, and keeps every useful way through them as a shortcut.
//!
//! A way in and out of a node needs no shortcut if another path between the same two nodes is no
//! worse in any weight: swapping it in keeps every path feasible and no dearer. So after any
//! number of contractions, some optimal path climbs from the source in the order of contraction,
//! crosses the core of remaining nodes, and descends to the target.

use smallvec::SmallVec;

use crate::NONE;
use crate::graph::arc_table::{Parts, Shape};
use crate::weights::encoding::{Arithmetic, Encoded, no_worse};

/// One end of an arc, as seen from the other.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub node: u32,
    pub arc: u32,
}

/// A way through the node to be contracted, which becomes a shortcut unless it is found to be needless.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub tail: u32,
    pub head: u32,
    pub(crate) parts: Parts,
    /// Its position among the rows of its [`Shortcuts`].
    row: u32,
    pub needed: bool,
}

/// The shortcuts that contracting one node would take, grouped by tail and then by head.
#[derive(Default)]
pub struct Shortcuts<N> {
    pub candidates: Vec<Candidate>,
    rows: Vec<N>,
    width: usize,
}

impl<N> Shortcuts<N> {
    /// The candidates that have no witness so far.
    pub fn needed(&self) -> impl Iterator<Item = &Candidate> {
        self.candidates.iter().filter(|candidate| candidate.needed)
    }

    /// The candidates, and [`row`](Self::row) as a function.
    pub(super) fn split<'a>(
        &'a mut self,
    ) -> (&'a mut [Candidate], impl Fn(&Candidate) -> &'a [N] + Copy) {
        let (rows, width) = (&self.rows[..], self.width);
        (&mut self.candidates, move |own: &Candidate| {
            &rows[own.row as usize * width..][..width]
        })
    }

    /// A candidate's weight in each column.
    pub fn row(&self, candidate: &Candidate) -> &[N] {
        &self.rows[candidate.row as usize * self.width..][..self.width]
    }
}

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

impl<'a, N: Encoded> Contraction<'a, N> {
    pub(crate) fn new(shape: &'a mut Shape, rows: &'a mut Vec<N>) -> Self {
        // Room that is never written costs no memory, while growing by steps leaves holes that do.
        let shortcuts = 2 * shape.ends.len();
        rows.reserve_exact(shortcuts * shape.arithmetic.len());
        shape.ends.reserve_exact(shortcuts);
        shape.parts.reserve_exact(shortcuts);
        let nodes = shape.split.nodes as usize;
        let mut outgoing = vec![Neighbours::new(); nodes];
        let mut incoming = vec![Neighbours::new(); nodes];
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
        self.shape.split.nodes
    }

    pub(super) fn is_line_graph(&self) -> bool {
        self.shape.is_line_graph
    }

    /// The number of arcs between the nodes that remain.
    pub fn arc_count(&self) -> usize {
        self.arcs
    }

    pub fn remaining(&self) -> impl Iterator<Item = u32> {
        (0..self.shape.split.nodes).filter(|&node| !self.contracted[node as usize])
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
        let arcs = self.outgoing(node).iter().chain(self.incoming(node));
        arcs.map(|other| other.node)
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

    /// The cost in a `row`, as a float.
    #[inline]
    pub fn cost_in(&self, row: &[N]) -> f64 {
        self.shape.arithmetic[0].approx(row[0])
    }

    /// The cost of an arc, as a float.
    #[inline]
    pub fn cost(&self, arc: u32) -> f64 {
        self.cost_in(self.row(arc))
    }

    /// Whether no total of `path` is above its counterpart in `most`.
    #[inline]
    pub fn is_no_worse(&self, path: &[u32], most: &[N]) -> bool {
        let total = |column: usize| {
            let add = |sum, &arc: &u32| self.arithmetic()[column].add(sum, self.row(arc)[column]);
            path.iter().fold(N::ZERO, add)
        };
        (0..most.len()).all(|column| total(column) <= most[column])
    }

    /// The weights of two arcs in a row.
    #[inline]
    pub(crate) fn sum(&self, first: u32, second: u32) -> impl Iterator<Item = N> {
        let terms = self.row(first).iter().zip(self.row(second));
        (terms.zip(self.arithmetic())).map(|((&a, &b), arithmetic)| arithmetic.add(a, b))
    }

    /// Lists the ways through `node` that neither another of them nor a single arc dominates.
    pub fn simulate(&self, node: u32, shortcuts: &mut Shortcuts<N>) {
        self.simulate_some(node, |_, _| true, shortcuts);
    }

    /// The same for only those ways whose arcs in and out are `wanted`.
    pub(crate) fn simulate_some(
        &self,
        node: u32,
        wanted: impl Fn(&Neighbour, &Neighbour) -> bool,
        shortcuts: &mut Shortcuts<N>,
    ) {
        shortcuts.candidates.clear();
        shortcuts.rows.clear();
        shortcuts.width = self.width;
        for first in self.incoming(node) {
            let leaving = self.outgoing(node).iter();
            for second in
                leaving.filter(|second| second.node != first.node && wanted(first, second))
            {
                self.sum(first.arc, second.arc)
                    .for_each(|sum| shortcuts.rows.push(sum));
                shortcuts.candidates.push(Candidate {
                    tail: first.node,
                    head: second.node,
                    parts: [first.arc, second.arc],
                    row: shortcuts.candidates.len() as u32,
                    needed: true,
                });
            }
        }
        self.drop_dominated(shortcuts);
    }

    fn drop_dominated(&self, shortcuts: &mut Shortcuts<N>) {
        let (candidates, rows) = (&mut shortcuts.candidates, &shortcuts.rows);
        let row =
            |candidate: &Candidate| &rows[candidate.row as usize * self.width..][..self.width];
        let ends = |candidate: &Candidate| (candidate.tail, candidate.head);
        // In this order, a candidate can only be dominated by one before it.
        candidates.sort_unstable_by(|a, b| ends(a).cmp(&ends(b)).then_with(|| row(a).cmp(row(b))));
        let mut kept = 0;
        for at in 0..candidates.len() {
            let candidate = candidates[at];
            let earlier = candidates[..kept].iter().rev();
            let mut parallel = earlier.take_while(|other| ends(other) == ends(&candidate));
            let own = row(&candidate);
            let is_direct = |other: &Neighbour| {
                other.node == candidate.head && no_worse(self.row(other.arc), own)
            };
            if !parallel.any(|other| no_worse(row(other), own))
                && !self.outgoing(candidate.tail).iter().any(is_direct)
            {
                candidates[kept] = candidate;
                kept += 1;
            }
        }
        candidates.truncate(kept);
    }

    /// Takes `node` out with its arcs.
    pub(crate) fn take_out(&mut self, node: u32) {
        self.arcs -= self.degree(node);
        for other in std::mem::take(&mut self.outgoing[node as usize]) {
            self.incoming[other.node as usize].retain(|back| back.node != node);
        }
        for other in std::mem::take(&mut self.incoming[node as usize]) {
            self.outgoing[other.node as usize].retain(|back| back.node != node);
        }
        self.contracted[node as usize] = true;
        self.order.push(node);
    }

    /// Takes out all nodes whose only neighbour is `hub`, in one pass over its arcs. No way leads through them.
    pub(super) fn take_out_leaves(&mut self, hub: u32, most_degree: usize) {
        let is_leaf = |&node: &u32| {
            !self.has_window(node)
                && self.degree(node) <= most_degree
                && self.neighbours(node).all(|other| other == hub)
        };
        for leaf in Vec::from_iter(self.neighbours(hub).filter(is_leaf)) {
            self.arcs -= self.degree(leaf);
            for lists in [&mut self.outgoing, &mut self.incoming] {
                lists[leaf as usize].clear();
            }
            if !std::mem::replace(&mut self.contracted[leaf as usize], true) {
                self.order.push(leaf);
            }
        }
        for lists in [&mut self.outgoing, &mut self.incoming] {
            lists[hub as usize].retain(|other| !self.contracted[other.node as usize]);
        }
    }

    /// Takes `node` out, and adds the needed ones of its `shortcuts`.
    pub fn contract(&mut self, node: u32, shortcuts: &Shortcuts<N>) {
        self.take_out(node);
        for candidate in shortcuts.needed() {
            let (tail, head, row) = (candidate.tail, candidate.head, shortcuts.row(candidate));
            // The node may have been tried before another was contracted, which had a better way.
            let beats = |old: &Neighbour| old.node == head && no_worse(self.row(old.arc), row);
            if self.outgoing(tail).iter().any(beats) {
                continue;
            }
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
            self.add([tail, head], candidate.parts, row);
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, [tail, head]: [u32; 2], parts: Parts, row: &[N]) {
        let arc = self.shape.ends.len() as u32;
        self.shape.ends.push([tail, head]);
        self.arcs += 1;
        self.shape.parts.push(parts);
        self.rows.extend_from_slice(row);
        self.outgoing[tail as usize].push(Neighbour { node: head, arc });
        self.incoming[head as usize].push(Neighbour { node: tail, arc });
    }

    /// Takes out an arc that some other path dominates.
    pub fn remove(&mut self, arc: u32) {
        // It may be a part of a shortcut only if one of its ends has been contracted.
        let [tail, head] = std::mem::replace(&mut self.shape.ends[arc as usize], [NONE; 2]);
        self.outgoing[tail as usize].retain(|other| other.arc != arc);
        self.incoming[head as usize].retain(|other| other.arc != arc);
        self.arcs -= 1;
    }

    /// The node that an arc between remaining nodes leaves.
    pub fn tail(&self, arc: u32) -> u32 {
        self.shape.ends[arc as usize][0]
    }

    /// Whether `node` has a window. A path through it cannot stand in for another, since it may have to
    /// wait or come too late. Such nodes stay in the core, where labels meet their windows.
    #[inline]
    pub fn has_window(&self, node: u32) -> bool {
        self.shape.has_window.get(node as usize) == Some(&true)
    }

    /// Whether `node` may be tried at all. Hubs make every step at a neighbour slow, and arcs
    /// must keep 32-bit indices.
    pub fn is_eligible(&self, node: u32, most_ways: usize, most_degree: usize) -> bool {
        let is_no_hub = |node| self.degree(node) <= most_degree;
        !self.has_window(node)
            && self.ways(node) <= most_ways
            && self.shape.ends.len() + most_ways < NONE as usize / 2
            && is_no_hub(node)
            && self.neighbours(node).all(is_no_hub)
    }
}
