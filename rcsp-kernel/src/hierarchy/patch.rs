//! A hierarchy with some arcs changed, added or taken out, which shares all the rest with the old one.
//!
//! Each list that holds such an arc is written anew, under numbers after all the old ones. An arc's first number stays
//! its *name*, by which shortcuts know it: its ends and its parts never change, so they can still be read there.

use std::collections::BTreeMap;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::layout::{Hierarchy, Layout, list_of};
use super::node_rules::NodeRules;
use crate::NONE;
use crate::extension::Row;
use crate::graph::arc_table::Parts;
use crate::graph::direction::Direction::{self, Forward};
use crate::weights::encoding::Rows;
use crate::weights::scaling::Scaling;

/// The whole is laid out again once a patch has this many arcs, and one more for every so many of the layout's.
const LARGEST_PATCH: (usize, usize) = (100, 2);

/// The arcs that repairs have written, in arrays like those of a [`Layout`].
#[derive(Clone, Default)]
pub(super) struct Patch {
    /// The number of its first arc.
    pub(super) first: u32,
    pub(super) data: Vec<u32>,
    pub(super) parts: Vec<Parts>,
    pub(super) rows: Rows,
    names: Vec<u32>,
    /// The lists that are here, by [`key`]. The bits spare most nodes the hashing.
    has_list: FixedBitSet,
    pub(super) lists: FxHashMap<usize, Range<u32>>,
}

fn key(node: u32, direction: Direction) -> usize {
    2 * node as usize + direction as usize
}

/// An arc that is new or has other weights. New arcs are named from the old [bound](Hierarchy::arc_bound) on, in order.
pub(crate) struct Edit {
    pub(crate) name: u32,
    pub(crate) ends: [u32; 2],
    pub(crate) parts: Parts,
    pub(crate) row: Row<i64>,
}

impl Edit {
    pub(crate) fn scaled(&self, scalings: &[Scaling]) -> impl Iterator<Item = u32> {
        let values = self.row.iter().zip(scalings);
        values.map(|(&value, scaling)| scaling.scaled_arc(value))
    }
}

#[derive(Default)]
pub(crate) struct Edits {
    pub(crate) written: Vec<Edit>,
    /// Old arcs, by their numbers.
    pub(crate) closed: Vec<u32>,
}

impl Patch {
    /// An empty patch for a layout of so many `arcs`, copies included.
    pub(super) fn after(arcs: usize) -> Self {
        Self {
            first: arcs as u32,
            ..Self::default()
        }
    }

    /// The number that its next arc will have.
    pub(super) fn end(&self) -> u32 {
        self.first + self.parts.len() as u32
    }

    #[inline(always)]
    pub(super) fn list(&self, node: u32, direction: Direction) -> Option<Range<u32>> {
        let key = key(node, direction);
        (self.has_list.contains(key)).then(|| self.look_up(key))
    }

    #[cold]
    fn look_up(&self, key: usize) -> Range<u32> {
        self.lists[&key].clone()
    }

    fn push(&mut self, arc: &Edit, scaled: impl Iterator<Item = u32>) {
        self.data.extend(arc.ends.into_iter().chain(scaled));
        self.parts.push(arc.parts);
        self.names.push(arc.name);
        if let Rows::I64(rows) = &mut self.rows {
            rows.extend_from_slice(&arc.row);
        }
    }

    fn keep(&mut self, old: &Hierarchy, arc: u32) {
        let kept = Edit {
            name: old.name(arc),
            ends: old.ends(arc),
            parts: old.parts(arc),
            row: old.row(arc),
        };
        self.push(&kept, old.arc(arc).scaled.iter().copied());
    }
}

impl Hierarchy {
    /// The name of an arc that is no copy.
    pub(crate) fn name(&self, arc: u32) -> u32 {
        let patched = arc.checked_sub(self.patch.first);
        patched.map_or(arc, |at| self.patch.names[at as usize])
    }

    /// This hierarchy after the `edits`, without its nodes' rules. Its weights must be in 64 bits.
    pub(crate) fn edited(&self, edits: &Edits, scalings: Vec<Scaling>) -> Self {
        let mut patch = self.patch.clone();
        patch.has_list.grow(2 * self.nodes as usize);
        let written = edits
            .written
            .iter()
            .map(|own| (own.name, own.ends, Some(own)));
        let closed = edits.closed.iter();
        let closed = closed.map(|&arc| (self.name(arc), self.ends(arc), None));
        let (mut by_name, mut lists) = (FxHashMap::default(), BTreeMap::new());
        for (name, ends, edit) in written.chain(closed) {
            let new = edit.filter(|_| name >= self.arc_bound());
            if let Some(new) = new {
                patch.push(new, new.scaled(&scalings));
            }
            by_name.insert(name, edit);
            let copies = self.is_in_core(ends).then_some((ends[0], Forward));
            for (node, side) in copies.into_iter().chain([list_of(ends, self.core)]) {
                let list = lists.entry(key(node, side));
                let (_, added) = list.or_insert((self.arcs(node, side), Vec::new()));
                added.extend(new.map(|_| (ends, name, NONE)));
            }
        }
        for (key, (old, mut arcs)) in lists {
            let old = old.map(|arc| self.original(arc));
            arcs.extend(old.map(|arc| (self.ends(arc), self.name(arc), arc)));
            // Searches follow parallel arcs in one run.
            arcs.sort_unstable();
            let start = patch.end();
            for (_, name, arc) in arcs {
                match by_name.get(&name) {
                    Some(Some(edit)) => patch.push(edit, edit.scaled(&scalings)),
                    Some(None) => {}
                    None => patch.keep(self, arc),
                }
            }
            patch.has_list.insert(key);
            patch.lists.insert(key, start..patch.end());
        }
        let is_large = patch.parts.len() > LARGEST_PATCH.0 + self.arc_count() / LARGEST_PATCH.1;
        let edited = Self {
            split: self.split.clone(),
            layout: self.layout.clone(),
            patch,
            typical: self.typical.clone(),
            scalings,
            node_rules: NodeRules::default(),
            ..*self
        };
        if is_large { edited.laid_out() } else { edited }
    }

    /// The same arcs in a layout of their own, with no patch and no rules. The weights must be in 64 bits.
    pub(super) fn laid_out(&self) -> Self {
        let mut layout = Layout {
            renumbered: self.layout.renumbered.clone(),
            first: vec![0],
            ..Layout::default()
        };
        let (mut numbers, mut rows) = (vec![NONE; self.arc_bound() as usize], Vec::new());
        for list in self.lists() {
            for arc in list {
                numbers[self.name(arc) as usize] = layout.parts.len() as u32;
                layout.data.extend(self.ends(arc));
                layout.data.extend(self.arc(arc).scaled);
                layout.parts.push(self.parts(arc));
                rows.extend(self.row(arc));
            }
            layout.first.push(layout.parts.len() as u32);
        }
        for parts in layout.parts.iter_mut().filter(|parts| parts[1] != NONE) {
            *parts = parts.map(|part| numbers[part as usize]);
        }
        layout.rows = Rows::I64(rows);
        let (scalings, split) = (self.scalings.clone(), self.split.clone());
        Self::of_layout(layout, self.core, scalings, split)
    }
}
