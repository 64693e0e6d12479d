//! Makes a copy of a hierarchy with some arcs changed, added or taken out.

use rustc_hash::FxHashMap;

use crate::NONE;
use crate::extension::Row;
use crate::graph::arc_table::Parts;
use crate::hierarchy::layout::{Hierarchy, Lists, list_of};
use crate::weights::encoding::{Encoded, Rows};
use crate::weights::scaling::Scaling;

/// So many old arcs share an entry of [`Numbers::first_cuts`].
const BLOCK: usize = 64;

/// An arc that is new or has other weights. New arcs are numbered on from the old ones, in their order here.
pub(super) struct Edit {
    pub(super) id: u32,
    pub(super) ends: [u32; 2],
    pub(super) parts: Parts,
    pub(super) row: Row<i64>,
}

#[derive(Default)]
pub(super) struct Edits {
    pub(super) written: Vec<Edit>,
    pub(super) closed: Vec<u32>,
}

/// A place in the old arrays where a new arc goes in, or else the old one is left out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    list: usize,
    at: u32,
    /// The new arc's ends and number, or `NONE` for each.
    new: ([u32; 2], u32),
}

impl Edits {
    /// Returns the new hierarchy, and those arcs of its core that were written.
    pub(super) fn apply(&self, old: &Hierarchy, scalings: Vec<Scaling>) -> (Hierarchy, Vec<u32>) {
        let (cuts, width) = (self.cuts(old), scalings.len());
        let (first, numbers) = (shifted_lists(old, &cuts), Numbers::new(old, &cuts));
        let (arcs, copies) = (first[first.len() - 1], first[old.core as usize]);
        let data = &old.data[..old.arc_count() * (width + 2)];
        let mut data = splice(data, width + 2, 0, &cuts, arcs + copies);
        let mut parts = splice(&old.parts, 1, [NONE; 2], &cuts, arcs);
        for [first, second] in parts.iter_mut().filter(|own| own[1] != NONE) {
            (*first, *second) = (numbers.of_old(*first), numbers.of_old(*second));
        }
        let is_large = |edit: &Edit| edit.row.iter().any(|&value| value > u32::MAX.into());
        let mut rows = match i64::in_rows(&old.rows) {
            [] if scalings.iter().all(Scaling::is_identity) => {
                let count = if self.written.iter().any(is_large) {
                    arcs
                } else {
                    0
                };
                let arcs = data.chunks_exact(width + 2).take(count as usize);
                Vec::from_iter(arcs.flat_map(|arc| &arc[2..]).map(|&value| value.into()))
            }
            rows => splice(rows, width, 0, &cuts, arcs),
        };

        let mut core_arcs = Vec::new();
        for edit in &self.written {
            let at = numbers.of(edit.id) as usize;
            let own = &mut data[at * (width + 2)..][..width + 2];
            own[..2].copy_from_slice(&edit.ends);
            for ((scaled, &value), scaling) in own[2..].iter_mut().zip(&edit.row).zip(&scalings) {
                *scaled = scaling.scaled_arc(value);
            }
            parts[at] = match edit.parts {
                [_, NONE] => edit.parts,
                both => both.map(|part| numbers.of(part)),
            };
            if !rows.is_empty() {
                rows[at * width..][..width].copy_from_slice(&edit.row);
            }
            core_arcs.extend((at < copies as usize).then_some(at as u32));
        }
        let lists = Lists {
            core: old.core,
            renumbered: old.renumbered.clone(),
            first,
            data,
            parts,
            rows: Rows::I64(rows),
            scalings,
        };
        (Hierarchy::of_lists(lists, old.split.clone()), core_arcs)
    }

    /// The cuts in their order. A new arc goes before its parallel ones, so that searches follow them in one run.
    fn cuts(&self, old: &Hierarchy) -> Vec<Cut> {
        let list = |ends| list_of(ends, old.nodes, old.core);
        let added = (self.written.iter()).filter(|edit| edit.id as usize >= old.arc_count());
        let added = added.map(|edit| {
            let mut arcs = old.arcs_beside(edit.ends);
            let end = arcs.end;
            let at = arcs.find(|&arc| old.ends(arc) == edit.ends).unwrap_or(end);
            let (list, new) = (list(edit.ends), (edit.ends, edit.id));
            Cut { list, at, new }
        });
        let closed = self.closed.iter().map(|&at| {
            let (list, new) = (list(old.ends(at)), ([NONE; 2], NONE));
            Cut { list, at, new }
        });
        let mut cuts = Vec::from_iter(added.chain(closed));
        cuts.sort_unstable();
        cuts
    }
}

impl Cut {
    fn is_new(&self) -> bool {
        self.new.1 != NONE
    }

    fn shift(&self) -> i32 {
        if self.is_new() { 1 } else { -1 }
    }
}

/// Where each list starts after the `cuts`.
fn shifted_lists(old: &Hierarchy, cuts: &[Cut]) -> Vec<u32> {
    let (mut first, mut shift) = (Vec::with_capacity(old.first.len()), 0);
    let mut copy_to = |end: usize, shift: i32| {
        let starts = old.first[first.len()..end].iter();
        first.extend(starts.map(|start| start.wrapping_add_signed(shift)));
    };
    for cut in cuts {
        copy_to(cut.list + 1, shift);
        shift += cut.shift();
    }
    copy_to(old.first.len(), shift);
    first
}

/// The arcs' numbers after the cuts. An array of them all would take longer to fill than they take to work out.
struct Numbers {
    /// The first old arc that each cut moves, and by how much all cuts before that one move an arc.
    shifts: Vec<(u32, i32)>,
    /// For each block of old arcs, the first cut that does not move all of them.
    first_cuts: Vec<u32>,
    /// The new arcs' numbers before the cuts and after them.
    added: FxHashMap<u32, u32>,
}

impl Numbers {
    fn new(old: &Hierarchy, cuts: &[Cut]) -> Self {
        let (mut shifts, mut added, mut shift) = (Vec::new(), FxHashMap::default(), 0);
        for cut in cuts {
            shifts.push((cut.at, shift));
            added.extend(
                cut.is_new()
                    .then(|| (cut.new.1, cut.at.wrapping_add_signed(shift))),
            );
            shift += cut.shift();
        }
        shifts.push((NONE, shift));
        let blocks = (0..old.arc_count() as u32).step_by(BLOCK);
        let first_cut = |arc| cuts.partition_point(|cut| cut.at <= arc) as u32;
        let first_cuts = blocks.map(first_cut).collect();
        Self {
            shifts,
            first_cuts,
            added,
        }
    }

    #[inline]
    fn of_old(&self, arc: u32) -> u32 {
        let mut cut = self.first_cuts[arc as usize / BLOCK] as usize;
        while self.shifts[cut].0 <= arc {
            cut += 1;
        }
        arc.wrapping_add_signed(self.shifts[cut].1)
    }

    fn of(&self, arc: u32) -> u32 {
        self.added
            .get(&arc)
            .copied()
            .unwrap_or_else(|| self.of_old(arc))
    }
}

/// A copy of `old`, whose arcs have `width` entries each, with blanks for the new arcs and room for so many `arcs`.
fn splice<T: Copy>(old: &[T], width: usize, blank: T, cuts: &[Cut], arcs: u32) -> Vec<T> {
    let (mut new, mut from) = (Vec::with_capacity(arcs as usize * width), 0);
    for cut in cuts {
        new.extend_from_slice(&old[from * width..cut.at as usize * width]);
        from = cut.at as usize + usize::from(!cut.is_new());
        new.extend(std::iter::repeat_n(blank, width).filter(|_| cut.is_new()));
    }
    new.extend_from_slice(&old[from * width..]);
    new
}
