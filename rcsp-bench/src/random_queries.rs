//! Seeded queries between random connected nodes.

use std::fmt::Debug;

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::{Network, Query, Weight};

use crate::Error;
use crate::case::Case;
use crate::error::require;
use crate::random::{Random, Stream};
use crate::tightness::{Span, Spans};

/// How many pairs in a row may lack a path before drawing gives up. Fewer would refuse networks
/// in many small pieces, and more would be a long wait on one with no path at all.
const ATTEMPTS: usize = 100_000;

/// Draws seeded queries between random connected nodes, with limits at a chosen tightness.
///
/// Each pair of nodes is asked at every tightness in turn; [`Case`] says what a tightness is. With
/// several resources each limit is at that tightness, and together they may leave no path.
#[derive(Clone, Debug)]
#[must_use]
pub struct RandomQueries {
    count: usize,
    tightness: Vec<f64>,
    seed: u64,
}

impl RandomQueries {
    /// `count` queries at tightness 0.1, 0.3, 0.5, 0.7 and 0.9, from seed 1.
    pub fn new(count: usize) -> Self {
        Self {
            count,
            tightness: vec![0.1, 0.3, 0.5, 0.7, 0.9],
            seed: 1,
        }
    }

    /// The values of tightness, each from 0 to 1.
    pub fn tightness(self, values: impl IntoIterator<Item = f64>) -> Self {
        let tightness = values.into_iter().collect();
        Self { tightness, ..self }
    }

    /// The seed, which with the network decides the pairs.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Draws queries that limit each of `resources`.
    ///
    /// # Errors
    /// A tightness is out of range, a resource is unknown, there are negative cycles or windows,
    /// or no connected pair of nodes turns up.
    pub fn draw<G, C: Weight, R: Weight>(
        &self,
        network: &Network<G, C, R>,
        resources: &[&str],
    ) -> Result<Vec<Case<G::NodeId, R>>, Error>
    where
        G: GraphBase<NodeId: Ord + Debug>,
    {
        let in_range = |value| (0.0..=1.0).contains(value);
        require(
            !self.tightness.is_empty() && self.tightness.iter().all(in_range),
            "a tightness must be from 0 to 1",
        )?;
        let mut pairs = Pairs::new(network, resources, self.seed)?;
        let mut cases = Vec::new();
        while cases.len() < self.count {
            let (unlimited, spans) = pairs.draw()?;
            for &tightness in self.tightness.iter().take(self.count - cases.len()) {
                let query = (resources.iter().zip(&spans))
                    .fold(unlimited.clone(), |query, (&name, span)| {
                        query.limit(name, span.limit(tightness))
                    });
                cases.push(Case::new(query).drawn_at(tightness));
            }
        }
        Ok(cases)
    }
}

/// A query without limits, and the span of each resource.
type Pair<N, R> = (Query<N, R>, Vec<Span<R>>);

/// Draws pairs of different nodes that a path joins, each as likely as any other.
pub(crate) struct Pairs<'a, G: GraphBase, C, R> {
    /// In the order of the caller's ids, so that the draw does not depend on the network's own.
    nodes: Vec<(G::NodeId, u32)>,
    spans: Spans<'a, C, R>,
    random: Random,
}

impl<'a, G: GraphBase<NodeId: Ord>, C: Weight, R: Weight> Pairs<'a, G, C, R> {
    pub(crate) fn new(
        network: &'a Network<G, C, R>,
        resources: &[&str],
        seed: u64,
    ) -> Result<Self, Error> {
        let count = network.flat().node_count();
        require(count >= 2, "random queries need at least 2 nodes")?;
        let mut nodes: Vec<_> = (0..count)
            .map(|node| (network.node_id(node), node))
            .collect();
        nodes.sort_unstable();
        Ok(Self {
            nodes,
            spans: Spans::new(network.flat(), resources)?,
            random: Random::new(seed, Stream::Queries),
        })
    }

    pub(crate) fn draw(&mut self) -> Result<Pair<G::NodeId, R>, Error> {
        let attempt = |_| {
            let (first, second) = self.random.pair(self.nodes.len() as u32);
            let (source, target) = (self.nodes[first as usize], self.nodes[second as usize]);
            let spans = self.spans.between(source.1, target.1)?;
            Some((Query::new(source.0, target.0), spans))
        };
        (0..ATTEMPTS).find_map(attempt).ok_or_else(|| {
            Error::invalid(format!(
                "none of {ATTEMPTS} random pairs of nodes is joined by a path whose totals fit"
            ))
        })
    }
}
