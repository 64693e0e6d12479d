//! A bound on the rest of a path with many stops, by Christofides, Mingozzi and Toth's state-space relaxation.
//!
//! A *way* goes from stop to stop in time, and touches the right number of them. It may touch some twice and miss others,
//! though it never turns straight back. Each touch earns its stop's prize. The rest of any path is a way that earns just
//! the prizes of the stops that it lacks, so the cheapest way plus those prizes bounds it. That holds for any prizes, and
//! subgradient steps look for the best.

use itertools::Itertools;

use super::legs::{Legs, NO_WAY};

/// The first step aims this many times as far as the gap. Steps are halved after so many that gain nothing.
const FIRST_STEP: f64 = 1.0;
const PATIENCE: u32 = 12;
const LEAST_STEP: f64 = 0.004;
/// A step aims at no more than this ratio above the bound.
const MOST_GAP: f64 = 0.15;
/// The share of the last direction in the next, which damps its zigzag.
const MOMENTUM: f64 = 0.6;
const SINK: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Way {
    cost: i64,
    /// The latest time at which it can begin, and the stop that it goes to first.
    latest: f64,
    next: u32,
}

/// The ways under one set of prizes.
#[derive(Clone, Default)]
pub(super) struct Ways {
    pub(super) prizes: Vec<i64>,
    /// By the number of stops that follow and then by stop, where the ways from there start. They are in the order of cost.
    first: Vec<u32>,
    ways: Vec<Way>,
}

impl Ways {
    #[inline]
    fn of(&self, stop: usize, left: usize) -> &[Way] {
        let at = left * self.prizes.len() + stop;
        &self.ways[self.first[at] as usize..self.first[at + 1] as usize]
    }

    /// The cheapest way on from a `stop` at `time`, by so many more, that does not go back to the one `before`.
    #[inline]
    fn cheapest(&self, stop: usize, left: usize, time: f64, before: Option<usize>) -> Option<&Way> {
        let mut ways = self.of(stop, left).iter();
        ways.find(|way| time <= way.latest && Some(way.next as usize) != before)
    }

    /// The least cost, less the prizes, from a `stop` that has just been touched.
    #[inline]
    pub(super) fn after_stop(&self, stop: usize, left: usize, time: f64) -> Option<i64> {
        Some(self.cheapest(stop, left, time, None)?.cost)
    }

    /// The same from any `node`, with the stop to go to first. So many are `left`, and those are the `missing` ones.
    #[inline]
    pub(super) fn after_node(
        &self,
        legs: &Legs,
        node: u32,
        time: f64,
        (left, missing): (usize, impl Iterator<Item = usize>),
    ) -> Option<(i64, usize)> {
        let row = legs.at_node(node);
        let Some(left) = left.checked_sub(1) else {
            return legs
                .after(time, &row[legs.count], legs.count)
                .map(|_| (row[legs.count].cost, legs.count));
        };
        let by_way_of = |stop: usize| {
            let rest = self.after_stop(stop, left, legs.after(time, &row[stop], stop)?)?;
            Some((row[stop].cost - self.prizes[stop] + rest, stop))
        };
        missing.filter_map(by_way_of).min()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.ways[..]) + size_of_val(&self.first[..])
    }
}

pub(super) struct Relaxation<'a> {
    legs: &'a Legs,
    /// The start, and the time there.
    start: (u32, f64),
    /// For each stop, those that can come right after it, and the least and the most that can come after it in all.
    successors: Vec<Vec<usize>>,
    left: Vec<[usize; 2]>,
    /// The ways under the best prizes so far, and their bound from the start.
    pub(super) best: Ways,
    pub(super) bound: i64,
    prizes: Vec<f64>,
    direction: Vec<f64>,
    step: f64,
    stalls: u32,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(legs: &'a Legs, start: (u32, f64)) -> Self {
        let stops = || 0..legs.count;
        // Each other stop comes before both or after both.
        let are_neighbours = |a: usize, b: usize| {
            let fits = |other| {
                other == a || other == b || legs.allow(&[other, a, b]) || legs.allow(&[a, b, other])
            };
            a != b && legs.allow(&[a, b]) && stops().all(fits)
        };
        let left = |stop: usize| {
            let others = || stops().filter(move |&other| other != stop);
            let must_follow = others().filter(|&other| !legs.allow(&[other, stop]));
            [
                must_follow.count(),
                others().filter(|&other| legs.allow(&[stop, other])).count(),
            ]
        };
        let successors = Vec::from_iter(
            stops().map(|a| Vec::from_iter(stops().filter(|&b| are_neighbours(a, b)))),
        );
        // At first a stop's prize is the mean of its two cheapest legs out, which is about what touching it costs.
        let prize = |(stop, successors): (usize, &Vec<usize>)| {
            let costs = successors
                .iter()
                .map(|&next| legs.at_stop(stop)[next].cost as f64);
            costs.k_smallest_by(2, f64::total_cmp).sum::<f64>() / 2.0
        };
        Self {
            legs,
            start,
            prizes: successors.iter().enumerate().map(prize).collect(),
            successors,
            left: stops().map(left).collect(),
            best: Ways::default(),
            bound: i64::MIN,
            direction: vec![0.0; legs.count],
            step: FIRST_STEP,
            stalls: 0,
        }
    }

    /// Whether more steps would gain little.
    pub(super) fn has_settled(&self) -> bool {
        self.step < LEAST_STEP
    }

    /// Works out the ways under the present prizes, and moves those toward a bound of `most`. Returns the work that this
    /// took, or `None` if there is no way, and so no path. `poll` is given the bytes in use.
    pub(super) fn improve<E>(
        &mut self,
        most: f64,
        poll: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Option<u64>, E> {
        let (legs, (start, mut time)) = (self.legs, self.start);
        let (ways, work) = self.ways(poll)?;
        let Some((cost, mut stop)) =
            ways.after_node(legs, start, time, (legs.count, 0..legs.count))
        else {
            return Ok(None);
        };
        let (mut lacks, mut before) = (vec![1.0; legs.count], None);
        for left in (0..legs.count).rev() {
            lacks[stop] -= 1.0;
            let leg = &before.map_or(legs.at_node(start), |before| legs.at_stop(before))[stop];
            time = legs.windows[stop][0].max(time + leg.time);
            let Some(way) = ways.cheapest(stop, left, time, before) else {
                break;
            };
            (before, stop) = (Some(stop), way.next as usize);
        }
        let bound = cost + ways.prizes.iter().sum::<i64>();
        self.stalls += 1;
        if bound > self.bound {
            (self.best, self.bound, self.stalls) = (ways, bound, 0);
        }
        if self.stalls == PATIENCE {
            (self.step, self.stalls) = (self.step / 2.0, 0);
        }
        if lacks.iter().all(|&lack| lack == 0.0) {
            self.step = 0.0;
        }
        for (direction, lack) in self.direction.iter_mut().zip(lacks) {
            *direction = MOMENTUM * *direction + lack;
        }
        let gap = most.min(self.bound as f64 * (1.0 + MOST_GAP)) - bound as f64;
        let length = self.step * gap.max(0.0)
            / self
                .direction
                .iter()
                .map(|own| own * own)
                .sum::<f64>()
                .max(1.0);
        for (prize, direction) in self.prizes.iter_mut().zip(&self.direction) {
            *prize = (*prize + length * direction).clamp(-NO_WAY as f64, NO_WAY as f64);
        }
        Ok(Some(work))
    }

    /// The dynamic program, from the sink back. A way is dropped if cheaper ones with two different first stops, or one
    /// with its own, can begin as late. One of those then serves whichever stop comes before.
    fn ways<E>(&self, mut poll: impl FnMut(usize) -> Result<(), E>) -> Result<(Ways, u64), E> {
        let (legs, count) = (self.legs, self.legs.count);
        let prizes = Vec::from_iter(self.prizes.iter().map(|&prize| prize as i64));
        let (mut all, mut offers, mut work) = (
            Ways {
                prizes,
                first: vec![0],
                ways: Vec::new(),
            },
            Vec::new(),
            0,
        );
        for (left, stop) in (0..count).flat_map(|left| (0..count).map(move |stop| (left, stop))) {
            poll(all.bytes() + self.best.bytes())?;
            let (row, [earliest, latest]) = (legs.at_stop(stop), legs.windows[stop]);
            let mut offer = |cost, leg: usize, until: f64, next| {
                let latest = latest.min(until - row[leg].time);
                let is_way = latest >= earliest && row[leg].cost < NO_WAY;
                offers.extend(is_way.then_some(Way {
                    cost: cost + row[leg].cost,
                    latest,
                    next,
                }));
                latest
            };
            let may_be_here = self.left[stop][0] <= left && left <= self.left[stop][1];
            if may_be_here && left == 0 {
                offer(0, count, legs.windows[count][1], SINK);
            } else if may_be_here {
                for &next in &self.successors[stop] {
                    // The dearer ways gain nothing once one can begin at any time.
                    let mut ways = all
                        .of(next, left - 1)
                        .iter()
                        .filter(|way| way.next as usize != stop);
                    ways.any(|way| {
                        offer(way.cost - all.prizes[next], next, way.latest, next as u32) == latest
                    });
                }
            }
            work += offers.len() as u64 + 1;
            offers.sort_unstable_by_key(|way| way.cost);
            let (mut best, mut second) = ((f64::NEG_INFINITY, SINK), f64::NEG_INFINITY);
            for way in offers.drain(..) {
                if way.latest > best.0 {
                    second = if way.next == best.1 { second } else { best.0 };
                    best = (way.latest, way.next);
                } else if way.latest > second && way.next != best.1 {
                    second = way.latest;
                } else {
                    continue;
                }
                all.ways.push(way);
            }
            all.first.push(all.ways.len() as u32);
        }
        Ok((all, work))
    }
}
