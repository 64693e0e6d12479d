//! Asks the processor for memory before it is needed.
//!
//! A node waits in the queue for a while between being reached and being scanned. Fetching its
//! arcs meanwhile hides most of the time that a search spends waiting for memory.

/// Starts to load `items[index]` into the cache, if there is such an item.
#[inline]
pub fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(item) = items.get(index) {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: every x86-64 processor has SSE, and a prefetch neither faults nor changes memory.
        #[expect(unsafe_code, reason = "measured in docs/performance.md")]
        unsafe {
            _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(item).cast());
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, index);
}
