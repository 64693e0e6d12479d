//! Lists paths in the order of cost, by Lawler's partition.
//!
//! Each branch stands for all paths that end with its suffix. Once its cheapest is listed, the others
//! leave that path at some arc, and each such arc makes a new branch. A branch waits with a lower bound,
//! and has its spur search only when its turn comes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rcsp_core::Stop;
use rcsp_core::internal::{AnswerSize, BudgetExt};
use rcsp_kernel::bounds::reduced_graph::ReducedGraph;
use rcsp_kernel::extension::Row;
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::encoding::Encoded;

use super::prefixes::Prefixes;
use super::spur::Spur;
use crate::labels::Labels;

/// A set of paths that end with one suffix. Its arcs are positions in the graph's backward star, from the target
/// back.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch<N> {
    cost: Reverse<N>,
    /// The arcs of its cheapest path beyond the suffix, once they are known and `cost` is that path's.
    spur: Option<Vec<u32>>,
    /// The suffix is the first `shared` arcs of the path `listed`, and then `arc`. Only the empty suffix has no
    /// `arc`. Of branches that tie, short suffixes go first: those are the least likely to block their own prefixes.
    shared: Reverse<usize>,
    listed: usize,
    arc: Option<u32>,
    row: Row<N>,
}

/// Adds up to `k` paths to `found`, in the hierarchy's arcs.
pub(super) fn rank<N: Encoded>(
    graph: &ReducedGraph<'_>,
    prefixes: &Prefixes<N>,
    k: usize,
    state: &mut QueryState<'_>,
    labels: &mut Labels<N>,
    found: &mut Vec<Vec<u32>>,
) -> Result<(), Stop> {
    let (mut spur, mut meter) = (Spur::new(graph, prefixes, state), state.meter.clone());
    let mut row = Row::from_iter(spur.extension.limits.iter().map(|&limit| -limit));
    row[0] = N::ZERO;
    let all = Branch {
        cost: Reverse(N::ZERO),
        spur: None,
        listed: 0,
        shared: Reverse(0),
        arc: None,
        row,
    };
    let mut branches = BinaryHeap::from([all]);
    let (mut listed, mut size) = (Vec::<Vec<u32>>::new(), AnswerSize::default());
    let tail = |&position: &u32| graph.backward.arc(position).other;

    let mut list = || {
        while let Some(mut branch) = branches.pop().filter(|_| listed.len() < k) {
            let held = prefixes.bytes() + labels.bytes() + branches.len() * size_of_val(&branch);
            meter.budget.check_with_answer(held, size)?;
            let shared = listed
                .get(branch.listed)
                .map_or(&[][..], |path| &path[..branch.shared.0]);
            let mut path = Vec::from_iter(shared.iter().copied().chain(branch.arc));
            spur.set_level(branch.cost.0);
            spur.taken.clear();
            let nodes = path.iter().map(tail).chain([graph.target]);
            spur.taken.extend(nodes.map(|node| node as usize));
            let mut node = path.last().map_or(graph.target, tail);
            let Some(rest) = branch.spur.take() else {
                if let Some((cost, rest)) = spur.search(node, &branch.row, labels, &mut meter)? {
                    (branch.cost, branch.spur) = (Reverse(cost), Some(rest));
                    branches.push(branch);
                }
                continue;
            };

            let (mut row, mut next) = (branch.row.clone(), branch.row);
            for own in rest {
                for arc in graph.backward.positions(node).filter(|&arc| arc != own) {
                    if let Some(cost) = spur.prepend(&row, arc, &mut next) {
                        branches.push(Branch {
                            cost: Reverse(cost),
                            spur: None,
                            listed: listed.len(),
                            shared: Reverse(path.len()),
                            arc: Some(arc),
                            row: next.clone(),
                        });
                    }
                }
                spur.prepend(&row, own, &mut next);
                std::mem::swap(&mut row, &mut next);
                node = tail(&own);
                spur.taken.insert(node as usize);
                path.push(own);
            }
            size.add(path.len());
            listed.push(path);
        }
        Ok(())
    };
    let ended = list();
    state.meter.counters = meter.counters;
    let id = |&position: &u32| graph.backward.arc(position).id;
    let forward = |path: Vec<u32>| path.iter().rev().map(id).collect();
    found.extend(listed.into_iter().map(forward));
    ended
}
