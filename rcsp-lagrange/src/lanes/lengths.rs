//! The fixed multipliers, and the lengths of an arc or a path under them.

use std::array::from_fn;

use rcsp_kernel::weights::scaling::Scaling;

/// The number of lanes, each with one pair of multipliers. Twice as many would save a third of the labels, and
/// double what the sweeps read.
pub const LANES: usize = 8;
/// Lengths are capped here, which keeps them lower bounds and leaves room to add two.
pub const FAR: i32 = (1 << 30) - 1;
/// Multipliers are fixed-point numbers with this many bits after the point.
pub const POINT: u32 = 16;
/// A typical arc's length in a lane that mixes the two weights. Longer arcs lose less to rounding, and reach
/// the cap sooner.
const MIXED_ARC: f64 = 4096.0;
/// The least and the most that a typical arc's amount counts in those lanes, as multiples of its cost. A wider range
/// suits very tight and very loose limits better, and all others worse.
const MIXES: [f64; 2] = [0.04, 5.0];

/// One length for each lane.
#[derive(Clone, Copy, PartialEq)]
#[repr(align(32))]
pub struct Lengths(pub [i32; LANES]);

impl Lengths {
    pub const ZERO: Self = Self([0; LANES]);
    pub const FAR: Self = Self([FAR; LANES]);

    /// In each lane, takes `a + b` if that is less.
    #[inline(always)]
    pub fn relax(&mut self, a: &Self, b: &Self) {
        self.0 = from_fn(|lane| self.0[lane].min(a.0[lane] + b.0[lane]));
    }
}

/// The multipliers of each lane. The first lane has the cost alone, and the last the resource alone, if there is one.
pub struct Multipliers {
    pub on_cost: [u32; LANES],
    pub on_amount: [u32; LANES],
}

impl Multipliers {
    /// Chooses the multipliers, unless there are several resources. Fixed multipliers would then be too far apart to
    /// beat those that a query can find for itself.
    pub fn choose(scalings: &[Scaling]) -> Option<Self> {
        let mut chosen = Self {
            on_cost: [1 << POINT; LANES],
            on_amount: [0; LANES],
        };
        let [cost, amount] = scalings else {
            return (scalings.len() == 1).then_some(chosen);
        };
        let multiplier = |share: f64, of: &Scaling| {
            (share * MIXED_ARC / of.typical * f64::from(1 << POINT)) as u32
        };
        let [least, most] = MIXES;
        for lane in 1..LANES - 1 {
            let mix = least * (most / least).powf((lane as f64 - 0.5) / (LANES - 2) as f64);
            chosen.on_cost[lane] = multiplier(1.0 / (1.0 + mix), cost);
            chosen.on_amount[lane] = multiplier(mix / (1.0 + mix), amount);
        }
        (chosen.on_cost[LANES - 1], chosen.on_amount[LANES - 1]) = (0, 1 << POINT);
        Some(chosen)
    }

    /// The length in one `lane` of an arc with these `scaled` weights, rounded down and not yet capped.
    #[inline(always)]
    fn sum(&self, scaled: &[u32], lane: usize) -> u64 {
        let (cost, amount) = (u64::from(scaled[0]), u64::from(scaled[scaled.len() - 1]));
        (u64::from(self.on_cost[lane]) * cost + u64::from(self.on_amount[lane]) * amount) >> POINT
    }

    #[inline(always)]
    pub fn length(&self, scaled: &[u32], lane: usize) -> i32 {
        self.sum(scaled, lane).min(FAR as u64) as i32
    }

    #[inline(always)]
    pub fn lengths(&self, scaled: &[u32]) -> Lengths {
        // Vectors have no cheap minimum of 64 bits, and hardly any arc needs one.
        let sums: [u64; LANES] = from_fn(|lane| self.sum(scaled, lane));
        if sums.iter().fold(0, |bits, sum| bits | sum) > FAR as u64 {
            return Lengths(from_fn(|lane| self.length(scaled, lane)));
        }
        Lengths(sums.map(|sum| sum as i32))
    }
}
