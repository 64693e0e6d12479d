//! The cheapest prefix that fits a suffix is no dearer than any path's own, and lists miss no path.

use rcsp_core::internal::samples::{Sample, Shape};
use rcsp_core::{Error, Weight, run_samples};
use rcsp_kernel::bounds::bounding_search::BoundingScratch;
use rcsp_kernel::bounds::reduce;
use rcsp_kernel::samples::{Route, any_multipliers, prepare, start, unproved};
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use super::prefixes::Prefixes;
use super::spur::Spur;
use crate::labels::Labels;
use crate::plain::method::LabelSetting;
use crate::plain::model::Pruning;
use crate::plain::search::{Scratch, with_labels};

fn follow<N: Encoded>(
    routes: &[Route],
    pruning: &mut Pruning<'_>,
    state: &mut QueryState<'_>,
    labels: &mut Labels<N>,
) {
    let graph = pruning.graph;
    let prefixes = Prefixes::search(pruning, state, labels).unwrap();
    let mut spur = Spur::new(graph, &prefixes, state);
    for route in routes {
        let nodes = route
            .nodes_in(graph, graph.source)
            .expect("the path is kept");
        let mut suffix = Vec::from_iter(spur.extension.limits.iter().map(|&limit| -limit));
        suffix[0] = N::ZERO;
        for (at, &id) in route.arcs.iter().enumerate().rev() {
            let position = graph
                .backward
                .positions(nodes[at + 1])
                .find(|&position| graph.backward.arc(position).id == id);
            let least = spur
                .prepend(&suffix.clone(), position.unwrap(), &mut suffix)
                .expect("the suffix is kept");
            assert!(
                prefixes.cheapest(nodes[at], &suffix).unwrap().0.to_i256() <= route.rows[at][0]
            );
            assert!(
                least.to_i256() <= route.rows[route.arcs.len()][0]
                    || state.scaling(0).arithmetic() != Arithmetic::Integer
            );
        }
    }
}

#[test]
fn rising_trial_bounds_list_the_k_cheapest() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let ((prepared, below), problem, k) = (prepare(sample, true), &sample.problem, 5);
        let scratch = (&mut BoundingScratch::default(), &mut Scratch::default());
        let wanted = (k, below, below);
        let list = super::search(&LabelSetting, &prepared, problem, wanted, scratch).unwrap();
        // Floats may tie by rounding.
        if C::EPSILON + R::EPSILON == 0.0 {
            // The sample lacks the paths whose totals overflow.
            let costs = list.paths.iter().map(|arcs| problem.check_path(arcs));
            let costs =
                Vec::from_iter(costs.filter(|cost| !matches!(cost, Err(Error::Overflow { .. }))));
            let cheapest = sample.paths.iter().take(costs.len());
            assert!(cheapest.map(|path| Ok(path.cost)).eq(costs.iter().cloned()));
            assert!(list.paths.len() == k || costs.len() == sample.paths.len());
        }
        list.paths.len() > 1
    }
    run_samples!(Shape::DEFAULT, test);
}

#[test]
fn prefixes() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (prepared, mut scratch) = (prepare(sample, false), BoundingScratch::default());
        let (mut search, mut state, routes) = start(&prepared, sample, &mut scratch);
        let best = any_multipliers(sample, &state);
        let mut graph = unproved(reduce(&mut search, std::slice::from_ref(&best), &mut state));
        let trees = unproved(graph.pruning_trees(&best, &mut state));
        let (mut pruning, mut scratch) = (Pruning::new(&graph, &trees, &state), Scratch::default());
        with_labels!(state, scratch, labels => follow(&routes, &mut pruning, &mut state, labels));
        routes.len() > 1
    }
    run_samples!(Shape::DEFAULT, test);
}
