//! The network as solvers see it: dense indices and flat arrays.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::column::Column;
use crate::{Error, Weight};

/// The nodes and arcs, without weights. An arc's index is its position in `head`.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Topology {
    pub(super) first_out: Vec<u32>,
    pub(super) head: Vec<u32>,
    pub(super) tail: Vec<u32>,
    pub(super) first_in: Vec<u32>,
    pub(super) arcs_in: Vec<u32>,
    /// The end-only nodes. The set has no length if there are none.
    pub(super) end_only: FixedBitSet,
    pub(super) is_line_graph: bool,
}

/// A [`Network`](crate::Network) without the caller's ids.
///
/// Nodes are numbered `0..node_count()` so that neighbours are near each other in memory, and arcs
/// `0..arc_count()`. An undirected edge is two arcs. Banned arcs keep their index but are never
/// listed. Methods panic on an index out of range.
#[derive(Clone)]
pub struct FlatNetwork<C, R = C> {
    pub(super) topology: Arc<Topology>,
    pub(super) costs: Arc<Column<C>>,
    pub(super) resources: Arc<[Column<R>]>,
    /// The banned arcs. The set has no length until the first ban.
    pub(super) banned: Arc<FixedBitSet>,
}

impl<C: Weight, R: Weight> FlatNetwork<C, R> {
    /// The number of nodes.
    pub fn node_count(&self) -> u32 {
        self.topology.first_out.len() as u32 - 1
    }

    /// The number of arcs, banned ones included.
    pub fn arc_count(&self) -> u32 {
        self.topology.head.len() as u32
    }

    /// The arcs that leave `node`.
    #[inline]
    pub fn out_arcs(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        self.unbanned(self.topology.out_range(node))
    }

    /// The arcs that enter `node`.
    #[inline]
    pub fn in_arcs(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        self.unbanned(self.topology.arcs_into(node).iter().copied())
    }

    /// All arcs, in the order of their tails.
    pub fn arcs(&self) -> impl Iterator<Item = u32> + '_ {
        self.unbanned(0..self.arc_count())
    }

    #[inline]
    fn unbanned(&self, arcs: impl Iterator<Item = u32>) -> impl Iterator<Item = u32> {
        let banned = &*self.banned;
        arcs.filter(move |&arc| !banned.contains(arc as usize))
    }

    pub(crate) fn bans(&self) -> &FixedBitSet {
        &self.banned
    }

    /// Whether the two networks share one topology, whatever their bans and weights.
    pub(crate) fn shares_arcs_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.topology, &other.topology)
    }

    /// Whether the two networks have equal nodes and arcs, whatever their bans and weights.
    pub(crate) fn has_arcs_of(&self, other: &Self) -> bool {
        self.shares_arcs_with(other) || self.topology == other.topology
    }

    pub(crate) fn is_usable(&self, arc: u32) -> bool {
        arc < self.arc_count() && !self.banned.contains(arc as usize)
    }

    /// The node that `arc` leaves.
    #[inline]
    pub fn tail(&self, arc: u32) -> u32 {
        self.topology.tail[arc as usize]
    }

    /// The node that `arc` enters.
    #[inline]
    pub fn head(&self, arc: u32) -> u32 {
        self.topology.head[arc as usize]
    }

    /// Whether a path may only start or end at `node`.
    #[inline]
    pub fn is_end_only(&self, node: u32) -> bool {
        self.topology.end_only.contains(node as usize)
    }

    pub(crate) fn has_end_only_nodes(&self) -> bool {
        !self.topology.end_only.is_empty()
    }

    /// The costs.
    #[inline]
    pub fn costs(&self) -> &Column<C> {
        &self.costs
    }

    /// The resources and attributes, in the order in which they were added. A resource's index is its position.
    #[inline]
    pub fn resources(&self) -> &[Column<R>] {
        &self.resources
    }

    /// The index of the resource of that name.
    ///
    /// # Errors
    /// There is none.
    pub fn resource_index(&self, name: &str) -> Result<usize, Error> {
        find_resource(self.resources.iter().map(Column::name), name)
    }

    /// The same for a resource whose totals are needed, which rules out an attribute.
    pub(crate) fn summed_index(&self, name: &str) -> Result<usize, Error> {
        let index = self.resource_index(name)?;
        match self.resources[index].is_attribute() {
            true => Err(Error::not_summed(name)),
            false => Ok(index),
        }
    }
}

pub(super) fn find_resource<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    name: &str,
) -> Result<usize, Error> {
    let position = names.clone().position(|other| other == name);
    position.ok_or_else(|| {
        let nearest = names.min_by_key(|other| strsim::damerau_levenshtein(other, name));
        let (name, nearest) = (name.to_owned(), nearest.map(str::to_owned));
        Error::UnknownResource { name, nearest }
    })
}

impl Topology {
    #[inline]
    pub(super) fn out_range(&self, node: u32) -> Range<u32> {
        self.first_out[node as usize]..self.first_out[node as usize + 1]
    }

    #[inline]
    pub(super) fn arcs_into(&self, node: u32) -> &[u32] {
        let node = node as usize;
        &self.arcs_in[self.first_in[node] as usize..self.first_in[node + 1] as usize]
    }

    pub(super) fn new(first_out: Vec<u32>, head: Vec<u32>, end_only: FixedBitSet) -> Self {
        let outgoing = Self {
            first_out,
            head,
            ..Self::default()
        };
        outgoing.completed(end_only)
    }

    /// Derives the reverse arrays from the outgoing arcs, since not every graph type can list incoming edges.
    pub(super) fn completed(mut self, end_only: FixedBitSet) -> Self {
        let (nodes, arcs) = (self.first_out.len() - 1, self.head.len() as u32);
        // An arc's tail is the number of nodes whose arcs have ended before it. Counting takes no branch for each node.
        self.tail.clear();
        self.tail.resize(arcs as usize, 0);
        for &end in self.first_out[1..].iter().take_while(|&&end| end < arcs) {
            self.tail[end as usize] += 1;
        }
        self.tail.iter_mut().fold(0, |ended, tail| {
            *tail += ended;
            *tail
        });
        let head_of = |arc: u32| self.head[arc as usize] as usize;
        group_into(
            nodes,
            0..arcs,
            head_of,
            (&mut self.first_in, &mut self.arcs_in),
        );
        Self { end_only, ..self }
    }
}

impl<C: Weight, R: Weight> fmt::Debug for FlatNetwork<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(self.resources.iter().map(Column::name));
        f.debug_struct("FlatNetwork")
            .field("nodes", &self.node_count())
            .field("arcs", &self.arc_count())
            .field("resources", &names)
            .finish_non_exhaustive()
    }
}

/// Sorts `items` by a key below `keys`, keeping the order of equal ones. Returns where each key's items
/// start, and the sorted items.
pub fn group(
    keys: usize,
    items: impl DoubleEndedIterator<Item = u32> + Clone,
    key: impl Fn(u32) -> usize,
) -> (Vec<u32>, Vec<u32>) {
    let (mut first, mut sorted) = (Vec::new(), Vec::new());
    group_into(keys, items, key, (&mut first, &mut sorted));
    (first, sorted)
}

fn group_into(
    keys: usize,
    items: impl DoubleEndedIterator<Item = u32> + Clone,
    key: impl Fn(u32) -> usize,
    (first, sorted): (&mut Vec<u32>, &mut Vec<u32>),
) {
    first.clear();
    first.resize(keys + 1, 0);
    items.clone().for_each(|item| first[key(item)] += 1);
    for at in 1..first.len() {
        first[at] += first[at - 1];
    }
    sorted.resize(first[keys] as usize, 0);
    for item in items.rev() {
        let next = &mut first[key(item)];
        *next -= 1;
        sorted[*next as usize] = item;
    }
}
