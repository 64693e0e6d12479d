//! Pricing on a dataset: its costs less the dual values, in floats.

use std::sync::Arc;
use std::time::Instant;

use petgraph::graph::NodeIndex;
use rcsp_core::{Ids, Network, Status};
use rcsp_io::internal::{edge_costs, node_cost, resources_fit_floats};
use rcsp_io::{Dataset, Instance, Number, Request};
use rcsp_solvers::{Pricer, SubsetRowCuts};
use self_cell::self_cell;

use crate::answer::Answer;
use crate::columns::{Columns, limited_columns};
use crate::error::Error;
use crate::reply::{Outcome, Reply};
use crate::solver::until_error;
use crate::task::{Goal, Task, query};

type FloatInstance<'a> = Instance<'a, f64>;

self_cell!(
    struct Built {
        owner: Arc<Dataset>,
        #[covariant]
        dependent: FloatInstance,
    }
);

/// What a master has said of one round, in the unit of the file's cost. All are finite.
pub struct Duals {
    /// Taken off the cost of each visit; one for each node.
    pub nodes: Vec<f64>,
    /// Taken off the cost of each arc, by position; or none.
    pub arcs: Vec<f64>,
    /// Subset-row cuts with their penalties.
    pub cuts: Vec<(Vec<NodeIndex>, f64)>,
}

/// A pricer with the cuts of its last round. While there are none, they do not slow its search.
type CutPricer = Pricer<NodeIndex, SubsetRowCuts<NodeIndex>>;

/// A [`Pricer`] and its network.
pub struct NetworkPricer {
    dataset: Arc<Dataset>,
    cost: String,
    resources: Vec<String>,
    pricer: CutPricer,
    built: Option<Built>,
}

impl NetworkPricer {
    /// Its networks have at least these `resources`, and the cost as one more, so that a path's totals have its own cost.
    pub fn new(
        dataset: Arc<Dataset>,
        cost: String,
        mut resources: Vec<String>,
        pricer: Pricer<NodeIndex>,
    ) -> Self {
        resources.push(cost.clone());
        Self {
            dataset,
            cost,
            resources,
            pricer: pricer.with_resource(SubsetRowCuts::new()),
            built: None,
        }
    }

    /// Hands `take` up to `k` columns if the task is for the k cheapest paths, and otherwise the cheapest path.
    pub fn price<E: From<Error>>(
        &mut self,
        request: &Request,
        task: &Task,
        duals: &Duals,
        mut take: impl FnMut(&Answer<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let built = match self.built.take() {
            Some(built) if built.borrow_dependent().query(request).is_ok() => built,
            _ => self.build(request)?,
        };
        let instance = self.built.insert(built).borrow_dependent();
        let round = Round {
            instance,
            request,
            task,
            scale: instance.threshold(1.into()),
        };
        let start = Instant::now();
        let outcome = round.run(&mut self.pricer, duals)?;
        let bound = match &outcome {
            Outcome::One(solution) => solution.lower_bound(),
            Outcome::List(set) => set.lower_bound(),
            Outcome::ToAll(_) => None,
        };
        let reply = Reply {
            instance,
            request,
            task,
            elapsed: start.elapsed(),
        };
        let with_bound = |mut answer: Answer<'_>| {
            // Reduced costs are no multiples of the column's unit, so a bound must not be rounded up to one.
            answer.lower_bound = bound
                .filter(|_| answer.status != Status::Infeasible)
                .map(|bound| instance.cost(bound));
            take(&answer)
        };
        until_error(with_bound, |emit| Ok(reply.emit(&outcome, emit)?))
    }

    fn build(&self, request: &Request) -> Result<Built, Error> {
        let requests = std::slice::from_ref(request);
        let limited = limited_columns(requests).into_iter().map(String::from);
        let columns = Columns {
            cost: Some(self.cost.clone()),
            resources: self.resources.iter().cloned().chain(limited).collect(),
            ..Columns::default()
        };
        Built::try_new(Arc::clone(&self.dataset), |dataset| {
            let selection = columns
                .select(dataset)?
                .with_rules_of(requests)?
                .for_request(request);
            if !resources_fit_floats(&selection) {
                return Err(Error::TooLongForPricing);
            }
            Ok(selection.build()?)
        })
    }
}

struct Round<'a> {
    instance: &'a FloatInstance<'a>,
    request: &'a Request,
    task: &'a Task,
    /// The network's cost for 1 of the file's.
    scale: f64,
}

impl Round<'_> {
    fn run(&self, pricer: &mut CutPricer, duals: &Duals) -> Result<Outcome<f64>, Error> {
        let network = self.reduced(duals)?;
        let mut cuts = SubsetRowCuts::new();
        for (nodes, penalty) in &duals.cuts {
            cuts.add(nodes.iter().copied(), penalty * self.scale);
        }
        *pricer.resource_mut() = cuts;
        self.ask(pricer, &network)
    }

    fn reduced(&self, duals: &Duals) -> Result<Network<Ids, f64>, Error> {
        let (instance, mut network) = (self.instance, self.instance.network().clone());
        for (node, dual) in (0..).map(NodeIndex::new).zip(&duals.nodes) {
            network.set_node_cost(node, node_cost(instance, node) - dual * self.scale)?;
        }
        for (edge, cost) in edge_costs(instance).take_while(|_| !duals.arcs.is_empty()) {
            let dual = duals.arcs[instance.selection().dataset().position(edge)];
            network.set_edge_cost(edge, cost - dual * self.scale)?;
        }
        Ok(network)
    }

    fn ask(
        &self,
        pricer: &mut CutPricer,
        network: &Network<Ids, f64>,
    ) -> Result<Outcome<f64>, Error> {
        let query = self.task.budget.apply(query(
            self.instance,
            self.request,
            self.task.allows_revisits,
        )?);
        Ok(match self.task.goal {
            Goal::KCheapest { k, below } => {
                let below = below.map_or(0.0, Number::to_f64) * self.scale;
                Outcome::List(pricer.columns(network, &query, k, below)?)
            }
            _ => Outcome::One(pricer.cheapest(network, &query)?),
        })
    }
}
