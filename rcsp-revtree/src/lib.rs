//! RevTree: two runs of Dijkstra's algorithm that find a feasible path, though not always the cheapest.
//!
//! The algorithm is from A. A. Soldatenko, "Approximate algorithm for finding an optimal route in
//! a network with a constraint", DOI 10.17223/2226308X/12/52. Its first phase is in `reverse.rs`,
//! its second, with condition (4), in `forward.rs`, and its guarantee in `guarantee.rs`.

mod dead_ends;
mod guarantee;
mod potential;
mod reverse;
mod search;
mod two_phases;

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Outcome, Preprocessed, Problem, SearchFn};
use rcsp_core::{Error, Feature, Features, Network, RcspSolver, Weight};

use rcsp_kernel::Techniques;
pub use rcsp_kernel::{Technique, UnknownTechnique};

use search::{Facts, Scratch};

/// The RevTree approximation, in O(m log n) time for each limited resource.
///
/// With one resource it finds a path whenever there is one, at a cost of at most
/// `1 + `[`epsilon`](rcsp_core::Solution::epsilon) times the optimum. With several it keeps one
/// reverse tree for each, has no such guarantee, and may answer unknown. It says optimal only when
/// its lower bound proves it.
///
/// The paper leaves ties open. Here labels compare by cost and then by amounts, so that the cost
/// found depends on neither node order nor edge order.
#[derive(Clone, Debug, Default)]
pub struct RevTree {
    techniques: Techniques,
}

impl RevTree {
    /// The solver.
    pub fn new() -> Self {
        Self::default()
    }

    /// Switches a technique off, to measure what it gains. RevTree uses landmarks and, of
    /// contraction, the removal of dead ends. Neither changes the cost that it finds.
    #[must_use]
    pub fn without(self, technique: Technique) -> Self {
        Self {
            techniques: self.techniques.without(technique),
        }
    }
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for RevTree {
    fn name(&self) -> &str {
        "revtree"
    }

    fn supports(&self) -> Features {
        // No cycle helps when nothing is negative, so allowing revisits changes nothing.
        Features::PLAIN
            .with(Feature::EndOnlyNodes)
            .with(Feature::Revisits)
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        let unprepared = self
            .techniques
            .without(Technique::Landmarks)
            .without(Technique::Contraction);
        let limited = problem.limits().iter().map(|limit| limit.resource());
        Ok(Scratch::default().search(
            &Facts::new(problem.network(), limited.collect(), unprepared),
            problem,
        ))
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        Ok(Box::new(Facts::new(
            network.flat(),
            resources.to_vec(),
            self.techniques,
        )))
    }
}

impl<G: GraphBase, C: Weight, R: Weight> Preprocessed<G, C, R> for Facts<R> {
    fn searcher(&self) -> SearchFn<'_, G, C, R> {
        let mut scratch = Scratch::default();
        Box::new(move |_, problem| Ok(scratch.search(self, problem)))
    }
}
