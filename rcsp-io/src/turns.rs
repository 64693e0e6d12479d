//! The turns that a table lists.

use std::collections::HashMap;

use petgraph::graph::NodeIndex;

use crate::{Column, Number};

#[derive(Clone, Debug)]
pub(crate) struct Turns {
    /// The row of each turn.
    pub(crate) rows: HashMap<[NodeIndex; 3], u32>,
    /// By row.
    pub(crate) is_forbidden: Vec<bool>,
}

impl Turns {
    /// What a turn adds to `column`; `None` if it is forbidden.
    pub(crate) fn amount(&self, column: &Column, nodes: [NodeIndex; 3]) -> Option<Number> {
        let Some(&row) = self.rows.get(&nodes) else {
            return Some(Number::default());
        };
        let amount = column.turns.get(row as usize).copied().unwrap_or_default();
        (!self.is_forbidden[row as usize]).then_some(amount)
    }
}
