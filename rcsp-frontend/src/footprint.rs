//! What each stage of the work on a network takes of memory, beside what a query's memory limit covers.
//!
//! This is for a front end that must outlive a shortage, and so has to know of it beforehand. The command line
//! just tries. The figures are the peaks on roads, grids, hubs and acyclic networks, with a margin. Higher ones would
//! refuse work that fits, and lower ones would let the process abort.

use rcsp_core::Weight;
use rcsp_core::search::FlatNetwork;
use rcsp_io::Dataset;

use crate::error::Error;
use crate::memory;
use crate::network::NamedNetwork;
use crate::scalar::with_instance;

/// The bytes that a stage takes for each node and arc.
#[derive(Clone, Copy)]
pub struct Stage {
    name: &'static str,
    /// Whatever the columns, and for each of them.
    written: [u64; 2],
    /// The same for address space that is only reserved. It counts under `ulimit`, and not in a control group.
    reserved: [u64; 2],
}

impl Stage {
    pub const BUILDING: Self = Self::new("building the network", [44, 8], [12, 4]);
    /// An index takes no more than this while it is built.
    pub const PREPARING: Self = Self::new("preparing", [88, 16], [40, 16]);
    pub const STORING: Self = Self::new("storing or loading", [88, 16], [8, 8]);
    /// For one path between two nodes, under limits alone, if the network is prepared or has no resource.
    pub const SMALL_SEARCH: Self = Self::new("a search", [40, 16], [16, 4]);
    pub const SEARCH: Self = Self::new("a search", [64, 20], [16, 4]);
    /// Negative weights and several ends need a copy of the network.
    pub const SEARCH_ON_A_COPY: Self = Self::new("a search", [120, 28], [24, 4]);

    const fn new(name: &'static str, written: [u64; 2], reserved: [u64; 2]) -> Self {
        Self {
            name,
            written,
            reserved,
        }
    }
}

/// The size of a network.
#[derive(Clone, Copy)]
pub struct Footprint {
    nodes_and_arcs: u64,
    /// A column of numbers that are wider than 64 bits counts several times.
    columns: u64,
    pub(crate) has_negatives: bool,
}

impl Footprint {
    /// That of the network with so many `columns` that is yet to be built.
    pub fn of_dataset(dataset: &Dataset, columns: usize) -> Self {
        let arcs = dataset.arc_count() + dataset.undirected_count();
        Self {
            nodes_and_arcs: (dataset.node_count() + arcs) as u64,
            columns: columns as u64,
            has_negatives: false,
        }
    }

    pub(crate) fn of(network: &NamedNetwork) -> Self {
        let has_turns = network.dataset().turn_count().is_some();
        with_instance!(network.instance(), instance => Self::of_flat(instance.network().flat(), has_turns))
    }

    fn of_flat<W: Weight>(flat: &FlatNetwork<W>, has_turns: bool) -> Self {
        let mut nodes_and_arcs = u64::from(flat.node_count()) + u64::from(flat.arc_count());
        if has_turns {
            // Solvers search the line graph, which has about twice those and an arc for each turn.
            let turns_at = |node| (flat.in_arcs(node).count() * flat.out_arcs(node).count()) as u64;
            let turns: u64 = (0..flat.node_count()).map(turns_at).sum();
            nodes_and_arcs = 2 * nodes_and_arcs + turns;
        }
        let mut columns = flat.resources().iter().chain([flat.costs()]);
        // The searches hold a number that is wider than 64 bits in 256.
        let words = if size_of::<W>() > 8 { 4 } else { 1 };
        Self {
            nodes_and_arcs,
            columns: words * columns.clone().count() as u64,
            has_negatives: columns.any(|column| column.has_negatives()),
        }
    }

    /// That of so many such networks.
    pub fn repeated(self, count: usize) -> Self {
        Self {
            nodes_and_arcs: self.nodes_and_arcs * count as u64,
            ..self
        }
    }

    /// What `stage` writes to.
    fn bytes(self, stage: Stage) -> u64 {
        self.times(stage.written)
    }

    /// How many threads have room to search at once; at least one. They are seldom all at their peak.
    pub(crate) fn most_searches(self) -> usize {
        memory::most_searches(self.bytes(Stage::SMALL_SEARCH) / 2)
    }

    /// How many of `threads` can all be at the peak of a search once the network is prepared, as those of a matrix are.
    pub fn most_at_their_peak(self, threads: usize) -> usize {
        let fits = |&count: &usize| self.repeated(count + 2).require(Stage::PREPARING).is_ok();
        (2..=threads).rev().find(fits).unwrap_or(1)
    }

    /// Refuses a `stage` for which the process has no room.
    pub fn require(self, stage: Stage) -> Result<(), Error> {
        let needed = self.bytes(stage);
        let what = stage.name;
        memory::has_room(needed, self.times(stage.reserved))
            .then_some(())
            .ok_or(Error::OutOfMemory { what, needed })
    }

    fn times(self, [fixed, per_column]: [u64; 2]) -> u64 {
        self.nodes_and_arcs * (fixed + per_column * self.columns)
    }
}
