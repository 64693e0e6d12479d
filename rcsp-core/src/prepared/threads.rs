//! Spreads work over rayon's current pool, if the cargo feature `threads` is on.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Maps `items` in their order. Each thread gets a function of its own from `start`.
///
/// Threads draw single items, whose times differ too much to split the work in advance.
pub(super) fn map_on_threads<I: Sync, T: Send, F: FnMut(&I) -> T>(
    items: &[I],
    start: impl Fn() -> F + Sync,
) -> Vec<T> {
    let next = &AtomicUsize::new(0);
    let work = |_| {
        let mut map = start();
        let drawn = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        drawn.map_while(move |position| Some((position, map(items.get(position)?))))
    };
    #[cfg(feature = "threads")]
    let mut mapped: Vec<_> = {
        use rayon::prelude::*;
        let threads = 0..rayon::current_num_threads();
        threads.into_par_iter().flat_map_iter(work).collect()
    };
    #[cfg(not(feature = "threads"))]
    let mut mapped = Vec::from_iter(work(0));
    mapped.sort_unstable_by_key(|&(position, _)| position);
    mapped.into_iter().map(|(_, item)| item).collect()
}
