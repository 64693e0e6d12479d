//! A first try from both ends, on the arcs as they stand. Where it ends soon, the query needs no layout and no trees.
//!
//! The search adds in `f64` and in any order, so it solves a relaxation whose limits have a margin. As with every
//! relaxation, its path is the answer only if it passes the walk.

mod arcs;
mod search;
#[cfg(test)]
mod tests;

use rcsp_core::Weight;
use rcsp_core::internal::{ArcList, ProblemExt};
use rcsp_core::search::{Outcome, Problem};
use rcsp_kernel::meter::Meter;
use rcsp_kernel::plan::{NON_NEGATIVE, first_unsupported};
use rcsp_kernel::proof::{Proof, outcome, proved};

use self::arcs::ProblemArcs;
use self::search::{Allowance, BothEnds, TwoWayArcs};

/// Below this, an `f64` holds every sum of whole numbers exactly.
const EXACT_INTEGERS: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The steps that a try may take on a network of any size. They cost about as much as a prepared query on a small one.
const USUAL_WORK: usize = 6000;

/// The work that a try may take. Laying a network out takes about as long as five steps for each of its `arcs`. A try
/// may take nearly as long on a small network, where most end in time, and a small share of that on a large one.
fn allowance(arcs: usize, is_prepared: bool) -> Allowance {
    let layout = 4 * arcs + 500;
    let (base, most) = match is_prepared {
        true => (USUAL_WORK, USUAL_WORK + arcs / 2),
        false => (USUAL_WORK + arcs / 64, layout),
    };
    Allowance {
        base: base.min(layout),
        most: most.min(layout),
    }
}

/// Settles a problem, or gives up. On a large network it gives up sooner if that `is_prepared`.
pub fn try_both_ends<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    is_prepared: bool,
) -> Option<Outcome<C>> {
    if problem.source() == problem.target() || first_unsupported(NON_NEGATIVE, problem).is_some() {
        return None;
    }
    let arcs = problem.network().arc_count() as usize;
    // Closed arcs may leave a prepared graph of no use.
    let allowance = allowance(arcs, is_prepared && !problem.has_closures());
    let meter = &mut Meter::new(problem.budget());
    let found = match problem.limits().len() {
        0 | 1 => on_problem::<C, R, 2>(problem, allowance, meter)?,
        2 | 3 => on_problem::<C, R, 4>(problem, allowance, meter)?,
        _ => return None,
    };
    found
        .arcs()
        .is_none_or(|arcs| problem.is_feasible(arcs))
        .then_some(found)
}

/// The same for the query of a `list`, whose ends must differ. The caller has yet to walk the path.
pub fn try_on_list<N, E, C: Weight, R: Weight>(list: &ArcList<N, E, C, R>) -> Option<Outcome<C>> {
    if list.has_negatives {
        return None;
    }
    let limits = [f64::INFINITY, with_margin(list.limit, list.node_count())];
    cheapest(
        list,
        list.ends,
        limits,
        allowance(list.arcs.len(), false),
        &mut Meter::default(),
    )
}

fn on_problem<C: Weight, R: Weight, const W: usize>(
    problem: &Problem<'_, C, R>,
    allowance: Allowance,
    meter: &mut Meter<'_>,
) -> Option<Outcome<C>> {
    let (nodes, source) = (problem.network().node_count() as usize, problem.source());
    let mut limits = [f64::INFINITY; W];
    if let Some(below) = problem.below() {
        limits[0] = with_margin(below, nodes);
    }
    for (most, limit) in limits[1..].iter_mut().zip(problem.limits()) {
        *most = with_margin(limit.value(), nodes) - limit.amounts().node(source).approx();
    }
    cheapest::<C, W>(
        &ProblemArcs::new(problem),
        [source, problem.target()],
        limits,
        allowance,
        meter,
    )
}

fn cheapest<C: Weight, const W: usize>(
    graph: &impl TwoWayArcs<W>,
    ends: [u32; 2],
    limits: [f64; W],
    allowance: Allowance,
    meter: &mut Meter<'_>,
) -> Option<Outcome<C>> {
    let mut search = BothEnds::new(graph, ends, limits);
    let proof = Proof::Exhausted(search.run(graph, allowance, meter)?);
    let (cost, arcs) = search.best_path().unzip();
    // Rounding never takes a sum below a number that it has reached, so all cheaper paths have exact costs too.
    let is_told_apart = |cost| {
        cost < if C::EPSILON == 0.0 {
            EXACT_INTEGERS
        } else {
            f64::MAX
        }
    };
    cost.is_none_or(is_told_apart)
        .then(|| outcome(proved(proof), arcs).with_counters(meter.counters))
}

/// A limit that the sum in `f64` of every feasible path meets, in whatever order it is added.
///
/// A path has at most two terms for each of the network's `nodes`. Each term is rounded at most once in the walk, and
/// twice here, each time by at most half an epsilon of the total.
fn with_margin<W: Weight>(limit: W, nodes: usize) -> f64 {
    let error = 4.0 * (nodes + 2) as f64 * W::EPSILON.max(f64::EPSILON);
    match limit.approx() {
        limit if limit < 0.0 => limit,
        limit if error < 0.5 => limit * (1.0 + 2.0 * error),
        _ => f64::INFINITY,
    }
}
