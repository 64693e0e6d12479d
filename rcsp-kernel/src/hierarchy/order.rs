//! Which nodes are contracted: the cheap ones, and then those that an index chooses.

use super::contraction::{Contraction, Shortcuts};
use crate::graph::arc_table::{ArcTable, Rows};
use crate::weights::encoding::{Encoded, I256};

/// A node with more ways through it, or beside a node with more arcs, is not tried. Higher limits
/// would find few more cheap nodes, in much more time.
const MOST_WAYS: usize = 16;
const MOST_DEGREE: usize = 128;
/// Each round halves a chain, so this many end any that fits in memory. More would only go on with
/// the rare graph that gives up one node a round, and lengthen the climb to the core.
const MOST_ROUNDS: u32 = 64;

/// Contracts further than the removal of cheap nodes does. There is a method for each encoding.
pub trait ContractionOrder {
    fn contract_i64(&mut self, graph: &mut Contraction<'_, i64>);
    fn contract_i256(&mut self, graph: &mut Contraction<'_, I256>);
}

/// Adds shortcuts to `table`, and returns the contracted nodes from first to last.
pub(crate) fn contract(
    ArcTable { shape, rows }: &mut ArcTable,
    cheap_nodes: bool,
    order: Option<&mut dyn ContractionOrder>,
) -> Vec<u32> {
    match rows {
        _ if !cheap_nodes && order.is_none() => Vec::new(),
        Rows::I64(rows) => run(Contraction::new(shape, rows), cheap_nodes, |graph| {
            order
                .into_iter()
                .for_each(|order| order.contract_i64(graph));
        }),
        Rows::I256(rows) => run(Contraction::new(shape, rows), cheap_nodes, |graph| {
            order
                .into_iter()
                .for_each(|order| order.contract_i256(graph));
        }),
    }
}

fn run<N: Encoded>(
    mut graph: Contraction<'_, N>,
    cheap_nodes: bool,
    then: impl FnOnce(&mut Contraction<'_, N>),
) -> Vec<u32> {
    if cheap_nodes {
        contract_cheap_nodes(&mut graph);
    }
    then(&mut graph);
    graph.finish()
}

/// Removes dead ends, chains and all other nodes that take no more shortcuts than they have arcs.
fn contract_cheap_nodes<N: Encoded>(graph: &mut Contraction<'_, N>) {
    let mut shortcuts = Shortcuts::default();
    let mut waiting: Vec<u32> = graph.remaining().collect();
    let mut touched = vec![false; waiting.len()];
    // Neighbours of a contracted node wait for the next round, so the climb from any node to the
    // core stays short.
    for _ in 0..MOST_ROUNDS {
        let mut next = Vec::new();
        for &node in &waiting {
            if touched[node as usize] || !graph.is_eligible(node, MOST_WAYS, MOST_DEGREE) {
                continue;
            }
            graph.simulate(node, &mut shortcuts);
            if shortcuts.candidates.len() <= graph.degree(node) {
                let is_new = |&other: &u32| !std::mem::replace(&mut touched[other as usize], true);
                next.extend(graph.neighbours(node).filter(is_new));
                graph.contract(node, &shortcuts);
            }
        }
        next.sort_unstable();
        next.iter().for_each(|&node| touched[node as usize] = false);
        waiting = next;
    }
}
