//! What users get back.

pub(crate) mod all_targets;
mod front;
mod least_cost;
mod path;
pub(crate) mod path_set;
mod solution;
mod status;
#[cfg(feature = "serde")]
mod stored_path_set;

pub use all_targets::AllTargets;
pub use least_cost::LeastCost;
pub use path::Path;
pub use path_set::PathSet;
pub use solution::Solution;
pub use status::{Counters, Status, Stop};
