//! No bound, cut or fixed arc loses the cheapest path.

use rcsp_core::Feature;
use rcsp_core::internal::samples::Shape;
use rcsp_kernel::weights::encoding::Encoded;

use super::{BranchAndCut, Tree};
use crate::general::tests::{Case, run_cases};

#[test]
fn it_ends_on_the_cheapest_path() {
    fn test<N: Encoded>(case: &Case<N>) -> bool {
        let ((setup, mut known), least) = (case.start(), case.paths[0].cost);
        if !BranchAndCut::is_sound(&setup) {
            return false;
        }
        let (mut tree, answer) = (Tree::new(&setup), known.answer.cheapest().unwrap());
        while tree.step(&setup, answer) {}
        assert!(tree.cost_of(&case.graph, tree.root_bound) <= least);
        // The sample lacks the paths whose totals overflow, and one of those may be cheaper.
        assert!(answer.incumbents.first().expect("there is a path").0 <= least);
        !tree.is_root
    }
    let sometimes = &[
        Feature::SeveralResources,
        Feature::NodeAmounts,
        Feature::EndOnlyNodes,
        Feature::NegativeAmounts,
        Feature::LowerLimits,
        Feature::Tours,
        Feature::ViaNodes,
        Feature::Battery,
    ];
    for always in [&[][..], &[Feature::NegativeCosts]] {
        run_cases!(
            Shape {
                always,
                sometimes,
                ..Shape::DEFAULT
            },
            test
        );
    }
}
