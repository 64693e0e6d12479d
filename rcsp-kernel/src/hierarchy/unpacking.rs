//! Turns a path in the hierarchy back into one in the network.

use rcsp_core::Weight;
use rcsp_core::internal::repeats;
use rcsp_core::search::FlatNetwork;

use super::layout::Hierarchy;
use crate::NONE;

/// The network's arcs along `path`, with each shortcut replaced by its parts.
pub(crate) fn unpack(hierarchy: &Hierarchy, path: &[u32]) -> Vec<u32> {
    // Going level by level lets the processor load many shortcuts at once.
    let (mut arcs, mut finer) = (path.to_vec(), Vec::new());
    loop {
        finer.resize(2 * arcs.len(), 0);
        let mut count = 0;
        for &arc in &arcs {
            let [first, second] = hierarchy.parts(arc);
            let is_shortcut = second != NONE;
            (finer[count], finer[count + 1]) = (if is_shortcut { first } else { arc }, second);
            count += 1 + usize::from(is_shortcut);
        }
        if count == arcs.len() {
            return arcs.iter().map(|&arc| hierarchy.parts(arc)[0]).collect();
        }
        finer.truncate(count);
        std::mem::swap(&mut arcs, &mut finer);
    }
}

/// Cuts the cycles out of a path, which makes no total worse. Shortcuts and completions can leave such cycles.
pub(crate) fn without_cycles<C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    source: u32,
    arcs: Vec<u32>,
) -> Vec<u32> {
    let nodes = arcs.iter().map(|&arc| network.head(arc)).chain([source]);
    if !repeats(nodes.collect(), network.node_count()) {
        return arcs;
    }
    let visit = |(&arc, steps): (_, u64)| u64::from(network.head(arc)) << 32 | steps;
    let mut visits: Vec<u64> = arcs.iter().zip(1..).map(visit).collect();
    visits.push(u64::from(source) << 32);
    visits.sort_unstable();
    // Leave each node by the arc of its last visit.
    let last_visit = |node: u32| {
        visits[visits.partition_point(|&visit| visit >> 32 <= node.into()) - 1] as u32 as usize
    };
    let next = |&&arc: &&u32| arcs.get(last_visit(network.head(arc)));
    let path = std::iter::successors(arcs.get(last_visit(source)), next);
    path.copied().collect()
}
