//! How much memory this process can still have.

use bytesize::{GIB, MIB};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// A third, because an array that doubles needs its old and its new memory at once.
pub fn default_limit(searches: usize) -> u64 {
    let searches = searches.max(1) as u64;
    let mut system = System::new();
    system.refresh_memory();
    let free = [
        Some(system.available_memory()).filter(|&bytes| bytes > 0),
        system
            .cgroup_limits()
            .map(|group| group.total_memory.saturating_sub(group.rss)),
        address_space_cap().map(|cap| {
            // The allocator reserves this much address space for each further thread.
            const ARENA: u64 = 64 * MIB;
            cap.saturating_sub(address_space_used(&mut system) + ARENA * (searches - 1))
        }),
    ];
    let free = free.into_iter().flatten().min().unwrap_or(u64::MAX);
    (free / 3 / searches).clamp(MIB, 4 * GIB)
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

fn address_space_used(system: &mut System) -> u64 {
    let Ok(id) = sysinfo::get_current_pid() else {
        return 0;
    };
    let memory = ProcessRefreshKind::nothing().with_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, memory);
    system
        .process(id)
        .map_or(0, sysinfo::Process::virtual_memory)
}
