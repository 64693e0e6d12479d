//! The revised simplex method, for a master of a few hundred rows that gains columns all the time.
//!
//! It minimises `cost · x` subject to `A x >= demands` and `x >= 0`, and keeps the inverse of the basis
//! as a dense matrix.

use rand::{RngExt, SeedableRng};

/// A reduced cost must be below minus this to count, and a pivot above it.
const TOLERANCE: f64 = 1e-8;
/// Demands are raised by up to this much at random, so that no pivot is degenerate. The dual values
/// are feasible whatever the demands are.
const PERTURBATION: f64 = 1e-7;
/// So many pivots choose among one scan's best columns before all are scanned again.
const CANDIDATES: usize = 40;

pub(crate) struct Column {
    pub(crate) cost: f64,
    /// Rows, with their coefficients.
    pub(crate) entries: Vec<(usize, f64)>,
}

impl Column {
    pub(crate) fn reduced_cost(&self, duals: &[f64]) -> f64 {
        self.cost
            - self
                .entries
                .iter()
                .map(|&(row, value)| value * duals[row])
                .sum::<f64>()
    }
}

pub(crate) struct Simplex {
    /// Each row's surplus, then each row's shortfall, and then the caller's.
    columns: Vec<Column>,
    /// For each row: its basic column, that column's value, and a row of the inverse.
    basis: Vec<usize>,
    values: Vec<f64>,
    inverse: Vec<Vec<f64>>,
    pub(crate) duals: Vec<f64>,
}

impl Simplex {
    /// With no columns yet: each row may fall short, for a `fine` a unit.
    pub(crate) fn new(demands: &[f64], fine: f64) -> Self {
        let (rows, mut rng) = (demands.len(), rand_chacha::ChaCha8Rng::seed_from_u64(0));
        let units = |cost, value| {
            (0..rows).map(move |row| Column {
                cost,
                entries: vec![(row, value)],
            })
        };
        let is_short = |row: usize| demands[row] > 0.0;
        let sign = |row: usize| if is_short(row) { 1.0 } else { -1.0 };
        let unit_row = |row: usize| {
            (0..rows)
                .map(|at| if at == row { sign(row) } else { 0.0 })
                .collect()
        };
        Self {
            columns: units(0.0, -1.0).chain(units(fine, 1.0)).collect(),
            basis: (0..rows)
                .map(|row| if is_short(row) { rows + row } else { row })
                .collect(),
            values: (0..rows)
                .map(|row| sign(row) * (demands[row] + PERTURBATION * rng.random::<f64>()))
                .collect(),
            inverse: (0..rows).map(unit_row).collect(),
            duals: (0..rows)
                .map(|row| if is_short(row) { fine } else { 0.0 })
                .collect(),
        }
    }

    pub(crate) fn add(&mut self, column: Column) {
        self.columns.push(column);
    }

    /// The caller's basic columns, in the order added, with their values.
    pub(crate) fn solution(&self) -> impl Iterator<Item = (usize, f64)> {
        let own = |(column, &value): (&usize, &f64)| {
            Some((column.checked_sub(2 * self.basis.len())?, value))
        };
        self.basis.iter().zip(&self.values).filter_map(own)
    }

    /// Pivots until no reduced cost is negative.
    pub(crate) fn solve(&mut self) -> Result<(), &'static str> {
        loop {
            self.refine_duals();
            let priced = |column: usize| (self.columns[column].reduced_cost(&self.duals), column);
            let mut candidates = Vec::from_iter(
                (0..self.columns.len())
                    .map(priced)
                    .filter(|priced| priced.0 < -TOLERANCE),
            );
            if candidates.is_empty() {
                return Ok(());
            }
            candidates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            candidates.truncate(CANDIDATES);
            for _ in 0..CANDIDATES {
                let priced = candidates
                    .iter()
                    .map(|&(_, column)| (self.columns[column].reduced_cost(&self.duals), column));
                match priced.min_by(|a, b| a.0.total_cmp(&b.0)) {
                    Some((reduced_cost, column)) if reduced_cost < -TOLERANCE => {
                        self.pivot(column, reduced_cost)?
                    }
                    _ => break,
                }
            }
        }
    }

    /// Takes out the rounding that pivots have left: basic columns must have no reduced cost.
    fn refine_duals(&mut self) {
        let errors = Vec::from_iter(
            self.basis
                .iter()
                .map(|&column| self.columns[column].reduced_cost(&self.duals)),
        );
        for (error, row) in errors.into_iter().zip(&self.inverse) {
            add_multiple(&mut self.duals, error, row);
        }
    }

    fn pivot(&mut self, column: usize, reduced_cost: f64) -> Result<(), &'static str> {
        let entries = &self.columns[column].entries;
        let times_column =
            |row: &Vec<f64>| entries.iter().map(|&(at, value)| row[at] * value).sum();
        let direction: Vec<f64> = self.inverse.iter().map(times_column).collect();
        let ratios = (0..direction.len())
            .filter(|&row| direction[row] > 100.0 * TOLERANCE)
            .map(|row| (self.values[row].max(0.0) / direction[row], row));
        let (step, leaving) = ratios
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .ok_or("the master is unbounded")?;

        let pivot_row = Vec::from_iter(
            self.inverse[leaving]
                .iter()
                .map(|value| value / direction[leaving]),
        );
        for (row, &factor) in self.inverse.iter_mut().zip(&direction) {
            add_multiple(row, -factor, &pivot_row);
        }
        add_multiple(&mut self.values, -step, &direction);
        add_multiple(&mut self.duals, reduced_cost, &pivot_row);
        (
            self.basis[leaving],
            self.values[leaving],
            self.inverse[leaving],
        ) = (column, step, pivot_row);
        Ok(())
    }
}

fn add_multiple(to: &mut [f64], factor: f64, of: &[f64]) {
    if factor != 0.0 {
        to.iter_mut()
            .zip(of)
            .for_each(|(to, of)| *to += factor * of);
    }
}
