//! The three kinds of answer behind one type.

use rcsp_core::Stop;
use rcsp_core::internal::AnswerSize;
use rcsp_core::search::{Outcomes, Prefix};
use rcsp_kernel::NONE;
use rcsp_kernel::weights::encoding::{Encoded, I256};

use super::all_targets::AllTargets;
use super::front::Front;
use super::k_cheapest::KCheapest;
use crate::auxiliary::bounds::ColumnBounds;
use crate::auxiliary::graph::Graph;
use crate::labels::Labels;

/// A [`Goal`](rcsp_core::search::Goal) without its weight type.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum AnswerKind {
    /// The `k` cheapest paths that cost less than `below`.
    Cheapest {
        k: usize,
        below: I256,
        /// Any of them will do, as soon as there are some.
        any_will_do: bool,
    },
    Front,
    AllTargets,
}

/// The k cheapest are kept as paths, from pass to pass. The others are labels of the last pass.
pub(crate) enum Answer<N> {
    Cheapest(KCheapest<N>),
    Front(Front<N>),
    AllTargets(AllTargets),
}

impl<N: Encoded> Answer<N> {
    /// Begins an empty answer. Of the cheapest paths, only those below `cutoff` count.
    pub(crate) fn new(
        wanted: AnswerKind,
        cutoff: I256,
        graph: &Graph<N>,
        bounds: &mut ColumnBounds<'_, '_, N>,
    ) -> Result<Self, Stop> {
        Ok(match wanted {
            AnswerKind::Cheapest {
                k,
                below,
                any_will_do,
            } => {
                let below = N::from_i256(below.min(cutoff));
                Self::Cheapest(KCheapest::new(k, below, any_will_do))
            }
            AnswerKind::Front => Self::Front(Front::new(graph, bounds)?),
            AnswerKind::AllTargets => Self::AllTargets(AllTargets::new(graph.nodes)),
        })
    }

    pub(crate) fn cheapest(&mut self) -> Option<&mut KCheapest<N>> {
        match self {
            Self::Cheapest(cheapest) => Some(cheapest),
            _ => None,
        }
    }

    /// The number of cheapest paths of which a pass must be sure.
    pub(crate) fn sought(&self) -> usize {
        match self {
            Self::Cheapest(cheapest) => cheapest.sought(),
            _ => 1,
        }
    }

    /// Whether the cheapest paths are wanted, and none has been found.
    pub(crate) fn lacks_first_path(&self) -> bool {
        matches!(self, Self::Cheapest(cheapest) if cheapest.incumbents.is_empty())
    }

    /// Only a path that costs less than this can matter.
    pub(crate) fn cutoff(&self) -> N {
        match self {
            Self::Cheapest(cheapest) => cheapest.cutoff(),
            _ => N::MAX,
        }
    }

    /// Begins a pass.
    pub(crate) fn restart(&mut self) {
        match self {
            Self::Cheapest(_) => {}
            Self::Front(front) => front.restart(),
            Self::AllTargets(all) => all.restart(),
        }
    }

    /// Takes a settled label of `arcs` arcs that may end where it is.
    pub(crate) fn offer(&mut self, labels: &Labels<N>, label: u32, arcs: usize) {
        match self {
            Self::Cheapest(_) => {}
            Self::Front(front) => front.offer(label, labels.row(label), arcs),
            Self::AllTargets(all) => all.offer(labels, label),
        }
    }

    /// The labels that make up the last pass's answer.
    pub(crate) fn ends(&mut self, labels: &Labels<N>) -> Vec<u32> {
        match self {
            Self::Cheapest(_) => Vec::new(),
            Self::Front(front) => front.ends(labels),
            Self::AllTargets(all) => all.ends(),
        }
    }

    /// The size that the answer will have once it is built. Paths to all targets stay a tree, and count for nothing.
    pub(crate) fn size(&self) -> AnswerSize {
        match self {
            Self::Cheapest(cheapest) => cheapest.size,
            Self::Front(front) => front.size,
            Self::AllTargets(_) => AnswerSize::default(),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Cheapest(cheapest) => cheapest.bytes,
            _ => 0,
        }
    }
}

/// Writes out the paths of `ends` in the network's arcs, sharing their prefixes as the labels do.
pub(crate) fn outcomes<N: Encoded>(graph: &Graph<N>, labels: &Labels<N>, ends: &[u32]) -> Outcomes {
    let mut outcomes = Outcomes::new();
    let mut prefixes: Vec<Option<Prefix>> = vec![None; labels.count() as usize];
    let mut pending = Vec::new();
    for &end in ends {
        if labels.row(end)[0] == -N::MAX {
            outcomes.add_unbounded(graph.node_origins[labels.node(end) as usize]);
            continue;
        }
        let is_new = |&label: &u32| prefixes[label as usize].is_none();
        pending.extend(labels.lineage(end).take_while(is_new));
        for label in pending.drain(..).rev() {
            let link = labels.link(label);
            prefixes[label as usize] = Some(match link.parent {
                NONE => Prefix::default(),
                parent => {
                    let before = prefixes[parent as usize].unwrap_or_default();
                    outcomes.extend(before, graph.origins[link.arc as usize])
                }
            });
        }
        outcomes.add_path(prefixes[end as usize].unwrap_or_default());
    }
    outcomes
}
