//! Every solver against enumeration, on the problem that the input encodes.

#![no_main]

use rcsp_solvers::conformance::{Claim, run_bytes};
use rcsp_solvers::{Auto, Index, Labeling, Larac, RevTree, Technique, Weight};

fn check<C: Weight, R: Weight>(solver: u8, bytes: &[u8]) {
    match solver % 7 {
        0 => run_bytes::<C, R>(&Auto::new(), Claim::Exact, bytes),
        1 => run_bytes::<C, R>(&Labeling::new(), Claim::Exact, bytes),
        2 => run_bytes::<C, R>(
            &Index::lagrange().without(Technique::Contraction),
            Claim::Exact,
            bytes,
        ),
        3 => run_bytes::<C, R>(&Larac::new(), Claim::DecidesFeasibility, bytes),
        4 => run_bytes::<C, R>(
            &Auto::new().without(Technique::Completion),
            Claim::Exact,
            bytes,
        ),
        5 => run_bytes::<C, R>(&Index::new(), Claim::Exact, bytes),
        _ => run_bytes::<C, R>(&RevTree::new(), Claim::DecidesFeasibility, bytes),
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [weights, solver, bytes @ ..] = data else {
        return;
    };
    match weights % 5 {
        0 => check::<i64, i64>(*solver, bytes),
        1 => check::<i8, i8>(*solver, bytes),
        2 => check::<u128, u128>(*solver, bytes),
        3 => check::<f64, f64>(*solver, bytes),
        _ => check::<f32, f32>(*solver, bytes),
    }
});
