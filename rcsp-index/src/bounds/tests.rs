//! The index's distances, bounds and slacks, at every label of every feasible path.

use rcsp_core::internal::samples::{Sample, Shape};
use rcsp_core::{Feature, Weight, run_samples};
use rcsp_kernel::bounds::bounding_search::BoundingScratch;
use rcsp_kernel::samples::{prepare, start};
use rcsp_labeling::internal::ScaledTotals;

use rcsp_lagrange::internal::lanes::arcs::Arcs;
use rcsp_lagrange::internal::lanes::bound::{LagrangianBound, MOST_EXACT};
use rcsp_lagrange::internal::lanes::distances::Distances;

use super::{CoreHierarchy, LANES, SweptDistances};
use crate::control::Control;

#[test]
fn fixed_multipliers() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (prepared, mut bounding) = (prepare(sample, true), BoundingScratch::default());
        let (search, state, routes) = start(&prepared, sample, &mut bounding);
        let (hierarchy, (graph, [source, target])) = (state.hierarchy, search.graph());
        let core =
            CoreHierarchy::build(hierarchy, &Control::new(None, None, hierarchy.nodes)).unwrap();
        let mut scratch: (_, _) = Default::default();
        let bound = LagrangianBound::new(&core.multipliers, &state);
        let distances = SweptDistances::new((hierarchy, &core), (graph, target), &mut scratch.0);
        let lane = bound.best_lane(distances.from(source));
        let mut arcs = Arcs::new(
            (hierarchy, graph),
            &core.multipliers,
            distances,
            &mut scratch.1,
        );
        arcs.start(lane);
        let mut scaled = ScaledTotals::new(&state);
        for route in &routes {
            // The least trial bound under which the path must be found.
            let most = state.scaling(0).scaled(route.rows[route.arcs.len()][0]);
            let mut node = source;
            for (at, &id) in route.arcs.iter().enumerate().filter(|_| most <= MOST_EXACT) {
                let distances = *arcs.distances.from(node);
                for lane in 0..LANES {
                    let length = |&arc: &u32| {
                        i64::from(core.multipliers.length(hierarchy.arc(arc).scaled, lane))
                    };
                    assert!(
                        i64::from(distances.0[lane]) <= route.arcs[at..].iter().map(length).sum()
                    );
                }
                scaled.set(&route.rows[at]);
                assert!(bound.of(&scaled.values, &distances) <= most as f64);
                let slacks = bound.slacks(&scaled.values, &distances, most);
                let mut listed = arcs
                    .of(node, slacks[lane], 0)
                    .map(|position| arcs.at(position));
                node = listed
                    .find(|arc| arc.id == id && arc.is_within(&slacks))
                    .expect("the arc is admitted")
                    .head;
            }
        }
        !routes.is_empty() && (3..hierarchy.nodes).contains(&hierarchy.core)
    }
    let sometimes = &[
        Feature::NodeAmounts,
        Feature::EndOnlyNodes,
        Feature::Windows,
    ];
    run_samples!(
        Shape {
            sometimes,
            ..Shape::DEFAULT
        },
        test
    );
}
