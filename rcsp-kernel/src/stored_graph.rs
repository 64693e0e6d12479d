//! What an index file holds of a prepared graph: all that takes long to work out.

use std::io::{self, Read, Write};

use borsh::{BorshDeserialize, BorshSerialize};
use rcsp_core::Weight;
use rcsp_core::search::FlatNetwork;
use rcsp_store::require;

use crate::NONE;
use crate::bounds::landmarks::Landmarks;
use crate::hierarchy::layout::Hierarchy;
use crate::prepared_graph::PreparedGraph;
use crate::reduce::end_only::NodeSplit;
use crate::weights::encoding::Arithmetic;

/// It is read without the network, so that the two can be read at the same time.
pub struct StoredGraph {
    pub hierarchy: Hierarchy,
    pub(crate) landmarks: Landmarks,
    pub(crate) is_bidirectional: bool,
    /// How many arcs its network has at least.
    arcs: u64,
}

impl BorshSerialize for PreparedGraph {
    fn serialize<W: Write>(&self, writer: &mut W) -> io::Result<()> {
        (&self.hierarchy, &self.landmarks, self.is_bidirectional).serialize(writer)
    }
}

impl BorshDeserialize for StoredGraph {
    fn deserialize_reader<R: Read>(reader: &mut R) -> io::Result<Self> {
        let (hierarchy, landmarks, is_bidirectional): (Hierarchy, Landmarks, _) =
            BorshDeserialize::deserialize_reader(reader)?;
        require(landmarks.suit(&hierarchy), "its landmarks do not fit")?;
        let count = |&[arc, second]: &[u32; 2]| {
            if second == NONE {
                u64::from(arc) + 1
            } else {
                0
            }
        };
        let arcs = hierarchy.parts.iter().map(count).max().unwrap_or(0);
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
        let on_amounts = std::iter::repeat_n(Arithmetic::in_double_precision::<R>(), resources);
        let arithmetic = [Arithmetic::in_double_precision::<C>()]
            .into_iter()
            .chain(on_amounts);
        self.hierarchy.split = NodeSplit::new(network);
        let fits = self.hierarchy.split.nodes == self.hierarchy.nodes
            && self.arcs <= network.arc_count().into()
            && arithmetic.eq(self
                .hierarchy
                .scalings
                .iter()
                .map(|scaling| scaling.arithmetic()));
        fits.then_some(self)
    }
}
