//! The solvers for a caller who holds a network, and asks one thing after another of it.
//!
//! A network is built for certain columns: those that are limited, those that thresholds compare, and so on. Here one is
//! built for each such choice that is asked for, and the last few are kept. Each stage is refused if the
//! process has no room for it, and so is a solver whose search would have none.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use arc_swap::ArcSwap;
use rcsp_io::internal::{RuleNeeds, index_file, may_close};
use rcsp_io::{Dataset, Request};
use rcsp_solvers::internal::{Choice, OnProgress};

use crate::closures::CommonClosures;
use crate::columns::{Columns, needed_resources};
use crate::error::Error;
use crate::footprint::{Footprint, Stage};
use crate::index_file::{Loaded, ReadIndex, indexed_resources};
use crate::network::NamedNetwork;
use crate::scalar::Change;
use crate::solver::NetworkSolver;
use crate::task::Goal;

/// More would take memory; with fewer, a caller who asks several kinds of question in turn would wait for each.
const MOST_KEPT: usize = 6;

/// The means to follow and to stop the building of an index.
pub struct Building {
    pub on_indexing: OnProgress,
    pub cancel: Arc<AtomicBool>,
}

#[derive(Clone)]
struct Kept {
    columns: Columns,
    solver: Arc<NetworkSolver>,
}

/// One solver on one dataset and cost. Requests must spell columns as the dataset does.
pub struct SolverCache {
    dataset: Arc<Dataset>,
    choice: Choice,
    cost: String,
    /// Every network has these. If it is prepared, no others can be limited.
    resources: Vec<String>,
    /// What was prepared for plain requests.
    prepared: Option<Arc<NetworkSolver>>,
    /// A lock could be held by a thread that a forked process does not have.
    kept: ArcSwap<Vec<Kept>>,
}

impl SolverCache {
    /// One that prepares nothing, unless `choice` has an index. Each of its networks has at least these `resources`.
    pub fn new(
        dataset: Arc<Dataset>,
        cost: String,
        resources: Vec<String>,
        choice: Choice,
    ) -> Self {
        Self {
            dataset,
            choice,
            cost,
            resources,
            prepared: None,
            kept: ArcSwap::default(),
        }
    }

    /// Prepares for limits on its resources, or takes a `stored` index for that. Tells what has come of the index.
    pub fn prepare(
        &mut self,
        stored: Option<ReadIndex>,
        building: &Building,
    ) -> Result<Option<Loaded>, Error> {
        let columns = Columns {
            cost: Some(self.cost.clone()),
            resources: self.resources.clone(),
            ..Columns::default()
        };
        let is_given = stored.is_some();
        let (mut solver, loaded) = self.open(columns, &[], stored, building)?;
        if !is_given || loaded != Some(Loaded::OtherNetwork) {
            prepare_if_it_fits(&mut solver)?;
            self.resources = solver
                .network()
                .selection()
                .resources()
                .map(String::from)
                .collect();
            let solver = Arc::new(solver);
            self.prepared = Some(Arc::clone(&solver));
            let columns = self.columns(&[], &Goal::Cheapest)?;
            self.keep(&Kept { columns, solver });
        }
        Ok(loaded)
    }

    /// The cache for the dataset of a `change`. It takes over the networks and what was prepared on them.
    pub fn updated(&self, change: &Change, building: &Building) -> Result<Self, Error> {
        let (cost, resources) = (self.cost.clone(), self.resources.clone());
        let mut new = Self::new(
            Arc::clone(&change.dataset),
            cost,
            resources,
            self.choice.clone(),
        );
        let choice = self
            .choice
            .clone()
            .cancel_flag(Arc::clone(&building.cancel));
        for Kept { columns, solver } in self.kept.load().iter() {
            let Some(updated) = solver.updated(change, choice.clone())? else {
                continue;
            };
            let kept = Kept {
                columns: columns.clone(),
                solver: Arc::new(updated),
            };
            if self
                .prepared
                .as_ref()
                .is_some_and(|own| Arc::ptr_eq(own, solver))
            {
                new.prepared = Some(Arc::clone(&kept.solver));
            }
            new.keep(&kept);
        }
        Ok(new)
    }

    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    pub fn resources(&self) -> &[String] {
        &self.resources
    }

    /// What was prepared, if its solver can take it back from an index file.
    pub fn storable(&self) -> Option<&NetworkSolver> {
        self.prepared
            .as_deref()
            .filter(|_| self.choice.takes_stored_index())
    }

    /// Whether [`solver`](Self::solver) takes no more than linear time, on the calling thread alone.
    pub fn builds_quickly(&self) -> bool {
        self.prepared.is_none() && !self.choice.has_index() && index_file(&self.dataset).is_none()
    }

    /// The solver for these requests, if it is kept.
    pub fn find(
        &self,
        requests: &[Request],
        goal: &Goal,
    ) -> Result<Option<Arc<NetworkSolver>>, Error> {
        let columns = self.columns(requests, goal)?;
        let suits = |kept: &&Kept| {
            kept.columns == columns && requests.iter().all(|request| kept.solver.serves(request))
        };
        let kept = self.kept.load();
        let Some(Kept { solver, .. }) = kept.iter().find(suits) else {
            return Ok(None);
        };
        solver.require_room_for(requests, goal)?;
        Ok(Some(Arc::clone(solver)))
    }

    /// The solver for these requests, which is built unless it is kept.
    pub fn solver(
        &self,
        requests: &[Request],
        goal: &Goal,
        building: &Building,
    ) -> Result<Arc<NetworkSolver>, Error> {
        if let Some(solver) = self.find(requests, goal)? {
            return Ok(solver);
        }
        let columns = self.columns(requests, goal)?;
        // Later requests will have other closures, so none may be built in.
        let none = CommonClosures::default();
        let expected = Vec::from_iter(
            requests
                .iter()
                .map(|request| none.as_only_rules_of(request)),
        );
        let (mut solver, _) = self.open(
            columns.clone(),
            &expected,
            self.copy_of_prepared()?,
            building,
        )?;
        if self.prepared.is_some() || self.choice.has_index() {
            prepare_if_it_fits(&mut solver)?;
        }
        let solver = Arc::new(solver);
        self.keep(&Kept {
            columns,
            solver: Arc::clone(&solver),
        });
        solver.require_room_for(requests, goal)?;
        Ok(solver)
    }

    /// The same for a batch or a matrix, which is worth preparing for even if that is of no use afterwards.
    pub fn solver_for_many(
        &self,
        requests: &[Request],
        goal: &Goal,
        building: &Building,
    ) -> Result<Arc<NetworkSolver>, Error> {
        if self.prepared.is_some() || self.choice.has_index() {
            return self.solver(requests, goal, building);
        }
        let (mut solver, _) = self.open(self.columns(requests, goal)?, requests, None, building)?;
        prepare_if_it_fits(&mut solver)?;
        solver.require_room_for(requests, goal)?;
        Ok(Arc::new(solver))
    }

    /// If there are too many, the oldest goes that is not what was prepared.
    fn keep(&self, new: &Kept) {
        self.kept.rcu(|kept| {
            let mut kept = Vec::clone(kept);
            if kept.len() == MOST_KEPT {
                kept.remove(usize::from(self.prepared.is_some()));
            }
            kept.push(new.clone());
            kept
        });
    }

    fn columns(&self, requests: &[Request], goal: &Goal) -> Result<Columns, Error> {
        let mut limited = needed_resources(requests, &self.dataset, &self.cost);
        let axes = match goal {
            Goal::ParetoFront { resources, .. } => &resources[..],
            _ => &[],
        };
        limited.extend(axes.iter().map(String::as_str));
        limited.retain(|name| !self.resources.iter().any(|own| own == name));
        if let Some(name) = limited.first().filter(|_| self.prepared.is_some()) {
            return Err(Error::NotPrepared((*name).to_owned()));
        }
        limited.sort_unstable();
        limited.dedup();
        let closes = |name: &&String| self.dataset.column(name).is_ok_and(may_close);
        Ok(Columns {
            cost: Some(self.cost.clone()),
            resources: self
                .resources
                .iter()
                .cloned()
                .chain(limited.into_iter().map(String::from))
                .collect(),
            always_closing: axes.iter().filter(closes).cloned().collect(),
            needs: RuleNeeds::of(requests, &self.dataset, &self.cost),
        })
    }

    /// Without a `stored` index it takes that of the dataset's file, if that is for these columns.
    fn open(
        &self,
        mut columns: Columns,
        expected: &[Request],
        stored: Option<ReadIndex>,
        building: &Building,
    ) -> Result<(NetworkSolver, Option<Loaded>), Error> {
        let asked = Vec::from_iter(columns.resources.iter().map(String::as_str));
        let indexed = indexed_resources(&self.dataset, Some(&self.cost), &asked)
            .filter(|_| stored.is_none() && self.choice.takes_stored_index());
        let footprint = Footprint::of_dataset(
            &self.dataset,
            1 + asked.len() + columns.needs.compared.len(),
        );
        footprint.require(indexed.as_ref().map_or(Stage::BUILDING, |_| Stage::STORING))?;
        let (network, stored) = match indexed {
            Some(indexed) => {
                let own = |name| Ok(self.dataset.column(name)?.name().to_owned());
                columns.resources = indexed.into_iter().map(own).collect::<Result<_, Error>>()?;
                NamedNetwork::with_index(&self.dataset, columns)?
            }
            None => (
                NamedNetwork::new(Arc::clone(&self.dataset), columns)?,
                stored,
            ),
        };
        let choice = self
            .choice
            .clone()
            .cancel_flag(Arc::clone(&building.cancel));
        let mut solver =
            NetworkSolver::new(network, choice, expected, Arc::clone(&building.on_indexing))?;
        let loaded = stored.map(|stored| solver.load(stored)).transpose()?;
        Ok((solver, loaded))
    }

    /// Copying what was prepared is many times faster than preparing again.
    fn copy_of_prepared(&self) -> Result<Option<ReadIndex>, Error> {
        let Some(prepared) = self.storable() else {
            return Ok(None);
        };
        prepared.require_room(Stage::STORING)?;
        let mut bytes = Vec::new();
        let written = prepared.write(None, &mut bytes);
        ReadIndex::read("the prepared network", written.map(|()| &bytes[..])).map(Some)
    }
}

fn prepare_if_it_fits(solver: &mut NetworkSolver) -> Result<(), Error> {
    if !solver.is_prepared() {
        solver.require_room(Stage::PREPARING)?;
    }
    solver.prepare()
}
