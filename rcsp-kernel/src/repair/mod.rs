//! Repairs a hierarchy after some of the network's arcs have changed, and keeps its order of nodes.
//!
//! A hierarchy is exact as long as two things hold:
//!
//! 1. Each of the network's arcs is in it, or has a witness there.
//! 2. Each way through a contracted node has a shortcut, or a witness whose inner nodes are all higher.
//!
//! An arc that rises can spoil the witnesses that it lies on, and `doubt` tells which those may be. An arc that falls
//! can make a way better than its witness. So `replay` takes the nodes concerned in their old order, adds their
//! shortcuts up again, and seeks new witnesses for the ways of both kinds. It drops no arc unless that is closed, so
//! every other witness stays. The result is a patch on the old hierarchy.

mod doubt;
mod replay;
#[cfg(test)]
mod tests;

use rcsp_core::Weight;
use rcsp_core::internal::ColumnExt;
use rcsp_core::search::{Column, FlatNetwork};

use self::doubt::Doubt;
pub use self::replay::Witnesses;
use self::replay::{Change, replay};
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::patch::Edits;
use crate::transform::node_amounts::arc_weight;
use crate::weights::encoding::{Rows, encode, fits_64_bits, no_worse};

/// Repairs `old` for `network`, in which these arcs have `changed`, each to be open or not. `None` if the
/// weights need more than 64 bits, or if the repair would take longer than building a hierarchy does.
///
/// Returns a hierarchy whose nodes have no rules yet, and the edits that made it.
pub(crate) fn repair<C: Weight, R: Weight>(
    old: &Hierarchy,
    (network, resources): (&FlatNetwork<C, R>, &[usize]),
    changed: &[(u32, bool)],
    witnesses: &mut Witnesses,
) -> Option<(Hierarchy, Edits)> {
    let costs = network.costs();
    let columns = || resources.iter().map(|&at| &network.resources()[at]);
    let are_small = columns().all(|column| is_small(network, column, changed));
    if !(matches!(old.rows(), Rows::I64(_)) && are_small && is_small(network, costs, changed)) {
        return None;
    }
    let ends = |arc| {
        [
            old.start_of(network.tail(arc)),
            old.end_of(network.head(arc)),
        ]
    };
    let cost = |arc| arc_weight::<i64, C>(costs, arc, network.head(arc));
    let change = |(arc, is_open): (u32, bool)| {
        let amounts = columns().map(|column| arc_weight(column, arc, network.head(arc)));
        Change {
            arc,
            ends: ends(arc),
            old: old.find(ends(arc), arc),
            row: is_open.then(|| [cost(arc)].into_iter().chain(amounts).collect()),
        }
    };
    let is_no_loop = |&(arc, _): &(u32, bool)| network.tail(arc) != network.head(arc);
    let mut changes = Vec::from_iter(changed.iter().copied().filter(is_no_loop).map(change));

    let mut scalings = old.scalings.clone();
    let on_arcs_only = columns().map(|column| !column.has_node_values());
    let on_arcs_only = [!costs.has_node_values()].into_iter().chain(on_arcs_only);
    for (column, (scaling, on_arcs_only)) in scalings.iter_mut().zip(on_arcs_only).enumerate() {
        let rows = changes.iter().filter_map(|change| change.row.as_ref());
        scaling.allow_for(rows.map(|row| row[column]), on_arcs_only);
    }

    let doubt = Doubt::new(old, &risen(old, &changes));
    let is_in_doubt = |&arc: &u32| {
        doubt.covers(ends(arc), old.scalings[0].scaled(cost(arc)))
            && changed.binary_search(&(arc, true)).is_err()
    };
    // Most nodes are too far from every risen arc for even the dearest arc to be in doubt.
    let dearest = dearest_arc(network).map_or(u64::MAX, |cost| old.scalings[0].scaled(cost));
    let tails =
        (0..network.node_count()).filter(|&tail| doubt.may_leave(old.start_of(tail), dearest));
    let in_doubt = tails
        .flat_map(|tail| network.out_arcs(tail))
        .filter(is_in_doubt);
    let in_doubt = in_doubt.map(|arc| (arc, true));
    let in_doubt = in_doubt.filter(is_no_loop).map(change);
    changes.extend(in_doubt.filter(|change| change.old.is_none()));
    let edits = replay(old, &changes, &doubt, witnesses)?;
    Some((old.edited(&edits, scalings), edits))
}

/// The highest cost of an arc, unless nodes have costs too.
fn dearest_arc<C: Weight, R: Weight>(network: &FlatNetwork<C, R>) -> Option<i64> {
    let costs = Some(network.costs()).filter(|costs| !costs.has_node_values())?;
    costs.on_arcs().iter().map(|&cost| encode(cost)).max()
}

/// Whether 64 bits still hold every sum of a `column`.
fn is_small<C: Weight, R: Weight, W: Weight>(
    network: &FlatNetwork<C, R>,
    column: &Column<W>,
    changed: &[(u32, bool)],
) -> bool {
    let (nodes, arcs) = (network.node_count(), changed.iter().map(|own| own.0));
    fits_64_bits(column, 0..nodes, arcs, 2.0 * f64::from(nodes))
}

/// The arcs of `old` that are closed now, or worse in some weight.
fn risen(old: &Hierarchy, changes: &[Change]) -> Vec<u32> {
    let if_risen = |change: &Change| {
        let is_no_worse =
            |arc| (change.row.as_ref()).is_some_and(|row| no_worse(row, &old.row(arc)));
        change.old.filter(|&arc| !is_no_worse(arc))
    };
    changes.iter().filter_map(if_risen).collect()
}
