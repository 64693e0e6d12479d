//! A network made ready for plain queries: reduced, encoded, contracted, and with its landmarks.

use rcsp_core::Weight;
use rcsp_core::search::{FlatNetwork, Outcome, Problem};

use crate::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use crate::bounds::landmarks::Landmarks;
use crate::graph::arc_table::ArcTable;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::order::{ContractionOrder, contract};
use crate::outcome::conclude;
use crate::proof::{self, Flow, Proof, proved};
use crate::state::QueryState;
use crate::{Technique, Techniques};

/// How many landmarks there are, and in how many mixes of the columns. Each costs two full trees
/// to prepare and two numbers a node, and steers the searches better.
const LANDMARKS: (usize, i32) = (6, 1);
/// The small core of an index can afford more.
const INDEX_LANDMARKS: (usize, i32) = (12, 3);

/// How much to invest before the first query.
pub enum Preparation<'a> {
    OneQuery,
    ManyQueries,
    Index(&'a mut dyn ContractionOrder),
}

/// A network, ready for plain queries that limit some of a fixed set of resources.
pub struct PreparedGraph {
    hierarchy: Hierarchy,
    landmarks: Landmarks,
    resources: Vec<usize>,
    techniques: Techniques,
}

impl PreparedGraph {
    /// Neither the costs nor any of `resources` may have a negative value.
    pub fn new<C: Weight, R: Weight>(
        network: &FlatNetwork<C, R>,
        resources: Vec<usize>,
        preparation: Preparation<'_>,
        techniques: Techniques,
    ) -> Self {
        let table = ArcTable::new(network, &resources);
        Self::from_table(table, resources, preparation, techniques)
    }

    // Not generic, so that it is compiled here, once, and not in each user's crate.
    fn from_table(
        mut table: ArcTable,
        resources: Vec<usize>,
        preparation: Preparation<'_>,
        techniques: Techniques,
    ) -> Self {
        let scalings = table.scalings();
        let cheap_nodes = techniques.uses(Technique::Contraction);
        let (contracted, landmarks) = match preparation {
            Preparation::OneQuery => (Vec::new(), None),
            Preparation::ManyQueries => (contract(&mut table, cheap_nodes, None), Some(LANDMARKS)),
            Preparation::Index(order) => (
                contract(&mut table, cheap_nodes, Some(order)),
                Some(INDEX_LANDMARKS),
            ),
        };
        let hierarchy = Hierarchy::new(table, scalings, &contracted);
        let landmarks = landmarks
            .filter(|_| techniques.uses(Technique::Landmarks))
            .map(|(count, mixes)| Landmarks::choose(&hierarchy, count, mixes))
            .unwrap_or_default();
        Self {
            hierarchy,
            landmarks,
            resources,
            techniques,
        }
    }

    /// Lets `method` search a plain problem. `None` if that limits a resource which was not prepared.
    pub fn search<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        scratch: &mut BoundingScratch,
        method: impl FnOnce(&mut BoundingSearch<'_>, &mut QueryState<'_>) -> Flow,
    ) -> Option<Outcome<C>> {
        let (hierarchy, mut columns) = (&self.hierarchy, vec![0]);
        for limit in problem.limits() {
            columns.push(
                1 + self
                    .resources
                    .iter()
                    .position(|&own| own == limit.resource())?,
            );
        }
        let Some(mut state) = QueryState::new(hierarchy, columns, problem, self.techniques) else {
            return Some(proof::outcome(proved(Proof::SourceIsInfeasible), None));
        };
        let ends = [
            hierarchy.start_of(problem.source()),
            hierarchy.end_of(problem.target()),
        ];
        let mut search = BoundingSearch::new(hierarchy, &self.landmarks, ends, scratch);
        let flow = method(&mut search, &mut state);
        Some(conclude(problem, state, flow))
    }
}
