//! What differs between a network and an updated clone of it.

use std::sync::Arc;

use super::column::Column;
use super::flat::FlatNetwork;
use crate::Weight;

/// The comparisons on which the repair of a prepared network rests.
#[easy_ext::ext(ChangesExt)]
pub impl<C: Weight, R: Weight> FlatNetwork<C, R> {
    /// Whether the bans, the costs and `resources` are those of `old`, which must have the same nodes and arcs.
    fn has_values_of(&self, old: &Self, resources: &[usize]) -> bool {
        let at_nodes = |&at: &usize| self.resources()[at].nodes == old.resources()[at].nodes;
        self.costs().nodes == old.costs().nodes
            && resources.iter().all(at_nodes)
            && self.changed_arcs(old, resources) == Some(Vec::new())
    }

    /// The arcs whose ban differs from that in `old`, or whose cost or amount of one of `resources` does, counting
    /// their heads'. Each comes with whether it is open now. `None` if windows differ too.
    ///
    /// The two networks must have the same nodes and arcs.
    fn changed_arcs(&self, old: &Self, resources: &[usize]) -> Option<Vec<(u32, bool)>> {
        let bans = self.banned.symmetric_difference(&old.banned);
        let mut arcs = Vec::from_iter(bans.map(|arc| arc as u32));
        self.add_changes([self.costs(), old.costs()], &mut arcs)?;
        for &resource in resources {
            let columns = [self, old].map(|network| &network.resources()[resource]);
            self.add_changes(columns, &mut arcs)?;
        }
        arcs.sort_unstable();
        arcs.dedup();
        Some(Vec::from_iter(
            arcs.into_iter().map(|arc| (arc, self.is_usable(arc))),
        ))
    }
}

impl<C: Weight, R: Weight> FlatNetwork<C, R> {
    fn add_changes<W: Weight>(
        &self,
        [new, old]: [&Column<W>; 2],
        arcs: &mut Vec<u32>,
    ) -> Option<()> {
        if !Arc::ptr_eq(&new.arcs, &old.arcs) {
            let values = (0..).zip(new.arcs.iter().zip(old.arcs.iter()));
            arcs.extend(values.filter_map(|(arc, (new, old))| (new != old).then_some(arc)));
        }
        let nodes = 0..new.nodes.len().max(old.nodes.len()) as u32;
        for node in nodes.filter(|&node| new.node(node) != old.node(node)) {
            arcs.extend(self.topology.arcs_into(node));
        }
        (new.windows == old.windows).then_some(())
    }
}
