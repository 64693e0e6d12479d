//! Pricing for column generation.

mod neighbourhoods;
mod pricer;
mod subset_row_cuts;
mod variety;

pub use pricer::Pricer;
pub use subset_row_cuts::SubsetRowCuts;
