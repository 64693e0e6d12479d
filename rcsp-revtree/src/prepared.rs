//! What RevTree works out ahead of its queries.

use rcsp_core::Weight;
use rcsp_core::search::FlatNetwork;
use rcsp_kernel::bounds::column_hierarchy::ColumnHierarchy;
use rcsp_kernel::bounds::network_landmarks::NetworkLandmarks;
use rcsp_kernel::{Technique, Techniques};

use crate::dead_ends::DeadEnds;
use crate::guarantee;
use crate::potential::keys_are_exact;
use crate::reverse_tree::Incoming;

pub(crate) struct PreparedNetwork<R> {
    /// The landmarks for the cost.
    pub(crate) costs: Option<NetworkLandmarks>,
    pub(crate) dead_ends: DeadEnds,
    pub(crate) resources: Vec<Resource<R>>,
}

/// What is prepared for one resource.
pub(crate) struct Resource<R> {
    pub(crate) index: usize,
    pub(crate) epsilon: Option<f64>,
    pub(crate) incoming: Incoming<R>,
    pub(crate) landmarks: Option<NetworkLandmarks>,
    pub(crate) hierarchy: Option<ColumnHierarchy>,
}

impl<R: Weight> PreparedNetwork<R> {
    pub(crate) fn new<C: Weight>(
        network: &FlatNetwork<C, R>,
        mut resources: Vec<usize>,
        techniques: Techniques,
    ) -> Self {
        resources.retain(|&resource| !network.resources()[resource].has_negatives());
        let mut landmarks = techniques
            .uses(Technique::Landmarks)
            .then(|| NetworkLandmarks::of(network, &resources))
            .into_iter()
            .flatten();
        let costs = landmarks
            .next()
            .filter(|costs| keys_are_exact(network, costs));
        let resource = |index| Resource {
            index,
            epsilon: guarantee::epsilon(network, index),
            incoming: Incoming::new(network, index),
            landmarks: landmarks.next(),
            hierarchy: (techniques.uses(Technique::Contraction))
                .then(|| ColumnHierarchy::new(network, &network.resources()[index]))
                .flatten(),
        };
        let dead_ends = if techniques.uses(Technique::Contraction) {
            DeadEnds::new(network)
        } else {
            DeadEnds::default()
        };
        Self {
            costs,
            dead_ends,
            resources: resources.into_iter().map(resource).collect(),
        }
    }
}
