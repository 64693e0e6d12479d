//! The cheapest path from each of many sources to each of many targets.

use std::hash::Hash;

use petgraph::visit::GraphBase;

use super::Prepared;
use super::threads::map_on_threads;
use crate::admission::admit;
use crate::search::Problem;
use crate::{Error, LeastCost, Query, Solution, Weight, reduce};

/// At most this many pairs share one search. More would share more, but hold more paths at once and
/// leave threads idle when there is only one source or target.
const MAX_PAIRS_PER_SEARCH: usize = 1024;

/// The positions of the queries that a shared search can take, and their problems.
type SharedProblems<'q, C, R> = (Vec<usize>, Vec<Problem<'q, C, R>>);

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Prepared<'_, G, C, R> {
    /// Answers the same query from each of `sources` to each of `targets`, on rayon's current thread
    /// pool. rcsp's exact solvers share their trees between the pairs with an end in common,
    /// unless there are turns or rules other than limits.
    ///
    /// `rules` gives a query its limits. A time or memory limit holds for each shared search, and
    /// then for each pair that this left open. `keep` says what to hold on to of each solution, so a
    /// matrix of totals takes no room for paths. The result has a row for each source.
    ///
    /// ```
    /// # use rcsp_core::{Error, Ids, Prepared};
    /// fn costs(roads: &Prepared<'_, Ids, u32>) -> Result<Vec<Vec<Option<u32>>>, Error> {
    ///     let (depots, shops) = ([0, 1].map(Into::into), [5, 6, 7].map(Into::into));
    ///     roads.solve_matrix(&depots, &shops, |query| query.limit("minutes", 45), |solution| solution.cost())
    /// }
    /// ```
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), for any one pair.
    pub fn solve_matrix<T: Send>(
        &self,
        sources: &[G::NodeId],
        targets: &[G::NodeId],
        rules: impl FnOnce(Query<G::NodeId, R>) -> Query<G::NodeId, R>,
        keep: impl Fn(Solution<G, C, R>) -> T + Sync,
    ) -> Result<Vec<Vec<T>>, Error>
    where
        G::NodeId: Send + Sync,
        G::EdgeId: Send + Sync,
    {
        self.by_groups([sources, targets], rules, |queries| {
            self.solve_together(queries, &keep)
        })
    }

    /// The least costs of [`solve_matrix`](Self::solve_matrix), as a routing solver needs them. Where the totals
    /// cannot round, rcsp's exact solvers build no paths for it.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), for any one pair.
    pub fn cost_matrix(
        &self,
        sources: &[G::NodeId],
        targets: &[G::NodeId],
        rules: impl FnOnce(Query<G::NodeId, R>) -> Query<G::NodeId, R>,
    ) -> Result<Vec<Vec<LeastCost<C>>>, Error>
    where
        G::NodeId: Send + Sync,
        G::EdgeId: Send + Sync,
    {
        self.by_groups([sources, targets], rules, |queries| {
            let (positions, problems) = self.shared_problems(queries)?;
            let Some(found) = self.preprocessed.costs_together(&problems) else {
                return self.solve_together(queries, |solution| LeastCost::of(&solution));
            };
            let mut costs = vec![LeastCost::Unknown; queries.len()];
            positions
                .into_iter()
                .zip(found)
                .for_each(|(position, cost)| costs[position] = cost);
            for (cost, query) in costs.iter_mut().zip(queries) {
                if *cost == LeastCost::Unknown {
                    *cost = LeastCost::of(&self.solve(query)?);
                }
            }
            Ok(costs)
        })
    }

    /// Has `solve` answer the queries of a matrix, in groups with an end in common.
    fn by_groups<T: Send>(
        &self,
        [sources, targets]: [&[G::NodeId]; 2],
        rules: impl FnOnce(Query<G::NodeId, R>) -> Query<G::NodeId, R>,
        solve: impl Fn(&[Query<G::NodeId, R>]) -> Result<Vec<T>, Error> + Sync,
    ) -> Result<Vec<Vec<T>>, Error>
    where
        G::NodeId: Send + Sync,
    {
        let mut rows = Vec::from_iter(sources.iter().map(|_| Vec::with_capacity(targets.len())));
        let (Some(&source), Some(&target)) = (sources.first(), targets.first()) else {
            return Ok(rows);
        };
        let first = rules(Query::new(source, target));
        self.require_prepared_limits(&first)?;

        // Each end in the shorter list gets one search, which serves all the ends in the longer one.
        let by_target = sources.len() >= targets.len();
        let (few, many) = if by_target {
            (targets, sources)
        } else {
            (sources, targets)
        };
        let groups = Vec::from_iter(few.iter().flat_map(|&shared| {
            many.chunks(MAX_PAIRS_PER_SEARCH)
                .map(move |others| (shared, others))
        }));
        let solve_group = |&(shared, others): &(G::NodeId, &[G::NodeId])| {
            let query = |&other| {
                let mut query = first.clone();
                (query.source, query.target) = match by_target {
                    true => (other, Some(shared)),
                    false => (shared, Some(other)),
                };
                query
            };
            solve(&Vec::from_iter(others.iter().map(query)))
        };
        let answers = map_on_threads(&groups, || &solve_group).into_iter();
        let answers: Vec<Vec<T>> = answers.collect::<Result<_, _>>()?;
        for (position, kept) in answers.into_iter().flatten().enumerate() {
            let row = if by_target {
                position % many.len()
            } else {
                position / many.len()
            };
            rows[row].push(kept);
        }
        Ok(rows)
    }

    fn shared_problems<'q>(
        &'q self,
        queries: &'q [Query<G::NodeId, R>],
    ) -> Result<SharedProblems<'q, C, R>, Error> {
        let (mut positions, mut problems) = (Vec::new(), Vec::with_capacity(queries.len()));
        for (position, query) in queries.iter().enumerate() {
            let problem = admit(self.solver(), &self.network, query, None)?;
            if !problem.is_trivial() && !reduce::is_needed(&problem) {
                positions.push(position);
                problems.push(problem);
            }
        }
        Ok((positions, problems))
    }

    fn solve_together<T>(
        &self,
        queries: &[Query<G::NodeId, R>],
        keep: impl Fn(Solution<G, C, R>) -> T,
    ) -> Result<Vec<T>, Error> {
        let (positions, problems) = self.shared_problems(queries)?;
        let outcomes = self.preprocessed.search_together(&problems);
        let answered = problems.iter().zip(outcomes);
        let mut shared = positions.into_iter().zip(answered).peekable();
        let solve = |(position, query)| match shared.next_if(|next| next.0 == position) {
            Some((_, (problem, Some(outcome)))) => {
                self.confirmed(problem, outcome.into_solution(&self.network, problem)?)
            }
            _ => self.solve(query),
        };
        let solutions = queries.iter().enumerate().map(solve);
        solutions.map(|solution| solution.map(&keep)).collect()
    }
}
