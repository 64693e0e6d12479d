//! The searches that take turns with the labels, where those may be slow. Whichever ends first has the proof.
//!
//! So no bound ever costs much more than the search that it is meant to shorten.

use rcsp_kernel::proof::{Exact, Exhausted};
use rcsp_kernel::rules::custom::Resource;
use rcsp_kernel::weights::encoding::Encoded;

use super::depth_first::DepthFirst;
use super::setup::Setup;
use crate::answers::answer::Answer;
use crate::branch_and_cut::BranchAndCut;

/// The depth-first search gets this many steps for each node before the first pass. More would find a first path
/// more often, and delay the labels where there is none.
pub(super) const FIRST_STEPS_PER_NODE: u64 = 10;
/// A label earns the rivals this many steps, and one more for each `SCANNED_PER_STEP` labels that a dominance test must
/// scan. That gives them a little more time than the labels have.
const STEPS_PER_LABEL: u64 = 3;
const SCANNED_PER_STEP: u64 = 16;

#[derive(Default)]
pub(crate) struct Rivals<'a, N> {
    depth_first: Option<DepthFirst<'a, N>>,
    branch_and_cut: Option<BranchAndCut>,
    /// The proof that one of them has seen every path that could matter.
    pub(super) proof: Option<Exhausted<Exact>>,
}

impl<'a, N: Encoded> Rivals<'a, N> {
    /// Starts those that pay, for the `sought` cheapest paths.
    pub(super) fn new(
        setup: &Setup<'_, N>,
        resource: Option<&'a dyn Resource>,
        sought: usize,
    ) -> Self {
        let premises = &setup.premises;
        let goes_deep =
            premises.rules.rewards_long_paths && premises.cheapest && !premises.ng_routes;
        Self {
            depth_first: goes_deep.then(|| DepthFirst::new(setup, resource)),
            branch_and_cut: (sought == 1 && BranchAndCut::pays(setup)).then(BranchAndCut::default),
            proof: None,
        }
    }

    pub(super) fn go_deep(&self) -> bool {
        self.depth_first.is_some()
    }

    /// A cost that no path is below, unless it has been found.
    pub(super) fn lower_bound(&self, setup: &Setup<'_, N>) -> N {
        (self.branch_and_cut.as_ref()).map_or(-N::MAX, |search| search.lower_bound(setup.graph))
    }

    /// Gives them their turn for a label whose dominance test `scans` so many others. Tells whether there is a proof.
    #[inline]
    pub(crate) fn take_turn(
        &mut self,
        setup: &Setup<'_, N>,
        answer: &mut Answer<N>,
        scans: impl FnOnce() -> usize,
    ) -> bool {
        if self.depth_first.is_some() || self.branch_and_cut.is_some() {
            self.advance(
                setup,
                answer,
                STEPS_PER_LABEL + scans() as u64 / SCANNED_PER_STEP,
            );
        }
        self.proof.is_some()
    }

    pub(super) fn advance(&mut self, setup: &Setup<'_, N>, answer: &mut Answer<N>, steps: u64) {
        let Some(cheapest) = answer.cheapest().filter(|_| self.proof.is_none()) else {
            return;
        };
        self.proof =
            (self.depth_first.as_mut()).and_then(|search| search.advance(setup, cheapest, steps));
        // With revisits it only finds paths to beat, since a walk may be cheaper than them all.
        if !setup.premises.depth_first_proves() && self.proof.take().is_some() {
            self.depth_first = None;
        }
        if let Some(search) = self
            .branch_and_cut
            .as_mut()
            .filter(|_| self.proof.is_none())
        {
            self.proof = search.advance(setup, cheapest, steps);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.branch_and_cut.as_ref().map_or(0, BranchAndCut::bytes)
    }
}
