//! Pricing's bounds, at every label of every feasible path.

use rcsp_core::Feature::{
    Battery, LowerLimits, NegativeAmounts, NegativeCosts, NodeAmounts, SeveralResources, Tours,
    ViaNodes, Windows,
};
use rcsp_core::internal::samples::Shape;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::weights::encoding::{Encoded, no_worse};

use super::graph::RoundedGraph;
use super::pruning::Pruning;
use super::search::RoundedSearch;
use crate::elementary::ng_memory::NgMemory;
use crate::general::tests::{Case, Label, Path, run_cases};

const SHAPE: Shape = Shape {
    count: 1000,
    always: &[NegativeCosts],
    sometimes: &[
        Battery,
        LowerLimits,
        NegativeAmounts,
        NodeAmounts,
        SeveralResources,
        Tours,
        ViaNodes,
        Windows,
    ],
    is_shifted: false,
};

/// The number that the filter gives `arc` for this label, unless it rules the arc out.
fn filtered<N: Encoded>(
    pruning: &mut Pruning<'_>,
    arc: u32,
    (node, row): &Label<N>,
) -> Option<u32> {
    pruning
        .open_true(*node, row)
        .find(|&number| pruning.arc(number).0 == arc)
}

fn follow<N: Encoded>(path: &Path<N>, pruning: &mut Pruning<'_>, memory: &NgMemory) {
    let mut remembered = Vec::new();
    for (arc, before, (head, row)) in path.steps() {
        let entries = memory.entries().iter().filter(|entry| entry[0] == *head);
        let neighbours = Vec::from_iter(entries.map(|entry| entry[1]));
        remembered.push(before.0);
        remembered.retain(|node| neighbours.contains(node));
        let bits = neighbours
            .iter()
            .enumerate()
            .map(|(bit, node)| u64::from(remembered.contains(node)) << bit);
        let number = filtered(pruning, arc, before).expect("the arc is kept and passes the filter");
        assert!(pruning.completes_true(number, *head, bits.sum(), row));
    }
}

#[test]
fn completion_bounds_after_each_pass() {
    fn test<N: Encoded>(case: &Case<N>) -> bool {
        let Some(graph) = RoundedGraph::new(&case.setup()) else {
            return false;
        };
        let cutoff = graph.costs().up(N::from_i256(case.below));
        let (mut search, mut memory) = (
            RoundedSearch::new(graph, true),
            NgMemory::new(case.graph.nodes, None),
        );
        for _ in 0..6 {
            let walks = search.exact_pass(&memory, cutoff, &mut Meter::default(), &mut |_| true);
            if walks.cut.is_empty() {
                let (least, arcs) = &walks.cheapest[0];
                assert!(search.graph.costs().restore::<N>(*least) <= case.paths[0].cost);
                search.take_in_resource(arcs, true);
            }
            let cheapest = walks
                .cheapest
                .iter()
                .take(3)
                .map(|walk| case.graph.heads(&walk.1));
            cheapest
                .chain(walks.cut)
                .for_each(|nodes| memory.forbid(&nodes));
            let mut pruning = search.pruning(cutoff);
            case.paths
                .iter()
                .for_each(|path| follow(path, &mut pruning, &memory));
        }
        search.bytes() > 0 && memory.words() > 0
    }
    run_cases!(SHAPE, test);
}

#[test]
fn the_bucket_filter_drops_only_what_is_dominated() {
    fn test<N: Encoded>(case: &Case<N>) -> bool {
        let Some(graph) = RoundedGraph::new(&case.setup()) else {
            return false;
        };
        let search = RoundedSearch::new(graph, true);
        let (mut pruning, mut added, mut has_dropped) =
            (search.pruning(i64::MAX), Vec::<&Label<N>>::new(), false);
        // Paths come in turn from both ends of the list, so that dear labels are added too.
        let both_ends = case.paths.iter().rev().zip(&case.paths);
        for path in both_ends.flat_map(<[_; 2]>::from) {
            for (arc, before, after @ (head, row)) in path.steps() {
                if filtered(&mut pruning, arc, before).is_none() {
                    assert!(
                        added
                            .iter()
                            .any(|other| other.0 == *head && no_worse(&other.1, row))
                    );
                    has_dropped = true;
                }
                pruning.add_true(*head, row);
                added.push(after);
            }
        }
        has_dropped
    }
    run_cases!(
        Shape {
            sometimes: &[NodeAmounts, Tours, Windows],
            ..SHAPE
        },
        test
    );
}
