//! The Lagrangian phase as a solver of its own.

use rcsp_core::search::{Dijkstra, Outcome, Problem};
use rcsp_core::{Error, Status, Stop, Weight};
use rcsp_kernel::bounds::bounding_search::BoundingSearch;
use rcsp_kernel::state::{End, QueryState};
use rcsp_kernel::weights::weighted_sum::units;
use rcsp_kernel::{Technique, Techniques, driver};
use rcsp_labeling::internal::{Method, Scratch};

use crate::dual::Dual;

/// The Lagrangian phase alone: a path, a lower bound and the
/// [multipliers](rcsp_core::Solution::multipliers), from a handful of shortest-path trees.
///
/// With one resource this is LARAC, and it finds a path whenever there is one. With several it
/// uses cutting planes, and may answer unknown. It says optimal only when the gap is closed.
#[derive(Clone, Debug, Default)]
pub struct Larac {
    techniques: Techniques,
}

impl Larac {
    /// The solver, with every technique on.
    pub fn new() -> Self {
        Self::default()
    }

    /// Switches a technique off, to measure what it gains.
    #[must_use]
    pub fn without(self, technique: Technique) -> Self {
        Self {
            techniques: self.techniques.without(technique),
        }
    }
}

rcsp_labeling::kernel_solver!(Larac, "larac", driver::FEATURES, AscentOnly);

/// The ascent runs until only rounding is left.
const TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy)]
struct AscentOnly;

impl Method for AscentOnly {
    fn solve(
        self,
        survey: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), End> {
        let (mut ascent, width) = (Dual::new(state), state.upper_bounds.len());
        if survey.is_steered() {
            return ascent.on_survey(survey, state, TOLERANCE).map(drop);
        }

        ascent.on_corridor(
            &mut survey.narrow(&units(width), state)?,
            &mut scratch.trees,
            state,
            TOLERANCE,
        )
    }

    fn conclude<C: Weight, R: Weight>(
        self,
        problem: &Problem<'_, C, R>,
        _: Techniques,
        found: Option<Outcome<C>>,
    ) -> Result<Outcome<C>, Error> {
        let count = problem.limits().len();
        let found = found.unwrap_or_else(Outcome::unknown);
        // A query that the first trees settle needs no price on any resource.
        let found = if found.multipliers().is_empty() {
            found.with_multipliers(vec![0.0; count])
        } else {
            found
        };
        if count != 1 || found.status() != Status::Unknown || found.stop() != Stop::Finished {
            return Ok(found);
        }
        let decided = match least_use(problem) {
            Ok(path) => path.map_or_else(Outcome::infeasible, Outcome::feasible),
            Err(stop) => Outcome::stopped(stop, None),
        };
        let decided = decided
            .with_counters(found.counters())
            .with_multipliers(found.multipliers().to_vec());
        Ok(found
            .lower_bound()
            .into_iter()
            .fold(decided, Outcome::with_lower_bound))
    }
}

/// Decides feasibility where the limit is too close to call in rounded weights: the path that
/// uses least, in true amounts added from the source, if that is within the limit.
fn least_use<C: Weight, R: Weight>(problem: &Problem<'_, C, R>) -> Result<Option<Vec<u32>>, Stop> {
    let (network, limit, mut budget) = (problem.network(), problem.limits()[0], problem.budget());
    let serve = |used: R, node: u32| {
        used.try_add(limit.amounts().node(node))
            .filter(|&used| used <= limit.value())
    };
    let mut tree = Dijkstra::new();
    tree.reset(network.node_count(), limit.amounts().typical());
    serve(R::zero(), problem.source())
        .into_iter()
        .for_each(|used| tree.start(problem.source(), used, used.approx()));
    while let Some((node, used)) = tree.pop() {
        budget.poll(|| 0)?;
        if node == problem.target() {
            return Ok(Some(tree.arcs_from_root(node, |arc| network.tail(arc))));
        }
        for arc in network
            .out_arcs(node)
            .filter(|_| node == problem.source() || !network.is_end_only(node))
        {
            if let Some(used) = used
                .try_add(limit.amounts().arc(arc))
                .and_then(|used| serve(used, network.head(arc)))
            {
                tree.relax(arc, network.head(arc), used, |used| used.approx());
            }
        }
    }
    Ok(None)
}
