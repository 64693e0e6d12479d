//! Ends a run that has used up its memory as any refusal does: with the cause and status 2, and with its finished answers.
//!
//! Searches stop at their memory limit long before. This is for all else: reading, preparing, indexing and printing.
//! Under `ulimit` an allocation fails, at which Rust would abort. In a control group none fails, and the kernel would
//! kill the process, so a thread watches what is left.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{fmt, thread};

use anyhow::anyhow;
use bytesize::{ByteSize, GIB, MIB};
use rcsp_frontend::{Error, memory};
use signal_hook::low_level::exit;

use crate::output::{self, Output};
use crate::{interrupt, terminal};

/// Held back for ending the run. The allocator may ask the system for a mebibyte to serve a few bytes.
const RESERVE_BYTES: usize = 2 << 20;
/// Other threads get this long to hand in the answers that they are working on.
const GRACE: Duration = Duration::from_millis(500);
/// A run ends once its control group has less than this left.
const LEAST_LEFT: u64 = 4 * MIB;
/// The watching thread looks again before memory that fills at this rate could be used up.
const BYTES_PER_SECOND: u64 = 8 * GIB;
const SHORTEST_PAUSE: Duration = Duration::from_millis(1);
const LONGEST_PAUSE: Duration = Duration::from_millis(250);

static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());

#[global_allocator]
static ALLOCATOR: NeverNull = NeverNull;

/// The system's allocator, which ends the run where that one would return null.
struct NeverNull;

// SAFETY: each method hands its arguments to `System` unchanged, and returns that one's block or
// not at all. None unwinds: a panic cannot leave `fail`, which is `extern "C"`.
#[allow(
    unsafe_code,
    reason = "stable Rust has no other way to hear of a failed allocation"
)]
unsafe impl GlobalAlloc for NeverNull {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_fail(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_fail(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_fail(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn or_fail(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() { fail(size) } else { block }
}

#[cold]
extern "C" fn fail(size: usize) -> ! {
    claim_the_ending();
    if interrupt::request_stop() {
        thread::sleep(GRACE);
    }
    *RESERVE.lock().unwrap_or_else(PoisonError::into_inner) = Vec::new();
    let (size, caps) = (ByteSize(size as u64), memory::ulimits_in_words());
    end(format_args!("there is no room for another {size}{caps}"))
}

/// Call it once, before any work.
pub(crate) fn guard() {
    memory::heed_caps();
    let reserve = Vec::with_capacity(RESERVE_BYTES);
    *RESERVE.lock().unwrap_or_else(PoisonError::into_inner) = reserve;
    if let Some(left) = memory::left_in_control_group() {
        // A run that may start no thread can still succeed.
        let _ = thread::Builder::new().spawn(move || watch_control_group(left));
    }
}

fn watch_control_group(mut left: u64) {
    loop {
        let pause = Duration::from_secs_f64(left as f64 / BYTES_PER_SECOND as f64);
        thread::sleep(pause.clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
        left = memory::left_in_control_group().unwrap_or(u64::MAX);
        if left < LEAST_LEFT {
            claim_the_ending();
            end(format_args!(
                "the process has reached the limit of its control group"
            ));
        }
    }
}

/// Returns to the first thread that calls it. Any other waits for the process to end.
fn claim_the_ending() {
    static IS_CLAIMED: AtomicBool = AtomicBool::new(false);
    thread_local!(static IS_MINE: Cell<bool> = const { Cell::new(false) });

    if IS_MINE.replace(true) {
        // Even the reserve was not enough.
        let _ = io::stderr().write_all(b"error: out of memory\n");
        exit(2);
    }
    while IS_CLAIMED.swap(true, Ordering::Relaxed) {
        thread::sleep(Duration::MAX);
    }
}

/// Keeps the finished answers in `output` if `error` is a shortage that was seen beforehand.
pub(crate) fn keep_answers_after(error: anyhow::Error, output: Output) -> anyhow::Error {
    if !error.downcast_ref().is_some_and(Error::is_out_of_memory) {
        return error;
    }
    // Dropping it would write its buffer to a file that is closed to further writing by then.
    std::mem::forget(output);
    anyhow!("{error:#}{}", keep_answers())
}

/// Returns where they are, as the end of a sentence.
fn keep_answers() -> String {
    let kept = output::keep_finished_answers();
    let kept = kept.map(|path| format!("; the finished answers are in {}", path.display()));
    kept.unwrap_or_default()
}

fn end(cause: fmt::Arguments<'_>) -> ! {
    terminal::note(format_args!(
        "error: out of memory: {cause}{}",
        keep_answers()
    ));
    // This runs no clean-up, which could wait for a lock that a stopped thread holds.
    exit(2)
}
