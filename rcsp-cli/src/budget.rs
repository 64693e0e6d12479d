//! The arguments that say how much time and memory, and how many threads, a run may use.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use clap::Args;
use rcsp_frontend::{Budget, memory};

use crate::threads::ThreadArgs;
use crate::values;

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub(crate) struct BudgetArgs {
    /// Stop each query after this long, with its best path and bound so far
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,

    /// Stop each query once its search holds this much, as in 500MB or 2GiB [default: a third of
    /// the free memory, shared among the threads, and at most 4GiB]
    #[arg(long, value_name = "SIZE", value_parser = values::size)]
    memory_limit: Option<u64>,

    #[command(flatten)]
    pub(crate) threads: ThreadArgs,
}

impl BudgetArgs {
    /// The limits for each of `searches` that run at once. Call it when the network is in memory.
    pub(crate) fn budget(&self, searches: usize, cancel: Arc<AtomicBool>) -> Budget {
        let memory = self
            .memory_limit
            .unwrap_or_else(|| memory::default_limit(searches));
        Budget {
            time: self.time_limit,
            memory,
            cancel,
        }
    }
}
