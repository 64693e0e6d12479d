//! One line of a plot, with its colour and its markers.

use plotters::coord::Shift;
use plotters::prelude::*;

/// Seven colours that stay apart under the common colour blindnesses. With the eight marker shapes
/// they tell 56 series apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x33, 0x33, 0x33),
    RGBColor(0x56, 0xb4, 0xe9),
];
#[rustfmt::skip]
const MARKERS: [&[(i32, i32)]; 8] = [
    &[(-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2), (-4, -2)],
    &[(0, -5), (5, 4), (-5, 4)],
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -5), (5, 0), (0, 5), (-5, 0)],
    &[(0, 5), (5, -4), (-5, -4)],
    &[(-5, -5), (0, -2), (5, -5), (2, 0), (5, 5), (0, 2), (-5, 5), (-2, 0)],
    &[(5, 0), (-4, 5), (-4, -5)],
    &[(-5, 0), (4, 5), (4, -5)],
];

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// One line of a plot.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub(super) name: String,
    /// Picks the colour and the marker, so that a solver looks the same in every plot.
    look: usize,
    pub(super) line: Vec<(f64, f64)>,
    pub(super) marks: Vec<(f64, f64)>,
}

impl Series {
    /// A marker at each point, and straight lines between them.
    pub(crate) fn line(name: impl Into<String>, look: usize, points: Vec<(f64, f64)>) -> Self {
        Self {
            name: name.into(),
            look,
            line: points.clone(),
            marks: points,
        }
    }

    /// Like [`line`](Self::line), but each value holds until the next point.
    pub(crate) fn steps(name: impl Into<String>, look: usize, points: Vec<(f64, f64)>) -> Self {
        let corners = points
            .windows(2)
            .flat_map(|pair| [(pair[1].0, pair[0].1), pair[1]]);
        Self {
            line: points.first().copied().into_iter().chain(corners).collect(),
            ..Self::line(name, look, points)
        }
    }

    /// Marks only the points at which the line passes each of `xs`, for a line of many points.
    pub(crate) fn marked_at(mut self, xs: impl Iterator<Item = f64>) -> Self {
        let height = |x| Some((x, self.line.iter().rfind(|point| point.0 <= x)?.1));
        self.marks = xs.filter_map(height).collect();
        self
    }

    fn colour(&self) -> RGBColor {
        COLOURS[self.look % COLOURS.len()]
    }

    pub(super) fn draw(
        &self,
        area: &Area<'_>,
        mut line: Vec<(i32, i32)>,
        marks: &[(i32, i32)],
    ) -> Drawn {
        line.dedup();
        area.draw(&PathElement::new(line, self.colour().stroke_width(2)))?;
        let corners = MARKERS[self.look % MARKERS.len()];
        marks.iter().try_for_each(|&(x, y)| {
            let outline: Vec<_> = corners.iter().map(|(dx, dy)| (x + dx, y + dy)).collect();
            area.draw(&Polygon::new(outline, self.colour()))
        })
    }
}
