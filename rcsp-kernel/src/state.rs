//! What is known so far about one query: its best path, and its bounds.

use std::ops::ControlFlow::{Break, Continue};

use rcsp_core::search::{Budget, Problem};
use rcsp_core::{Counters, Weight};

use crate::graph::arc_table::{Rows, with_rows};
use crate::hierarchy::layout::Hierarchy;
use crate::proof::{Conclusion, Flow, Proof, proved};
use crate::reduce::node_amounts::without_source;
use crate::weights::encoding::{Encoded, I256, encode};
use crate::weights::scaling::Scaling;
use crate::weights::weighted_sum::{max_key, max_length};
use crate::{Technique, Techniques};

/// What a search may still spend, and the work that it has done.
#[derive(Clone, Default)]
pub struct Meter<'a> {
    pub budget: Budget<'a>,
    pub counters: Counters,
}

impl<'a> Meter<'a> {
    pub fn new(budget: Budget<'a>) -> Self {
        Self {
            budget,
            counters: Counters::default(),
        }
    }
}

/// The query's columns are the cost and then its limited resources; vectors here follow them.
pub struct QueryState<'a> {
    pub(crate) hierarchy: &'a Hierarchy,
    /// Each column's position in the hierarchy's rows.
    pub columns: Vec<usize>,
    /// The most that a path may total to be feasible and better than the incumbent.
    pub limits: Vec<I256>,
    /// The same, scaled; `u64::MAX` for none. A [trial bound](Self::with_trial_bound) lowers the cost's.
    pub upper_bounds: Vec<u64>,
    /// No path within the limits has a lower scaled cost.
    pub lower_bound: u64,
    /// The best path so far, in the hierarchy's arcs.
    pub(crate) incumbent: Option<Vec<u32>>,
    /// The scaled totals of the paths that trees have found, feasible or not.
    pub paths: Vec<Vec<u64>>,
    /// The multipliers behind the best bound, in cost a unit of each resource.
    pub multipliers: Vec<f64>,
    pub meter: Meter<'a>,
    pub techniques: Techniques,
}

impl<'a> QueryState<'a> {
    /// `columns` gives the position of the cost and of each limit in the hierarchy's rows. `None`
    /// if the source alone uses more than a limit allows.
    pub(crate) fn new<C: Weight, R: Weight>(
        hierarchy: &'a Hierarchy,
        columns: Vec<usize>,
        problem: &Problem<'a, C, R>,
        techniques: Techniques,
    ) -> Option<Self> {
        let (mut limits, mut upper_bounds) = (vec![I256::MAX], vec![u64::MAX]);
        for (limit, &column) in problem.limits().iter().zip(&columns[1..]) {
            let scaling = &hierarchy.scalings[column];
            let relaxed =
                scaling
                    .rounding
                    .relax(encode(limit.value()), R::EPSILON, hierarchy.nodes);
            let on_arcs = without_source(relaxed, limit.amounts(), problem.source());
            limits.push(Some(on_arcs).filter(|&most| most >= 0)?);
            upper_bounds.push(scaling.scaled(on_arcs));
        }
        Some(Self {
            hierarchy,
            columns,
            limits,
            upper_bounds,
            lower_bound: 0,
            incumbent: None,
            paths: Vec::new(),
            multipliers: Vec::new(),
            meter: Meter::new(problem.budget()),
            techniques,
        })
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The true weights of the arcs, in rows of [`row_width`](Self::row_width).
    pub fn rows(&self) -> &'a Rows {
        &self.hierarchy.rows
    }

    pub fn row_width(&self) -> usize {
        self.hierarchy.scalings.len()
    }

    pub fn scaling(&self, column: usize) -> &'a Scaling {
        &self.hierarchy.scalings[self.columns[column]]
    }

    /// Offers a tree's path, and keeps its totals for the choice of multipliers.
    pub(crate) fn record(&mut self, path: &[u32]) -> Flow {
        let totals = self.offer(path)?;
        self.paths.push(totals);
        Continue(())
    }

    /// Makes a path from source to target the incumbent if it is better, and returns its scaled totals.
    pub fn offer(&mut self, path: &[u32]) -> Flow<Vec<u64>> {
        let sum = |column| with_rows!(self.rows(), rows => self.sum(rows, path, column));
        let (totals, scaled): (Vec<I256>, Vec<u64>) = (0..self.width()).map(sum).unzip();
        if totals
            .iter()
            .zip(&self.limits)
            .all(|(total, limit)| total <= limit)
        {
            self.incumbent = Some(path.to_vec());
            self.limits[0] = totals[0].previous();
            if totals[0] == 0 {
                return proved(Proof::BoundsMeet);
            }
            self.upper_bounds[0] = self.upper_bounds[0].min(self.scaling(0).scaled(self.limits[0]));
            self.raise_lower_bound(0)?;
        }
        Continue(scaled)
    }

    fn sum<N: Encoded>(&self, rows: &[N], path: &[u32], column: usize) -> (I256, u64) {
        let (scaling, mut total, mut scaled) = (self.scaling(column), N::ZERO, 0);
        for &arc in path {
            let value = rows[arc as usize * self.row_width() + self.columns[column]];
            total = scaling.arithmetic().add(total, value);
            scaled += u64::from(scaling.scaled_arc(value));
        }
        (total.to_i256(), scaled)
    }

    /// Records the bound that a shortest path of this `length` gives, by weak duality: for a path
    /// within the limits, the cost's multiplier times its cost is at least the length less the other
    /// multipliers' sum over the limits.
    pub(crate) fn bound_by(&mut self, multipliers: &[u64], length: u64) -> Flow {
        // Keys are floats. Where their rounding reaches a whole unit, a search can come to its goal
        // by a path that is longer than the shortest by as much.
        let length = length - (length >> 48);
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

    /// Runs `search` as if no path of a scaled cost above `trial` mattered, which lets it rule out
    /// far more. Its proof then covers only those below: if a dearer path could still beat the
    /// incumbent, the lower bound rises and the query goes on.
    pub fn with_trial_bound(&mut self, trial: u64, search: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let outer = self.upper_bounds[0];
        self.upper_bounds[0] = outer.min(trial);
        let flow = search(self);
        self.upper_bounds[0] = outer.min(self.scaling(0).scaled(self.limits[0].max(I256::ZERO)));
        match flow {
            Break(Conclusion::Proved(_)) if self.upper_bounds[0] > trial => {
                self.raise_lower_bound(trial + 1)
            }
            flow => flow,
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
