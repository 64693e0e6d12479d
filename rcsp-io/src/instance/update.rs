//! An instance for a dataset in which a few arcs have changed, without building its network again.

use petgraph::graph::EdgeIndex;
use rcsp_core::Edge;

use super::{Exactness, Instance};
use crate::selection::Chosen;
use crate::thresholds::Ranks;
use crate::{Column, Scalar, Selection};

/// The instance of `selection`, whose dataset differs from the `old` one's only in the `column` of the arcs at these
/// `positions`. Its network is a changed clone of the old one. `None` if the two need other columns, units or numbers.
pub fn updated_instance<'b, W: Scalar>(
    old: &Instance<'_, W>,
    selection: Selection<'b>,
    column: &str,
    positions: &[u32],
) -> Option<Instance<'b, W>> {
    let (before, edges) = (&old.selection, selection.edges);
    let is_alike = |(a, b): (&Chosen<'_>, &Chosen<'_>)| {
        a.name == b.name && a.column.arcs.unit() == b.column.arcs.unit()
    };
    if selection.precision() != W::PRECISION
        || before.resources.len() != selection.resources.len()
        || !before.summed().zip(selection.summed()).all(is_alike)
    {
        return None;
    }
    let changed = Vec::from_iter(positions.iter().flat_map(|&position| edges.at(position)));
    let with_ends = |edge| Edge::new(edge, edges.ends(edge));
    let mut network = old.network.clone();
    for &edge in &changed {
        let (was_closed, is_closed) = (before.is_closed(edge), selection.is_closed(edge));
        // Writing a value copies its column, even if it is the same.
        let new_value = |old: &Column, new: &Column| {
            let value: W = selection.on_arc(new, edge, is_closed);
            (value != before.on_arc(old, edge, was_closed)).then_some(value)
        };
        if let Some(cost) = new_value(before.cost.column, selection.cost.column) {
            network.set_edge_cost(edge, cost).ok()?;
        }
        for (old, new) in before.resources.iter().zip(&selection.resources) {
            if let Some(amount) = new_value(old.column, new.column) {
                network
                    .set_edge_amount(with_ends(edge), &new.name, amount)
                    .ok()?;
            }
        }
        match (was_closed, is_closed) {
            (false, true) => network.ban_edge(edge).ok()?,
            (true, false) => network.unban_edge(edge).ok()?,
            _ => {}
        }
    }
    let column = selection.dataset.column(column).ok()?;
    let mut compared = Vec::new();
    for (old, &own) in old.compared.iter().zip(&selection.compared) {
        let is_same = !own.is(column) && own.arcs.unit() == old.column.arcs.unit();
        let ranks = match is_same {
            true => old.on(own),
            false => Ranks::new(own, &edges),
        };
        if !is_same {
            let rank = |edge: EdgeIndex| (with_ends(edge), ranks.of::<W>(&edges, edge));
            network.update(&ranks.name, edges.iter().map(rank)).ok()?;
        }
        compared.push(ranks);
    }
    Some(Instance {
        exactness: Exactness::of(&selection),
        selection,
        network,
        compared,
    })
}
