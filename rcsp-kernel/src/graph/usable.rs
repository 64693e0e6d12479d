//! The arcs that a path between a problem's ends can take, whatever the weights.

use fixedbitset::FixedBitSet;
use rcsp_core::internal::ProblemExt;
use rcsp_core::search::{FlatNetwork, Problem};
use rcsp_core::{Feature, Weight};

use super::NONE;

/// Whether a path between two different ends may take `arc`, if it repeats no node.
#[inline]
pub(crate) fn may_take<C: Weight, R: Weight>(problem: &Problem<'_, C, R>, arc: u32) -> bool {
    let network = problem.network();
    let (tail, head) = (network.tail(arc), network.head(arc));
    tail != problem.target()
        && head != tail
        && head != problem.source()
        && (head == problem.target() || !network.is_end_only(head))
        && !problem.is_closed(arc)
}

/// The arcs whose tail can be reached from the source, and whose head leads to the target. Without revisits,
/// they must also be [on the way through the blocks](on_the_way).
pub(crate) fn usable_arcs<C: Weight, R: Weight>(problem: &Problem<'_, C, R>) -> Vec<u32> {
    let (network, source, target) = (problem.network(), problem.source(), problem.target());
    let revisits = problem.features().contains(Feature::Revisits);
    let on_the_way = (!revisits).then(|| on_the_way(network, source, target));
    let is_open = |&arc: &u32| {
        let ends = [network.tail(arc), network.head(arc)];
        on_the_way.as_ref().is_none_or(|allows| allows(ends))
    };
    let may_pass =
        |node: u32| !problem.is_end_only(node) && (revisits || (node != source && node != target));
    let tails = reached(network.node_count(), source, may_pass, |node| {
        network
            .out_arcs(node)
            .filter(is_open)
            .map(|arc| network.head(arc))
    });
    let heads = reached(network.node_count(), target, may_pass, |node| {
        network
            .in_arcs(node)
            .filter(is_open)
            .map(|arc| network.tail(arc))
    });
    let joins = |&arc: &u32| {
        tails.contains(network.tail(arc) as usize) && heads.contains(network.head(arc) as usize)
    };
    network.arcs().filter(joins).filter(is_open).collect()
}

/// The `root`, and the nodes that it leads to and that a path `may_pass`.
pub(crate) fn reached<I: Iterator<Item = u32>>(
    nodes: u32,
    root: u32,
    may_pass: impl Fn(u32) -> bool,
    next: impl Fn(u32) -> I,
) -> FixedBitSet {
    let (mut seen, mut open) = (FixedBitSet::with_capacity(nodes as usize), vec![root]);
    seen.insert(root as usize);
    while let Some(node) = open.pop() {
        open.extend(next(node).filter(|&other| may_pass(other) && !seen.put(other as usize)));
    }
    seen
}

/// Tells of the ends of an arc whether a path that repeats no node can take it, as far as the blocks show. Those are the
/// biconnected components, with directions ignored. The search is Hopcroft and Tarjan's.
///
/// Blocks form a tree, joined at cut vertices. A path stays on the chain of blocks between its ends, since the only way
/// back from any other is the cut vertex that it came by. It enters each block at one cut vertex and leaves at the next,
/// so within the block it takes no arc into the first or out of the second. A tour stays in one block of its depot.
fn on_the_way<C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    source: u32,
    target: u32,
) -> impl Fn([u32; 2]) -> bool {
    let neighbours = |node: u32| {
        let heads = network.out_arcs(node).map(|arc| network.head(arc));
        heads.chain(network.in_arcs(node).map(|arc| network.tail(arc)))
    };
    let nodes = network.node_count() as usize;
    // Nodes go by their rank in the depth-first order. Each has its parent, and the lowest rank that an edge
    // from its subtree leads to.
    let (mut ranks, mut rank) = (vec![NONE; nodes], 0);
    let (mut parents, mut lowest) = (vec![0], vec![0]);
    ranks[source as usize] = 0;
    let mut open = Vec::from_iter(neighbours(source).map(|node| (node, 0)));
    while let Some((node, parent)) = open.pop() {
        if ranks[node as usize] != NONE {
            continue;
        }
        rank += 1;
        let mut low = rank;
        ranks[node as usize] = rank;
        for other in neighbours(node) {
            match ranks[other as usize] {
                NONE => open.push((other, rank)),
                seen => low = low.min(seen),
            }
        }
        parents.push(parent);
        lowest.push(low);
    }
    for rank in (1..parents.len()).rev() {
        let parent = parents[rank] as usize;
        lowest[parent] = lowest[parent].min(lowest[rank]);
    }
    // A node shares its parent's block just if its subtree has an edge to above that parent. A block goes by its first
    // node, whose parent is the cut vertex that leads into it.
    let mut blocks = vec![0; parents.len()];
    for (rank, (&parent, &low)) in parents.iter().zip(&lowest).enumerate().skip(1) {
        blocks[rank] = if low < parent {
            blocks[parent as usize]
        } else {
            rank
        };
    }
    let (mut exits, mut exit) = (vec![NONE; parents.len()], ranks[target as usize]);
    while exit != 0 && exit != NONE {
        let block = blocks[exit as usize];
        exits[block] = exit;
        exit = parents[block];
    }
    move |ends| {
        let [tail, head] = ends.map(|node| ranks[node as usize]);
        let block = blocks.get(tail.max(head) as usize).filter(|_| tail != head);
        block.is_some_and(|&block| match exits[block] {
            NONE => source == target && parents[block] == 0,
            exit => tail != exit && head != parents[block],
        })
    }
}
