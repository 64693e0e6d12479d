//! Finds the cuts that rule subtours out.
//!
//! A path that comes to a node has entered each set of nodes which holds that one but not the start. So the arcs into the
//! set add up to at least those into the node. A minimum cut between the start and the node is the set that breaks this
//! most.

use std::collections::VecDeque;

use rcsp_kernel::NONE;
use rcsp_kernel::graph::adjacency::Adjacency;

use super::program::Row;
use super::simplex::TOLERANCE;

/// A cut that is broken by less would raise the bound too little.
const LEAST_BREACH: f64 = 0.02;

/// Rows that no path has below zero, but that the `values` of the arcs have. `ends` are the arcs' tails and heads.
pub(super) fn broken_cuts(
    [start, nodes]: [u32; 2],
    ends: &[[u32; 2]],
    values: &[f64],
    work: &mut u64,
) -> Vec<Row> {
    let used = (0..ends.len() as u32).filter(|&arc| values[arc as usize] > TOLERANCE);
    let (support, mut cuts) = (Adjacency::both(nodes, ends, used), Vec::new());
    let entering = |node: u32| {
        support[1]
            .of(node)
            .iter()
            .map(|own| values[own.0 as usize])
            .sum::<f64>()
    };
    let mut targets =
        Vec::from_iter((0..nodes).filter(|&node| node != start && entering(node) > LEAST_BREACH));
    targets.sort_by(|&a, &b| entering(a).total_cmp(&entering(b)));
    let mut flows = vec![0.0; ends.len()];
    while let Some(target) = targets.pop() {
        support[0]
            .arcs
            .iter()
            .for_each(|own| flows[own.0 as usize] = 0.0);
        let mut lacking = entering(target) - LEAST_BREACH;
        while lacking > 0.0 {
            // The arc by which each node can send more to the target, and how much.
            let mut ways = vec![(NONE, 0.0); nodes as usize];
            ways[target as usize].1 = f64::INFINITY;
            let mut open = VecDeque::from([target]);
            while let Some(node) = open.pop_front().filter(|_| ways[start as usize].1 == 0.0) {
                *work += 1;
                let into = support[1]
                    .of(node)
                    .iter()
                    .map(|&(arc, other)| (arc, other, values[arc as usize] - flows[arc as usize]));
                let back = support[0]
                    .of(node)
                    .iter()
                    .map(|&(arc, other)| (arc, other, flows[arc as usize]));
                for (arc, other, room) in into.chain(back) {
                    if room > TOLERANCE && ways[other as usize].1 == 0.0 {
                        ways[other as usize] = (arc, room.min(ways[node as usize].1));
                        open.push_back(other);
                    }
                }
            }
            let (mut node, more) = (start, ways[start as usize].1);
            if more == 0.0 {
                let is_inside = |node: u32| ways[node as usize].1 > 0.0;
                let entry = |&[tail, head]: &[u32; 2]| {
                    f64::from(is_inside(head) && !is_inside(tail)) - f64::from(head == target)
                };
                cuts.push(
                    (0..)
                        .zip(ends.iter().map(entry))
                        .filter(|own| own.1 != 0.0)
                        .collect(),
                );
                targets.retain(|&node| !is_inside(node));
                break;
            }
            while node != target {
                let arc = ways[node as usize].0 as usize;
                let is_forward = ends[arc][0] == node;
                flows[arc] += if is_forward { more } else { -more };
                node = ends[arc][usize::from(is_forward)];
            }
            lacking -= more;
        }
    }
    cuts
}
