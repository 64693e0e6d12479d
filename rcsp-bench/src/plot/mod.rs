//! Line plots as SVG, drawn with plotters.

mod axis;
mod series;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub(crate) use axis::Axis;
pub(crate) use series::Series;
use series::{Area, Drawn};

use crate::text::clipped;

/// Narrow enough that the text can still be read when a phone shrinks the plot.
const WIDTH: i32 = 480;
const HEIGHT: i32 = 310;
const FONT: f64 = 18.0;
/// A generous guess at one character's width: only the viewer knows its fonts.
const CHARACTER: i32 = 9;
const LEGEND_ROW: i32 = 22;
const LEGEND_SAMPLE: i32 = 30;
const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);

/// Series against two axes. Series with a name are listed in a legend below.
#[derive(Clone, Debug)]
pub(crate) struct Plot {
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
}

impl Plot {
    /// An `<svg>` element with a white ground of its own, so that it reads on any page. Points
    /// that an axis cannot show are left out.
    pub(crate) fn svg(mut self) -> String {
        for series in &mut self.series {
            for points in [&mut series.line, &mut series.marks] {
                points.retain(|&(x, y)| self.x.can_show(x) && self.y.can_show(y));
            }
            series.name = clipped(&series.name, 44);
        }
        let legend = self.legend();
        let height = legend.last().map_or(HEIGHT, |(_, (_, y))| y + LEGEND_ROW);
        let mut svg = String::new();
        let area =
            SVGBackend::with_string(&mut svg, (WIDTH as u32, height as u32)).into_drawing_area();
        self.draw(area, &legend)
            .expect("drawing into a string cannot fail");
        svg
    }

    /// Where each entry of the legend starts.
    fn legend(&self) -> Vec<(&Series, (i32, i32))> {
        let left = 20;
        let (mut x, mut y) = (left, HEIGHT + LEGEND_ROW / 2);
        let named = self.series.iter().filter(|series| !series.name.is_empty());
        named
            .map(|series| {
                let width = LEGEND_SAMPLE + series.name.chars().count() as i32 * CHARACTER + 10;
                if x > left && x + width > WIDTH {
                    (x, y) = (left, y + LEGEND_ROW);
                }
                x += width;
                (series, (x - width, y))
            })
            .collect()
    }

    fn draw(&self, area: Area<'_>, legend: &[(&Series, (i32, i32))]) -> Drawn {
        let font = ("sans-serif", FONT).into_font().color(&INK);
        let points = || self.series.iter().flat_map(|series| &series.line);
        let y = self.y.fit(points().map(|point| point.1));
        let left = 36 + y.label_width() as i32 * CHARACTER;
        let x = self.x.fit(points().map(|point| point.0));
        let right = 12.max(x.label_width() as i32 * CHARACTER / 2);
        let x = x.thinned_to(((WIDTH - left - right) / CHARACTER) as usize);

        area.fill(&WHITE)?;
        let (upper, _) = area.split_vertically(HEIGHT);
        let mut chart = ChartBuilder::on(&upper)
            .margin(6)
            .margin_top(12)
            .margin_right(right)
            .x_label_area_size(46)
            .y_label_area_size(left)
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .bold_line_style(RGBColor(0xe4, 0xe4, 0xe4))
            .axis_style(RGBColor(0x77, 0x77, 0x77))
            .label_style(font.clone())
            .x_desc(clipped(&self.x.title, 52))
            .y_desc(clipped(&self.y.title, 36))
            .draw()?;
        for series in &self.series {
            let [line, marks] = [&series.line, &series.marks].map(|points| {
                let pixels = points.iter().map(|point| chart.backend_coord(point));
                pixels.collect::<Vec<_>>()
            });
            series.draw(&area, line, &marks)?;
        }
        let font = font.pos(Pos::new(HPos::Left, VPos::Center));
        for &(series, (x, y)) in legend {
            series.draw(&area, vec![(x, y), (x + 24, y)], &[(x + 12, y)])?;
            area.draw_text(&series.name, &font, (x + LEGEND_SAMPLE, y))?;
        }
        area.present()
    }
}

/// An SVG document that plots a Pareto front of the cost against one resource.
///
/// Each point is a path's `(amount, cost)`, in any order; points that are not finite are left out.
/// The names label the axes, and stay text whatever they contain.
///
/// ```
/// let svg = rcsp_bench::pareto_svg(&[(15.0, 20.0), (45.0, 2.0)], "minutes", "price");
/// assert!(svg.starts_with("<svg") && svg.contains("minutes"));
/// ```
pub fn pareto_svg(points: &[(f64, f64)], resource_name: &str, cost_name: &str) -> String {
    let mut points = points.to_vec();
    points.retain(|(amount, cost)| amount.is_finite() && cost.is_finite());
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let plot = Plot {
        x: Axis::linear(resource_name),
        y: Axis::linear(cost_name),
        series: vec![Series::steps("", 0, points)],
    };
    plot.svg()
}
