//! A thread that waits for signals. Unlike a handler, it may remove files before the process ends.

use std::ffi::c_int;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};
use std::{fs, thread};

use signal_hook::consts::{
    SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;
use tempfile::NamedTempFile;

/// The first of these asks the run to stop, if it has results to keep.
const REQUESTS: [c_int; 3] = [SIGINT, SIGTERM, SIGHUP];
/// These end it at once.
const FATAL: [c_int; 5] = [SIGQUIT, SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2];
/// `timeout` and a closing terminal send their signal twice, sooner than a person can.
const ECHO: Duration = Duration::from_millis(50);
/// After such an echo the run has this long to put its results away.
const GRACE: Duration = Duration::from_millis(500);

struct Watch {
    is_started: bool,
    interrupted: Option<Arc<AtomicBool>>,
    temporary: Vec<PathBuf>,
}

static WATCH: Mutex<Watch> = Mutex::new(Watch {
    is_started: false,
    interrupted: None,
    temporary: Vec::new(),
});

pub(super) fn catch(interrupted: &Arc<AtomicBool>) -> io::Result<()> {
    started()?.interrupted = Some(Arc::clone(interrupted));
    Ok(())
}

/// Makes a file with `create`, and removes it if a signal ends the process while it has that name.
pub(crate) fn create_temporary(
    create: impl FnOnce() -> io::Result<NamedTempFile>,
) -> io::Result<NamedTempFile> {
    let mut watch = started()?;
    let file = create()?;
    watch.temporary.push(file.path().to_owned());
    Ok(file)
}

fn lock() -> MutexGuard<'static, Watch> {
    WATCH.lock().unwrap_or_else(PoisonError::into_inner)
}

fn started() -> io::Result<MutexGuard<'static, Watch>> {
    let mut watch = lock();
    if !watch.is_started {
        let ignored = ignored_signals();
        let is_wanted = |&signal: &c_int| matches!(signal, SIGINT | SIGTERM) || !ignored(signal);
        let wanted = REQUESTS.into_iter().chain(FATAL).filter(is_wanted);
        // With SIGXFSZ caught, a file that may not grow is an ordinary error.
        let signals = Signals::new(wanted.chain([SIGXFSZ]))?;
        let (ready, is_ready) = mpsc::channel::<()>();
        thread::Builder::new().spawn(move || {
            drop(ready);
            wait_for(signals, ignored);
        })?;
        // The thread's address space must be taken before the free memory is measured.
        let _ = is_ready.recv();
        watch.is_started = true;
    }
    Ok(watch)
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
        let interrupted = lock().interrupted.clone();
        match (interrupted.filter(|_| REQUESTS.contains(&signal)), first) {
            (Some(interrupted), None) => {
                interrupted.store(true, Ordering::Relaxed);
                first = Some(Instant::now());
            }
            (Some(_), Some(first)) if first.elapsed() < ECHO => {
                thread::sleep(GRACE);
                end_by(signal);
            }
            (None, _) if was_ignored(signal) => {}
            _ => end_by(signal),
        }
    }
}

fn end_by(signal: c_int) {
    // The lock is kept, so that no further file appears.
    let watch = lock();
    for path in &watch.temporary {
        let _ = fs::remove_file(path);
    }
    let _ = emulate_default_handler(signal);
}
