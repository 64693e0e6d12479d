//! Two further shapes of network, each with independent random weights.

#![allow(missing_docs, reason = "not public API")]

use super::generated::Generated;
use super::size::{bytes_to_build, check_memory, check_size};
use crate::Error;
use crate::error::require;
use crate::random::{Random, Stream};

/// An acyclic network's arcs lead at most this many times the degree ahead. More would make paths shorter.
const REACH: u32 = 8;
/// The least and the greatest cost in an acyclic network, and its greatest amount.
const ACYCLIC_WEIGHTS: (i64, i64, u32) = (-1000, 600, 100);
/// The greatest weight among hubs.
const HUB_WEIGHT: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// As in crew pricing: each node has arcs to `degree` of those after it, and most costs are negative.
    Acyclic,
    /// Barabási and Albert's preferential attachment: each node is joined both ways to `degree` of those
    /// before it, with odds in proportion to their arcs.
    Hubs,
}

#[derive(Clone, Debug)]
pub struct Family {
    pub shape: Shape,
    pub nodes: u32,
    pub degree: u32,
    pub resources: usize,
    pub seed: u64,
}

impl Family {
    /// The most memory that [`generate`](Self::generate) holds, if the settings are in range.
    pub fn peak_bytes(&self) -> Result<u64, Error> {
        let both_ways = 1 + u64::from(self.shape == Shape::Hubs);
        let arcs = (u64::from(self.nodes) * u64::from(self.degree.min(self.nodes)))
            .saturating_mul(both_ways);
        check_size(self.nodes.into(), arcs, self.resources)?;
        require(self.degree >= 1, "the degree must be at least 1")?;
        Ok(bytes_to_build(self.nodes.into(), arcs, self.resources))
    }

    /// Draws the network.
    pub fn generate(&self) -> Result<Generated, Error> {
        check_memory(self.peak_bytes()?)?;
        let (ends, name) = match self.shape {
            Shape::Acyclic => (self.forward_arcs(), "acyclic network"),
            Shape::Hubs => (self.preferential_arcs(), "network with hubs"),
        };
        let column = |column: usize| {
            let (least, most, most_amount) = ACYCLIC_WEIGHTS;
            let (least, count, copies) = match self.shape {
                Shape::Acyclic if column == 0 => (least, (most - least + 1) as u32, 1),
                Shape::Acyclic => (1, most_amount, 1),
                Shape::Hubs => (1, HUB_WEIGHT, 2),
            };
            let mut random = Random::new(self.seed, Stream::Column(column));
            let draw = |_| std::iter::repeat_n(least + i64::from(random.below(count)), copies);
            (0..ends.len() / copies).flat_map(draw).collect()
        };
        let description = format!(
            "{name} on {} nodes, degree {}, seed {}",
            self.nodes, self.degree, self.seed
        );
        Ok(Generated::new(
            self.nodes,
            &ends,
            (0..=self.resources).map(column).collect(),
            description,
        ))
    }

    /// One head from each of `degree` equal stretches ahead. The first is the next node, so that the
    /// last can be reached from all.
    fn forward_arcs(&self) -> Vec<(u32, u32)> {
        let (mut random, mut ends) = (Random::new(self.seed, Stream::Shape), Vec::new());
        for tail in 0..self.nodes {
            for stretch in
                (0..self.degree).take_while(|stretch| stretch * REACH < self.nodes - tail)
            {
                let head = tail
                    + 1
                    + if stretch == 0 {
                        0
                    } else {
                        stretch * REACH + random.below(REACH)
                    };
                ends.extend((head < self.nodes).then_some((tail, head)));
            }
        }
        ends
    }

    fn preferential_arcs(&self) -> Vec<(u32, u32)> {
        let (mut random, mut ends) = (Random::new(self.seed, Stream::Shape), vec![(0, 1), (1, 0)]);
        for node in 2..self.nodes {
            let before = ends.len();
            for _ in 0..self.degree.min(node) {
                let (other, _) = ends[random.below(before as u32) as usize];
                ends.extend([(node, other), (other, node)]);
            }
        }
        ends
    }
}
