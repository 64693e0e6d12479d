//! The argument that says how many threads a run may use.

use std::num::NonZeroUsize;

use anyhow::{Context, Result};
use clap::Args;
use rcsp_frontend::memory;

use crate::{terminal, values};

/// The system does not say which of the two it is.
pub(crate) const NO_THREAD: &str =
    "cannot start a thread, for lack of memory or under a limit on threads";

#[derive(Debug, Args)]
pub(crate) struct ThreadArgs {
    /// How many threads to use in all [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::count::<1024>, allow_negative_numbers = true)]
    threads: Option<usize>,
}

impl ThreadArgs {
    /// Sizes rayon's pool to `--threads`, with the calling thread as one of them, and returns the
    /// number of threads. Call it once.
    pub(crate) fn start(&self) -> Result<usize> {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let (wanted, most) = (self.threads.unwrap_or(cores), memory::most_threads());
        let threads = wanted.min(most.unwrap_or(wanted));
        match self.threads {
            // The pool then starts when it is first needed, which a small query never does. Under a
            // cap there might be no room for it by then.
            None if most.is_none() => return Ok(threads),
            Some(asked) if threads < asked => terminal::note(format_args!(
                "warning: --threads {asked} does not fit under the cap on memory; using {threads}"
            )),
            _ => {}
        }
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .use_current_thread();
        pool.build_global().context(NO_THREAD)?;
        Ok(threads)
    }
}
