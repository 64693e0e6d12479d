//! The search from both ends against every feasible path.

use rcsp_core::internal::samples::{Sample, Shape};
use rcsp_core::{Feature, Status, Weight, run_samples};

use super::try_both_ends;

#[test]
fn no_cheaper_path_is_lost() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let Some(outcome) = try_both_ends(&sample.problem, false) else {
            return false;
        };
        assert_eq!(outcome.status(), Status::Optimal);
        let found = sample.problem.check_path(outcome.arcs().unwrap()).unwrap();
        let least = sample.paths[0].cost;
        assert!(found == least || found.approx() < least.approx() * (1.0 + 16.0 * C::EPSILON));
        true
    }
    let sometimes = &[
        Feature::SeveralResources,
        Feature::NodeAmounts,
        Feature::EndOnlyNodes,
        Feature::Closures,
    ];
    run_samples!(
        Shape {
            sometimes,
            count: 2000,
            ..Shape::DEFAULT
        },
        test
    );
}
