//! Contracts the nodes that a change concerns once more, in their old order.
//!
//! Those are the ends of the changed arcs, the nodes with a way in doubt, and all above them. The arcs at any other
//! node are as they were, and so are its shortcuts and its witnesses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubt::Doubt;
use crate::NONE;
use crate::extension::Row;
use crate::graph::arc_table::{Parts, Shape};
use crate::graph::direction::Direction::{Backward, Forward};
use crate::hierarchy::contraction::{Contraction, Neighbour, Shortcuts};
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::patch::{Edit, Edits};
use crate::hierarchy::short_witnesses::discard_needless;
use crate::weights::encoding::no_worse;
use crate::weights::scaling::Scaling;

/// Marks those of the ways through a node as needless for which it finds a witness. They have no short one.
pub type Witnesses = dyn FnMut(&Contraction<'_, i64>, u32, &mut Shortcuts<i64>);

/// The repair gives up once it has looked at this many ways through nodes, and so many more for each arc of the
/// hierarchy. It would by then have been about as fast to build a new one.
const MOST_WAYS: (usize, usize) = (10_000, 4);

/// One of the network's arcs as it is now.
pub(super) struct Change {
    pub(super) arc: u32,
    /// Its ends in the hierarchy, and its place there if it has one.
    pub(super) ends: [u32; 2],
    pub(super) old: Option<u32>,
    /// Its weights; `None` if it is closed.
    pub(super) row: Option<Row<i64>>,
}

/// The edits that make `old` exact again. `None` if finding them takes too long.
pub(super) fn replay(
    old: &Hierarchy,
    changes: &[Change],
    doubt: &Doubt,
    witnesses: &mut Witnesses,
) -> Option<Edits> {
    let seeds = changes.iter().flat_map(|change| change.ends);
    let (nodes, positions) = with_all_above(old, seeds.chain(doubt.nodes.iter().copied()));
    let arithmetic = old.scalings.iter().map(Scaling::arithmetic).collect();
    let has_window = |&node: &u32| old.node_rules.position(node).is_some();
    let mut shape = Shape::without_arcs(nodes.iter().map(has_window).collect(), arithmetic);
    let rows = &mut Vec::new();
    let mut replay = Replay {
        old,
        nodes: &nodes,
        positions: &positions,
        graph: Contraction::new(&mut shape, rows),
        arcs: Vec::new(),
        in_graph: FxHashMap::default(),
        next_name: old.arc_bound(),
        edits: Edits::default(),
    };
    let waiting = replay.add_first_arcs(changes);
    let mut ways_left = MOST_WAYS.0 + MOST_WAYS.1 * old.arc_count();
    let mut shortcuts = Shortcuts::default();
    for at in (nodes.partition_point(|&node| node < old.core)..nodes.len()).rev() {
        ways_left = ways_left.checked_sub(replay.graph.ways(at as u32))?;
        waiting[at].iter().for_each(|&arc| replay.add_up(arc));
        replay.list_open_ways(at as u32, doubt, &mut shortcuts);
        discard_needless(&replay.graph, at as u32, &mut shortcuts);
        if !shortcuts.candidates.is_empty() {
            witnesses(&replay.graph, at as u32, &mut shortcuts);
        }
        replay.graph.take_out(at as u32);
        for way in shortcuts.needed() {
            let ends = [way.tail, way.head].map(|end| nodes[end as usize]);
            let parts = way.parts.map(|part| replay.arcs[part as usize].name);
            replay.write(None, ends, parts, shortcuts.row(way));
        }
    }
    Some(replay.edits)
}

/// The `seeds` and all nodes that can be reached by climbing from them along or against arcs, from the highest to the
/// lowest. Also returns the position of each node among them, or `NONE`.
fn with_all_above(old: &Hierarchy, seeds: impl Iterator<Item = u32>) -> (Vec<u32>, Vec<u32>) {
    let mut positions = vec![NONE; old.nodes as usize];
    seeds.for_each(|node| positions[node as usize] = 0);
    for node in (old.core..old.nodes).rev() {
        if positions[node as usize] != NONE {
            let arcs = old.arcs(node, Forward).chain(old.arcs(node, Backward));
            (arcs.flat_map(|arc| old.ends(arc))).for_each(|end| positions[end as usize] = 0);
        }
    }
    let nodes = Vec::from_iter((0..old.nodes).filter(|&node| positions[node as usize] != NONE));
    (nodes.iter().zip(0..)).for_each(|(&node, at)| positions[node as usize] = at);
    (nodes, positions)
}

/// What is known of an arc of the graph that is being contracted.
struct Known {
    /// Its name in the hierarchy, as in [`Edit`].
    name: u32,
    scaled_cost: u32,
    /// Whether it is new, or better than it was in some weight.
    has_fallen: bool,
}

struct Replay<'a, 'g> {
    old: &'a Hierarchy,
    /// The hierarchy's number for each node of the graph, and the reverse.
    nodes: &'a [u32],
    positions: &'a [u32],
    graph: Contraction<'g, i64>,
    arcs: Vec<Known>,
    /// The graph's numbers for the arcs outside the core, which may be parts of shortcuts, by name.
    in_graph: FxHashMap<u32, u32>,
    next_name: u32,
    edits: Edits,
}

impl Replay<'_, '_> {
    /// Adds the arcs between the graph's nodes, but for the shortcuts through one of them. Returns those by that node.
    fn add_first_arcs(&mut self, changes: &[Change]) -> Vec<Vec<u32>> {
        let (old, mut changed) = (self.old, FxHashSet::default());
        for change in changes {
            changed.extend(change.old);
            match &change.row {
                Some(row) => self.write(change.old, change.ends, [change.arc, NONE], row),
                None => self.edits.closed.extend(change.old),
            }
        }
        let mut waiting = vec![Vec::new(); self.nodes.len()];
        for &node in self.nodes {
            let up = old.arcs(node, Forward).filter(|_| node >= old.core);
            for arc in old.arcs(node, Backward).chain(up) {
                let (ends, parts) = (old.ends(arc), old.parts(arc));
                let inner = match parts {
                    _ if self.positions[ends[0] as usize] == NONE => continue,
                    [_, NONE] if changed.contains(&arc) => continue,
                    [_, NONE] => NONE,
                    [first, _] => self.positions[old.arc(first).head as usize],
                };
                match waiting.get_mut(inner as usize) {
                    Some(shortcuts) => shortcuts.push(arc),
                    None => self.keep(arc),
                }
            }
        }
        waiting
    }

    /// Adds an old `shortcut` with the weights that its parts have now, unless one of them is closed.
    fn add_up(&mut self, shortcut: u32) {
        let parts = self.old.parts(shortcut);
        match parts.map(|part| self.in_graph.get(&part).copied()) {
            [Some(first), Some(second)] => {
                let row = Row::from_iter(self.graph.sum(first, second));
                if row == self.old.row(shortcut) {
                    self.keep(shortcut);
                } else {
                    self.write(Some(shortcut), self.old.ends(shortcut), parts, &row);
                }
            }
            _ => self.edits.closed.push(shortcut),
        }
    }

    /// Lists the ways through `node` that may have lost their witness. Any other way is no better than it was, and its
    /// witness no worse.
    fn list_open_ways(&self, node: u32, doubt: &Doubt, shortcuts: &mut Shortcuts<i64>) {
        let is_open = |first: &Neighbour, second: &Neighbour| {
            let ends = [first, second].map(|end| self.nodes[end.node as usize]);
            let [first, second] = [first, second].map(|own| &self.arcs[own.arc as usize]);
            let cost = u64::from(first.scaled_cost) + u64::from(second.scaled_cost);
            first.has_fallen || second.has_fallen || doubt.covers(ends, cost)
        };
        self.graph.simulate_some(node, is_open, shortcuts);
    }

    /// Adds an old arc as it was.
    fn keep(&mut self, arc: u32) {
        let old = self.old;
        self.add(old.name(arc), old.ends(arc), &old.row(arc), false);
    }

    /// Adds an arc that takes the place of an `old` one, or is new.
    fn write(&mut self, old: Option<u32>, ends: [u32; 2], parts: Parts, row: &[i64]) {
        let name = old.map_or(self.next_name, |arc| self.old.name(arc));
        self.next_name += u32::from(old.is_none());
        let has_fallen = old.is_none_or(|arc| !no_worse(&self.old.row(arc), row));
        self.add(name, ends, row, has_fallen);
        let row = row.into();
        (self.edits.written).push(Edit {
            name,
            ends,
            parts,
            row,
        });
    }

    fn add(&mut self, name: u32, ends: [u32; 2], row: &[i64], has_fallen: bool) {
        if !self.old.is_in_core(ends) {
            self.in_graph.insert(name, self.arcs.len() as u32);
        }
        let ends = ends.map(|end| self.positions[end as usize]);
        self.graph.add(ends, [name, NONE], row);
        let scaled_cost = self.old.scalings[0].scaled_arc(row[0]);
        self.arcs.push(Known {
            name,
            scaled_cost,
            has_fallen,
        });
    }
}
