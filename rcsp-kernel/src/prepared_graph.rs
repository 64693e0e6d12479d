//! A network made ready for plain queries: transformed, encoded, contracted, and with its landmarks.

use rcsp_core::internal::{ChangesExt, ColumnExt, ProblemExt};
use rcsp_core::search::{FlatNetwork, Problem};
use rcsp_core::{Stop, Weight};

use crate::bounds::bidirectional::has_short_paths;
use crate::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use crate::bounds::landmarks::Landmarks;
use crate::bounds::shared_search::SharedSearch;
use crate::graph::arc_table::{ArcTable, are_small};
use crate::graph::direction::Direction;
use crate::graph::subgraph::Subgraph;
use crate::graph::usable::may_take;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::order::{ContractionOrder, contract};
use crate::proof::Flow;
use crate::repair::{Witnesses, repair};
use crate::state::QueryState;
#[cfg(feature = "stored")]
use crate::stored_graph::StoredGraph;
use crate::transform::end_only::NodeSplit;
use crate::weights::encoding::{I256, Rows};
use crate::weights::scaling::Scaling;
use crate::{NONE, Technique, Techniques};

/// How many landmarks there are, and in how many mixes of the columns. Each costs two full trees
/// to prepare and two numbers per node, and steers the searches better.
const LANDMARKS: (usize, i32) = (6, 1);
/// An index can afford more landmarks, if at most one in `SMALL_CORE` of its nodes is in the core.
const INDEX_LANDMARKS: (usize, i32) = (12, 3);
const SMALL_CORE: usize = 16;
/// The large core of a line graph needs more.
const LINE_GRAPH_LANDMARKS: (usize, i32) = (16, 3);
/// A graph is repaired for 32 changes of an arc, and one more for each 64 of the network's arcs. Repairs leave
/// needless shortcuts behind and weaken the landmarks, so it is then built anew.
const MOST_CHANGES: (usize, usize) = (32, 64);

/// How much to invest before the first query.
pub enum Preparation<'a> {
    OneQuery,
    ManyQueries,
    Index(&'a mut dyn ContractionOrder),
}

/// A network, ready for plain queries that limit some of a fixed set of resources.
pub struct PreparedGraph {
    pub hierarchy: Hierarchy,
    pub(crate) landmarks: Landmarks,
    pub(crate) is_bidirectional: bool,
    /// Whether the weights span so many decades that no one scaling suits every query.
    pub(crate) is_too_coarse: bool,
    /// The network's resources whose weights follow the cost in the hierarchy's rows.
    pub(crate) resources: Vec<usize>,
    /// The source and the target, in a graph that was cut out for one query.
    ends: Option<[u32; 2]>,
    /// Whether it was built before the query, and so still has the arcs that the query closes.
    is_for_many_queries: bool,
    techniques: Techniques,
    /// How many changes of an arc it has been repaired for since it was built.
    changes: usize,
}

/// What is written here is read back as a [`StoredGraph`].
#[cfg(feature = "stored")]
impl borsh::BorshSerialize for PreparedGraph {
    fn serialize<W: std::io::Write>(&self, writer: &mut W) -> std::io::Result<()> {
        (&self.hierarchy, &self.landmarks, self.is_bidirectional).serialize(writer)
    }
}

impl PreparedGraph {
    /// Prepares `network`. Neither the costs nor any of `resources` may have a negative value.
    pub fn new<C: Weight, R: Weight>(
        network: &FlatNetwork<C, R>,
        resources: Vec<usize>,
        preparation: Preparation<'_>,
        techniques: Techniques,
    ) -> Self {
        let table = ArcTable::new(network, &resources);
        Self::from_table(table, resources, preparation, techniques).completed(network)
    }

    /// Restores what [`new`](Self::new) once made of the same arguments. `None` if `stored` does not fit them.
    #[cfg(feature = "stored")]
    pub(crate) fn restore<C: Weight, R: Weight>(
        network: &FlatNetwork<C, R>,
        resources: Vec<usize>,
        stored: StoredGraph,
        techniques: Techniques,
    ) -> Option<Self> {
        let stored = stored.on(network, resources.len())?;
        let graph = Self {
            hierarchy: stored.hierarchy,
            landmarks: stored.landmarks,
            is_bidirectional: stored.is_bidirectional,
            is_too_coarse: false,
            resources,
            ends: None,
            is_for_many_queries: true,
            techniques,
            changes: 0,
        };
        Some(graph.completed(network))
    }

    /// This graph of the network `old`, repaired for the other `network`. `None` where it is better to prepare anew.
    pub(crate) fn repaired<C: Weight, R: Weight>(
        &self,
        [old, network]: [&FlatNetwork<C, R>; 2],
        witnesses: &mut Witnesses,
    ) -> Option<Self> {
        let changed = &network.changed_arcs(old, &self.resources)?;
        let changes = self.changes + changed.len();
        if changes > MOST_CHANGES.0 + network.arc_count() as usize / MOST_CHANGES.1 {
            return None;
        }
        let (hierarchy, edits) = repair(
            &self.hierarchy,
            (network, &self.resources),
            changed,
            witnesses,
        )?;
        let graph = Self {
            landmarks: self.landmarks.repaired(&hierarchy, &edits.written),
            hierarchy,
            resources: self.resources.clone(),
            changes,
            ..*self
        };
        Some(graph.completed(network))
    }

    fn completed<C: Weight, R: Weight>(mut self, network: &FlatNetwork<C, R>) -> Self {
        self.hierarchy
            .add_node_rules(network, &self.resources, &[], None);
        let scalings = &self.hierarchy.scalings;
        let mut resources = self.resources.iter().zip(&scalings[1..]);
        self.is_too_coarse = scalings[0].is_too_coarse(network.costs().on_arcs())
            || resources
                .any(|(&at, scaling)| scaling.is_too_coarse(network.resources()[at].on_arcs()));
        self
    }

    /// The graph of only these `arcs` of the network, for one query. It has no shortcuts, and this
    /// graph's scaling. No arc may enter the source or leave the target.
    pub fn of_arcs<C: Weight, R: Weight>(&self, problem: &Problem<'_, C, R>, arcs: &[u32]) -> Self {
        let in_64_bits = |_: &Subgraph| matches!(self.hierarchy.rows(), Rows::I64(_));
        let scalings = |_: &ArcTable| self.hierarchy.scalings.clone();
        let like = (self.resources.clone(), self.techniques);
        Self::cut_out(problem, arcs, like, in_64_bits, scalings)
    }

    /// The same where nothing has been prepared. It is scaled for the query's limits, and for costs up to `most`.
    pub(crate) fn of_part<C: Weight, R: Weight>(
        problem: &Problem<'_, C, R>,
        arcs: &[u32],
        most: f64,
        techniques: Techniques,
    ) -> Self {
        let (network, resources) = (
            problem.network(),
            Vec::from_iter(problem.bounded_resources()),
        );
        let limit = |&resource: &usize| {
            let limit = problem
                .limits()
                .iter()
                .find(|own| own.resource() == resource);
            limit.map_or(f64::INFINITY, |limit| limit.value().approx())
        };
        let totals = Vec::from_iter([most].into_iter().chain(resources.iter().map(limit)));
        let in_64_bits = |part: &Subgraph| {
            are_small(
                network,
                &resources,
                part.nodes.iter().copied(),
                arcs.iter().copied(),
            )
        };
        let like = (resources.clone(), techniques);
        let mut part = Self::cut_out(problem, arcs, like, in_64_bits, |table| {
            table.scalings(&totals)
        });
        part.is_bidirectional = 2 * arcs.len() > network.arc_count() as usize
            && techniques.uses(Technique::Bidirectional)
            && has_short_paths(&part.hierarchy);
        part
    }

    fn cut_out<C: Weight, R: Weight>(
        problem: &Problem<'_, C, R>,
        arcs: &[u32],
        (resources, techniques): (Vec<usize>, Techniques),
        in_64_bits: impl FnOnce(&Subgraph) -> bool,
        scalings: impl FnOnce(&ArcTable) -> Vec<Scaling>,
    ) -> Self {
        let (network, ends) = (problem.network(), [problem.source(), problem.target()]);
        let part = Subgraph::new(network, arcs.to_vec(), &ends);
        let (ends, in_64_bits) = (ends.map(|end| part.index(end)), in_64_bits(&part));
        let table = ArcTable::of_arcs(
            network,
            &resources,
            NodeSplit::none(part.node_count()),
            arcs.iter().map(|&arc| [arc, NONE]).collect(),
            part.ends,
            in_64_bits,
        );
        let scalings = scalings(&table);
        let mut hierarchy = Hierarchy::new(table, scalings, &[]);
        let moving = problem.moving_windows();
        hierarchy.add_node_rules(network, &resources, moving, Some(&part.nodes));
        Self {
            hierarchy,
            landmarks: Landmarks::default(),
            is_bidirectional: false,
            is_too_coarse: false,
            resources,
            ends: Some(ends),
            is_for_many_queries: false,
            techniques,
            changes: 0,
        }
    }

    /// The graph of all arcs that a path of the query may take, as [`of_arcs`](Self::of_arcs) makes it.
    pub(crate) fn of_all_arcs<C: Weight, R: Weight>(&self, problem: &Problem<'_, C, R>) -> Self {
        let arcs = problem.network().arcs();
        let arcs = Vec::from_iter(arcs.filter(|&arc| may_take(problem, arc)));
        self.of_arcs(problem, &arcs)
    }

    // Not generic, so that it is compiled here, once, and not in each user's crate.
    fn from_table(
        mut table: ArcTable,
        resources: Vec<usize>,
        preparation: Preparation<'_>,
        techniques: Techniques,
    ) -> Self {
        let scalings = table.scalings(&[]);
        let is_for_many_queries = !matches!(preparation, Preparation::OneQuery);
        let cheap_nodes = techniques.uses(Technique::Contraction);
        let (contracted, landmarks) = match preparation {
            Preparation::OneQuery => (Vec::new(), None),
            Preparation::ManyQueries => (contract(&mut table, cheap_nodes, None), Some(LANDMARKS)),
            Preparation::Index(order) => {
                let contracted = contract(&mut table, cheap_nodes, Some(&mut *order));
                let nodes = table.shape.split.nodes as usize;
                let is_small = (nodes - contracted.len()) * SMALL_CORE <= nodes;
                let landmarks = if is_small { INDEX_LANDMARKS } else { LANDMARKS };
                (contracted, (!order.is_cancelled()).then_some(landmarks))
            }
        };
        let for_line_graph = table.shape.is_line_graph.then_some(LINE_GRAPH_LANDMARKS);
        let landmarks = landmarks.map(|usual| for_line_graph.unwrap_or(usual));
        let hierarchy = Hierarchy::new(table, scalings, &contracted);
        let is_bidirectional =
            techniques.uses(Technique::Bidirectional) && has_short_paths(&hierarchy);
        let landmarks = landmarks
            .filter(|_| !is_bidirectional && techniques.uses(Technique::Landmarks))
            .map(|(count, mixes)| Landmarks::choose(&hierarchy, count, mixes))
            .unwrap_or_default();
        Self {
            hierarchy,
            landmarks,
            is_bidirectional,
            is_too_coarse: false,
            resources,
            ends: None,
            is_for_many_queries,
            techniques,
            changes: 0,
        }
    }

    /// The resources of a query's columns, each with its position in the hierarchy's rows. `None` if one
    /// was not prepared.
    fn columns<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        axes: &[usize],
    ) -> Option<Vec<(usize, usize)>> {
        let mut columns: Vec<(usize, usize)> = Vec::new();
        let limited = problem.limits().iter().map(|limit| limit.resource());
        let bounded = limited.chain(problem.bounded_resources());
        for resource in bounded.chain(axes.iter().copied()) {
            let position = 1 + self.resources.iter().position(|&own| own == resource)?;
            let column = (resource, position);
            columns.extend((!columns.contains(&column)).then_some(column));
        }
        Some(columns)
    }

    /// The query's column for each of `axes`. `None` if the query needs a resource that was not prepared.
    pub fn columns_of<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        axes: &[usize],
    ) -> Option<Vec<usize>> {
        let columns = self.columns(problem, axes)?;
        axes.iter()
            .map(|&axis| Some(1 + columns.iter().position(|column| column.0 == axis)?))
            .collect()
    }

    fn ends<C: Weight, R: Weight>(&self, problem: &Problem<'_, C, R>) -> [u32; 2] {
        let source = || self.hierarchy.start_of(problem.source());
        let target = || self.hierarchy.end_of(problem.target());
        self.ends.unwrap_or_else(|| [source(), target()])
    }

    /// The state at the start of a plain query, with columns for these `axes` too. `None` if no path can leave the
    /// source. Each resource of the query must have been prepared, as [`columns_of`](Self::columns_of) tells.
    pub(crate) fn state<'a, C: Weight, R: Weight>(
        &'a self,
        problem: &Problem<'a, C, R>,
        axes: &[usize],
    ) -> Option<QueryState<'a>> {
        let columns = self.columns(problem, axes)?;
        let mut state = QueryState::new(&self.hierarchy, &columns, problem, self.techniques)?;
        state.lacks_rules = (self.is_for_many_queries && problem.has_closures())
            || (self.ends.is_none() && !problem.moving_windows().is_empty());
        Some(state)
    }

    /// Begins a plain query, with the same conditions as for its `state`.
    pub fn start<'a, C: Weight, R: Weight>(
        &'a self,
        problem: &Problem<'a, C, R>,
        axes: &[usize],
        scratch: &'a mut BoundingScratch,
    ) -> Option<(BoundingSearch<'a>, QueryState<'a>)> {
        let state = self.state(problem, axes)?;
        let (rows, ends) = ((&self.hierarchy, &self.resources[..]), self.ends(problem));
        let (landmarks, is_bidirectional) = (&self.landmarks, self.is_bidirectional);
        let search = BoundingSearch::new(rows, landmarks, is_bidirectional, ends, scratch);
        Some((search, state))
    }

    /// Begins a query for paths whose arcs cost less than `below`. `None` if there can be none.
    pub fn start_below<'a, C: Weight, R: Weight>(
        &'a self,
        problem: &Problem<'a, C, R>,
        below: I256,
        scratch: &'a mut BoundingScratch,
    ) -> Option<(BoundingSearch<'a>, QueryState<'a>)> {
        let (search, mut state) = self.start(problem, &[], scratch)?;
        let has_room = state.tighten(below).is_continue();
        has_room.then_some((search, state))
    }

    /// Lets `method` search plain problems that differ only in their sources, or only in their targets.
    /// Returns what `finish` makes of each problem that it settles.
    pub(crate) fn search_together<C: Weight, R: Weight, T>(
        &self,
        problems: &[Problem<'_, C, R>],
        scratch: &mut BoundingScratch,
        method: impl FnOnce(&mut SharedSearch<'_>) -> Result<(), Stop>,
        finish: impl Fn(&Problem<'_, C, R>, &QueryState<'_>, Flow) -> Option<T>,
    ) -> Option<Vec<Option<T>>> {
        let (first, hierarchy) = (problems.first()?, &self.hierarchy);
        let shares_target = problems.iter().all(|own| own.target() == first.target());
        let (own, direction) = if shares_target {
            (0, Direction::Backward)
        } else {
            (1, Direction::Forward)
        };
        let columns = self.columns(first, &[])?;
        let (mut positions, mut queries) = (Vec::new(), Vec::new());
        for (position, problem) in problems.iter().enumerate() {
            if let Some(state) = QueryState::new(hierarchy, &columns, problem, self.techniques) {
                positions.push(position);
                queries.push((self.ends(problem)[own], state));
            }
        }
        // Windows need trees of their own. Labels that run toward the source add floats in reverse.
        let adds_in_order = shares_target || R::EPSILON == 0.0 || !hierarchy.has_no_shortcuts();
        if queries.is_empty() || !hierarchy.node_rules.is_empty() || !adds_in_order {
            return None;
        }
        let root = self.ends(first)[1 - own];
        let mut search = SharedSearch::new(hierarchy, (root, direction), queries, scratch);
        // The queries that a stop leaves open have budgets of their own.
        let _ = method(&mut search);
        let mut outcomes = Vec::from_iter(problems.iter().map(|_| None));
        for (position, query) in positions.into_iter().zip(search.finish()) {
            outcomes[position] = finish(&problems[position], &query.state, query.flow);
        }
        Some(outcomes)
    }
}
