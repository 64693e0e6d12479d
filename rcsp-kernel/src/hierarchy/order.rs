//! Which nodes are contracted: the cheap ones, and then those that an index chooses.

use super::contraction::{Contraction, Shortcuts};
use super::short_witnesses::ShortWitnesses;
use crate::graph::arc_table::ArcTable;
use crate::weights::encoding::{Encoded, I256, Rows};

/// Which nodes count as cheap.
struct Stage {
    /// The most ways through a node that is tried.
    ways: usize,
    /// The most arcs of a witness.
    witness_arcs: usize,
    /// The most shortcuts for each ten arcs that go.
    shortcuts: usize,
}

const fn stage(ways: usize, witness_arcs: usize, shortcuts: usize) -> Stage {
    Stage {
        ways,
        witness_arcs,
        shortcuts,
    }
}

/// Each stage takes about as long as the one before, and leaves a third of the core of a road network. An index
/// comes after the first, since its own witness searches leave fewer shortcuts.
const STAGES: [Stage; 4] = [
    stage(16, 1, 10),
    stage(36, 3, 10),
    stage(100, 3, 11),
    stage(225, 3, 14),
];
/// In a line graph, a crossing of four roads is four nodes with four arcs in and four out. Hardly any is
/// cheap by the measure above, and witnesses appear only once their neighbours are gone.
const LINE_GRAPH_STAGES: [Stage; 3] = [stage(16, 1, 9), stage(25, 3, 12), stage(49, 3, 14)];
/// A node beside one with more arcs is not tried: every step there is slow.
const MOST_DEGREE: usize = 128;
/// A later stage may try this many nodes, and that many more for each one that it contracts. Where it runs
/// out of tries, as among hubs, contraction ends. In a line graph, a stage that gains little may still prepare
/// the next, so there is no such limit.
const TRIES: (usize, usize) = (2000, 16);
/// Each round halves a chain, so this many end any that fits in memory. More would only go on with
/// the rare graph that gives up one node a round, and lengthen the climb to the core.
const MOST_ROUNDS: u32 = 64;

/// Contracts further than the removal of cheap nodes does. There is a method for each encoding.
pub trait ContractionOrder {
    fn contract_i64(&mut self, graph: &mut Contraction<'_, i64>);
    fn contract_i256(&mut self, graph: &mut Contraction<'_, I256>);
    /// Whether the result is no longer wanted. It is then finished with the least work.
    fn is_cancelled(&self) -> bool;
}

/// Adds shortcuts to `table`, and returns the contracted nodes from first to last.
pub(crate) fn contract(
    ArcTable { shape, rows }: &mut ArcTable,
    cheap_nodes: bool,
    order: Option<&mut (dyn ContractionOrder + '_)>,
) -> Vec<u32> {
    let all: &[Stage] = if shape.is_line_graph {
        &LINE_GRAPH_STAGES
    } else {
        &STAGES
    };
    let stages = match (cheap_nodes, &order) {
        (false, None) => return Vec::new(),
        (false, Some(_)) => all[..0].split_at(0),
        (true, Some(_)) if !shape.is_line_graph => all.split_at(1),
        (true, _) => all.split_at(all.len()),
    };
    match rows {
        Rows::I64(rows) => {
            let graph = Contraction::new(shape, rows);
            run(graph, stages, order, |own, graph| own.contract_i64(graph))
        }
        Rows::I256(rows) => {
            let graph = Contraction::new(shape, rows);
            run(graph, stages, order, |own, graph| own.contract_i256(graph))
        }
    }
}

/// Runs the stages `before`, an index's own `order`, and the stages `after`. Where that order gives up, the last
/// stages still make the index as good as any prepared network.
fn run<N: Encoded>(
    mut graph: Contraction<'_, N>,
    (before, after): (&[Stage], &[Stage]),
    order: Option<&mut (dyn ContractionOrder + '_)>,
    by_order: impl FnOnce(&mut dyn ContractionOrder, &mut Contraction<'_, N>),
) -> Vec<u32> {
    let run_stages = |graph: &mut _, stages: &[Stage], order: Option<&dyn ContractionOrder>| {
        let is_wanted = || order.is_none_or(|order| !order.is_cancelled());
        let pays = |stage| is_wanted() && contract_cheap_nodes(graph, stage);
        stages.iter().all(pays)
    };
    run_stages(&mut graph, before, order.as_deref());
    if let Some(order) = order.filter(|order| !order.is_cancelled()) {
        by_order(order, &mut graph);
        run_stages(&mut graph, after, Some(order));
    }
    graph.finish()
}

/// Removes dead ends, chains and all other nodes that take hardly more shortcuts than they have arcs.
/// Tells whether that paid to the end.
fn contract_cheap_nodes<N: Encoded>(graph: &mut Contraction<'_, N>, stage: &Stage) -> bool {
    let is_limited = stage.witness_arcs > 1 && !graph.is_line_graph();
    let mut tries_left = if is_limited { TRIES.0 } else { usize::MAX };
    let (mut shortcuts, mut witnesses) = (Shortcuts::default(), ShortWitnesses::default());
    let hubs = graph
        .remaining()
        .filter(|&node| graph.degree(node) > MOST_DEGREE);
    for hub in Vec::from_iter(hubs) {
        graph.take_out_leaves(hub, MOST_DEGREE);
    }
    let mut waiting: Vec<u32> = graph.remaining().collect();
    let mut touched = vec![false; graph.node_count() as usize];
    // Neighbours of a contracted node wait for the next round, so the climb from any node to the
    // core stays short.
    for _ in 0..MOST_ROUNDS {
        let mut next = Vec::new();
        for &node in &waiting {
            if touched[node as usize] || !graph.is_eligible(node, stage.ways, MOST_DEGREE) {
                continue;
            }
            graph.simulate(node, &mut shortcuts);
            let most = graph.degree(node) * stage.shortcuts / 10;
            tries_left -= 1;
            if witnesses.need_at_most(graph, node, &mut shortcuts, (stage.witness_arcs, most)) {
                tries_left = tries_left.saturating_add(TRIES.1);
                let is_new = |&other: &u32| !std::mem::replace(&mut touched[other as usize], true);
                next.extend(graph.neighbours(node).filter(is_new));
                graph.contract(node, &shortcuts);
            } else if tries_left == 0 {
                return false;
            }
        }
        next.sort_unstable();
        next.iter().for_each(|&node| touched[node as usize] = false);
        waiting = next;
    }
    true
}
