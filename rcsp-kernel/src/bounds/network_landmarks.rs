//! The landmarks' bounds between any two nodes, for a solver that searches the network as given.

use rcsp_core::Weight;
use rcsp_core::search::FlatNetwork;

pub use crate::bounds::landmarks::Active;
use crate::bounds::landmarks::{Landmarks, Metric};
use crate::graph::arc_table::ArcTable;
use crate::hierarchy::layout::Hierarchy;

const LANDMARKS: usize = 12;

/// Lower bounds in one column, in whole ticks. Along an arc they change by at most its ticks.
pub struct NetworkLandmarks {
    metric: Metric,
    /// The entry at which paths to each node end; empty if that is always its own.
    entry: Vec<u32>,
    /// The size of a tick, a power of two.
    pub unit: f64,
}

impl NetworkLandmarks {
    /// For the cost, and then for each of `resources`. None of them may have a negative value.
    pub fn of<C: Weight, R: Weight>(network: &FlatNetwork<C, R>, resources: &[usize]) -> Vec<Self> {
        Self::of_table(ArcTable::new(network, resources))
    }

    fn of_table(table: ArcTable) -> Vec<Self> {
        let (entry, scalings) = (table.shape.entry.clone(), table.scalings());
        let hierarchy = Hierarchy::new(table, scalings, &[]);
        let metrics = Landmarks::choose(&hierarchy, LANDMARKS, 0)
            .metrics
            .into_iter()
            .zip(&hierarchy.scalings);
        metrics
            .map(|(metric, scale)| Self {
                metric,
                entry: entry.clone(),
                unit: scale.unit(),
            })
            .collect()
    }

    /// The bounds that suit a query: those from its source, and those to its target. They
    /// hold for every node that may lie inside a path.
    pub fn aim(&self, source: u32, target: u32) -> [Active<'_>; 2] {
        let (source, target) = (
            source as usize,
            self.entry.get(target as usize).copied().unwrap_or(target) as usize,
        );
        [source, target].map(|end| {
            Active::choose(
                &self.metric,
                |table| table[end],
                |table, _| table[target] - table[source],
            )
        })
    }
}
