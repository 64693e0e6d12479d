//! Which type of number holds a selection's totals.

use super::Selection;
use crate::{Column, Dataset, Precision};

impl Dataset {
    /// How many numbers a path's total may have, among so many `edges`.
    pub(crate) fn most_terms(&self, edges: usize, has_turns: bool) -> usize {
        // With turns a path may take every arc, each with a turn and a node.
        if has_turns {
            3 * edges
        } else {
            edges.min(self.node_count())
        }
    }
}

impl Selection<'_> {
    /// The narrowest type to [`build`](Self::build) with.
    pub fn precision(&self) -> Precision {
        self.widest()
            .map_or(Precision::I64, |(precision, _)| precision)
    }

    /// The precision that the most demanding column needs, and that column's name.
    pub(crate) fn widest(&self) -> Option<(Precision, &str)> {
        let terms = self.most_terms();
        self.summed()
            .map(|chosen| (chosen.column.precision(terms), chosen.name.as_str()))
            .max()
    }

    pub(crate) fn most_terms(&self) -> usize {
        (self.dataset).most_terms(self.edges.len(), self.turns.is_some())
    }
}

/// Whether floats hold every total of a selection's resources as exactly as the columns do.
pub fn resources_fit_floats(selection: &Selection<'_>) -> bool {
    let fits =
        |column: &Column| column.exact_in_floats_below(selection.most_terms()) == f64::INFINITY;
    let mut columns = selection.resources.iter().map(|chosen| chosen.column);
    columns.all(|column| selection.cost.is(column) || !column.is_exact() || fits(column))
}
