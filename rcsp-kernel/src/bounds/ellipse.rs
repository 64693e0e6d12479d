//! Trees on the network as it stands, and the arcs of the paths that are short under some multipliers. On a map those
//! fill an ellipse round the two ends.
//!
//! Lengths are floats here, and mix the cost with one resource. They leave out the source's own values, and waiting. So
//! no path is longer than the same mix of its totals, once that has a margin for rounding.

use itertools::Itertools;
use rcsp_core::internal::ProblemExt;
use rcsp_core::search::{Column, Problem};
use rcsp_core::{Stop, Weight};

use super::mixed_arcs::MixedArcs;
use super::stepping::{SteppingGraph, SteppingTree, UNREACHED};
use crate::graph::direction::Direction::{self, Backward, Forward};
use crate::graph::usable::may_take;
use crate::meter::Meter;

/// A value for the cost and one for the resource: multipliers, or totals.
pub(crate) type Pair = [f64; 2];

pub(crate) fn mixed(multipliers: Pair, totals: Pair) -> f64 {
    let term = |at: usize| {
        if multipliers[at] > 0.0 {
            multipliers[at] * totals[at]
        } else {
            0.0
        }
    };
    term(0) + term(1)
}

pub(crate) struct Ellipses<'a, C: Weight, R: Weight> {
    problem: &'a Problem<'a, C, R>,
    /// The resource, once it has been chosen.
    pub(crate) amounts: Option<&'a Column<R>>,
    /// The trees from the source on each column alone, which bound those of the mixes.
    balls: [SteppingTree; 2],
    /// The last tree in each direction under a mix.
    trees: [SteppingTree; 2],
    /// A path's length here, and the mix of its totals in the walk, differ by a ratio below this.
    margin: f64,
}

impl<'a, C: Weight, R: Weight> Ellipses<'a, C, R> {
    pub(crate) fn new(problem: &'a Problem<'a, C, R>) -> Self {
        // A path has two terms for each node. Each rounds by at most half an epsilon in the walk, and a few times here.
        let terms = f64::from(problem.network().node_count()) + 4.0;
        let error = terms * (C::EPSILON.max(R::EPSILON) + 4.0 * f64::EPSILON);
        Self {
            problem,
            amounts: None,
            balls: Default::default(),
            trees: Default::default(),
            margin: 1.0 / (1.0 - error).max(f64::EPSILON),
        }
    }

    fn arcs(&self, multipliers: Pair, direction: Direction) -> MixedArcs<'a, C, R> {
        MixedArcs::new(self.problem.network(), self.amounts, multipliers, direction)
    }

    fn at(&self, node: u32) -> Pair {
        let amount = self
            .amounts
            .map_or(0.0, |amounts| amounts.node(node).approx());
        [self.problem.network().costs().node(node).approx(), amount]
    }

    /// The sums along a walk from the source, as floats.
    pub(crate) fn totals(&self, arcs: &[u32]) -> Pair {
        let network = self.problem.network();
        arcs.iter()
            .fold(self.at(self.problem.source()), |[cost, used], &arc| {
                let amount = self
                    .amounts
                    .map_or(0.0, |amounts| amounts.arc(arc).approx());
                let head = self.at(network.head(arc));
                [
                    cost + network.costs().arc(arc).approx() + head[0],
                    used + amount + head[1],
                ]
            })
    }

    /// No path whose totals are at most `most` is longer. The last term outweighs any underflow.
    fn max_length(&self, multipliers: Pair, most: Pair) -> f64 {
        let first = mixed(multipliers, self.at(self.problem.source())).min(f64::MAX);
        mixed(multipliers, most) * self.margin - first + f64::MIN_POSITIVE
    }

    /// The least cost of a path that is no shorter than `length`, and uses at most `limit`.
    pub(crate) fn least_cost(&self, multipliers: Pair, length: f64, limit: f64) -> f64 {
        let first = mixed(multipliers, self.at(self.problem.source()));
        let total = (length + first - f64::MIN_POSITIVE).min(f64::MAX) / self.margin;
        (total - mixed(multipliers, [0.0, limit])).max(0.0) / multipliers[0]
    }

    /// The length and the arcs of a shortest walk in one `column` alone, unless no path totals at most `most`.
    pub(crate) fn shortest_in(
        &mut self,
        column: usize,
        most: f64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(f64, Vec<u32>)>, Stop> {
        let (problem, multipliers) = (self.problem, [0, 1].map(|at| f64::from(at == column)));
        let (network, max_length) = (problem.network(), self.max_length(multipliers, [most; 2]));
        let (arcs, ball) = (self.arcs(multipliers, Forward), &mut self.balls[column]);
        ball.start(network.node_count(), [(problem.source(), 0)]);
        meter.counters.trees += 1;
        let ends = (Some(problem.target()), max_length.max(0.0).to_bits());
        ball.grow(&arcs, ends, |node, _| may_enter(problem, node), meter)?;
        let length = as_length(ball.distance(problem.target()));
        Ok(
            (ball.distance(problem.target()) < UNREACHED && length <= max_length).then(|| {
                let mut path =
                    Vec::from_iter(ball.arcs_to_root(problem.target(), |arc| network.tail(arc)));
                path.reverse();
                (length, path)
            }),
        )
    }

    /// The same under a mix, if a path may be as short as one with the totals `most`. The ball of each column in the mix
    /// must have grown.
    pub(crate) fn shortest(
        &mut self,
        multipliers: Pair,
        most: Pair,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(f64, Vec<u32>)>, Stop> {
        let (network, source) = (self.problem.network(), self.problem.source());
        self.grow_backward(multipliers, (Some(source), most), meter)?;
        let tree = &self.trees[Backward as usize];
        let length = as_length(tree.distance(source));
        let is_within =
            tree.distance(source) < UNREACHED && length <= self.max_length(multipliers, most);
        Ok(is_within.then(|| {
            (
                length,
                tree.arcs_to_root(source, |arc| network.head(arc)).collect(),
            )
        }))
    }

    /// The arcs, in rising order, of every walk from the source whose total in one `column` is at most `most`. Cutting
    /// its cycles out raises no total, so a path gets to each of its arcs as well.
    pub(crate) fn ball(
        &mut self,
        column: usize,
        most: f64,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<u32>, Stop> {
        let (problem, multipliers) = (self.problem, [0, 1].map(|at| f64::from(at == column)));
        let (arcs, max_length) = (
            self.arcs(multipliers, Forward),
            self.max_length(multipliers, [most; 2]),
        );
        let (ball, admits) = (&mut self.balls[column], |_, distance| {
            as_length(distance) <= max_length
        });
        ball.start(problem.network().node_count(), [(problem.source(), 0)]);
        meter.counters.trees += 1;
        ball.grow(&arcs, (None, UNREACHED), admits, meter)?;
        Ok(arcs_of(ball, &arcs, |_, head, distance| {
            admits(head, distance)
        }))
    }

    /// Grows the tree from the target on the nodes that the balls leave. A way from the source is at least as long in
    /// each column as that ball says, and so under the mix too.
    fn grow_backward(
        &mut self,
        multipliers: Pair,
        (goal, most): (Option<u32>, Pair),
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let (problem, max_length) = (self.problem, self.max_length(multipliers, most));
        let (arcs, balls) = (self.arcs(multipliers, Backward), &self.balls);
        let before = |column: usize, node| match multipliers[column] {
            0.0 => 0.0,
            multiplier => multiplier * as_length(balls[column].lower_bound(node)),
        };
        let admits = |node, rest| {
            before(0, node) + before(1, node) + as_length(rest) <= max_length
                && may_enter(problem, node)
        };
        let tree = &mut self.trees[Backward as usize];
        tree.start(problem.network().node_count(), [(problem.target(), 0)]);
        meter.counters.trees += 1;
        tree.grow(&arcs, (goal, UNREACHED), admits, meter)
    }

    /// The arcs, in rising order, of every path that is as short under the mix as one with the totals `most`.
    pub(crate) fn arcs_within(
        &mut self,
        multipliers: Pair,
        most: Pair,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<u32>, Stop> {
        self.grow_backward(multipliers, (None, most), meter)?;
        let (problem, max_length) = (self.problem, self.max_length(multipliers, most));
        let (arcs, [forward, backward]) = (self.arcs(multipliers, Forward), &mut self.trees);
        let admits = |node, before| {
            let rest = backward.distance(node);
            rest < UNREACHED && as_length(before) + as_length(rest) <= max_length
        };
        forward.start(problem.network().node_count(), [(problem.source(), 0)]);
        meter.counters.trees += 1;
        forward.grow(&arcs, (None, UNREACHED), admits, meter)?;
        Ok(arcs_of(forward, &arcs, |arc, head, before| {
            admits(head, before) && may_take(problem, arc)
        }))
    }
}

/// Those arcs out of the nodes of a forward `tree` that it `keeps`, given each one's head and the distance there.
fn arcs_of(
    tree: &SteppingTree,
    arcs: &impl SteppingGraph,
    keeps: impl Fn(u32, u32, u64) -> bool,
) -> Vec<u32> {
    let mut kept = Vec::new();
    for tail in tree.scanned().iter().copied().sorted_unstable() {
        arcs.for_each_step(tail, tree.distance(tail), |arc, head, distance| {
            kept.extend(keeps(arc, head, distance).then_some(arc));
        });
    }
    kept
}

/// The arcs within reach of the source, by the limit that allows the fewest typical arcs. `None` unless the cost or a
/// resource that never falls has a limit.
pub(crate) fn arcs_in_range<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
) -> Result<Option<Vec<u32>>, Stop> {
    let (costs, mut ellipses) = (problem.network().costs(), Ellipses::new(problem));
    let on_cost = problem.below().filter(|_| !costs.has_negatives());
    let on_cost = on_cost.map(|below| (below.approx(), costs.typical(), None));
    let limits = problem
        .limits()
        .iter()
        .filter(|limit| !limit.amounts().has_negatives());
    let limits = limits.map(|limit| {
        (
            limit.value().approx(),
            limit.amounts().typical(),
            Some(limit.amounts()),
        )
    });
    let tightest = limits
        .chain(on_cost)
        .min_by(|a, b| (a.0 / a.1).abs().total_cmp(&(b.0 / b.1).abs()));
    let ball = |(most, _, amounts): (f64, f64, Option<_>)| {
        ellipses.amounts = amounts;
        ellipses.ball(
            usize::from(amounts.is_some()),
            most,
            &mut Meter::new(problem.budget()),
        )
    };
    tightest.map(ball).transpose()
}

/// A tree's distance, which is the bits of a float.
#[inline(always)]
fn as_length(distance: u64) -> f64 {
    f64::from_bits(distance.min(f64::INFINITY.to_bits()))
}

#[inline(always)]
fn may_enter<C: Weight, R: Weight>(problem: &Problem<'_, C, R>, node: u32) -> bool {
    !problem.network().is_end_only(node) || node == problem.source() || node == problem.target()
}
