//! From version 1 of the format to version 2.

use super::records::{Network, Sequel, Ways};
use crate::conventions::paired_columns;
use crate::spelling::column_key;

/// Version 1 knew one pair of columns, pgRouting's `cost` and `reverse_cost`, and read the table as an ordinary one
/// where the second was in use. `used` are the cost and the resources that the network was stored with.
pub(super) fn sequel<'a>(network: &Network, used: impl Iterator<Item = &'a String>) -> Sequel {
    let names = Vec::from_iter(network.columns.iter().map(|column| column.name.clone()));
    let used = Vec::from_iter(used.map(|name| column_key(name)));
    let is_unused = |column: usize| {
        names
            .get(column)
            .is_some_and(|name| !used.contains(&column_key(name)))
    };
    let reverse_cost =
        (network.reverse_cost).filter(|&(_, backward, _)| is_unused(backward as usize));
    let ways = reverse_cost.map(|(.., undirected)| Ways {
        leads: vec![3; network.ends.0.len()],
        pairs: (paired_columns(&names)
            .into_iter()
            .filter(|pair| is_unused(pair.backward)))
        .map(|pair| {
            (
                pair.forward as u32,
                pair.backward as u32,
                pair.negative_closes,
            )
        })
        .collect(),
        undirected,
    });
    Sequel {
        ways,
        // It does not say whether its floats were given as such.
        allows_floats: true,
    }
}
