//! One query of a comparison.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::{Network, Query, Weight};

use crate::tightness::Spans;

/// A query, with the name and the tightness that reports show for it.
///
/// A limit's *tightness* is 0 at the least amount that any path uses, and 1 at the amount that the
/// cheapest path uses. Below 0 no path is feasible, and from 1 up the limit does not matter.
#[derive(Clone, Debug)]
pub struct Case<N, R> {
    query: Query<N, R>,
    name: String,
    tightness: Option<f64>,
}

impl<N: Copy + Debug, R: Weight> Case<N, R> {
    /// A case that is named after its ends and limits, and has no tightness yet.
    pub fn new(query: Query<N, R>) -> Self {
        let mut name = format!("from {:?}", query.source());
        name.extend(query.target().map(|target| format!(" to {target:?}")));
        name.extend(query.limits().map(|(r, most)| format!(", {r} <= {most}")));
        name.extend(
            query
                .lower_limits()
                .map(|(r, least)| format!(", {r} >= {least}")),
        );
        Self {
            query,
            name,
            tightness: None,
        }
    }
}

impl<N: Copy, R: Weight> Case<N, R> {
    /// The same case under another name.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        let name = name.into();
        Self { name, ..self }
    }

    pub(crate) fn drawn_at(self, tightness: f64) -> Self {
        let tightness = Some(tightness);
        Self { tightness, ..self }
    }

    /// The query.
    pub fn query(&self) -> &Query<N, R> {
        &self.query
    }

    /// What reports call the case.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The tightness at which the limits were drawn, or the one that was measured.
    pub fn tightness(&self) -> Option<f64> {
        self.tightness
    }

    /// Measures the tightness of each case that has none; of several limits, the tightest counts.
    ///
    /// This takes a shortest-path search for the cost and for each resource, once for each pair
    /// of ends. A case stays without a tightness if its ends are not connected, if its cheapest
    /// path also uses the least, or if there are negative cycles or windows.
    pub fn measure_tightness<G, C>(cases: &mut [Self], network: &Network<G, C, R>)
    where
        G: GraphBase<NodeId = N>,
        N: Hash + Eq,
        C: Weight,
    {
        let mut finders = HashMap::new();
        for case in cases.iter_mut().filter(|case| case.tightness.is_none()) {
            let query = &case.query;
            let names: Vec<&str> = query.limits().map(|(name, _)| name).collect();
            let (finder, known) = finders
                .entry(names.clone())
                .or_insert_with(|| (Spans::new(network.flat(), &names).ok(), HashMap::new()));
            let spans = known
                .entry((query.source(), query.target()))
                .or_insert_with(|| {
                    let source = network.node_index(query.source())?;
                    finder
                        .as_mut()?
                        .between(source, network.node_index(query.target()?)?)
                });
            case.tightness = (spans.iter().flatten().zip(query.limits()))
                .filter_map(|(span, (_, limit))| span.tightness(limit))
                .reduce(f64::min);
        }
    }
}
