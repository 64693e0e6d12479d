//! Networks, queries, solutions and the solver trait for resource-constrained shortest paths.
//!
//! Data flows one way. A petgraph graph is read into a [`Network`]; an [`RcspSolver`] answers a
//! [`Query`] on it with a [`Solution`]. The solvers themselves are in the `rcsp-solvers` crate,
//! which re-exports everything here.
//!
//! ```
//! use petgraph::graph::DiGraph;
//! use rcsp_core::{Network, Query};
//!
//! let mut graph = DiGraph::new();
//! let [home, work] = ["home", "work"].map(|name| graph.add_node(name));
//! let bus = graph.add_edge(home, work, (2, 45));
//! let taxi = graph.add_edge(home, work, (20, 15));
//!
//! let network = Network::builder(&graph, |e| e.weight().0)
//!     .resource("minutes", |e| e.weight().1)
//!     .build()?;
//! let query = Query::new(home, work).limit("minutes", 30);
//! assert_eq!(network.verify(&query, &[home, work], &[taxi])?.cost(), 20);
//! assert!(network.verify(&query, &[home, work], &[bus]).is_err());
//! # Ok::<(), rcsp_core::Error>(())
//! ```
//!
//! To write a solver, see the [`search`] module.

mod admission;
mod answer;
#[cfg(feature = "conformance")]
pub mod conformance;
mod edge;
mod error;
mod feature;
mod ids;
#[doc(hidden)]
pub mod internal;
mod network;
mod once;
mod prepared;
mod query;
mod reduce;
pub mod search;
mod solver;
mod verify;
mod weight;

pub use answer::{AllTargets, Counters, LeastCost, Path, PathSet, Solution, Status, Stop};
pub use edge::{Edge, IntoEdge};
pub use error::{Error, Place, Violation};
pub use feature::{Feature, Features};
pub use ids::{Ids, IdsOf};
pub use network::builder::NetworkBuilder;
pub use network::column::Window;
pub use network::with_ids::Network;
pub use petgraph;
pub use prepared::{Prepared, Searcher};
pub use query::Query;
pub use query::edge_id::EdgeId;
pub use solver::RcspSolver;
pub use weight::Weight;
