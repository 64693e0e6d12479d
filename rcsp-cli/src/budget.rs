//! The arguments that say how much time and memory, and how many threads, a run may use.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use bytesize::ByteSize;
use clap::Args;
pub(crate) use rcsp_frontend::Budget;
use rcsp_frontend::memory;

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub(crate) struct BudgetArgs {
    /// Stop each query after this long, with its best path and bound so far
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,

    /// Stop each query once its search holds this much, as in 500MB or 2GiB [default: a third of
    /// the free memory, shared among the threads, and at most 4GiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory_limit: Option<u64>,

    /// How many threads to use in all [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

fn parse_seconds(text: &str) -> Result<Duration> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.context("give a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn parse_size(text: &str) -> Result<u64> {
    const FORM: &str = "give a size with its unit, such as 500MB or 2GiB";
    ensure!(text.ends_with(char::is_alphabetic), FORM);
    Ok(text
        .parse::<ByteSize>()
        .map_err(|_| anyhow!(FORM))?
        .as_u64())
}

impl BudgetArgs {
    /// Sizes rayon's pool to `--threads`, with the calling thread as one of them, and returns the
    /// number of threads. Call it once.
    pub(crate) fn start_threads(&self) -> Result<usize> {
        let Some(threads) = self.threads.map(usize::from) else {
            // The pool then starts when it is first needed, which a small query never does.
            return Ok(std::thread::available_parallelism().map_or(1, NonZeroUsize::get));
        };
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
