//! Closes the gap between the Lagrangian bound and the best path, by label setting.
//!
//! The optimum is usually just above the bound, while both the nodes and the labels that survive
//! multiply with the distance from it. So both stages first guess a cost, and widen it on failure.

use rcsp_kernel::Technique;
use rcsp_kernel::bounds::bounding_search::BoundingSearch;
use rcsp_kernel::bounds::reduced_graph::{Direction, ReducedGraph};
use rcsp_kernel::state::{End, QueryState};
use rcsp_kernel::weights::weighted_sum::units;
use rcsp_labeling::internal::{Method, Scratch, Setting, search_reduced_graph};

use crate::dual::{Dual, whole};

/// How near its best the bound is brought, as a ratio: on the whole graph, and on the corridor.
const SURVEY_TOLERANCE: f64 = 0.02;
const CORRIDOR_TOLERANCE: f64 = 0.001;
/// The guesses that corridors are cut for, as ratios above the bound.
const CORRIDOR_MARGINS: [f64; 2] = [0.008, 0.03];
/// The first guess of the label search, as a ratio above the bound, and how the step grows.
const FIRST_STEP: f64 = 0.002;
const STEP_GROWTH: f64 = 1.5;
/// The ratio between the best multiplier and its neighbours.
const SPREAD: f64 = 1.5;
/// Up to this many nodes, a try with this many labels costs less than the ascent.
const SMALL_NETWORK: u32 = 1200;
const LABELS_A_COLUMN: u32 = 300;

/// The Lagrangian phase, and then label setting pruned by its trees.
#[derive(Clone, Copy, Debug)]
pub struct CloseGap {
    /// On a small network, give plain label setting a short try first. It often ends before the
    /// multipliers would be found.
    pub labels_first: bool,
}

impl Method for CloseGap {
    fn solve(
        self,
        survey: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), End> {
        let (mut ascent, width) = (Dual::new(state), state.upper_bounds.len());
        if self.labels_first && survey.node_count() <= SMALL_NETWORK {
            Setting {
                most_labels: LABELS_A_COLUMN.saturating_mul(width as u32),
            }
            .solve(survey, state, scratch)?;
        }
        let mut trees = units(width);
        if survey.is_steered() {
            let last = [ascent.on_survey(survey, state, SURVEY_TOLERANCE)?];
            let guesses = state.techniques.uses(Technique::Guessing);
            for margin in CORRIDOR_MARGINS.into_iter().filter(|_| guesses) {
                let guess = (ascent.height.max(state.floor as f64) * (1.0 + margin)) as u64;
                state.guessing(guess.saturating_add(1), |state| {
                    close(survey.narrow(&last, state)?, &mut ascent, state, scratch)
                })?;
            }
            // Without a path to beat, only the limits keep the search near the two ends.
            if state.upper_bounds[0] < u64::MAX {
                trees = last.into();
            }
        }
        close(survey.narrow(&trees, state)?, &mut ascent, state, scratch)
    }
}

/// Ends only with a proof, or when the budget runs out.
fn close(
    mut reduced: ReducedGraph,
    ascent: &mut Dual,
    state: &mut QueryState<'_>,
    scratch: &mut Scratch,
) -> Result<(), End> {
    ascent.on_corridor(&mut reduced, &mut scratch.trees, state, CORRIDOR_TOLERANCE)?;
    let (best, width) = (&ascent.prices, state.upper_bounds.len());
    let mut wanted = vec![whole(best)];
    // A label that has used more or less than its share of a resource is bounded best by a higher
    // or lower multiplier, so the best ones get company on both sides.

    for resource in (0..best.len()).filter(|&resource| best[resource] > 0.0) {
        for factor in [SPREAD, 1.0 / SPREAD] {
            let mut prices = best.clone();
            prices[resource] *= factor;
            wanted.push(whole(&prices));
        }
    }
    if !state.techniques.uses(Technique::LagrangianPruning) {
        wanted.clear();
    }
    wanted.extend(units(width).into_iter().rev());
    let mut trees = Vec::new();
    for multipliers in wanted {
        let grown = reduced.trees.iter().rposition(|tree| {
            tree.direction == Direction::Backward && tree.multipliers == multipliers
        });
        trees.push(grown.unwrap_or(reduced.trees.len()));
        if grown.is_none() {
            reduced.grow(&multipliers, Direction::Backward, &mut scratch.trees, state)?;
        }
    }

    let (floor, mut step) = (
        state.floor as f64,
        (state.floor as f64 * FIRST_STEP).max(1.0),
    );
    while state.techniques.uses(Technique::Guessing)
        && step < floor
        && state.floor as f64 + STEP_GROWTH * step < state.upper_bounds[0] as f64
    {
        state.guessing(state.floor + step as u64, |state| {
            search_reduced_graph(&reduced, &trees, u32::MAX, state, scratch)
        })?;
        step *= STEP_GROWTH;
    }
    search_reduced_graph(&reduced, &trees, u32::MAX, state, scratch)
}
