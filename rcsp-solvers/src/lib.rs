//! Resource-constrained shortest paths on petgraph graphs: the cheapest path whose total delay,
//! time, fuel or load stays within limits. This is the one crate that a program needs.
//!
//! ```
//! use rcsp_solvers::petgraph::graph::DiGraph;
//! use rcsp_solvers::{Auto, Labeling, Network, Query, RcspSolver, RevTree};
//!
//! // Each edge has a price and a delay.
//! let graph = DiGraph::<(), (u32, u32)>::from_edges([(0, 1, (1, 9)), (0, 1, (4, 2)), (1, 2, (1, 3))]);
//! let network = Network::builder(&graph, |e| e.weight().0)
//!     .resource("delay", |e| e.weight().1)
//!     .build()?;
//! let query = Query::new(0.into(), 2.into()).limit("delay", 10);
//!
//! let solvers: [&dyn RcspSolver<_, _, _>; 3] = [&Auto::new(), &Labeling::new(), &RevTree::new()];
//! for solver in solvers {
//!     assert_eq!(solver.solve(&network, &query)?.cost(), Some(5));
//! }
//!
//! // For many queries, prepare once.
//! let prepared = Auto::new().prepare(&network, &["delay"])?;
//! let queries = [4, 10, 12].map(|most| query.clone().limit("delay", most));
//! let answers = prepared.solve_batch(&queries).into_iter().collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(answers.iter().map(|answer| answer.cost()).collect::<Vec<_>>(), [None, Some(5), Some(2)]);
//! # Ok::<(), rcsp_solvers::Error>(())
//! ```
//!
//! | solver | exact | pick it |
//! | --- | --- | --- |
//! | [`Auto`] | yes | by default |
//! | [`Index`] | yes | for thousands of queries on one road-like network |
//! | [`Lagrange`] | yes | to study the Lagrangian method |
//! | [`Labeling`] | yes | to study label setting, or for a [`CustomResource`] |
//! | [`Larac`] | no | for multipliers and a tight bound |
//! | [`RevTree`] | no | for the paper's approximation and its guarantee |
//!
//! The exact solvers share one engine, which bounds a query by its plain relaxation and then searches under every
//! rule. They differ in how they solve that relaxation. [`solver_named`] chooses one at run time. For one query with one resource,
//! [`constrained_shortest_path`] is enough. For column generation there is [`Pricer`]. To write a solver, see
//! [`search`] and [`Bounds`].
//!
//! The cargo features `index` and `threads` are on by default. Without them [`Index`] is left out, and batches run on the
//! calling thread. `serde` is for queries and solutions, and `conformance` for the test suite.

mod algo;
mod auto;
mod by_name;
mod compiled;
mod pricing;

pub use algo::constrained_shortest_path;
pub use auto::Auto;
pub use by_name::{UnknownSolver, solver_named};
pub use pricing::{Pricer, SubsetRowCuts};
#[doc(inline)]
pub use rcsp_core::*;
#[cfg(feature = "index")]
pub use rcsp_index::{Index, IndexFileError};
pub use rcsp_kernel::{Technique, UnknownTechnique};
pub use rcsp_labeling::{Custom, CustomResource, Labeling, Step};
pub use rcsp_lagrange::{Bounds, Lagrange, Larac};
pub use rcsp_revtree::RevTree;

/// For rcsp's own crates, which pin this one's exact version. Not part of the public API.
#[doc(hidden)]
pub mod internal {
    pub use rcsp_core::internal::*;

    pub use crate::by_name::{Choice, Entry, OnProgress, SOLVERS};
}

/// Runs the examples in the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/modelling.md")]
#[doc = include_str!("../../docs/column-generation.md")]
#[doc = include_str!("../../docs/index.md")]
struct Manual;
