//! The least cost and time from each node to each stop, and which stops can follow each other.
//!
//! A path falls into legs, from where it first touches one stop to where it first touches the next. No leg costs less or
//! takes less than a shortest path does. *Time* is the resource with windows, or else one with a limit; without either,
//! every time is zero. Times are those on leaving a node. All values are moved by their rounding, to the safe side.

use rcsp_core::Stop;
use rcsp_core::internal::BudgetExt;
use rcsp_kernel::NONE;
use rcsp_kernel::rules::facts::Cycles;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use crate::answers::answer::AnswerKind;
use crate::auxiliary::bounds::ColumnBounds;
use crate::auxiliary::graph::Graph;
use crate::auxiliary::margins::{MOST_MARGIN, as_bound, lowered, margin};
use crate::general::task::Task;

/// Up to this many via nodes, with windows and without, Held and Karp's recursion bounds the general search well.
const FEW_STOPS: [usize; 2] = [6, 16];
/// The most stops, and the most of those times nodes.
const MOST_STOPS: usize = 512;
const MOST_LEGS: usize = 1 << 23;
/// Costs are whole units here. A typical leg has about so many bits, and one without a path this cost.
const TYPICAL_BITS: i32 = 24;
pub(super) const NO_WAY: i64 = 1 << 50;

#[derive(Clone, Copy, Default)]
pub(super) struct Leg {
    pub(super) cost: i64,
    pub(super) time: f64,
    /// The latest time from which each stop from this one on is still in reach.
    pub(super) safe_until: f64,
}

/// Stops go by their deadlines, and the sink comes after them.
pub(crate) struct Legs {
    pub(super) count: usize,
    /// The stop that each node stands for, or `NONE`.
    pub(super) stop_at: Vec<u32>,
    /// For each node and then for each stop, a row of its legs.
    legs: Vec<Leg>,
    /// The earliest and the latest time at each stop.
    pub(super) windows: Vec<[f64; 2]>,
    /// The column of time.
    clock: Option<(usize, Arithmetic)>,
    /// The units in a cost of one, and the ratio by which rounding can move a cost.
    factor: f64,
    margin: f64,
}

impl Legs {
    /// Whether the search for stops is sound for a problem, and pays. It needs that cycles help only by touching a stop.
    pub(crate) fn suit<N: Encoded>(graph: &Graph<N>, task: &Task<'_>) -> bool {
        let (count, has_windows) = (
            graph.via.count(),
            graph.rules.iter().any(|rule| rule.windows),
        );
        Self::are_sound(graph, task)
            && count > FEW_STOPS[usize::from(!has_windows)]
            && count <= MOST_STOPS.min(MOST_LEGS / graph.nodes as usize)
    }

    pub(super) fn are_sound<N: Encoded>(graph: &Graph<N>, task: &Task<'_>) -> bool {
        matches!(
            task.wanted,
            AnswerKind::Cheapest {
                k: 1,
                any_will_do: false,
                ..
            }
        ) && !graph.via.in_order
            && task.rules.cycles < Cycles::MayPay
            && task.resource.is_none()
            && task.neighbourhoods.is_none()
            && graph.rules.iter().all(|rule| rule.monotone)
    }

    /// `upper_bounds` has the most that a label may hold at each node. `None` if rounding leaves no bound, or
    /// the stops' bits would forbid too much.
    pub(crate) fn new<N: Encoded>(
        graph: &Graph<N>,
        trees: &mut ColumnBounds<'_, '_, N>,
        upper_bounds: &[N],
    ) -> Result<Option<Self>, Stop> {
        let limited = (1..graph.rules.len()).filter(|&column| graph.rules[column].only_grows());
        let clock = limited.min_by_key(|&column| !graph.rules[column].windows);
        let clock = clock.map(|column| (column, graph.rules[column].arithmetic));
        let window_at = |node: u32| {
            clock.map_or([0.0, f64::INFINITY], |(column, arithmetic)| {
                let [earliest, latest] = graph.window(column, node);
                let latest = latest.min(upper_bounds[node as usize * graph.rules.len() + column]);
                let latest = if latest == N::MAX {
                    f64::INFINITY
                } else {
                    arithmetic.approx(latest)
                };
                [arithmetic.approx(earliest).max(0.0), latest]
            })
        };
        let with_window = |nodes: Vec<u32>| {
            let widen = |[a, b]: [f64; 2], [c, d]: [f64; 2]| [a.min(c), b.max(d)];
            (
                nodes
                    .iter()
                    .map(|&node| window_at(node))
                    .fold([f64::INFINITY, -1.0], widen),
                nodes,
            )
        };
        // Every path touches its own two ends.
        let ends = [graph.start, graph.sink].map(|node| graph.node_origins[node as usize]);
        let inner = (0..graph.via.count())
            .filter(|&position| !ends.iter().any(|&end| graph.via.is_at(position, end)));
        let mut stops =
            Vec::from_iter(inner.map(|position| with_window(graph.copies_of_via(position))));
        stops.sort_by(|a, b| a.0[1].total_cmp(&b.0[1]).then_with(|| a.1.cmp(&b.1)));
        stops.dedup_by(|a, b| a.1 == b.1);
        // With turns a stop has several copies, and a path without revisits may enter each. One bit cannot say which.
        if !graph.revisits && stops.iter().any(|(_, copies)| copies.len() > 1) {
            return Ok(None);
        }
        let (count, nodes) = (stops.len(), graph.nodes as usize);
        let mut stop_at = vec![NONE; nodes];
        for (stop, (_, copies)) in (0..).zip(&stops) {
            copies
                .iter()
                .for_each(|&node| stop_at[node as usize] = stop);
        }
        stops.push(with_window(vec![graph.sink]));

        // Cutting the cycles out of each leg raises no total, so that bounds the number of additions that can round.
        let margin = (count + 2) as f64 * margin(graph, clock.map_or(0, |own| own.0));
        let deadlines = stops
            .iter()
            .map(|stop| stop.0[1])
            .filter(|latest| latest.is_finite());
        let rounding = margin * deadlines.fold(0.0, f64::max);
        let typical = graph.rules[0].typical.log2().clamp(-900.0, 900.0) as i32;
        trees
            .meter
            .budget
            .set_aside((nodes + count) * (count + 1) * size_of::<Leg>())?;
        let mut legs = Self {
            count,
            stop_at,
            legs: vec![Leg::default(); (nodes + count) * (count + 1)],
            windows: stops
                .iter()
                .map(|(window, _)| [window[0] - rounding, window[1] + rounding])
                .collect(),
            clock,
            factor: 2f64.powi(TYPICAL_BITS - typical),
            margin,
        };
        for (stop, (_, copies)) in stops.iter().enumerate().rev() {
            let costs = trees.least_to(0, copies.iter().copied())?;
            let times = clock
                .map(|(column, _)| trees.least_to(column, copies.iter().copied()))
                .transpose()?;
            let Some(costs) = costs.filter(|_| margin <= MOST_MARGIN) else {
                return Ok(None);
            };
            let times = times.flatten().zip(clock);
            let from_node = |node: usize| {
                let cost =
                    lowered(graph.rules[0].arithmetic.approx(costs[node]), margin) * legs.factor;
                let time = times.as_ref().map_or(0.0, |(times, clock)| {
                    clock.1.approx(times[node]).min(f64::MAX)
                });
                let cost = if costs[node] == N::MAX {
                    NO_WAY
                } else {
                    (cost as i64).min(NO_WAY - 1)
                };
                (cost, lowered(time, margin) - rounding)
            };
            let least = |a: (i64, f64), b: (i64, f64)| (a.0.min(b.0), a.1.min(b.1));
            let from_stop = |copies: &[u32]| {
                copies
                    .iter()
                    .map(|&node| from_node(node as usize))
                    .fold((NO_WAY, f64::MAX), least)
            };
            let all = (0..nodes)
                .map(from_node)
                .chain(stops[..count].iter().map(|own| from_stop(&own.1)));
            for ((cost, time), row) in Vec::from_iter(all)
                .into_iter()
                .zip(legs.legs.chunks_exact_mut(count + 1))
            {
                let later = row
                    .get(stop + 1)
                    .map_or(f64::INFINITY, |leg| leg.safe_until);
                let own = if cost == NO_WAY {
                    -1.0
                } else {
                    legs.windows[stop][1] - time
                };
                row[stop] = Leg {
                    cost,
                    time,
                    safe_until: own.min(later),
                };
            }
        }
        Ok(Some(legs))
    }

    #[inline]
    pub(super) fn at_node(&self, node: u32) -> &[Leg] {
        &self.legs[node as usize * (self.count + 1)..][..self.count + 1]
    }

    #[inline]
    pub(super) fn at_stop(&self, stop: usize) -> &[Leg] {
        self.at_node((self.stop_at.len() + stop) as u32)
    }

    #[inline]
    pub(super) fn time<N: Encoded>(&self, row: &[N]) -> f64 {
        self.clock
            .map_or(0.0, |(column, arithmetic)| arithmetic.approx(row[column]))
    }

    pub(super) fn has_deadlines(&self) -> bool {
        self.windows[0][1].is_finite()
    }

    /// The latest time at a `stop`, or zero if it has none.
    pub(super) fn deadline(&self, stop: usize) -> f64 {
        Some(self.windows[stop][1])
            .filter(|latest| latest.is_finite())
            .unwrap_or(0.0)
    }

    /// The time at a `stop` after a `leg` that begins at `time`, unless that is too late.
    #[inline]
    pub(super) fn after(&self, time: f64, leg: &Leg, stop: usize) -> Option<f64> {
        let [earliest, latest] = self.windows[stop];
        Some(earliest.max(time + leg.time)).filter(|&time| time <= latest && leg.cost < NO_WAY)
    }

    /// Whether each of the `missing` stops, which are in rising order, can still be reached in time. This is the test of
    /// Dumas, Desrosiers, Gélinas and Solomon.
    #[inline]
    pub(super) fn are_in_reach(
        &self,
        node: u32,
        time: f64,
        missing: impl Iterator<Item = usize>,
    ) -> bool {
        let legs = self.at_node(node);
        let mut doubtful = missing.take_while(|&stop| time > legs[stop].safe_until);
        doubtful.all(|stop| self.after(time, &legs[stop], stop).is_some())
    }

    /// Whether a path can touch some `stops` in this order.
    pub(super) fn allow(&self, stops: &[usize]) -> bool {
        let go_on =
            |time, pair: &[usize]| self.after(time, &self.at_stop(pair[0])[pair[1]], pair[1]);
        stops
            .windows(2)
            .try_fold(self.windows[stops[0]][0], go_on)
            .is_some()
    }

    /// The least that a path costs which has cost so much, and whose `rest` has at least so many units.
    #[inline]
    pub(super) fn least_cost<N: Encoded>(&self, arithmetic: Arithmetic, cost: N, rest: i64) -> N {
        let total = arithmetic.approx(cost) + rest as f64 / self.factor;
        as_bound::<N>(arithmetic, lowered(total, self.margin)).max(cost)
    }

    /// About how many units a cost has.
    pub(super) fn units(&self, cost: f64) -> f64 {
        cost * self.factor
    }
}
