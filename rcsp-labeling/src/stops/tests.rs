//! The legs and the ways bound every label of every path, and the search ends on the cheapest.

use std::ops::ControlFlow::Break;

use rcsp_core::Feature;
use rcsp_core::internal::samples::Shape;
use rcsp_kernel::NONE;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::proof::Conclusion;
use rcsp_kernel::weights::encoding::Encoded;

use super::legs::Legs;
use super::relaxation::Relaxation;
use crate::auxiliary::bounds::ColumnBounds;
use crate::general::setup::Setup;
use crate::general::tests::{Case, run_cases};
use crate::labels::Labels;

const SHAPE: Shape = Shape {
    count: 1200,
    always: &[Feature::ViaNodes],
    sometimes: &[
        Feature::SeveralResources,
        Feature::NodeAmounts,
        Feature::EndOnlyNodes,
        Feature::Windows,
        Feature::Tours,
    ],
    ..Shape::DEFAULT
};

fn legs<N: Encoded>(case: &Case<N>, setup: &Setup<'_, N>) -> Option<Legs> {
    let meter = &mut Meter::default();
    let new = || {
        Legs::new(
            &case.graph,
            &mut ColumnBounds::new(&case.graph, meter),
            &setup.upper_bounds[0],
        )
    };
    Legs::are_sound(&case.graph, &case.task())
        .then(new)?
        .unwrap()
}

#[test]
fn ways_under_any_prizes() {
    fn test<N: Encoded>(case: &Case<N>) -> bool {
        let (graph, arithmetic) = (&case.graph, case.graph.rules[0].arithmetic);
        let Some(legs) = legs(case, &case.setup()) else {
            return false;
        };
        let mut relaxation = Relaxation::new(&legs, (graph.start, legs.time(&graph.first_row)));
        for _ in 0..3 {
            relaxation
                .improve(f64::INFINITY, |_| Ok::<_, ()>(()))
                .unwrap()
                .expect("there is a way");
            let ways = &relaxation.best;
            assert!(
                legs.least_cost(arithmetic, graph.first_row[0], relaxation.bound)
                    <= case.paths[0].cost
            );
            for path in &case.paths {
                let mut missing = Vec::from_iter(0..legs.count);
                for (_, _, (node, row)) in path.steps() {
                    let (stop, time) = (legs.stop_at[*node as usize], legs.time(row));
                    missing.retain(|&own| own != stop as usize);
                    assert!(legs.are_in_reach(*node, time, missing.iter().copied()));
                    let rest = match stop {
                        NONE => {
                            ways.after_node(
                                &legs,
                                *node,
                                time,
                                (missing.len(), missing.iter().copied()),
                            )
                            .unzip()
                            .0
                        }
                        stop => ways.after_stop(stop as usize, missing.len(), time),
                    };
                    let prizes: i64 = missing.iter().map(|&stop| ways.prizes[stop]).sum();
                    assert!(
                        legs.least_cost(arithmetic, row[0], rest.expect("there is a way") + prizes)
                            <= path.cost
                    );
                }
            }
        }
        legs.count > 1
    }
    run_cases!(SHAPE, test);
}

#[test]
fn the_search_proves_the_cheapest_path() {
    fn test<N: Encoded>(case: &Case<N>) -> bool {
        let (mut setup, mut known) = case.start();
        setup.via_bounds.clear();
        let Some(legs) = legs(case, &setup) else {
            return false;
        };
        let flow = super::search(
            &setup,
            &legs,
            &mut known,
            &mut Labels::default(),
            &mut Meter::default(),
        );
        assert!(matches!(flow, Break(Conclusion::Proved(_))));
        let best = known.answer.cheapest().unwrap().incumbents.first();
        assert_eq!(best.map(|path| path.0), Some(case.paths[0].cost));
        legs.count > 1
    }
    run_cases!(SHAPE, test);
}
