//! What an index file holds of a prepared graph: all that takes long to work out.

use std::io::{self, Read};

use borsh::BorshDeserialize;
use rcsp_core::Weight;
use rcsp_core::search::FlatNetwork;
use rcsp_store::require;

use crate::NONE;
use crate::bounds::landmarks::Landmarks;
use crate::hierarchy::layout::Hierarchy;
use crate::transform::end_only::NodeSplit;
use crate::weights::encoding::Arithmetic;
use crate::weights::scaling::Scaling;

/// A prepared graph from a file. It is read without the network, so that the two can be read at the same time.
pub struct StoredGraph {
    pub hierarchy: Hierarchy,
    pub(crate) landmarks: Landmarks,
    pub(crate) is_bidirectional: bool,
    /// How many arcs its network has at least.
    arcs: u64,
}

impl BorshDeserialize for StoredGraph {
    fn deserialize_reader<R: Read>(reader: &mut R) -> io::Result<Self> {
        let (hierarchy, landmarks, is_bidirectional): (Hierarchy, Landmarks, _) =
            BorshDeserialize::deserialize_reader(reader)?;
        require(landmarks.suit(&hierarchy), "its landmarks do not fit")?;
        let own_arcs = (0..hierarchy.arc_count() as u32)
            .map(|arc| hierarchy.parts(arc))
            .filter(|parts| parts[1] == NONE);
        let arcs = own_arcs.fold(0, |count, parts| count.max(u64::from(parts[0]) + 1));
        Ok(Self {
            hierarchy,
            landmarks,
            is_bidirectional,
            arcs,
        })
    }
}

impl StoredGraph {
    /// `None` unless it has the sizes and the types of `network` with so many `resources`. The caller knows
    /// whether it has the same arcs.
    pub(crate) fn on<C: Weight, R: Weight>(
        mut self,
        network: &FlatNetwork<C, R>,
        resources: usize,
    ) -> Option<Self> {
        let mut arithmetic = vec![Arithmetic::in_double_precision::<R>(); 1 + resources];
        arithmetic[0] = Arithmetic::in_double_precision::<C>();
        let stored = self.hierarchy.scalings.iter().map(Scaling::arithmetic);
        self.hierarchy.split = NodeSplit::new(network);
        let fits = self.hierarchy.split.nodes == self.hierarchy.nodes
            && self.arcs <= network.arc_count().into()
            && stored.eq(arithmetic);
        fits.then_some(self)
    }
}
