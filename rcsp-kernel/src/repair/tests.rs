//! A repaired graph, against every feasible path of the network that it was repaired for.

use rcsp_core::internal::samples::{Sample, Shape};
use rcsp_core::internal::{ColumnExt, FlatNetworkExt};
use rcsp_core::search::{Column, FlatNetwork};
use rcsp_core::{Weight, run_samples};

use crate::graph::arc_table::ArcTable;
use crate::graph::direction::Direction::{Backward, Forward};
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::unpacking::unpack;
use crate::prepared_graph::{Preparation, PreparedGraph};
use crate::samples::prepare_network;
use crate::stored_graph::StoredGraph;
use crate::weights::encoding::{Arithmetic, Encoded, I256};
use crate::{NONE, Techniques};

/// The sample's network as it might have been earlier: some arcs were closed, and some had other arcs' values.
fn earlier<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> FlatNetwork<C, R> {
    fn other<C: Weight, R: Weight, W: Weight>(
        sample: &Sample<'_, C, R>,
        column: &Column<W>,
    ) -> Column<W> {
        let arcs = sample.network.arc_count() as usize;
        let value = |arc| match sample.draw(12) {
            0 => W::zero(),
            1 => column.arc(sample.draw(arcs) as u32),
            _ => column.arc(arc as u32),
        };
        match column.has_windows() || sample.draw(2) == 0 {
            true => column.clone(),
            false => column.with_arcs((0..arcs).map(value).collect()),
        }
    }
    let network = sample.network;
    let resources = network.resources().iter().map(|own| other(sample, own));
    let closed = (0..network.arc_count() as usize).filter(|_| sample.draw(20) == 0);
    (network.with_costs(other(sample, network.costs())))
        .with_resources(resources.collect())
        .with_bans(|banned| banned.extend(closed))
}

/// The paths from `node` to `target` that climb, cross the core and descend.
fn paths(
    hierarchy: &Hierarchy,
    [node, target]: [u32; 2],
    path: &mut Vec<u32>,
    all: &mut Vec<Vec<u32>>,
) {
    if node == target {
        return all.push(path.clone());
    }
    let descends =
        |arc| matches!(hierarchy.ends(arc), [tail, head] if head > tail && head >= hierarchy.core);
    for arc in 0..hierarchy.arc_count() as u32 {
        let [tail, head] = hierarchy.ends(arc);
        if tail == node
            && path.iter().all(|&own| hierarchy.arc(own).tail != head)
            && path
                .last()
                .is_none_or(|&last| descends(arc) || !descends(last))
        {
            path.push(arc);
            paths(hierarchy, [head, target], path, all);
            path.pop();
        }
    }
}

#[test]
fn repair() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (network, problem) = (sample.network, &sample.problem);
        let resources = Vec::from_iter(0..network.resources().len());
        let networks = [&earlier(sample), &earlier(sample), network];
        let first = match sample.draw(2) {
            0 => prepare_network(sample, networks[0], true),
            _ => PreparedGraph::new(
                networks[0],
                resources.clone(),
                Preparation::ManyQueries,
                Techniques::default(),
            ),
        };
        let repair = |graph: PreparedGraph, pair: &[_]| {
            graph.repaired([pair[0], pair[1]], &mut |_, _, _| ())
        };
        let Some(graph) = networks.windows(2).try_fold(first, repair) else {
            return false;
        };
        let (hierarchy, table) = (&graph.hierarchy, ArcTable::new(network, &resources));
        let width = hierarchy.scalings.len();
        let rows = i64::in_rows(&table.rows);
        assert_eq!(
            rows.len(),
            table.shape.parts.len() * width,
            "64 bits hold every sum"
        );
        let total = |arcs: &[u32], column: usize| {
            let at = |&arc: &u32| {
                table
                    .shape
                    .parts
                    .iter()
                    .position(|&own| own == [arc, NONE])
                    .unwrap()
            };
            let add =
                |sum, arc| table.shape.arithmetic[column].add(sum, rows[at(arc) * width + column]);
            arcs.iter().fold(0, add)
        };
        // Floats that are added in another order may differ in their last few digits.
        let is_at_most = |a: i64, b: i64, column: usize| {
            a <= b + if table.shape.arithmetic[column] == Arithmetic::Integer {
                0
            } else {
                16
            }
        };

        // Each arc weighs what it unpacks to.
        for (arc, column) in
            (0..hierarchy.arc_count() as u32).flat_map(|arc| (0..width).map(move |at| (arc, at)))
        {
            let (own, scaling) = (hierarchy.row(arc)[column], &hierarchy.scalings[column]);
            let sum = total(&unpack(&hierarchy.parts, &[arc]), column);
            if hierarchy.has_no_shortcuts() {
                assert_eq!(hierarchy.arc(arc).scaled[column], scaling.scaled_arc(sum));
            } else {
                assert!(is_at_most(own, sum, column) && is_at_most(sum, own, column));
            }
        }
        // The checks of a file find the layout in order.
        let bytes = borsh::to_vec(&graph).unwrap();
        borsh::from_slice::<StoredGraph>(&bytes).unwrap();

        // Some path of the hierarchy is no worse than each of the network's.
        let (ends, mut all) = (
            [
                hierarchy.start_of(problem.source()),
                hierarchy.end_of(problem.target()),
            ],
            Vec::new(),
        );
        paths(hierarchy, ends, &mut Vec::new(), &mut all);
        let totals = |arcs: &[u32]| Vec::from_iter((0..width).map(|column| total(arcs, column)));
        let all = Vec::from_iter(
            all.iter()
                .map(|path| totals(&unpack(&hierarchy.parts, path))),
        );
        for most in sample.paths.iter().map(|path| totals(&path.arcs)) {
            assert!(
                all.iter()
                    .any(|own| (0..width).all(|at| is_at_most(own[at], most[at], at)))
            );
        }

        // No landmark's table grows along an arc by more than its length.
        let core_arcs = (0..hierarchy.core)
            .flat_map(|node| [Forward, Backward].map(|side| hierarchy.arcs(node, side)));
        assert!(
            core_arcs
                .flatten()
                .all(|arc| graph.landmarks.allow(&hierarchy.arc(arc)))
        );

        // The margins for rounding are those of a new graph at least.
        for (column, (own, new)) in hierarchy.scalings.iter().zip(table.scalings()).enumerate() {
            let epsilon = if column == 0 { C::EPSILON } else { R::EPSILON };
            let limit = I256::from(total(&sample.paths[0].arcs, column));
            let [own, new] =
                [own, &new].map(|own| own.rounding.relax(limit, epsilon, hierarchy.nodes));
            assert!(own >= new);
        }
        true
    }
    run_samples!(Shape::DEFAULT, test);
}
