//! TSPLIB's distances between two points, which are all integers.

pub(super) type Point = [f64; 2];

pub(super) type Distance = fn(Point, Point) -> f64;

/// The functions, by their `EDGE_WEIGHT_TYPE`.
pub(super) const DISTANCES: [(&str, Distance); 6] = [
    ("EUC_2D", |a, b| squared(a, b).sqrt().round()),
    ("CEIL_2D", |a, b| squared(a, b).sqrt().ceil()),
    ("MAN_2D", |a, b| gaps(a, b).iter().sum::<f64>().round()),
    ("MAX_2D", |a, b| {
        gaps(a, b).into_iter().fold(0.0, f64::max).round()
    }),
    ("ATT", |a, b| (squared(a, b) / 10.0).sqrt().ceil()),
    ("GEO", geographical),
];

fn gaps(a: Point, b: Point) -> Point {
    [(a[0] - b[0]).abs(), (a[1] - b[1]).abs()]
}

fn squared(a: Point, b: Point) -> f64 {
    gaps(a, b).iter().map(|gap| gap * gap).sum()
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
    let [latitudes, longitudes] = gaps(a, b).map(f64::cos);
    let cosine = ((1.0 + longitudes) * latitudes - (1.0 - longitudes) * (a[0] + b[0]).cos()) / 2.0;
    (EARTH_RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0).trunc()
}
