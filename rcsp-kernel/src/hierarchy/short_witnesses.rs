//! Looks for witnesses of two or three arcs, which are most of those that a road network has.
//!
//! A witness avoids the node to be contracted, joins a shortcut's two ends, and is no worse in any
//! weight. It passes no node with a window.

use smallvec::SmallVec;

use super::contraction::{Candidate, Contraction, Neighbour, Shortcuts};
use crate::weights::encoding::{Encoded, no_worse};

/// Tells whether at most `most` candidates lack a witness of up to `arcs` arcs. If so, it has marked the others.
pub(super) fn needs_at_most<N: Encoded>(
    graph: &Contraction<'_, N>,
    avoided: u32,
    shortcuts: &mut Shortcuts<N>,
    arcs: usize,
    most: usize,
) -> bool {
    let mut needed = 0;
    for at in 0..shortcuts.candidates.len() {
        let candidate = shortcuts.candidates[at];
        if arcs > 1 && has_witness(graph, avoided, candidate, shortcuts.row(&candidate), arcs) {
            shortcuts.candidates[at].needed = false;
        } else if needed == most {
            return false;
        } else {
            needed += 1;
        }
    }
    true
}

/// Drops the candidates that have a witness of up to three arcs.
pub(crate) fn discard_needless(
    graph: &Contraction<'_, i64>,
    avoided: u32,
    shortcuts: &mut Shortcuts<i64>,
) {
    // Most have one of two arcs, and where nodes have many arcs that is found far sooner.
    for arcs in [2, 3] {
        needs_at_most(graph, avoided, shortcuts, arcs, usize::MAX);
        shortcuts.candidates.retain(|candidate| candidate.needed);
    }
}

fn has_witness<N: Encoded>(
    graph: &Contraction<'_, N>,
    avoided: u32,
    candidate: Candidate,
    most: &[N],
    arcs: usize,
) -> bool {
    let may_serve = |arc: &&Neighbour| {
        arc.node != avoided && !graph.has_window(arc.node) && no_worse(graph.row(arc.arc), most)
    };
    let fits = |path: &[u32]| graph.is_no_worse(path, most);
    let entering = graph.incoming(candidate.head).iter();
    let lasts: SmallVec<[&Neighbour; 16]> = entering.filter(may_serve).collect();
    // Most nodes are the tail of none of these arcs. A bit set over the low bits of the tails tells that at once.
    let mut bits = [0u64; 4];
    let bit = |node: u32| (node as usize / 64 % 4, 1 << (node % 64));
    for (word, bit) in lasts.iter().map(|last| bit(last.node)) {
        bits[word] |= bit;
    }
    let from = |node: u32| {
        let (word, bit) = bit(node);
        let is_absent = bits[word] & bit == 0;
        let candidates = if is_absent { &[] } else { &lasts[..] };
        candidates.iter().filter(move |last| last.node == node)
    };
    let mut firsts = graph.outgoing(candidate.tail).iter().filter(may_serve);
    !lasts.is_empty()
        && firsts.any(|first| {
            let by = |middle: &Neighbour| {
                from(middle.node).any(|last| fits(&[first.arc, middle.arc, last.arc]))
            };
            from(first.node).any(|last| fits(&[first.arc, last.arc]))
                || (arcs > 2 && graph.outgoing(first.node).iter().any(by))
        })
}
