//! The queries of one run. Those of a table are made one at a time, as they are answered.

use anyhow::Result;
use rcsp_io::{Dataset, Number, Queries, Request, Rules};

use crate::rules;

/// The limits and rules that the flags give to every query.
pub(crate) struct Flags {
    pub(crate) limits: Vec<(String, Number)>,
    pub(crate) lower_limits: Vec<(String, Number)>,
    pub(crate) rules: Rules,
}

impl Flags {
    pub(crate) fn add_to(&self, mut request: Request) -> Request {
        rules::add(&self.rules, request.rules_mut());
        for (name, most) in &self.limits {
            request = request.limit(name, *most);
        }
        for (name, least) in &self.lower_limits {
            request = request.at_least(name, *least);
        }
        request
    }
}

pub(crate) enum Requests {
    One(Request),
    Table(Queries, Flags),
}

impl Requests {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Table(table, _) => table.len(),
        }
    }

    pub(crate) fn get(&self, position: usize, dataset: &Dataset) -> Result<Request> {
        match self {
            Self::One(request) => Ok(request.clone()),
            Self::Table(table, flags) => {
                Ok(flags.add_to(dataset.with_own_limits(table.request(position, dataset)?)))
            }
        }
    }

    pub(crate) fn all(&self, dataset: &Dataset) -> Result<Vec<Request>> {
        (0..self.len())
            .map(|position| self.get(position, dataset))
            .collect()
    }

    /// Some that use every column which any uses, to build and prepare a network for.
    pub(crate) fn sample(&self, dataset: &Dataset) -> Result<Vec<Request>> {
        match self {
            Self::One(_) => self.all(dataset),
            Self::Table(table, _) => (table.sample().into_iter())
                .map(|row| self.get(row, dataset))
                .collect(),
        }
    }
}
