//! What the general search returns, without its weight types.

use rcsp_core::Counters;
use rcsp_core::search::Outcomes;
use rcsp_kernel::proof::Flow;
use rcsp_kernel::weights::encoding::I256;

/// Paths are in the network's arcs.
pub(super) struct Found {
    pub(super) flow: Flow,
    /// The cheapest paths, in order, if those were wanted.
    pub(super) cheapest: Vec<Vec<u32>>,
    /// For the other kinds of answer.
    pub(super) others: Outcomes,
    pub(super) unbounded: bool,
    pub(super) bound: Option<I256>,
    pub(super) counters: Counters,
}

impl Found {
    pub(super) fn nothing(flow: Flow) -> Self {
        Self {
            flow,
            cheapest: Vec::new(),
            others: Outcomes::new(),
            unbounded: false,
            bound: None,
            counters: Counters::default(),
        }
    }
}
