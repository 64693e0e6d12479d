//! Looks for witnesses of two or three arcs, which are most of those that a road network has.
//!
//! A witness avoids the node to be contracted, joins a shortcut's two ends, and is no worse in any
//! weight. It passes no node with a window. All candidates with one tail share the *beginnings* from there, and each
//! of those is tried with the last arcs into a candidate's head.

use super::contraction::{Candidate, Contraction, Shortcuts};
use crate::NONE;
use crate::weights::encoding::{Encoded, no_worse};

/// Nodes are looked up by their numbers modulo this. Those near each other seldom collide.
const SLOTS: usize = 1024;

/// The memory for these searches.
pub(crate) struct ShortWitnesses<N> {
    /// Each beginning's last node, and the one before it in the same slot.
    beginnings: Vec<[u32; 2]>,
    rows: Vec<N>,
    newest: Box<[u32; SLOTS]>,
    /// No candidate that is still needed is above this in any column.
    most: Vec<N>,
}

impl<N> Default for ShortWitnesses<N> {
    fn default() -> Self {
        Self {
            beginnings: Vec::new(),
            rows: Vec::new(),
            newest: Box::new([NONE; SLOTS]),
            most: Vec::new(),
        }
    }
}

impl<N: Encoded> ShortWitnesses<N> {
    /// Tells whether at most `most` candidates lack a witness of up to `arcs` arcs. If so, it has marked the others.
    pub(crate) fn need_at_most(
        &mut self,
        graph: &Contraction<'_, N>,
        avoided: u32,
        shortcuts: &mut Shortcuts<N>,
        (arcs, most): (usize, usize),
    ) -> bool {
        let (candidates, row) = shortcuts.split();
        let may_pass = |node: u32| node != avoided && !graph.has_window(node);
        let mut needed = 0;
        candidates
            .chunk_by_mut(|a, b| a.tail == b.tail)
            .all(|candidates| {
                if arcs > 1 {
                    self.clear();
                    let firsts = graph.outgoing(candidates[0].tail).iter();
                    for first in firsts.filter(|first| may_pass(first.node)) {
                        self.rows.extend(graph.row(first.arc).iter().copied());
                        self.link(first.node);
                    }
                    self.mark(graph, candidates, 0, row);
                }
                if arcs > 2 && candidates.iter().any(|own| own.needed) {
                    let firsts = self.beginnings.len();
                    self.add_middles(graph, candidates, may_pass, row);
                    self.mark(graph, candidates, firsts, row);
                }
                needed += candidates.iter().filter(|own| own.needed).count();
                needed <= most
            })
    }

    fn clear(&mut self) {
        for [node, _] in self.beginnings.drain(..) {
            self.newest[node as usize % SLOTS] = NONE;
        }
        self.rows.clear();
    }

    /// Adds the beginning whose row has just been written.
    #[inline]
    fn link(&mut self, node: u32) {
        let before = std::mem::replace(
            &mut self.newest[node as usize % SLOTS],
            self.beginnings.len() as u32,
        );
        self.beginnings.push([node, before]);
    }

    /// Extends each beginning by a second arc, where a third may then make it a witness.
    fn add_middles<'r>(
        &mut self,
        graph: &Contraction<'_, N>,
        candidates: &[Candidate],
        may_pass: impl Fn(u32) -> bool,
        row: impl Fn(&Candidate) -> &'r [N],
    ) {
        let (width, mut leads_on, mut head) = (graph.arithmetic().len(), [false; SLOTS], NONE);
        self.most.clear();
        self.most.resize(width, N::ZERO);
        for candidate in candidates.iter().filter(|own| own.needed) {
            for (most, &own) in self.most.iter_mut().zip(row(candidate)) {
                *most = own.max(*most);
            }
            if std::mem::replace(&mut head, candidate.head) != candidate.head {
                graph
                    .incoming(head)
                    .iter()
                    .for_each(|last| leads_on[last.node as usize % SLOTS] = true);
            }
        }
        for first in 0..self.beginnings.len() {
            if !no_worse(&self.rows[first * width..], &self.most) {
                continue;
            }
            for middle in graph.outgoing(self.beginnings[first][0]) {
                if !leads_on[middle.node as usize % SLOTS] || !may_pass(middle.node) {
                    continue;
                }
                let start = self.rows.len();
                for (column, &weight) in graph.row(middle.arc).iter().enumerate() {
                    self.rows.push(
                        graph.arithmetic()[column].add(self.rows[first * width + column], weight),
                    );
                }
                if no_worse(&self.rows[start..], &self.most) {
                    self.link(middle.node);
                } else {
                    self.rows.truncate(start);
                }
            }
        }
    }

    /// Marks the candidates for which a beginning from the `oldest` on, with one more arc, is a witness.
    fn mark<'r>(
        &self,
        graph: &Contraction<'_, N>,
        candidates: &mut [Candidate],
        oldest: usize,
        row: impl Fn(&Candidate) -> &'r [N],
    ) {
        let (arithmetic, width) = (graph.arithmetic(), graph.arithmetic().len());
        for candidate in candidates.iter_mut().filter(|own| own.needed) {
            let most = row(candidate);
            candidate.needed = !graph.incoming(candidate.head).iter().any(|last| {
                let mut at = self.newest[last.node as usize % SLOTS] as usize;
                while let Some(&[node, before]) = self.beginnings.get(at).filter(|_| at >= oldest) {
                    let fits = |column: usize| {
                        let (start, rest) =
                            (self.rows[at * width + column], graph.row(last.arc)[column]);
                        arithmetic[column].add(start, rest) <= most[column]
                    };
                    if node == last.node && (0..width).all(fits) {
                        return true;
                    }
                    at = before as usize;
                }
                false
            });
        }
    }
}

/// Drops the candidates that have a witness of up to three arcs.
pub(crate) fn discard_needless(
    graph: &Contraction<'_, i64>,
    avoided: u32,
    shortcuts: &mut Shortcuts<i64>,
) {
    ShortWitnesses::default().need_at_most(graph, avoided, shortcuts, (3, usize::MAX));
    shortcuts.candidates.retain(|candidate| candidate.needed);
}
