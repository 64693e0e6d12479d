//! The dual simplex method on a dense tableau. It only proposes values and multipliers, and proves nothing.
//!
//! Every variable has two bounds, so any basis is dual feasible once each other variable is at the bound that its reduced
//! cost prefers. A search can therefore change bounds and add rows, and go on from where it was. The crate `microlp` does
//! that too, but does not give its multipliers.

use fastrand::Rng;

use super::program::{Program, Row};

/// Values within this of a bound meet it, and smaller entries are not pivoted on.
pub(super) const TOLERANCE: f64 = 1e-7;
/// Smaller entries and reduced costs are the noise of earlier pivots.
const NOISE: f64 = 1e-11;
/// Costs are moved at random by up to this share of a typical one, since ties would let the method stall.
const PERTURBATION: f64 = 1e-8;
/// Costs are cut off at this many times a typical one.
const DEAREST: f64 = 1e6;

pub(super) enum Pivot {
    Made,
    Optimal,
    /// These multipliers, or their negatives, seem to show that there is no solution.
    Infeasible(Vec<f64>),
}

#[derive(Default)]
pub(super) struct Simplex {
    /// For each basic variable, its coefficient on each nonbasic one.
    tableau: Vec<Vec<f64>>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// By position among the nonbasic variables, in units of `typical`.
    reduced_costs: Vec<f64>,
    typical: f64,
    pub(super) values: Vec<f64>,
    /// The entries that have been read or written.
    pub(super) work: u64,
}

impl Simplex {
    /// Starts with the rows' values as the basis.
    pub(super) fn new(program: &Program) -> Self {
        let (columns, mut rng) = (program.costs.len(), Rng::with_seed(0));
        let mut sizes = Vec::from_iter(
            program
                .costs
                .iter()
                .map(|cost| cost.abs())
                .filter(|size| size.is_normal()),
        );
        sizes.sort_by(f64::total_cmp);
        let typical = sizes.get(sizes.len() / 2).copied().unwrap_or(1.0);
        let scaled =
            |cost: &f64| (cost / typical).clamp(-DEAREST, DEAREST) + PERTURBATION * rng.f64();
        let mut simplex = Self {
            nonbasic: (0..columns).collect(),
            reduced_costs: program.costs.iter().map(scaled).collect(),
            typical,
            values: vec![0.0; columns],
            ..Self::default()
        };
        program.rows.iter().for_each(|row| simplex.add_row(row));
        simplex.follow_bounds(program);
        simplex
    }

    pub(super) fn add_row(&mut self, row: &Row) {
        let mut entries = vec![0.0; self.values.len()];
        row.iter()
            .for_each(|&(column, entry)| entries[column as usize] += entry);
        let mut new = Vec::from_iter(self.nonbasic.iter().map(|&variable| entries[variable]));
        for (&variable, old) in self.basic.iter().zip(&self.tableau) {
            self.work += add_multiple(&mut new, entries[variable], old);
        }
        self.basic.push(self.values.len());
        self.tableau.push(new);
        self.values.push(
            row.iter()
                .map(|&(column, entry)| entry * self.values[column as usize])
                .sum(),
        );
    }

    /// Moves each nonbasic variable to the bound that its reduced cost prefers.
    pub(super) fn follow_bounds(&mut self, program: &Program) {
        for at in 0..self.nonbasic.len() {
            let (variable, cost) = (self.nonbasic[at], self.reduced_costs[at]);
            let (bounds, value) = (program.bounds[variable], self.values[variable]);
            let bound = bounds[usize::from(cost < 0.0)];
            if bound != value && (cost.abs() > NOISE || !bounds.contains(&value)) {
                self.move_to(at, bound);
            }
        }
    }

    fn move_to(&mut self, at: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.values[self.nonbasic[at]], value);
        for (&variable, row) in self.basic.iter().zip(&self.tableau) {
            self.values[variable] += change * row[at];
        }
        self.work += STRIDED * self.basic.len() as u64;
    }

    /// Takes the variable that is furthest beyond a bound out of the basis.
    pub(super) fn pivot(&mut self, program: &Program) -> Pivot {
        self.work += STRIDED * self.values.len() as u64;
        let target = |row: usize| {
            let (variable, value) = (self.basic[row], self.values[self.basic[row]]);
            let [least, most] = program.bounds[variable];
            let bound = value.max(least).min(most);
            (row, bound, bound - value)
        };
        let furthest = (0..self.basic.len())
            .map(target)
            .max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()));
        let Some((row, bound, change)) = furthest.filter(|own| own.2.abs() > TOLERANCE) else {
            return Pivot::Optimal;
        };
        let Some(at) = self.entering(program, row, change) else {
            let mut multipliers = self.on_rows(&self.tableau[row], 1.0);
            let own = self.basic[row].checked_sub(self.nonbasic.len());
            own.into_iter().for_each(|own| multipliers[own] = -1.0);
            return Pivot::Infeasible(multipliers);
        };
        let mut leaving = std::mem::take(&mut self.tableau[row]);
        let pivot = leaving[at];
        self.tableau[row] = vec![0.0; at + 1];
        self.move_to(at, self.values[self.nonbasic[at]] + change / pivot);
        self.values[self.basic[row]] = bound;
        leaving[at] = -1.0;
        leaving.iter_mut().for_each(|entry| {
            *entry = if entry.abs() < NOISE {
                0.0
            } else {
                -*entry / pivot
            }
        });
        for other in self.tableau.iter_mut().chain([&mut self.reduced_costs]) {
            let factor = std::mem::take(&mut other[at]);
            self.work += add_multiple(other, factor, &leaving);
        }
        self.tableau[row] = leaving;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[at]);
        Pivot::Made
    }

    /// Harris's ratio test: of the variables that are about the cheapest way to `change` a `row`, the one with the
    /// largest entry.
    fn entering(&self, program: &Program, row: usize, change: f64) -> Option<usize> {
        let helps = |&(at, entry): &(usize, &f64)| {
            let variable = self.nonbasic[at];
            entry.abs() > TOLERANCE
                && self.values[variable]
                    != program.bounds[variable][usize::from(entry * change > 0.0)]
        };
        let all = self.tableau[row].iter().enumerate().filter(helps);
        let candidates =
            Vec::from_iter(all.map(|(at, entry)| (at, self.reduced_costs[at].abs(), entry.abs())));
        let ratios = candidates
            .iter()
            .map(|(_, cost, entry)| (cost + NOISE) / entry);
        let most = ratios.fold(f64::INFINITY, f64::min);
        let cheapest = candidates
            .iter()
            .filter(|(_, cost, entry)| cost / entry <= most);
        cheapest.max_by(|a, b| a.2.total_cmp(&b.2)).map(|own| own.0)
    }

    /// The multiplier of each row. It is zero for those in the basis.
    pub(super) fn multipliers(&self) -> Vec<f64> {
        self.on_rows(&self.reduced_costs, self.typical)
    }

    /// Spreads values of the nonbasic variables over the rows.
    fn on_rows(&self, values: &[f64], factor: f64) -> Vec<f64> {
        let mut on_rows = vec![0.0; self.basic.len()];
        for (variable, value) in self.nonbasic.iter().zip(values) {
            if let Some(row) = variable.checked_sub(self.nonbasic.len()) {
                on_rows[row] = factor * value;
            }
        }
        on_rows
    }

    pub(super) fn bytes(&self) -> usize {
        self.basic.len() * size_of_val(&self.reduced_costs[..])
    }
}

/// An entry that is not read in a row with its neighbours takes as long as this many that are.
const STRIDED: u64 = 8;

/// Returns the work that it took.
fn add_multiple(row: &mut [f64], factor: f64, other: &[f64]) -> u64 {
    if factor.abs() < NOISE {
        return 1;
    }
    row.iter_mut()
        .zip(other)
        .for_each(|(entry, other)| *entry += factor * other);
    row.len() as u64
}
