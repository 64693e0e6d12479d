//! What the general search has found and proved so far.

use std::ops::ControlFlow::{Break, Continue};

use rcsp_core::Stop;
use rcsp_kernel::proof::{Conclusion, Flow, Proof, proved};
use rcsp_kernel::rules::custom::{Resource, States};
use rcsp_kernel::weights::encoding::Encoded;

use super::rivals::Rivals;
use super::setup::Setup;
use super::task::Task;
use crate::answers::answer::Answer;
use crate::elementary::ng_memory::NgMemory;

/// Each pass is given this knowledge, adds to it, and hands it on to the next.
pub(crate) struct Knowledge<'a, N> {
    pub(crate) answer: Answer<N>,
    pub(crate) memory: NgMemory,
    /// The custom resource's state for each label of the current pass.
    pub(crate) states: Option<Box<dyn States + 'a>>,
    pub(crate) rivals: Rivals<'a, N>,
    /// No feasible path costs less, unless it is an incumbent.
    pub(crate) lower_bound: N,
    /// A walk has reached the target by a cycle that lowers the cost for ever.
    pub(super) unbounded: bool,
}

impl<'a, N: Encoded> Knowledge<'a, N> {
    pub(super) fn new(setup: &Setup<'_, N>, task: &Task<'a>, answer: Answer<N>) -> Self {
        let implied = setup.lower_limit.as_ref();
        Self {
            answer,
            memory: NgMemory::new(setup.graph.nodes, task.neighbourhoods),
            states: task.resource.map(Resource::states),
            rivals: Rivals::default(),
            lower_bound: implied.map_or(-N::MAX, |bound| bound.at_start),
            unbounded: false,
        }
    }

    /// Concludes a search for the cheapest paths, if it has what it needs.
    pub(crate) fn conclude(&mut self) -> Flow {
        match self.answer.cheapest().filter(|_| !self.unbounded) {
            Some(cheapest) if cheapest.any_will_do && !cheapest.incumbents.is_empty() => {
                Break(Conclusion::Stopped(Stop::Finished))
            }
            Some(cheapest) if self.lower_bound >= cheapest.cutoff() => proved(Proof::BoundsMeet),
            _ => match self.rivals.proof.take() {
                Some(exhausted) => proved(Proof::Exhausted(exhausted)),
                None => Continue(()),
            },
        }
    }
}
