//! A thread that waits for signals. Unlike a handler, it may remove files before the process ends.

use std::ffi::c_int;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};
use std::{fs, thread};

use signal_hook::consts::{
    SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::{STOP, request_stop};
use crate::output::remove_drafts;
use crate::threads::NO_THREAD;

/// The first of these asks the run to stop, if it has results to keep.
const REQUESTS: [c_int; 3] = [SIGINT, SIGTERM, SIGHUP];
/// These end it at once.
const FATAL: [c_int; 5] = [SIGQUIT, SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2];
/// `timeout` and a closing terminal send their signal twice, sooner than a person can.
const ECHO: Duration = Duration::from_millis(50);
/// After such an echo the run has this long to put its results away.
const GRACE: Duration = Duration::from_millis(500);

pub(super) fn catch(_: &Arc<AtomicBool>) -> io::Result<()> {
    watch()
}

/// From now on, a signal that ends the process first removes the hidden files.
pub(crate) fn watch() -> io::Result<()> {
    static IS_STARTED: AtomicBool = AtomicBool::new(false);
    if IS_STARTED.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    let ignored = ignored_signals();
    let is_wanted = |&signal: &c_int| matches!(signal, SIGINT | SIGTERM) || !ignored(signal);
    let wanted = REQUESTS.into_iter().chain(FATAL).filter(is_wanted);
    // With SIGXFSZ caught, a file that may not grow is an ordinary error.
    let signals = Signals::new(wanted.chain([SIGXFSZ]))?;
    let (ready, is_ready) = mpsc::channel::<()>();
    let spawned = thread::Builder::new().spawn(move || {
        drop(ready);
        wait_for(signals, ignored);
    });
    spawned.map_err(|_| io::Error::other(NO_THREAD))?;
    // The thread's address space must be taken before the free memory is measured.
    let _ = is_ready.recv();
    Ok(())
}

/// Tells which signals the parent had this process ignore, as `nohup` does with SIGHUP.
fn ignored_signals() -> impl Fn(c_int) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    move |signal| match mask {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        // Only Linux says. `nohup` never leaves standard error on a terminal.
        None => signal == SIGHUP && !io::stderr().is_terminal(),
    }
}

/// A signal that was ignored stays so, unless it may keep results.
fn wait_for(mut signals: Signals, was_ignored: impl Fn(c_int) -> bool) {
    let mut first: Option<Instant> = None;
    for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
        let keeps_results = STOP.get().is_some() && REQUESTS.contains(&signal);
        match first {
            None if keeps_results => {
                request_stop();
                first = Some(Instant::now());
            }
            Some(first) if keeps_results && first.elapsed() < ECHO => {
                thread::sleep(GRACE);
                end_by(signal);
            }
            _ if !keeps_results && was_ignored(signal) => {}
            _ => end_by(signal),
        }
    }
}

fn end_by(signal: c_int) {
    remove_drafts();
    let _ = emulate_default_handler(signal);
}
