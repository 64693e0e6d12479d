//! Turns a path in the hierarchy back into one in the network.

use rcsp_core::Weight;
use rcsp_core::internal::repeats;
use rcsp_core::search::FlatNetwork;
use rustc_hash::FxHashMap;

use super::layout::Hierarchy;
use crate::NONE;

/// The network's arcs along `path`, with each shortcut replaced by its parts.
pub(crate) fn unpack(hierarchy: &Hierarchy, path: &[u32]) -> Vec<u32> {
    unpack_pieces(hierarchy, path.to_vec(), &mut [path.len()])
}

/// The same for several `paths`. A shortcut that they share is unpacked once.
pub(crate) fn unpack_all(hierarchy: &Hierarchy, paths: &[&[u32]]) -> Vec<Vec<u32>> {
    let (mut distinct, mut positions) = (Vec::new(), FxHashMap::default());
    let mut position = |&arc: &u32| {
        *positions.entry(arc).or_insert_with(|| {
            distinct.push(arc);
            distinct.len() - 1
        })
    };
    let paths = Vec::from_iter(
        paths
            .iter()
            .map(|path| Vec::from_iter(path.iter().map(&mut position))),
    );
    let mut starts = Vec::from_iter(0..=distinct.len());
    let arcs = unpack_pieces(hierarchy, distinct, &mut starts[1..]);
    let piece = |&at: &usize| &arcs[starts[at]..starts[at + 1]];
    Vec::from_iter(
        paths
            .iter()
            .map(|path| Vec::from_iter(path.iter().map(piece)).concat()),
    )
}

/// Unpacks `arcs`, and moves the `ends` of their pieces along.
fn unpack_pieces(hierarchy: &Hierarchy, mut arcs: Vec<u32>, ends: &mut [usize]) -> Vec<u32> {
    // Going level by level lets the processor load many shortcuts at once.
    let mut finer = Vec::default();
    loop {
        finer.resize(2 * arcs.len(), 0);
        let (mut start, mut count) = (0, 0);
        for end in ends.iter_mut() {
            for &arc in &arcs[start..*end] {
                let [first, second] = hierarchy.parts(arc);
                let is_shortcut = second != NONE;
                (finer[count], finer[count + 1]) = (if is_shortcut { first } else { arc }, second);
                count += 1 + usize::from(is_shortcut);
            }
            start = std::mem::replace(end, count);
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
