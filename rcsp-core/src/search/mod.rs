//! The types with which to write a solver.
//!
//! A solver receives a [`Problem`], searches its [`FlatNetwork`] and returns an [`Outcome`]. The
//! provided methods of [`RcspSolver`](crate::RcspSolver) do the rest: they validate the query,
//! refuse what the solver does not support, walk the path again and restore the caller's ids.
//!
//! ```
//! use rcsp_core::petgraph::{graph::DiGraph, visit::GraphBase};
//! use rcsp_core::search::{Outcome, Problem};
//! use rcsp_core::{Error, Network, Query, RcspSolver, Status, Weight};
//!
//! /// Looks for a path of one arc.
//! #[derive(Clone)]
//! struct Direct;
//!
//! impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Direct {
//!     fn name(&self) -> &str {
//!         "direct"
//!     }
//!
//!     fn search(&self, _: &Network<G, C, R>, problem: &Problem<'_, C, R>) -> Result<Outcome<C>, Error> {
//!         let mut arcs = problem.network().out_arcs(problem.source());
//!         let arc = arcs.find(|&arc| problem.is_feasible(&[arc]));
//!         Ok(arc.map_or_else(Outcome::unknown, |arc| Outcome::feasible(vec![arc])))
//!     }
//! }
//!
//! let graph = DiGraph::<(), u32>::from_edges([(0, 1, 7)]);
//! let network = Network::builder(&graph, |e| *e.weight()).resource("hops", |_| 1).build()?;
//! let solution = Direct.solve(&network, &Query::new(0.into(), 1.into()).limit("hops", 1))?;
//! assert_eq!((solution.status(), solution.cost()), (Status::Feasible, Some(7)));
//! # Ok::<(), Error>(())
//! ```

pub(crate) mod budget;
mod dijkstra;
pub(crate) mod goal;
mod limit;
pub(crate) mod moving_windows;
pub(crate) mod outcome;
mod preprocessed;
pub(crate) mod problem;
mod queue;
pub(crate) mod route;
pub(crate) mod rules;
mod total;
mod tree_walk;
pub(crate) mod walk;

pub use budget::Budget;
pub use dijkstra::Dijkstra;
pub use goal::{Goal, Outcomes, Prefix};
pub use limit::Limit;
pub use outcome::Outcome;
pub use preprocessed::{Preprocessed, SearchFn};
pub use problem::Problem;
pub use queue::Queue;
pub use total::Total;

pub use crate::network::column::Column;
pub use crate::network::flat::FlatNetwork;
