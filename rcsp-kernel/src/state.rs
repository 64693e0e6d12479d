//! What is known so far about one query: its best path, and its bounds.

use std::ops::ControlFlow::Continue;

use rcsp_core::Weight;
use rcsp_core::search::Problem;

use crate::columns::Columns;
use crate::extension::Extension;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::unpacking::{unpack, unpack_all, without_cycles};
use crate::meter::Meter;
use crate::proof::{Flow, Proof, proved};
use crate::weights::encoding::{Encoded, I256, Rows};
use crate::weights::scaling::Scaling;
use crate::weights::weighted_sum::{max_key, max_length, single_column, surely_shortest};
use crate::{Technique, Techniques};

/// A shortest path under some multipliers: its length, and its scaled total in each column.
#[derive(Clone)]
pub struct Shortest {
    pub length: u64,
    pub totals: Vec<u64>,
}

/// A path in the hierarchy's arcs, with its true totals.
#[derive(Clone)]
pub struct Collected {
    pub totals: Vec<I256>,
    pub arcs: Vec<u32>,
}

/// One query's best path and bounds. Limits, totals and multipliers have an entry for each of its columns.
pub struct QueryState<'a> {
    pub hierarchy: &'a Hierarchy,
    pub columns: Columns<'a>,
    /// Whether the hierarchy lacks the query's closures or its battery.
    pub(crate) lacks_rules: bool,
    /// The most that a path may total to be feasible and better than the incumbent.
    pub limits: Vec<I256>,
    /// The most that the arcs of such a path may add, scaled; `u64::MAX` for none. A
    /// [trial bound](Self::with_trial_bound) lowers the cost's.
    pub upper_bounds: Vec<u64>,
    /// No path within the limits has a lower scaled cost.
    pub lower_bound: u64,
    /// The best path so far, in the hierarchy's arcs.
    pub(crate) incumbent: Option<Vec<u32>>,
    /// Every feasible path that was offered, if the answer has several paths. None of them is then the incumbent.
    pub collected: Option<Vec<Collected>>,
    /// The scaled totals of the paths that trees have found, feasible or not.
    pub paths: Vec<Vec<u64>>,
    /// The multipliers behind the best bound, in cost per unit of each resource.
    pub multipliers: Vec<f64>,
    /// The multipliers of the best tree, scaled to integers.
    pub best_multipliers: Vec<u64>,
    pub meter: Meter<'a>,
    pub techniques: Techniques,
}

impl<'a> QueryState<'a> {
    /// The state before any search. The arguments, and the meaning of `None`, are those of [`Columns::with_limits`].
    pub(crate) fn new<C: Weight, R: Weight>(
        hierarchy: &'a Hierarchy,
        resources: &[(usize, usize)],
        problem: &Problem<'a, C, R>,
        techniques: Techniques,
    ) -> Option<Self> {
        let (columns, limits, upper_bounds) = Columns::with_limits(hierarchy, resources, problem)?;
        Some(Self {
            hierarchy,
            columns,
            lacks_rules: false,
            limits,
            upper_bounds,
            lower_bound: 0,
            incumbent: None,
            collected: None,
            paths: Vec::new(),
            multipliers: Vec::new(),
            best_multipliers: single_column(0, 1 + resources.len()),
            meter: Meter::new(problem.budget()),
            techniques,
        })
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.limits.len()
    }

    /// The hierarchy's true weights, whose variant tells the encoding.
    pub fn rows(&self) -> &'a Rows {
        self.hierarchy.rows()
    }

    pub fn scaling(&self, column: usize) -> &'a Scaling {
        self.columns.scaling(column)
    }

    /// The extension of labels under the present limits. `N` must be the encoding of the [`rows`](Self::rows).
    pub fn extension<N: Encoded>(&self) -> Extension<'a, N> {
        Extension::new(&self.columns, &self.limits)
    }

    /// Offers a tree's path. Returns its scaled totals, and keeps them for the choice of multipliers.
    pub(crate) fn record(&mut self, path: &[u32]) -> Flow<Vec<u64>> {
        self.offer(path)?;
        let mut totals = vec![0; self.width()];
        for &arc in path {
            let scaled = self.columns.pick(self.hierarchy.arc(arc).scaled);
            for (total, weight) in totals.iter_mut().zip(scaled) {
                *total += u64::from(weight);
            }
        }
        self.paths.push(totals.clone());
        Continue(totals)
    }

    /// Offers and records a shortest path of this `length`, with the bound that it gives.
    pub fn record_shortest(&mut self, path: &[u32], multipliers: &[u64], length: u64) -> Flow {
        self.record(path)?;
        self.bound_by(multipliers, length)
    }

    /// Makes a path from source to target the incumbent if it is feasible and better.
    pub fn offer(&mut self, path: &[u32]) -> Flow {
        let totals = match self.rows() {
            Rows::I64(_) => self.totals::<i64>(path),
            Rows::I256(_) => self.totals::<I256>(path),
        };
        let Some(totals) = totals else {
            return Continue(());
        };
        if let Some(collected) = &mut self.collected {
            let arcs = path.to_vec();
            collected.push(Collected { totals, arcs });
            return Continue(());
        }
        self.incumbent = Some(path.to_vec());
        self.tighten(totals[0])
    }

    fn totals<N: Encoded>(&self, path: &[u32]) -> Option<Vec<I256>> {
        let totals = self.extension::<N>().totals(path)?;
        Some(totals.into_iter().map(N::to_i256).collect())
    }

    /// From now on only paths count whose arcs cost less than `below`. That may leave none.
    pub fn tighten(&mut self, below: I256) -> Flow {
        if below <= 0 {
            self.limits[0] = I256::ZERO.previous();
            return proved(Proof::BoundsMeet);
        }
        if below < I256::MAX {
            self.limits[0] = self.limits[0].min(below.previous());
            self.upper_bounds[0] = self.upper_bounds[0].min(self.scaling(0).scaled(self.limits[0]));
        }
        self.raise_lower_bound(0)
    }

    /// The least that the arcs of a feasible path can cost. The lower bound holds for the paths that beat the
    /// incumbent, so this is the lesser of the two.
    pub(crate) fn least_on_arcs(&self) -> I256 {
        let bound = self.scaling(0).unscaled(self.lower_bound);
        bound.min(self.limits[0].next())
    }

    /// Takes the bounds on the cost and the counters of the same query on another graph.
    pub(crate) fn take_bounds_of(&mut self, other: &QueryState<'_>) {
        (self.limits[0], self.upper_bounds[0]) = (other.limits[0], other.upper_bounds[0]);
        (self.lower_bound, self.meter.counters) = (other.lower_bound, other.meter.counters);
    }

    /// Takes the incumbent of a finished search, and keeps its cost as the lower bound.
    pub fn reopen(&mut self) -> Option<Vec<u32>> {
        if self.incumbent.is_some() {
            self.lower_bound = self.scaling(0).scaled(self.limits[0].next());
        }
        (self.limits[0], self.upper_bounds[0]) = (I256::MAX, u64::MAX);
        self.incumbent.take()
    }

    /// The network's arcs along a `path` from the source, without any cycle that its shortcuts hide.
    pub fn unpack<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        path: &[u32],
    ) -> Vec<u32> {
        let arcs = unpack(self.hierarchy, path);
        without_cycles(problem.network(), problem.source(), arcs)
    }

    /// The same for each of the collected paths.
    pub fn unpack_collected<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
    ) -> Vec<Vec<u32>> {
        let paths = self.collected.iter().flatten().map(|path| &path.arcs[..]);
        let paths = unpack_all(self.hierarchy, &Vec::from_iter(paths)).into_iter();
        Vec::from_iter(paths.map(|arcs| without_cycles(problem.network(), problem.source(), arcs)))
    }

    /// The incumbent, in the network's arcs.
    pub fn best_path<C: Weight, R: Weight>(&self, problem: &Problem<'_, C, R>) -> Option<Vec<u32>> {
        Some(self.unpack(problem, self.incumbent.as_ref()?))
    }

    /// Whether labels keep the rules that the final walk checks, and hold the totals that it will find.
    pub fn agrees_with_the_walk(&self) -> bool {
        let is_exact = self.hierarchy.has_no_shortcuts() || self.columns.never_round(&self.limits);
        is_exact && !self.lacks_rules
    }

    /// Records the bound that a shortest path of this `length` gives, by weak duality: for a path
    /// within the limits, the cost's multiplier times its cost is at least the length less the other
    /// multipliers' sum over the limits.
    pub(crate) fn bound_by(&mut self, multipliers: &[u64], length: u64) -> Flow {
        let length = surely_shortest(length);
        if length > max_length(multipliers, &self.upper_bounds) {
            return proved(Proof::BoundsMeet);
        }
        let excess = length.saturating_sub(max_length(&multipliers[1..], &self.upper_bounds[1..]));
        self.raise_lower_bound(match multipliers[0] {
            0 => 0,
            on_cost => excess.div_ceil(on_cost),
        })
    }

    /// The key at which a tree under `multipliers` may stop.
    pub(crate) fn max_key(&self, multipliers: &[u64]) -> f64 {
        if self.techniques.uses(Technique::Reduction) {
            max_key(multipliers, &self.upper_bounds)
        } else {
            f64::MAX
        }
    }

    /// Records that no path within the upper bounds has a scaled cost below `bound`.
    pub fn raise_lower_bound(&mut self, bound: u64) -> Flow {
        // What holds of the paths within the upper bound says nothing of those above it.
        let bound = bound.min(self.upper_bounds[0].saturating_add(1));
        self.lower_bound = self.lower_bound.max(bound);
        if self.lower_bound > self.upper_bounds[0] {
            return proved(Proof::BoundsMeet);
        }
        Continue(())
    }
}
