//! Answers queries on all threads, and prints each as soon as those before it are out.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use crate::output::Output;
use crate::progress::Progress;

/// One run over `count` queries.
pub(crate) struct Batch<'a> {
    count: usize,
    drawn: AtomicUsize,
    /// Set by Ctrl-C, and by the first error, to stop the searches that are under way.
    cancel: &'a AtomicBool,
    progress: Progress,
    printer: Mutex<Printer<'a>>,
}

struct Printer<'a> {
    output: &'a mut Output,
    printed: usize,
    waiting: BTreeMap<usize, Result<Vec<u8>>>,
    failure: Option<anyhow::Error>,
}

impl<'a> Batch<'a> {
    pub(crate) fn new(
        count: usize,
        output: &'a mut Output,
        cancel: &'a AtomicBool,
        progress: Progress,
    ) -> Self {
        let printer = Printer {
            output,
            printed: 0,
            waiting: BTreeMap::new(),
            failure: None,
        };
        Self {
            count,
            drawn: AtomicUsize::new(0),
            cancel,
            progress,
            printer: Mutex::new(printer),
        }
    }

    /// One thread's share. Queries are drawn singly, since their times differ too much to deal
    /// them out in advance.
    pub(crate) fn work(&self, mut render: impl FnMut(usize) -> Result<Vec<u8>>) {
        while !self.cancel.load(Ordering::Relaxed) {
            let position = self.drawn.fetch_add(1, Ordering::Relaxed);
            if position >= self.count {
                break;
            }
            let rendered = render(position);
            let mut printer = self.printer.lock().unwrap_or_else(PoisonError::into_inner);
            printer.waiting.insert(position, rendered);
            if printer.failure.is_none() {
                printer.failure = self.progress.suspend(|| printer.print_ready()).err();
            }
            if printer.failure.is_some() {
                self.cancel.store(true, Ordering::Relaxed);
            }
            self.progress
                .set(printer.printed + printer.waiting.len(), self.count);
        }
    }

    /// The number of answers printed, or the first error in the order of the queries.
    pub(crate) fn finish(self) -> Result<usize> {
        self.progress.clear();
        let printer = self
            .printer
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        printer.failure.map_or(Ok(printer.printed), Err)
    }
}

impl Printer<'_> {
    fn print_ready(&mut self) -> Result<()> {
        while let Some(rendered) = self.waiting.remove(&self.printed) {
            self.output.write_all(&rendered?)?;
            self.printed += 1;
        }
        Ok(self.output.flush()?)
    }
}
