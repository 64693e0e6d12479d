//! What all answers of a run have in common.

use std::time::Duration;

use petgraph::graph::NodeIndex;
use rcsp_frontend::Goal;
use rcsp_io::{Column, Request, Selection};

use super::names::NodeNames;
use super::style::Style;

pub(crate) struct Layout<'a> {
    pub(super) style: Style,
    pub(super) selection: &'a Selection<'a>,
    pub(super) solver: &'static str,
    pub(super) lists_paths: bool,
    pub(super) has_ids: bool,
    pub(super) nodes: NodeNames<'a>,
    /// The columns of a path's totals.
    pub(super) totals: Vec<&'a str>,
    /// The cost's column and those, as the style spells them.
    pub(super) cost_name: String,
    pub(super) total_names: Vec<String>,
    /// Which of the totals is the cost's, as one is if the cost is limited too.
    pub(super) cost_total: Option<usize>,
}

impl<'a> Layout<'a> {
    /// All requests of a run limit the same columns as the `first`.
    pub(crate) fn new(
        style: Style,
        selection: &'a Selection<'a>,
        first: Option<&Request>,
        solver: &'static str,
        goal: &Goal,
        has_ids: bool,
    ) -> Self {
        let spell = |name| style.spell(name).into_owned();
        let column = |name| selection.dataset().column(name).ok().map(Column::name);
        let totals = match first {
            Some(request) => Vec::from_iter(selection.reported_for(request)),
            None => Vec::from_iter(selection.reported()),
        };
        Self {
            style,
            selection,
            solver,
            lists_paths: goal.is_list(),
            has_ids,
            nodes: NodeNames::new(selection.dataset(), style),
            cost_name: spell(selection.cost()),
            total_names: totals.iter().copied().map(spell).collect(),
            cost_total: totals
                .iter()
                .position(|name| column(name) == column(selection.cost())),
            totals,
        }
    }

    pub(super) fn node(&self, node: NodeIndex) -> String {
        self.style
            .spell(&self.selection.dataset().node_name(node))
            .into_owned()
    }
}

pub(crate) fn seconds(time: Duration) -> String {
    format!("{}.{:09}", time.as_secs(), time.subsec_nanos())
}
