//! A repaired graph, against every feasible path of the network that it was repaired for.

use std::collections::VecDeque;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rcsp_core::internal::samples::{Sample, Shape};
use rcsp_core::internal::{ColumnExt, FlatNetworkExt};
use rcsp_core::petgraph::graph::{NodeIndex, UnGraph};
use rcsp_core::petgraph::visit::EdgeRef;
use rcsp_core::search::{Column, FlatNetwork};
use rcsp_core::{Network, Weight, Window, run_samples};

use crate::graph::arc_table::ArcTable;
use crate::graph::direction::Direction::{Backward, Forward};
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::unpacking::unpack;
use crate::prepared_graph::{Preparation, PreparedGraph};
use crate::samples::prepare_network;
use crate::weights::encoding::{Arithmetic, Encoded, I256, no_worse};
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

fn descends(hierarchy: &Hierarchy, arc: u32) -> bool {
    let [tail, head] = hierarchy.ends(arc);
    head > tail && head >= hierarchy.core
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
    for arc in hierarchy.lists().flatten() {
        let [tail, head] = hierarchy.ends(arc);
        if tail == node
            && path.iter().all(|&own| hierarchy.arc(own).tail != head)
            && path
                .last()
                .is_none_or(|&last| descends(hierarchy, arc) || !descends(hierarchy, last))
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
        for (arc, column) in hierarchy
            .lists()
            .flatten()
            .flat_map(|arc| (0..width).map(move |at| (arc, at)))
        {
            let (own, scaling) = (hierarchy.row(arc)[column], &hierarchy.scalings[column]);
            let sum = total(&unpack(hierarchy, &[arc]), column);
            if hierarchy.has_no_shortcuts() {
                assert_eq!(hierarchy.arc(arc).scaled[column], scaling.scaled_arc(sum));
            } else {
                assert!(is_at_most(own, sum, column) && is_at_most(sum, own, column));
            }
        }
        // The checks of a file find the layout in order.
        #[cfg(feature = "stored")]
        borsh::from_slice::<crate::stored_graph::StoredGraph>(&borsh::to_vec(&graph).unwrap())
            .unwrap();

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
        let all = Vec::from_iter(all.iter().map(|path| totals(&unpack(hierarchy, path))));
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
        for (column, (own, new)) in hierarchy
            .scalings
            .iter()
            .zip(table.scalings(&[]))
            .enumerate()
        {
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

/// The undominated weights of the paths from `source` to each node that pass no node with a window. `arcs` has each
/// arc's ends and weights, and whether it descends. After one that does, a path takes no other kind.
fn fronts(
    arcs: &[([u32; 2], [i64; 2], bool)],
    source: u32,
    hierarchy: &Hierarchy,
) -> Vec<Vec<[i64; 2]>> {
    let mut labels = vec![Vec::<[i64; 3]>::new(); hierarchy.nodes as usize];
    let mut open = VecDeque::from([(source, [0; 3])]);
    while let Some((node, label)) = open.pop_front() {
        if labels[node as usize]
            .iter()
            .any(|old| no_worse(old, &label))
        {
            continue;
        }
        labels[node as usize].push(label);
        if node == source || hierarchy.node_rules.position(node).is_none() {
            let leaving = arcs
                .iter()
                .filter(|arc| arc.0[0] == node && (arc.2 || label[2] == 0));
            open.extend(leaving.map(|(ends, row, descends)| {
                (
                    ends[1],
                    [label[0] + row[0], label[1] + row[1], (*descends).into()],
                )
            }));
        }
    }
    let front = |mut labels: Vec<[i64; 3]>| {
        labels.sort_unstable();
        labels.dedup_by(|label, earlier| earlier[1] <= label[1]);
        Vec::from_iter(labels.iter().map(|label| [label[0], label[1]]))
    };
    labels.into_iter().map(front).collect()
}

/// The samples are too small for a witness to lie far from its way.
#[test]
fn fronts_between_all_nodes_of_a_grid() {
    const SIDE: u32 = 6;
    for seed in 0..60 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let streets = (0..SIDE * (SIDE - 1)).flat_map(|at| {
            [
                (at, at + SIDE),
                (at + at / (SIDE - 1), at + at / (SIDE - 1) + 1),
            ]
        });
        let graph = UnGraph::<(), ()>::from_edges(streets.filter(|_| rng.random_ratio(9, 10)));
        // Many ways differ only in the digits that scaling drops.
        let mut cost = || (1i64 << 20) + rng.random_range(0..100);
        let window =
            |node: NodeIndex| Window::from_ends(None, (node.index() % 7 == 3).then_some(99));
        let builder = Network::builder(&graph, |_| cost()).resource("hops", |_| 1i64);
        let mut network = builder.window("hops", window).build().unwrap();
        let mut prepared = PreparedGraph::new(
            network.flat(),
            vec![0],
            Preparation::ManyQueries,
            Techniques::default(),
        );
        for _ in 0..4 {
            let old = network.flat().clone();
            let edge = network
                .edges()
                .nth(rng.random_range(0..graph.edge_count()))
                .unwrap();
            match rng.random_range(0..4) {
                0 => network.ban_edge(edge.id()),
                1 => network.set_edge_amount(edge, "hops", rng.random_range(0..4)),
                _ => network.set_edge_cost(edge.id(), rng.random_range(0..4) << 20),
            }
            .unwrap();
            let flat = network.flat();
            prepared = prepared.repaired([&old, flat], &mut |_, _, _| ()).unwrap();
            let hierarchy = &prepared.hierarchy;
            let given = Vec::from_iter(flat.arcs().map(|arc| {
                let ends = [flat.tail(arc), flat.head(arc)].map(|end| hierarchy.start_of(end));
                (
                    ends,
                    [flat.costs().arc(arc), flat.resources()[0].arc(arc)],
                    false,
                )
            }));
            let repaired = Vec::from_iter(hierarchy.lists().flatten().map(|arc| {
                let row = hierarchy.row(arc);
                (
                    hierarchy.ends(arc),
                    [row[0], row[1]],
                    descends(hierarchy, arc),
                )
            }));
            for source in 0..hierarchy.nodes {
                assert!(
                    fronts(&repaired, source, hierarchy) == fronts(&given, source, hierarchy),
                    "seed {seed}"
                );
            }
        }
    }
}
