//! How a search ends, and what that proves.

use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Break, Continue};

use rcsp_core::search::Outcome;
use rcsp_core::{Stop, Weight};

/// Whether a search may lose the best path: [`Exact`] or [`Heuristic`].
pub trait Exactness {
    const IS_EXACT: bool;
}

/// The search drops only what cannot lead to a better path than one that it keeps.
pub enum Exact {}

/// The search may drop anything.
pub enum Heuristic {}

impl Exactness for Exact {
    const IS_EXACT: bool = true;
}

impl Exactness for Heuristic {
    const IS_EXACT: bool = false;
}

/// What plugs into a search loop declares its exactness here: a potential, or a model of labels.
pub trait Search {
    type Exactness: Exactness;
}

/// A search has run out of all that could matter. Only `Exhausted<Exact>` makes a [`Proof`].
pub struct Exhausted<E>(PhantomData<E>);

impl<E> Exhausted<E> {
    /// The evidence that `search` has run out. Only the loop that ran it should make this.
    pub fn by(_search: &impl Search<Exactness = E>) -> Self {
        Self(PhantomData)
    }
}

/// Why no path is better than the best one found or, if none was found, why there is none.
pub enum Proof {
    /// An exact search has looked everywhere that such a path could be.
    Exhausted(Exhausted<Exact>),
    /// A lower bound on every path is above what a better one may have.
    BoundsMeet,
    /// A path breaks a rule before it has left the source.
    SourceIsInfeasible,
    /// No path between the ends can touch one of the via nodes.
    OutOfReach,
}

/// Why there is nothing more to do.
pub enum Conclusion {
    Proved(Proof),
    Stopped(Stop),
}

/// The result of a step that may conclude the query; `?` passes a conclusion on. A whole method
/// that ends with `Continue` is done without a proof.
pub type Flow<T = ()> = ControlFlow<Conclusion, T>;

/// Concludes with a proof.
pub fn proved<T>(proof: Proof) -> Flow<T> {
    Break(Conclusion::Proved(proof))
}

/// Goes on unless the budget has run out.
#[inline]
pub fn within_budget<T>(result: Result<T, Stop>) -> Flow<T> {
    match result {
        Ok(value) => Continue(value),
        Err(stop) => Break(Conclusion::Stopped(stop)),
    }
}

/// What a method that ended with `flow` may say of its `best` path.
pub fn outcome<C: Weight>(flow: Flow, best: Option<Vec<u32>>) -> Outcome<C> {
    match flow {
        Break(Conclusion::Proved(_)) => best.map_or_else(Outcome::infeasible, Outcome::optimal),
        Break(Conclusion::Stopped(stop)) => Outcome::stopped(stop, best),
        Continue(()) => best.map_or_else(Outcome::unknown, Outcome::feasible),
    }
}
