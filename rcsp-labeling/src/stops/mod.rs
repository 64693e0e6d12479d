//! The cheapest path through many via nodes, or *stops*, in any order: the travelling salesman's problem, with windows
//! or without.
//!
//! The `legs` between stops tell when one can no longer be reached in time, and their `relaxation` bounds the cost. Passes
//! of a `beam` search find paths, each wider than the last, and take turns with the steps that raise the bound. The
//! first pass that drops no label and whose best walk repeats no node is a proof.

mod beam;
pub(crate) mod legs;
mod relaxation;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow::Continue;

use itertools::Itertools;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::proof::{Flow, Proof, proved, within_budget};
use rcsp_kernel::weights::encoding::Encoded;

use self::beam::Beam;
use self::legs::Legs;
use self::relaxation::Relaxation;
use crate::general::knowledge::Knowledge;
use crate::general::setup::Setup;
use crate::label_setting::set_labels;
use crate::labels::Labels;

/// The width of the first pass, and how many times wider each is that follows a cut one.
const FIRST_WIDTH: usize = 16;
const WIDENING: usize = 3;
/// The relaxation may look at this many ways for each arc that the passes have. That gives it about twice their time.
const WAYS_PER_ARC: u64 = 4;

/// Runs until the cheapest path is proved, or the budget runs out.
pub(crate) fn search<N: Encoded>(
    setup: &Setup<'_, N>,
    legs: &Legs,
    known: &mut Knowledge<'_, N>,
    labels: &mut Labels<N>,
    meter: &mut Meter<'_>,
) -> Flow {
    let (graph, arithmetic) = (setup.graph, setup.graph.rules[0].arithmetic);
    let mut relaxation = Relaxation::new(legs, (graph.start, legs.time(&graph.first_row)));
    let (mut bits, mut bit_count) = (legs.stop_at.clone(), legs.count);
    let (mut width, mut credit) = (FIRST_WIDTH, 0);
    loop {
        while credit >= 0 && !relaxation.has_settled() {
            let most =
                arithmetic.approx(known.answer.cutoff()) - arithmetic.approx(graph.first_row[0]);
            let work = relaxation.improve(legs.units(most), |bytes| meter.budget.poll(|| bytes));
            credit -= within_budget(work)?.map_or(proved(Proof::OutOfReach), Continue)? as i64;
            let bound = legs.least_cost(arithmetic, graph.first_row[0], relaxation.bound);
            known.lower_bound = known.lower_bound.max(bound);
            known.conclude()?;
        }
        let bounds = (setup, legs, &relaxation.best);
        if known.answer.lacks_first_path() && width > FIRST_WIDTH {
            let mut beam = Beam::start(
                bounds,
                known,
                (&legs.stop_at, legs.count),
                width / WIDENING,
                labels,
            )
            .for_any_path();
            within_budget(set_labels(labels, &mut beam, meter))?;
        }
        let mut beam = Beam::start(bounds, known, (&bits, bit_count), width, labels);
        let exhausted = within_budget(set_labels(labels, &mut beam, meter))?;
        let (is_cut, cyclic) = (beam.is_cut, beam.cyclic.take());
        credit += (beam.work * WAYS_PER_ARC) as i64;
        known.conclude()?;
        let cyclic = cyclic.filter(|walk| walk.0 < known.answer.cutoff());
        if let Some(exhausted) = exhausted.filter(|_| !is_cut && cyclic.is_none()) {
            return proved(Proof::Exhausted(exhausted));
        }
        if is_cut && (cyclic.is_none() || width == FIRST_WIDTH) {
            width = width.saturating_mul(WIDENING);
        }
        for node in cyclic.into_iter().flat_map(|walk| walk.1).duplicates() {
            (bits[node as usize], bit_count) = (bit_count as u32, bit_count + 1);
        }
    }
}
