//! The distance between two points, and how it is rounded.

use crate::Rounding;

/// The third coordinate is 0 in the plane.
pub(super) type Point = [f64; 3];

type Round = fn(f64) -> f64;

#[derive(Clone, Copy)]
pub(super) struct Metric {
    pub(super) length: fn(Point, Point) -> f64,
    /// `None` leaves lengths as they are.
    pub(super) round: Option<Round>,
    /// The decimal places to which they are rounded.
    pub(super) decimals: u32,
}

impl Metric {
    const fn new(length: fn(Point, Point) -> f64, round: Option<Round>) -> Self {
        Self {
            length,
            round,
            decimals: 0,
        }
    }

    pub(super) fn rounded(self, rounding: Rounding) -> Self {
        let (round, decimals): (Option<Round>, _) = match rounding {
            Rounding::Nearest => (Some(f64::round), 0),
            Rounding::Down => (Some(f64::floor), 0),
            Rounding::Up => (Some(f64::ceil), 0),
            Rounding::Tenths => (Some(f64::floor), 1),
            Rounding::None => (None, 0),
        };
        Self {
            round,
            decimals,
            ..self
        }
    }
}

pub(super) const EUCLIDEAN: Metric = Metric::new(euclidean, None);

/// By their `EDGE_WEIGHT_TYPE`, less its ending `_2D` or `_3D`.
pub(super) const METRICS: [(&str, Metric); 8] = [
    ("EUC", Metric::new(euclidean, Some(f64::round))),
    ("CEIL", Metric::new(euclidean, Some(f64::ceil))),
    ("FLOOR", Metric::new(euclidean, Some(f64::floor))),
    ("EXACT", EUCLIDEAN),
    (
        "MAN",
        Metric::new(|a, b| gaps(a, b).iter().sum(), Some(f64::round)),
    ),
    (
        "MAX",
        Metric::new(
            |a, b| gaps(a, b).into_iter().fold(0.0, f64::max),
            Some(f64::round),
        ),
    ),
    (
        "ATT",
        Metric::new(|a, b| (squared(a, b) / 10.0).sqrt(), Some(f64::ceil)),
    ),
    (
        "GEO",
        Metric::new(geographical, Some(|length| (length + 1.0).floor())),
    ),
];

fn gaps(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs())
}

fn squared(a: Point, b: Point) -> f64 {
    gaps(a, b).iter().map(|gap| gap * gap).sum()
}

fn euclidean(a: Point, b: Point) -> f64 {
    squared(a, b).sqrt()
}

/// Kilometres between two latitudes and longitudes, each written as `DEGREES.MINUTES`.
fn geographical(a: Point, b: Point) -> f64 {
    #[allow(
        clippy::approx_constant,
        reason = "TSPLIB defines its distances with this value"
    )]
    const PI: f64 = 3.141592;
    const EARTH_RADIUS: f64 = 6378.388;
    let radians = |angle: f64| PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
    let (a, b) = (a.map(radians), b.map(radians));
    let [latitudes, longitudes, _] = gaps(a, b).map(f64::cos);
    let cosine = ((1.0 + longitudes) * latitudes - (1.0 - longitudes) * (a[0] + b[0]).cos()) / 2.0;
    EARTH_RADIUS * cosine.clamp(-1.0, 1.0).acos()
}
