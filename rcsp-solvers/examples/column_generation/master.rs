//! The master LP: the shortest mix of routes that covers every customer, and its subset-row cuts.
//!
//! Customers are numbered from 0 here. Each has a row, and then each cut has one.

use crate::simplex::{Column, Simplex};

/// A cut must be broken by this much. Weaker ones slow pricing down and hardly raise the bound.
const LEAST_VIOLATION: f64 = 0.05;

pub(crate) struct Route {
    pub(crate) length: f64,
    pub(crate) customers: Vec<usize>,
}

impl Route {
    /// How many pairs of its visits are to `cut`.
    fn pairs(&self, cut: &[usize; 3]) -> f64 {
        (self
            .customers
            .iter()
            .filter(|customer| cut.contains(customer))
            .count()
            / 2) as f64
    }
}

pub(crate) struct Master {
    customers: usize,
    /// A customer can be left out for this much, which is dearer than any route.
    fine: f64,
    routes: Vec<Route>,
    /// At most one route serves two or more of each of these.
    pub(crate) cuts: Vec<[usize; 3]>,
    simplex: Simplex,
}

impl Master {
    pub(crate) fn new(customers: usize, fine: f64) -> Self {
        let simplex = Simplex::new(&vec![1.0; customers], fine);
        Self {
            customers,
            fine,
            routes: Vec::new(),
            cuts: Vec::new(),
            simplex,
        }
    }

    pub(crate) fn add(&mut self, route: Route) {
        let covers = route.customers.iter().map(|&customer| (customer, 1.0));
        let cuts = (self.customers..)
            .zip(&self.cuts)
            .map(|(row, cut)| (row, -route.pairs(cut)));
        let entries = covers.chain(cuts.filter(|entry| entry.1 != 0.0)).collect();
        self.simplex.add(Column {
            cost: route.length,
            entries,
        });
        self.routes.push(route);
    }

    /// Returns the dual values, none of which is negative.
    pub(crate) fn solve(&mut self) -> Result<Vec<f64>, &'static str> {
        self.simplex.solve()?;
        Ok(self
            .simplex
            .duals
            .iter()
            .map(|dual| dual.max(0.0))
            .collect())
    }

    /// What dual values are worth. It is a lower bound if they leave no column.
    pub(crate) fn value(&self, duals: &[f64]) -> f64 {
        let (prices, penalties) = duals.split_at(self.customers);
        prices.iter().sum::<f64>() - penalties.iter().sum::<f64>()
    }

    /// A customer whom the solution leaves out.
    pub(crate) fn unserved(&self) -> Option<usize> {
        (0..self.customers).find(|customer| {
            self.served()
                .all(|(route, _)| !route.customers.contains(customer))
        })
    }

    fn served(&self) -> impl Iterator<Item = (&Route, f64)> {
        let used = self.simplex.solution().filter(|&(_, value)| value > 1e-6);
        used.map(|(route, value)| (&self.routes[route], value))
    }

    /// Adds up to `most` of the cuts that the solution breaks, and tells whether there are any.
    pub(crate) fn add_cuts(&mut self, most: usize) -> bool {
        let (count, served) = (self.customers, Vec::from_iter(self.served()));
        let visits = |customer| {
            Vec::from_iter(
                served
                    .iter()
                    .map(|(route, _)| u8::from(route.customers.contains(&customer))),
            )
        };
        let visits = Vec::from_iter((0..count).map(visits));
        let triples =
            (0..count).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
        let violation = |cut: [usize; 3]| {
            let has_pair =
                |&at: &usize| cut.iter().map(|&customer| visits[customer][at]).sum::<u8>() > 1;
            (
                (0..served.len())
                    .filter(has_pair)
                    .map(|at| served[at].1)
                    .sum::<f64>()
                    - 1.0,
                cut,
            )
        };
        let mut broken =
            Vec::from_iter(triples.map(violation).filter(|cut| cut.0 > LEAST_VIOLATION));
        broken.sort_by(|a, b| b.0.total_cmp(&a.0));

        // Cuts that share a customer mostly do the same work.
        let before = self.cuts.len();
        for (_, cut) in broken {
            let new = &self.cuts[before..];
            if new.len() < most
                && !new
                    .as_flattened()
                    .iter()
                    .any(|customer| cut.contains(customer))
            {
                self.cuts.push(cut);
            }
        }
        if self.cuts.len() > before {
            let demands = [vec![1.0; count], vec![-1.0; self.cuts.len()]].concat();
            self.simplex = Simplex::new(&demands, self.fine);
            std::mem::take(&mut self.routes)
                .into_iter()
                .for_each(|route| self.add(route));
        }
        self.cuts.len() > before
    }
}
