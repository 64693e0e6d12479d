//! Any node's distance to a target in one resource, from a hierarchy of that resource alone.
//!
//! A tree from the target climbs to the core and crosses it. The way from any other node climbs until it meets that
//! tree, and is worked out when first wanted, as in Strasser and Zeitz's CH-Potentials.

use rcsp_core::internal::group;
use rcsp_core::search::{Column, FlatNetwork};
use rcsp_core::{Stop, Weight};

use super::a_star::FAR;
use super::stepping::{SteppingGraph, SteppingTree};
use crate::graph::arc_table::ArcTable;
use crate::graph::direction::Direction::{self, Backward, Forward};
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::order::contract;
use crate::meter::Meter;
use crate::transform::end_only::NodeSplit;
use crate::weights::encoding::{Arithmetic, Rows};

/// All arcs together are at most 2 to this power long, so that every distance is exact in a float.
const TOTAL_BITS: i32 = 51;
/// With more than one in so many nodes in the core, and more than that many in all, crossing it would take too long.
const SMALL_CORE: u32 = 16;

/// Nodes keep the network's numbers here, so that neighbours stay near each other in memory.
pub struct ColumnHierarchy {
    split: NodeSplit,
    /// The arcs up from each contracted node, and those down to each node.
    lists: [Lists; 2],
    /// Lengths are whole multiples of this power of two, rounded down.
    unit: f64,
    /// How much a path's amounts can add up to beyond its length.
    lost: f64,
}

struct Lists {
    first: Vec<u32>,
    /// Each arc's other end and length.
    arcs: Vec<(u32, u64)>,
}

impl Lists {
    #[inline(always)]
    fn of(&self, node: u32) -> &[(u32, u64)] {
        &self.arcs[self.first[node as usize] as usize..self.first[node as usize + 1] as usize]
    }
}

impl SteppingGraph for Lists {
    #[inline(always)]
    fn for_each_step(&self, node: u32, distance: u64, mut visit: impl FnMut(u32, u32, u64)) {
        self.of(node)
            .iter()
            .for_each(|&(other, length)| visit(node, other, distance + length));
    }

    #[inline(always)]
    fn load(&self, node: u32) -> usize {
        self.of(node).len()
    }
}

impl ColumnHierarchy {
    /// Contracts the `network` for `amounts`, none of them negative or at a node. `None` where that does not pay.
    pub fn new<C: Weight, R: Weight>(
        network: &FlatNetwork<C, R>,
        amounts: &Column<R>,
    ) -> Option<Self> {
        let total: f64 = network.arcs().map(|arc| amounts.arc(arc).approx()).sum();
        let is_exact = R::EPSILON == 0.0 && total < 2f64.powi(TOTAL_BITS);
        let exponent = total.log2().ceil().max(-900.0) as i32;
        let unit = if is_exact {
            1.0
        } else {
            2f64.powi(exponent.saturating_sub(TOTAL_BITS))
        };
        let mut table = ArcTable::new(network, &[]);
        let length = |&[arc, _]: &[u32; 2]| (amounts.arc(arc).approx() / unit) as i64;
        table.rows = Rows::I64(table.shape.parts.iter().map(length).collect());
        table.shape.arithmetic = vec![Arithmetic::Integer];
        let lost = if is_exact {
            0.0
        } else {
            unit * f64::from(network.node_count())
        };
        total
            .is_finite()
            .then(|| Self::of_table(table, unit, lost))?
    }

    fn of_table(mut table: ArcTable, unit: f64, lost: f64) -> Option<Self> {
        let (split, scalings) = (table.shape.split.clone(), table.scalings(&[]));
        let order = contract(&mut table, true, None);
        let hierarchy = Hierarchy::new(table, scalings, &order);
        let nodes = 0..hierarchy.nodes;
        let (_, originals) = group(nodes.len(), nodes.clone(), |node| {
            hierarchy.start_of(node) as usize
        });
        let lists = |direction: Direction| {
            let (mut first, mut arcs) = (vec![0], Vec::new());
            for node in nodes.clone().map(|node| hierarchy.start_of(node)) {
                let own = hierarchy
                    .arcs(node, direction)
                    .filter(|_| direction == Backward || node >= hierarchy.core);
                let other = |arc| originals[hierarchy.arc(arc).far_end(direction) as usize];
                arcs.extend(own.map(|arc| (other(arc), hierarchy.row(arc)[0] as u64)));
                first.push(arcs.len() as u32);
            }
            Lists { first, arcs }
        };
        (hierarchy.core <= SMALL_CORE.max(hierarchy.nodes / SMALL_CORE)).then(|| Self {
            split,
            lists: [Forward, Backward].map(lists),
            unit,
            lost,
        })
    }
}

/// One thread's memory for distances.
#[derive(Default)]
pub struct ColumnScratch {
    tree: SteppingTree,
    /// One more than each distance that has been worked out, and the nodes of those.
    known: Vec<u64>,
    nodes: Vec<u32>,
}

/// The distances to one target.
pub struct ColumnDistances<'a> {
    hierarchy: &'a ColumnHierarchy,
    scratch: &'a mut ColumnScratch,
    target: u32,
}

impl<'a> ColumnDistances<'a> {
    /// No distance above `most` matters.
    pub fn new(
        hierarchy: &'a ColumnHierarchy,
        (target, most): (u32, f64),
        scratch: &'a mut ColumnScratch,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let nodes = hierarchy.split.nodes;
        scratch
            .nodes
            .drain(..)
            .for_each(|node| scratch.known[node as usize] = 0);
        scratch.known.resize(nodes as usize, 0);
        scratch
            .tree
            .start(nodes, [(hierarchy.split.entry(target), 0)]);
        let ends = (None, (most / hierarchy.unit) as u64);
        scratch.tree.grow(
            &hierarchy.lists[Backward as usize],
            ends,
            |_, _| true,
            meter,
        )?;
        Ok(Self {
            hierarchy,
            scratch,
            target,
        })
    }

    /// The exact sum of the least amounts from `node` to the target lies between these, or else both it and they are
    /// above the most that matters.
    #[inline]
    pub fn bounds(&mut self, node: u32) -> [f64; 2] {
        let least = match if node == self.target {
            0
        } else {
            self.distance(node)
        } {
            FAR.. => f64::INFINITY,
            distance => distance as i64 as f64 * self.hierarchy.unit,
        };
        [least, least + self.hierarchy.lost]
    }

    #[inline]
    fn distance(&mut self, node: u32) -> u64 {
        self.scratch.known[node as usize]
            .checked_sub(1)
            .unwrap_or_else(|| self.climb(node))
    }

    /// Contraction has at most a few hundred rounds, and a climb as many steps.
    fn climb(&mut self, node: u32) -> u64 {
        let (hierarchy, mut least) = (self.hierarchy, self.scratch.tree.distance(node).min(FAR));
        for &(head, length) in hierarchy.lists[Forward as usize].of(node) {
            least = least.min(length + self.distance(head));
        }
        self.scratch.known[node as usize] = least + 1;
        self.scratch.nodes.push(node);
        least
    }
}
