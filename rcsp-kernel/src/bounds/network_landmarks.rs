//! The landmarks' bounds between any two nodes, for a solver that searches the network as given.

use rcsp_core::Weight;
use rcsp_core::search::FlatNetwork;

pub use super::landmarks::ActiveLandmarks;
use super::landmarks::{Landmarks, Metric};
use crate::graph::arc_table::ArcTable;
use crate::hierarchy::layout::Hierarchy;
use crate::transform::end_only::NodeSplit;
use crate::weights::scaling::Scaling;

/// Each landmark costs two full trees to prepare and two numbers per node, and steers the searches better.
const LANDMARKS: usize = 12;

/// Scaled lower bounds in one column. Along an arc they change by at most its scaled weight.
pub struct NetworkLandmarks {
    metric: Metric,
    split: NodeSplit,
    /// The unit of the scaling, a power of two.
    pub unit: f64,
}

impl NetworkLandmarks {
    /// The bounds on the cost, and then on each of `resources`. None of them may have a negative value.
    pub fn of<C: Weight, R: Weight>(network: &FlatNetwork<C, R>, resources: &[usize]) -> Vec<Self> {
        Self::of_table(ArcTable::new(network, resources))
    }

    fn of_table(table: ArcTable) -> Vec<Self> {
        let (split, scalings) = (table.shape.split.clone(), table.scalings(&[]));
        let hierarchy = Hierarchy::new(table, scalings, &[]);
        let metrics = Landmarks::choose(&hierarchy, LANDMARKS, 0).metrics;
        let of_column = |(metric, scaling): (_, &Scaling)| Self {
            metric,
            split: split.clone(),
            unit: scaling.unit(),
        };
        let columns = metrics.into_iter().zip(&hierarchy.scalings);
        columns.map(of_column).collect()
    }

    /// The bounds that suit a query: those from its source, and those to its target. They
    /// hold for every node that may lie inside a path.
    pub fn activate(&self, source: u32, target: u32) -> [ActiveLandmarks<'_>; 2] {
        let (source, target) = (source as usize, self.split.entry(target) as usize);
        let score = |table: &[i32], _| table[target] - table[source];
        [source, target].map(|end| ActiveLandmarks::choose(&self.metric, |table| table[end], score))
    }
}
