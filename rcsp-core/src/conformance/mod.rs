//! The test suite that every solver runs: seeded random networks, compared with enumeration.
//!
//! A test of a solver is one line: `conformance::run(&MySolver, Claim::Exact)`.
//!
//! The networks have zeros, ties, loops, parallel arcs, banned edges, weights near the type's
//! maximum, float outliers on arcs that no feasible path uses, and limits exactly on a path's
//! total. Half of the columns with negative values have no negative cycle.
//!
//! Every feature that the solver declares is tried alone and with every other, unprepared
//! and prepared, and under tiny memory limits. Paths, statuses, lower bounds and epsilons are all
//! checked. Float costs may differ by the rounding of the two paths compared, and by no more.

mod enumerate;
mod generate;
mod instance;
mod judge;
pub(crate) mod samples;

use std::ops::Range;

use ordered_float::OrderedFloat;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{Feature, Features, Ids, RcspSolver, Weight};
pub use instance::Graph;
use instance::Instance;
pub use judge::Claim;

/// Runs the suite on a spread of integer and float weight types.
///
/// # Panics
/// On the first wrong answer, with the seed, the problem and what is wrong.
pub fn run<S>(solver: &S, claim: Claim)
where
    S: RcspSolver<Ids, i64>
        + RcspSolver<Ids, u8>
        + RcspSolver<Ids, i8>
        + RcspSolver<Ids, u128>
        + RcspSolver<Ids, f64>
        + RcspSolver<Ids, OrderedFloat<f32>>
        + RcspSolver<Ids, f64, u32>,
{
    run_with::<i64, i64>(solver, claim, 0..4410);
    run_with::<u8, u8>(solver, claim, 0..882);
    run_with::<i8, i8>(solver, claim, 0..882);
    run_with::<u128, u128>(solver, claim, 0..882);
    run_with::<f64, f64>(solver, claim, 0..2205);
    run_with::<OrderedFloat<f32>, OrderedFloat<f32>>(solver, claim, 0..882);
    run_with::<f64, u32>(solver, claim, 0..882);
}

/// Runs the suite on one pair of weight types, with one problem per seed. Any 450 seeds in a row
/// cover every pair of the solver's features.
///
/// # Panics
/// As [`run`] does.
pub fn run_with<C: Weight, R: Weight>(
    solver: &dyn RcspSolver<Ids, C, R>,
    claim: Claim,
    seeds: Range<u64>,
) {
    let choices = choices(solver.supports());
    for seed in seeds {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let pair =
            [seed as usize, seed as usize / choices.len()].map(|at| choices[at % choices.len()]);
        let mut features: Vec<_> = pair.into_iter().flatten().collect();
        if rng.random_ratio(1, 3) {
            features.extend((0..3).filter_map(|_| choices[rng.random_range(0..choices.len())]));
        }
        let instance = Instance::draw(&features, solver.supports(), &mut |below| {
            rng.random_range(0..below)
        });
        check(solver, claim, &instance, &format!("seed {seed}"));
    }
}

/// Checks the one problem that `bytes` encode, for a coverage-guided fuzzer. Which problem that is
/// may change between releases.
///
/// # Panics
/// As [`run`] does.
pub fn run_bytes<C: Weight, R: Weight>(
    solver: &dyn RcspSolver<Ids, C, R>,
    claim: Claim,
    bytes: &[u8],
) {
    let mut bytes = bytes.iter();
    let mut draw = |below: usize| bytes.next().map_or(0, |&byte| usize::from(byte) % below);
    let choices = choices(solver.supports());
    let features: Vec<_> = (0..5)
        .filter_map(|_| choices[draw(choices.len())])
        .collect();
    let instance = Instance::draw(&features, solver.supports(), &mut draw);
    check(solver, claim, &instance, "fuzzed input");
}

/// The features to combine, padded with `None` so that problems without any are common.
fn choices(supported: Features) -> Vec<Option<Feature>> {
    supported.iter().map(Some).chain([None; 3]).collect()
}

fn check<C: Weight, R: Weight>(
    solver: &dyn RcspSolver<Ids, C, R>,
    claim: Claim,
    instance: &Instance<C, R>,
    origin: &str,
) {
    if let Err(fault) = judge::judge(solver, claim, instance) {
        let (name, types) = (solver.name(), std::any::type_name::<(C, R)>());
        panic!("`{name}` fails on {origin} with weights {types}: {fault}\n{instance:?}");
    }
}
