//! How much memory this process can still have, and what follows from that.

use std::path::Path;

use bytesize::{ByteSize, GIB, MIB};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use crate::cgroup;

/// The address space of a further thread: its stack, and what the allocator reserves for it.
const THREAD_BYTES: u64 = (2 + 64) * MIB;
/// Searches get one part in so many, because an array that doubles needs its old and its new
/// memory at once.
const PARTS: u64 = 3;
/// With less, even easy queries would stop.
const LEAST_LIMIT: u64 = MIB;
/// A search that needs more seldom ends at all, and would crowd out the rest of the machine.
const GREATEST_LIMIT: u64 = 4 * GIB;

/// A request that is known not to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("it needs about {} of memory, and {} are free", ByteSize(*.needed), ByteSize(*.free))]
pub struct Shortage {
    needed: u64,
    free: u64,
}

/// Refuses beforehand what would otherwise end in an abort, or in the kernel killing the process.
pub fn require(needed: u64) -> Result<(), Shortage> {
    let free = free(0);
    (needed <= free)
        .then_some(())
        .ok_or(Shortage { needed, free })
}

/// The memory limit for each of `searches` that run at once. Call it when the network is in memory.
pub fn default_limit(searches: usize) -> u64 {
    let searches = searches.max(1) as u64;
    (free(searches - 1) / PARTS / searches).clamp(LEAST_LIMIT, GREATEST_LIMIT)
}

/// How many searches have room for `scratch` bytes each, beside their limits; at least one.
pub fn most_searches(scratch: u64) -> usize {
    let most = free(0) / PARTS / scratch.max(1);
    most.try_into().unwrap_or(usize::MAX).max(1)
}

/// How many threads, this one included, leave half of a capped address space for the work.
pub fn most_threads() -> usize {
    let further = address_space_left().map(|left| left / 2 / THREAD_BYTES);
    further.map_or(usize::MAX, |further| {
        (further + 1).try_into().unwrap_or(usize::MAX)
    })
}

/// The least that the machine, the control groups and `ulimit` leave, once `threads` more run.
fn free(threads: u64) -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    let free = [
        Some(system.available_memory()).filter(|&bytes| bytes > 0),
        cgroup::free_memory(Path::new("/")),
        address_space_left().map(|left| left.saturating_sub(THREAD_BYTES * threads)),
    ];
    free.into_iter().flatten().min().unwrap_or(u64::MAX)
}

fn address_space_left() -> Option<u64> {
    Some(address_space_cap()?.saturating_sub(address_space_used()))
}

/// The cap of `ulimit -v` or `ulimit -d`.
#[cfg(unix)]
fn address_space_cap() -> Option<u64> {
    [rlimit::Resource::AS, rlimit::Resource::DATA]
        .into_iter()
        .filter_map(|resource| resource.get_soft().ok())
        .filter(|&cap| cap != rlimit::INFINITY)
        .min()
}

#[cfg(not(unix))]
fn address_space_cap() -> Option<u64> {
    None
}

fn address_space_used() -> u64 {
    let Ok(id) = sysinfo::get_current_pid() else {
        return 0;
    };
    let (mut system, memory) = (System::new(), ProcessRefreshKind::nothing().with_memory());
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, memory);
    system
        .process(id)
        .map_or(0, sysinfo::Process::virtual_memory)
}
