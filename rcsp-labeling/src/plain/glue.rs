//! The `RcspSolver` implementation that the solvers on the kernel share.

/// Makes a solver of a struct with a field `techniques`, from its name, features and `Method`.
#[doc(hidden)]
#[macro_export]
macro_rules! kernel_solver {
    ($solver:ident, $name:expr, $features:expr, $method:expr) => {
        const _: () = {
            use rcsp_core::petgraph::visit::GraphBase;
            use rcsp_core::search::{Goal, Outcome, Outcomes, Preprocessed, Problem};
            use rcsp_core::{Error, Features, Network, RcspSolver, Weight};
            use rcsp_kernel::driver::Effort;
            use $crate::internal;

            impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for $solver {
                fn name(&self) -> &str {
                    $name
                }

                fn supports(&self) -> Features {
                    $features
                }

                fn search(
                    &self,
                    _: &Network<G, C, R>,
                    problem: &Problem<'_, C, R>,
                ) -> Result<Outcome<C>, Error> {
                    internal::search($method, self.techniques, problem)
                }

                fn search_many(
                    &self,
                    _: &Network<G, C, R>,
                    problem: &Problem<'_, C, R>,
                    goal: &Goal<C>,
                ) -> Result<Outcomes, Error> {
                    match $features.contains(goal.feature()) {
                        true => internal::search_many(problem, goal, self.techniques, None),
                        false => Err(Error::unsupported($name, goal.feature())),
                    }
                }

                fn preprocess<'a>(
                    &self,
                    network: &Network<G, C, R>,
                    resources: &[usize],
                ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
                    let (flat, effort) = (network.flat(), Effort::ManyQueries);
                    Ok(internal::preprocess(
                        $method,
                        self.techniques,
                        flat,
                        resources,
                        effort,
                    ))
                }
            }
        };
    };
}
