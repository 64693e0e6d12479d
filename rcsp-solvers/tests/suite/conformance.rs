//! Every solver against enumeration.

use rand::RngExt;
use rcsp_core::conformance::{Claim, run, run_bytes, run_with};
use rcsp_solvers::{Auto, Feature, Index, Labeling, Lagrange, Larac, RevTree, Technique};

use crate::support::rng;

#[test]
fn auto() {
    run(&Auto::new(), Claim::Exact);
    // The search from both ends settles most small plain problems before the rest of the engine sees them.
    let engine = &Auto::new().without(Technique::Bidirectional);
    run_with::<i64, i64>(engine, Claim::Exact, 0..450);
    run_with::<u8, u8>(engine, Claim::Exact, 0..450);
    run_with::<f64, u32>(engine, Claim::Exact, 0..450);
}

#[test]
fn labeling() {
    run(&Labeling::new(), Claim::Exact);
}

#[test]
fn lagrange() {
    run(&Lagrange::new(), Claim::Exact);
}

#[test]
fn larac() {
    run(&Larac::new(), Claim::DecidesFeasibility);
}

#[test]
fn revtree() {
    run(&RevTree::new(), Claim::DecidesFeasibility);
}

#[test]
fn index() {
    run(&Index::new(), Claim::Exact);
    run_with::<i64, i64>(
        &Index::new().without(Technique::Contraction),
        Claim::Exact,
        0..900,
    );
    run_with::<f64, f64>(&Index::labeling(), Claim::Exact, 0..600);
    // Without the cheap contraction, every node goes through a witness search.
    run(
        &Index::lagrange().without(Technique::Contraction),
        Claim::Exact,
    );
}

#[test]
fn with_each_technique_off() {
    for &technique in Technique::ALL {
        run_with::<i64, i64>(&Labeling::new().without(technique), Claim::Exact, 0..450);
        run_with::<i64, i64>(&Lagrange::new().without(technique), Claim::Exact, 0..450);
        run_with::<i64, i64>(
            &Larac::new().without(technique),
            Claim::DecidesFeasibility,
            0..150,
        );
    }
}

/// A battery's corners need several other features at once, which pairs seldom give.
#[test]
fn batteries_with_four_other_features() {
    use Feature::*;
    let mixtures = [
        [Battery, NodeAmounts, Turns, SeveralResources, NodeAmounts],
        [
            Battery,
            NodeAmounts,
            Windows,
            NegativeCosts,
            SeveralResources,
        ],
        [Battery, Turns, ParetoFront, NodeAmounts, Revisits],
        [Battery, ViaNodes, NodeAmounts, KCheapest, Revisits],
    ];
    for seed in 0..3000 {
        let mut bytes: [u8; 1024] = rng(seed).random();
        // The first bytes choose among the solver's features, and this one has all.
        bytes[..5].copy_from_slice(&mixtures[seed as usize % 4].map(|feature| feature as u8));
        run_bytes::<i64, i64>(&Auto::new(), Claim::Exact, &bytes);
    }
}
