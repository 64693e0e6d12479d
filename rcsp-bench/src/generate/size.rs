//! How large a generated network may be.

use crate::Error;
use crate::error::require;

/// Above any real road network, and within a few gigabytes.
const MOST_NODES_OR_ARCS: u64 = 100_000_000;
/// Four weights on each of that many arcs, which is about 3 GB.
const MOST_WEIGHTS: u64 = 400_000_000;
/// Far more than any exact solver copes with.
const MOST_RESOURCES: usize = 64;

pub(super) fn check_size(nodes: u64, arcs: u64, resources: usize) -> Result<(), Error> {
    require(nodes >= 2, "a network needs at least 2 nodes")?;
    require(
        (1..=MOST_RESOURCES).contains(&resources),
        format!("the number of resources must be from 1 to {MOST_RESOURCES}"),
    )?;
    require(
        nodes.max(arcs) <= MOST_NODES_OR_ARCS && arcs * (resources as u64 + 1) <= MOST_WEIGHTS,
        format!(
            "a generated network may have at most {MOST_NODES_OR_ARCS} nodes, as many arcs, \
             and {MOST_WEIGHTS} weights"
        ),
    )
}

/// What building a generated network holds at once: the graph, the list of ends, and the columns.
pub(super) fn bytes_to_build(nodes: u64, arcs: u64, resources: usize) -> u64 {
    8 * nodes + arcs * (16 + 8 + 8 * (resources as u64 + 1))
}

/// Asks the allocator for all of `bytes` at once, since an allocation that fails later aborts.
pub(super) fn check_memory(bytes: u64) -> Result<(), Error> {
    let mut trial = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve_exact(bytes).is_ok());
    // An allocation that is never used could be optimised away.
    std::hint::black_box(&trial);
    require(
        granted,
        format!(
            "the network is too large: {} MiB of memory cannot be had",
            bytes >> 20
        ),
    )
}
