//! Sets up a comparison of solvers on a dataset, and gives its runs in the file's own numbers.

mod entrant;
mod findings;
mod queries;
mod run;

pub use entrant::{Entrant, EntrantError, NamedEntrant};
pub use findings::{Findings, Row};
pub use queries::{Queries, default_resources};
pub use run::Setup;
