//! A linear program in which every variable has two bounds, and what any multipliers prove of it.
//!
//! Its variables are the columns, and then the value of each row. For any multipliers y, the objective equals the sum of
//! y times each row's value, and of each column times its cost less y times its entries. Each term is least at one of
//! its variable's bounds. So the proof rests on no simplex method, and only the rounding here needs a margin. This is
//! Neumaier and Shcherbina's safe bound.

pub(super) type Row = Vec<(u32, f64)>;

#[derive(Default)]
pub(super) struct Program {
    pub(super) costs: Vec<f64>,
    pub(super) rows: Vec<Row>,
    pub(super) bounds: Vec<[f64; 2]>,
}

impl Program {
    pub(super) fn add_row(&mut self, row: Row, bounds: [f64; 2]) {
        self.rows.push(row);
        self.bounds.push(bounds);
    }

    /// A value that no solution's objective is below, and for each column the least that raising it by one adds.
    /// Without `costs`, a value above zero proves that there is no solution.
    pub(super) fn bound(&self, multipliers: &[f64], costs: bool) -> (f64, Vec<f64>) {
        let error = 2.0 * (self.bounds.len() + 2) as f64 * f64::EPSILON;
        let cost = |&cost: &f64| {
            if costs {
                (cost, cost.abs())
            } else {
                (0.0, 0.0)
            }
        };
        let mut reduced = Vec::from_iter(self.costs.iter().map(cost));
        for (row, &multiplier) in self
            .rows
            .iter()
            .zip(multipliers)
            .filter(|own| *own.1 != 0.0)
        {
            for &(column, entry) in row {
                let ((cost, size), term) = (&mut reduced[column as usize], multiplier * entry);
                (*cost, *size) = (*cost - term, *size + term.abs());
            }
        }
        // No column is below zero, so a lower cost gives a lower bound.
        let reduced = Vec::from_iter(reduced.iter().map(|(cost, size)| cost - error * size));
        let factors = reduced.iter().chain(multipliers).zip(&self.bounds);
        let terms = factors.map(|(&factor, bounds)| factor * bounds[usize::from(factor < 0.0)]);
        let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), term| {
            (sum + term, size + term.abs())
        });
        (sum - error * size - f64::MIN_POSITIVE, reduced)
    }
}
