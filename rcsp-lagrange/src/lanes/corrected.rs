//! The distances in every lane without an index, by label correcting on the core. Many sources share them.
//!
//! Nodes wait in the order of one middle lane, and wait again whenever any lane falls. A way that uses more than any
//! query may is left out, since it is no part of a feasible path.

use multiversion::multiversion;
use rcsp_core::Stop;
use rcsp_core::search::Queue;
use rcsp_kernel::bounds::shared_search::SharedSearch;
use rcsp_kernel::graph::direction::Direction::Backward;
use rcsp_kernel::hierarchy::layout::Hierarchy;
use rcsp_kernel::hierarchy::query_graph::QueryGraph;
use rcsp_kernel::meter::Meter;

use super::arcs::{Arcs, ArcsScratch};
use super::distances::{Distances, sweep_climb, sweep_descent};
use super::lengths::{FAR, LANES, Lengths, Multipliers};
use super::{Scratch, is_on, search_each};

/// Fewer queries are answered sooner one by one.
const LEAST_QUERIES: usize = 4;
/// The lane by which nodes wait.
const LEADING: usize = 3;
/// It gives up after this many scans for each node. A tree for each lane would have been faster by then.
const MOST_SCANS: u64 = 12;

pub(crate) struct Corrected(Vec<Lengths>);

impl Distances for Corrected {
    #[inline(always)]
    fn from(&self, node: u32) -> &Lengths {
        &self.0[node as usize]
    }
}

/// Settles as many queries as it can, if they share their target and limit the only resource.
pub(crate) fn search_together(search: &mut SharedSearch<'_>) -> Result<(), Stop> {
    let Some((graph, target, queries, meter)) = search.toward_target() else {
        return Ok(());
    };
    let state = &queries[0].state;
    let pays = queries.len() >= LEAST_QUERIES && state.width() == 2 && is_on(state);
    let hierarchy = state.hierarchy;
    let Some(multipliers) = &Multipliers::choose(&hierarchy.scalings).filter(|_| pays) else {
        return Ok(());
    };
    let most = queries
        .iter()
        .map(|own| own.state.upper_bounds[1])
        .fold(0, u64::max);
    if let Some(distances) = Corrected::new((hierarchy, graph), multipliers, (target, most), meter)?
    {
        let scratch = &mut ArcsScratch::default();
        let arcs = &mut Arcs::new((hierarchy, graph), multipliers, distances, scratch);
        search_each(arcs, target, queries, &mut Scratch::default());
    }
    Ok(())
}

impl Corrected {
    /// The distances for paths whose scaled amounts add up to at most `most`, unless they take too long.
    pub(crate) fn new(
        graphs: (&Hierarchy, &QueryGraph),
        multipliers: &Multipliers,
        (target, most): (u32, u64),
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Stop> {
        let mut lengths = vec![Lengths::FAR; graphs.1.node_count() as usize];
        lengths[target as usize] = Lengths::ZERO;
        sweep_descent(graphs, multipliers, &[], &mut lengths);
        meter.counters.trees += 1;
        let most = if most < FAR as u64 {
            most as i32
        } else {
            i32::MAX
        };
        if !correct(graphs, multipliers, most, &mut lengths, meter)? {
            return Ok(None);
        }
        sweep_climb(graphs, multipliers, &[], &mut lengths);
        Ok(Some(Self(lengths)))
    }
}

/// Tells whether the `lengths` of the core have settled.
#[multiversion(targets("x86_64+avx2"))]
fn correct<'a>(
    graphs: (&Hierarchy, &QueryGraph),
    multipliers: &Multipliers,
    most: i32,
    lengths: &mut [Lengths],
    meter: &mut Meter<'a>,
) -> Result<bool, Stop> {
    let (hierarchy, graph) = graphs;
    let typical = Vec::from_iter(hierarchy.typical.iter().map(|&weight| weight as u32));
    let mut queue = Queue::new(multipliers.length(&typical, LEADING).into());
    let mut waits = vec![false; hierarchy.core as usize];
    for node in graph.core_nodes(Backward) {
        waits[node as usize] = true;
        queue.push(lengths[node as usize].0[LEADING].into(), node);
    }
    let most_scans = meter.counters.nodes_scanned + MOST_SCANS * u64::from(hierarchy.core);
    while let Some((_, node)) = queue.pop() {
        if !std::mem::take(&mut waits[node as usize]) {
            continue;
        }
        meter.budget.poll(|| 0)?;
        meter.counters.nodes_scanned += 1;
        if meter.counters.nodes_scanned > most_scans {
            return Ok(false);
        }
        let rest = lengths[node as usize];
        for &[tail, _, cost, amount] in hierarchy.data(hierarchy.arcs(node, Backward)).as_chunks().0
        {
            let (own, old) = (multipliers.lengths(&[cost, amount]), lengths[tail as usize]);
            let mut new = old;
            new.relax(&own, &rest);
            let falls = (0..LANES).fold(false, |any, lane| any | (new.0[lane] < old.0[lane]));
            if falls & (own.0[LANES - 1] + rest.0[LANES - 1] <= most) {
                lengths[tail as usize] = new;
                if !std::mem::replace(&mut waits[tail as usize], true)
                    || new.0[LEADING] < old.0[LEADING]
                {
                    hierarchy.prefetch(tail, Backward);
                    queue.push(new.0[LEADING].into(), tail);
                }
            }
        }
    }
    Ok(true)
}
