//! What rcsp-core shows only to rcsp's other crates. Any release may change it.
//!
//! The traits add methods to public types, and each stands in the file of the code that it opens up.
//! `use rcsp_core::internal::*` brings them all into scope.

pub mod memory;

pub use crate::admission::{solve_set_with, solve_with};
pub use crate::answer::all_targets::{AllTargetsExt, End};
pub use crate::answer::path_set::PathSetExt;
pub use crate::network::arc_list::ArcList;
pub use crate::network::builder::BuilderExt;
pub use crate::network::changes::ChangesExt;
pub use crate::network::derived::{Arrays, ColumnExt, FlatNetworkExt};
pub use crate::network::flat::group;
pub use crate::network::update::ClosuresExt;
pub use crate::network::with_ids::NetworkExt;
pub use crate::once::ForkSafeOnce;
pub use crate::prepared::PreparedExt;
pub use crate::search::budget::{AnswerSize, BudgetExt, poll_for_cancellation};
pub use crate::search::goal::OutcomesExt;
pub use crate::search::moving_windows::MovingWindows;
pub use crate::search::outcome::OutcomeExt;
pub use crate::search::problem::derived::ProblemExt;
pub use crate::search::problem::widened::search_widened;
pub use crate::search::route::repeats;
pub use crate::search::walk::WalkExt;
pub use crate::solver::prepare_with;
pub use crate::weight::convert::widens_to;

/// Small random problems with all their feasible paths, for testing one bound or pruning rule at a time.
#[cfg(feature = "conformance")]
pub mod samples {
    pub use crate::conformance::samples::{Feasible, Sample, Shape, next_up, run};
}
