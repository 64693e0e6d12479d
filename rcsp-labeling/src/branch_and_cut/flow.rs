//! The elementary paths as a linear program, with a column for each arc.
//!
//! A path leaves the start once, leaves each other node as often as it enters, and enters each at most once. It enters
//! each via node, and its sums keep the limits. Float terms are moved by their rounding, so every feasible path is a
//! solution, and its objective is at most its cost.

use rcsp_kernel::rules::column::Kind;
use rcsp_kernel::weights::encoding::Encoded;

use super::program::{Program, Row};
use crate::auxiliary::margins::{lowered, margin};
use crate::general::setup::Setup;

/// The program, and a constant to add to its objective. Columns go by position in the setup's adjacency, and the first
/// rows count the arcs into each node.
pub(super) fn program<N: Encoded>(setup: &Setup<'_, N>) -> (Program, f64) {
    let (graph, arcs) = (setup.graph, &setup.adjacency.arcs);
    // What a column holds at the start, and the least that each arc adds to that.
    let terms = |column: usize| {
        let (rule, margin) = (&graph.rules[column], margin(graph, column));
        let least = |value: N| lowered(rule.arithmetic.approx(value), margin);
        let of_arc = |&(arc, _): &(u32, u32)| {
            let terms = graph.terms(column, arc).into_iter();
            terms
                .map(|term| least(if rule.negated { -term } else { term }))
                .sum::<f64>()
        };
        (
            least(graph.first_row[column]),
            -least(-rule.limit),
            Vec::from_iter(arcs.iter().map(of_arc)),
        )
    };
    let (first_cost, _, costs) = terms(0);
    let mut program = Program {
        bounds: vec![[0.0, 1.0]; costs.len()],
        costs,
        rows: vec![Row::new(); graph.nodes as usize],
    };
    for (position, &(_, head)) in (0..).zip(arcs) {
        program.rows[head as usize].push((position, 1.0));
    }
    program
        .bounds
        .resize(arcs.len() + graph.nodes as usize, [0.0, 1.0]);
    for node in (0..graph.nodes).filter(|&node| node != graph.sink) {
        let leaving = setup
            .adjacency
            .positions(node)
            .map(|position| (position, -1.0));
        let row = program.rows[node as usize]
            .iter()
            .copied()
            .chain(leaving)
            .collect();
        program.add_row(row, [-f64::from(node == graph.start); 2]);
    }
    let source = graph.node_origins[graph.start as usize];
    for position in (0..graph.via.count()).filter(|&position| !graph.via.is_at(position, source)) {
        match graph.copies_of_via(position)[..] {
            [only] => program.bounds[arcs.len() + only as usize] = [1.0; 2],
            ref copies => {
                let row = copies
                    .iter()
                    .flat_map(|&node| &program.rows[node as usize])
                    .copied()
                    .collect();
                program.add_row(row, [1.0, copies.len().max(1) as f64]);
            }
        }
    }
    for (column, rule) in graph.rules.iter().enumerate().skip(1) {
        // Waiting and a battery's floor raise a total, which helps under a lower limit.
        let is_sum = rule.kind == Kind::Sum && !rule.windows;
        if rule.limit == N::MAX || rule.is_via() || (rule.negated && !is_sum) {
            continue;
        }
        let (first, limit, amounts) = terms(column);
        let size: f64 = amounts.iter().map(|amount| amount.abs()).sum();
        // A power of two brings the entries near one, and rounds none of them.
        let factor = 2f64.powi(-(size / amounts.len() as f64).log2().clamp(-900.0, 900.0) as i32);
        let least = -2.0 * size * factor - 1.0;
        let most = (limit - first) * factor + f64::MIN_POSITIVE * amounts.len() as f64;
        if least.is_finite() && most < -least {
            let row = (0..)
                .zip(amounts.iter().map(|amount| amount * factor))
                .collect();
            program.add_row(row, [least, most.max(least)]);
        }
    }
    (program, first_cost)
}
