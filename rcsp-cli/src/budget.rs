//! The arguments that say how much time and memory, and how many threads, a run may use.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;
use rcsp_frontend::{Budget, memory};

use crate::{terminal, values};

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

    /// How many threads to use in all [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::count::<1024>, allow_negative_numbers = true)]
    threads: Option<usize>,
}

impl BudgetArgs {
    /// Sizes rayon's pool to `--threads`, with the calling thread as one of them, and returns the
    /// number of threads. Call it once.
    pub(crate) fn start_threads(&self) -> Result<usize> {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads = self.threads.unwrap_or(cores).min(memory::most_threads());
        match self.threads {
            // The pool then starts when it is first needed, which a small query never does.
            None if threads == cores => return Ok(threads),
            Some(asked) if threads < asked => terminal::note(format_args!(
                "warning: --threads {asked} does not fit under the cap on memory; using {threads}"
            )),
            _ => {}
        }
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .use_current_thread();
        pool.build_global().context("cannot start the threads")?;
        Ok(threads)
    }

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
