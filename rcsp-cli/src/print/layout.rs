//! What all answers of a run have in common.

use std::time::Duration;

use petgraph::graph::NodeIndex;
use rcsp_frontend::Goal;
use rcsp_io::{Column, Selection};

use super::names::NodeNames;
use super::style::Style;

pub(crate) struct Layout<'a> {
    pub(super) style: Style,
    pub(super) selection: &'a Selection<'a>,
    pub(super) solver: &'static str,
    pub(super) lists_paths: bool,
    pub(super) has_ids: bool,
    pub(super) nodes: NodeNames<'a>,
    /// The cost's column, and those of a path's totals, as the style spells them.
    pub(super) cost_name: String,
    pub(super) total_names: Vec<String>,
    /// Which of the totals is the cost's, as one is if the cost is limited too.
    pub(super) cost_total: Option<usize>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(
        style: Style,
        selection: &'a Selection<'a>,
        solver: &'static str,
        goal: &Goal,
        has_ids: bool,
    ) -> Self {
        let spell = |name| style.spell(name).into_owned();
        let column = |name| selection.dataset().column(name).ok().map(Column::name);
        Self {
            style,
            selection,
            solver,
            lists_paths: goal.is_list(),
            has_ids,
            nodes: NodeNames::new(selection.dataset(), style),
            cost_name: spell(selection.cost()),
            total_names: selection.reported().map(spell).collect(),
            cost_total: selection
                .reported()
                .position(|name| column(name) == column(selection.cost())),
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
