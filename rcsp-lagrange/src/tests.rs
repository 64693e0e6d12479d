//! The dual value, and the bounds that it leaves, at every label of every path that beats the incumbent.

use rcsp_core::internal::samples::{Sample, Shape};
use rcsp_core::search::Outcome;
use rcsp_core::{Feature, Status, Weight, run_samples};
use rcsp_kernel::bounds::bounding_search::BoundingScratch;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::samples::{prepare, start};

use crate::Bounds;
use crate::lanes::corrected::Corrected;
use crate::lanes::distances::Distances;
use crate::lanes::lengths::{LANES, Multipliers};

/// Whether `a` is less than `b` by more than the rounding of a short sum.
fn is_clearly_less<C: Weight>(a: C, b: C) -> bool {
    a < b && a.approx() <= b.approx() * (1.0 - 32.0 * C::EPSILON)
}

fn follow<C: Weight, R: Weight>(
    sample: &Sample<'_, C, R>,
    bounds: &Bounds<'_, C, R>,
    arcs: &[u32],
    total: C,
) {
    let (problem, network) = (&sample.problem, sample.network);
    let (source, costs) = (problem.source(), network.costs());
    let mut used = Vec::from_iter(
        problem
            .limits()
            .iter()
            .map(|limit| limit.amounts().node(source)),
    );
    let mut cost = costs.node(source);
    for &arc in arcs {
        let head = network.head(arc);
        cost = cost + costs.arc(arc) + costs.node(head);
        for (used, limit) in used.iter_mut().zip(problem.limits()) {
            *used = *used + limit.amounts().arc(arc) + limit.amounts().node(head);
        }
        assert!(bounds.keeps(arc) && bounds.admits(head, cost, &used));
        assert!(!is_clearly_less(total, cost + bounds.cost_to_go(head)));
    }
}

#[test]
fn dual_values_and_the_bounds_of_an_outside_solver() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (problem, mut has_gap) = (&sample.problem, false);
        let found = Bounds::search(problem, |_, bounds| {
            let incumbent = bounds
                .known()
                .arcs()
                .and_then(|arcs| problem.check_path(arcs).ok());
            let paths = sample.paths.iter();
            for path in
                paths.filter(|path| incumbent.is_none_or(|cost| is_clearly_less(path.cost, cost)))
            {
                follow(sample, bounds, &path.arcs, path.cost);
            }
            has_gap = true;
            Ok(Outcome::unknown())
        });
        let (found, optimum) = (found.unwrap(), sample.paths[0].cost);
        assert!(found.status() != Status::Infeasible && found.lower_bound() <= Some(optimum));
        if found.status() == Status::Optimal {
            assert!(!is_clearly_less(
                optimum,
                problem.check_path(found.arcs().unwrap()).unwrap()
            ));
        }
        has_gap
    }
    let sometimes = &[
        Feature::SeveralResources,
        Feature::NodeAmounts,
        Feature::EndOnlyNodes,
    ];
    run_samples!(
        Shape {
            count: 1500,
            sometimes,
            ..Shape::DEFAULT
        },
        test
    );
}

#[test]
fn corrected_distances_in_every_lane() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (prepared, mut bounding) = (prepare(sample, true), BoundingScratch::default());
        let (search, state, routes) = start(&prepared, sample, &mut bounding);
        let (hierarchy, (graph, [source, target])) = (state.hierarchy, search.graph());
        let multipliers = Multipliers::choose(&hierarchy.scalings).unwrap();
        let ends = (target, state.upper_bounds[1]);
        let distances = Corrected::new(
            (hierarchy, graph),
            &multipliers,
            ends,
            &mut Meter::default(),
        );
        let distances = distances.unwrap().expect("they settle");
        for (route, lane) in routes
            .iter()
            .flat_map(|route| (0..LANES).map(move |lane| (route, lane)))
        {
            let length =
                |&arc: &u32| i64::from(multipliers.length(hierarchy.arc(arc).scaled, lane));
            assert!(
                i64::from(distances.from(source).0[lane]) <= route.arcs.iter().map(length).sum()
            );
        }
        !routes.is_empty() && hierarchy.core > 2
    }
    let sometimes = &[Feature::NodeAmounts, Feature::EndOnlyNodes];
    run_samples!(
        Shape {
            sometimes,
            ..Shape::DEFAULT
        },
        test
    );
}
