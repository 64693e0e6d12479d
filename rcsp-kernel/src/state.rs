//! What is known so far about one query: its best path, and its bounds.

use rcsp_core::search::Budget;
use rcsp_core::{Counters, Stop};

use crate::graph::arc_table::Rows;
use crate::hierarchy::layout::Hierarchy;
use crate::weights::encoding::{Arithmetic, Encoded, I256};
use crate::weights::scaling::Scaling;
use crate::weights::weighted_sum::{max_key, threshold};
use crate::{Technique, Techniques, with_rows};

/// Why there is nothing more to do. As an error it ends the search through `?`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    /// No path is better than the best one; if there is none, the problem is infeasible.
    Proved,
    Stopped(Stop),
}

impl From<Stop> for End {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The query's "columns" are the cost and then its limited resources; vectors here follow them.
pub struct QueryState<'a> {
    pub(crate) hierarchy: &'a Hierarchy,
    /// Each column's position in the hierarchy's rows.
    pub columns: Vec<usize>,
    /// The most that a path may total to be feasible and better than the best one.
    pub limits: Vec<I256>,
    /// The same in ticks; `u64::MAX` for none. A [guess](Self::guessing) lowers the cost's cap.
    pub upper_bounds: Vec<u64>,
    /// In ticks of cost, a lower bound on any path within the limits.
    pub floor: u64,
    pub(crate) best: Option<Vec<u32>>,
    /// The totals in ticks of the paths that trees have found, feasible or not.
    pub paths: Vec<Vec<u64>>,
    /// The multipliers behind the best bound, in cost a unit of each resource.
    pub multipliers: Vec<f64>,
    pub counters: Counters,
    pub budget: Budget<'a>,
    pub techniques: Techniques,
}

impl<'a> QueryState<'a> {
    /// The true weights of the arcs, in rows of [`row_width`](Self::row_width).
    pub fn rows(&self) -> &'a Rows {
        &self.hierarchy.rows
    }

    pub fn row_width(&self) -> usize {
        self.hierarchy.scalings.len()
    }

    pub fn scale(&self, column: usize) -> &'a Scaling {
        &self.hierarchy.scalings[self.columns[column]]
    }

    /// Offers a tree's path, and keeps its totals as a cutting plane.
    pub(crate) fn record(&mut self, path: &[u32]) -> Result<(), End> {
        let totals = self.offer(path)?;
        self.paths.push(totals);
        Ok(())
    }

    /// Considers a path from source to target, and returns its totals in ticks.
    ///
    /// # Errors
    /// The path is proved optimal.
    pub fn offer(&mut self, path: &[u32]) -> Result<Vec<u64>, End> {
        let sum = |column| with_rows!(self.rows(), rows => self.sum(rows, path, column));
        let (totals, scaled): (Vec<I256>, Vec<u64>) = (0..self.columns.len()).map(sum).unzip();
        if totals
            .iter()
            .zip(&self.limits)
            .all(|(total, limit)| total <= limit)
        {
            self.best = Some(path.to_vec());
            self.limits[0] = totals[0].previous();
            if totals[0] == 0 {
                return Err(End::Proved);
            }
            self.upper_bounds[0] = self.upper_bounds[0].min(self.scale(0).scaled(self.limits[0]));
            self.raise_lower_bound(0)?;
        }
        Ok(scaled)
    }

    fn sum<N: Encoded>(&self, rows: &[N], path: &[u32], column: usize) -> (I256, u64) {
        let scale = self.scale(column);
        let values = path
            .iter()
            .map(|&arc| rows[arc as usize * self.row_width() + self.columns[column]]);
        let arithmetic: Arithmetic = scale.arithmetic();
        let (total, scaled) = values.fold((N::ZERO, 0), |(total, scaled), value| {
            (
                arithmetic.add(total, value),
                scaled + u64::from(scale.scaled_arc(value)),
            )
        });
        (total.wide(), scaled)
    }

    /// Records the bound that a tree of this `length` gives, by weak duality: for a path within
    /// the limits, the cost's multiplier times its cost is at least the length less the other
    /// multipliers' sum over the limits.
    ///
    /// # Errors
    /// No path is within the caps.
    pub(crate) fn bound_by(&mut self, multipliers: &[u64], length: u64) -> Result<(), End> {
        // Keys are floats. Where their rounding reaches a whole unit, a search can come to its goal
        // by a path that is longer than the shortest by as much.
        let length = length - (length >> 48);
        if length > threshold(multipliers, &self.upper_bounds) {
            return Err(End::Proved);
        }
        let excess = length.saturating_sub(threshold(&multipliers[1..], &self.upper_bounds[1..]));
        self.raise_lower_bound(if multipliers[0] > 0 {
            excess.div_ceil(multipliers[0])
        } else {
            0
        })
    }

    /// The key at which a tree under `multipliers` may stop.
    pub(crate) fn reach(&self, multipliers: &[u64]) -> f64 {
        if self.techniques.uses(Technique::Reduction) {
            max_key(multipliers, &self.upper_bounds)
        } else {
            f64::MAX
        }
    }

    /// Runs `search` as if a path that costs one tick more than `guess` were known, which lets it
    /// rule out far more. If it proves that none is cheaper, the floor rises and this returns `Ok`.
    ///
    /// # Errors
    /// The query is settled, or the budget ran out.
    pub fn guessing(
        &mut self,
        guess: u64,
        search: impl FnOnce(&mut Self) -> Result<(), End>,
    ) -> Result<(), End> {
        let outer = self.upper_bounds[0];
        self.upper_bounds[0] = outer.min(guess);
        let result = search(self);
        self.upper_bounds[0] = outer.min(self.scale(0).scaled(self.limits[0].max(I256::ZERO)));
        match result {
            Err(End::Proved) if self.upper_bounds[0] > guess => self.raise_lower_bound(guess + 1),
            other => other,
        }
    }

    /// Records that no path within the limits costs fewer than `ticks`.
    ///
    /// # Errors
    /// That leaves no room below the best path.
    pub fn raise_lower_bound(&mut self, scaled: u64) -> Result<(), End> {
        // What holds of the paths within the cap says nothing of those above it.
        self.floor = self
            .floor
            .max(scaled.min(self.upper_bounds[0].saturating_add(1)));
        if self.floor > self.upper_bounds[0] {
            Err(End::Proved)
        } else {
            Ok(())
        }
    }
}
