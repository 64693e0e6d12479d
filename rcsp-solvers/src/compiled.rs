//! The engine of [`Auto`](crate::Auto), compiled here for the usual types of number.
//!
//! Generic code is compiled in the caller's crate, and again after each change there. For the engine that takes twenty
//! times as long as the rest of a small program does.

use rcsp_core::internal::{search_widened, widens_to};
use rcsp_core::search::{Outcome, Problem};
use rcsp_core::{Error, Weight};
use rcsp_kernel::Techniques;
use rcsp_kernel::driver::Driver;
use rcsp_lagrange::internal::Fastest;

macro_rules! compiled_for {
    ($(($cost:ty, $amount:ty)),*) => {
        /// Searches an unprepared network, in the first pair of types that suits the problem or else in its own.
        pub(crate) fn search<C: Weight, R: Weight>(
            problem: &Problem<'_, C, R>,
            techniques: Techniques,
        ) -> Result<Outcome<C>, Error> {
            // The conditions are constants, so only one branch is compiled.
            $(if const { widens_to::<C, $cost>() && widens_to::<R, $amount>() } {
                #[inline(never)]
                fn search(
                    problem: &Problem<'_, $cost, $amount>,
                    techniques: Techniques,
                ) -> Result<Outcome<$cost>, Error> {
                    Driver::new(Fastest, techniques).search(problem)
                }
                search_widened(problem, |problem| search(problem, techniques))
            } else)* {
                Driver::new(Fastest, techniques).search(problem)
            }
        }
    };
}

compiled_for!(
    (i64, i64),
    (i64, f64),
    (f64, i64),
    (f64, f64),
    (i128, i128),
    (i128, f64),
    (f64, i128)
);
