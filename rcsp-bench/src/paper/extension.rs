//! Where the paper did not go: wider ranges of lambda, and limits that bind.

use rcsp_solvers::Auto;

use super::errors::Errors;
use super::lab::{Lab, Settings};
use super::published::PUBLISHED;
use crate::plot::{Axis, Plot, Series};
use crate::report::{Block, Figure};
use crate::text::{percent, queries, rounded};
use crate::{Error, RandomQueries, Waxman};

/// The paper's G2.
const GRAPH: usize = 1;
/// The top of the range stays the paper's, and the bottom comes down from the paper's.
const MOST_LAMBDA: f64 = 0.75;
const LEAST_LAMBDAS: [f64; 7] = [0.6, 0.5, 0.375, 0.25, 0.15, 0.075, 0.015];
const TIGHTNESS: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
/// The worst errors for which the report names the widest range that kept to them.
const TOLERANCES: [f64; 2] = [0.05, 0.2];

/// RevTree's errors for one range of lambda.
struct Range {
    least_lambda: f64,
    all: Errors,
    by_tightness: [Errors; TIGHTNESS.len()],
}

pub(super) fn query_count(settings: Settings) -> usize {
    LEAST_LAMBDAS.len() * cases_a_range(settings)
}

pub(super) fn cases_a_range(settings: Settings) -> usize {
    TIGHTNESS.len() * settings.queries
}

pub(super) fn run(lab: &mut Lab<'_>) -> Result<Vec<Block>, Error> {
    let ranges = LEAST_LAMBDAS.iter().map(|&least| measure(lab, least));
    let ranges = ranges.collect::<Result<Vec<_>, _>>()?;
    let row = |range: &Range| {
        [
            range.label(),
            percent(range.all.epsilon),
            percent(range.all.share_not_optimal()),
            percent(range.all.mean()),
            percent(range.all.worst),
        ]
    };
    Ok(vec![
        Block::heading("Wider lambda, tighter limits"),
        Block::text(format!(
            "The graph is {}, with ever wider ranges of lambda. Each row has {} at each tightness \
             of {}, where 0 is the least amount that any path uses and 1 the amount \
             that the cheapest path uses. The error is RevTree's cost above the optimum.",
            PUBLISHED[GRAPH].name,
            queries(lab.settings.queries),
            TIGHTNESS.map(|value| value.to_string()).join(", "),
        )),
        Block::table(
            [
                "lambda",
                "guarantee",
                "not optimal",
                "mean error",
                "worst error",
            ],
            ranges.iter().map(row),
        ),
        Block::text(conclusion(&ranges)),
        Block::Figures(figures(&ranges)),
    ])
}

fn measure(lab: &mut Lab<'_>, least_lambda: f64) -> Result<Range, Error> {
    let (settings, size) = (lab.settings, &PUBLISHED[GRAPH]);
    let generator = Waxman::new(size.nodes, size.arcs).lambda(least_lambda, MOST_LAMBDA);
    let network = generator.seed(settings.seed).generate()?.network();
    let cases = RandomQueries::new(cases_a_range(settings))
        .tightness(TIGHTNESS)
        .seed(settings.seed)
        .draw(&network, &["r1"])?;
    let results = lab.compare(&network, &Auto::new(), &cases)?;
    let at = |position| {
        Errors::of(
            results.queries()[position..]
                .iter()
                .step_by(TIGHTNESS.len()),
        )
    };
    Ok(Range {
        least_lambda,
        all: Errors::of(results.queries()),
        by_tightness: std::array::from_fn(at),
    })
}

impl Range {
    fn label(&self) -> String {
        format!("{} to {MOST_LAMBDA}", self.least_lambda)
    }
}

fn conclusion(ranges: &[Range]) -> String {
    let mut text = "When is RevTree good enough?".to_owned();
    for tolerance in TOLERANCES {
        let within = ranges
            .iter()
            .take_while(|range| range.all.worst <= tolerance);
        let tolerance = 100.0 * tolerance;
        text += &match within.last() {
            Some(widest) => format!(
                " Its worst error stayed within {tolerance}% while lambda varied up to {}-fold.",
                (100.0 * MOST_LAMBDA / widest.least_lambda).round() / 100.0
            ),
            None => format!(" Its worst error was above {tolerance}% even in the paper's range."),
        };
    }
    let erring = ranges.iter().filter(|range| range.all.worst > 0.0);
    let margin = erring
        .map(|range| range.all.epsilon / range.all.worst)
        .reduce(f64::min);
    text.extend(margin.map(|margin| {
        format!(
            " The guarantee was always at least {} times the worst error.",
            rounded(margin)
        )
    }));
    text
}

fn figures(ranges: &[Range]) -> Vec<Figure> {
    let against_epsilon = |name: &str, look, value: fn(&Errors) -> f64| {
        let point = |range: &Range| (range.all.epsilon, 100.0 * value(&range.all));
        Series::line(name, look, ranges.iter().map(point).collect())
    };
    let against_tightness = |title: &str, value: fn(&Errors) -> f64| {
        let series = ranges.iter().step_by(2).enumerate().map(|(look, range)| {
            let values = range
                .by_tightness
                .iter()
                .map(|errors| 100.0 * value(errors));
            let points = TIGHTNESS.into_iter().zip(values).collect();
            Series::line(format!("lambda {}", range.label()), look, points)
        });
        Some(Plot {
            x: Axis::tightness(),
            y: Axis::linear(title).covering(&[0.0]),
            series: series.collect(),
        })
    };
    vec![
        Figure {
            name: "error",
            title: "True error against the guarantee",
            caption: "One point for each row of the table; the paper's range is the leftmost. \
                An error of zero has no point."
                .to_owned(),
            plot: Some(Plot {
                x: Axis::logarithmic("epsilon = max lambda / min lambda - 1"),
                y: Axis::logarithmic("cost above the optimum (%)"),
                series: vec![
                    against_epsilon("guarantee", 5, |errors| errors.epsilon),
                    against_epsilon("worst error", 1, |errors| errors.worst),
                    against_epsilon("mean error", 2, Errors::mean),
                ],
            }),
        },
        Figure {
            name: "misses",
            title: "How often RevTree misses the optimum",
            caption: "For every second row of the table. From tightness 1 up it never does."
                .to_owned(),
            plot: against_tightness("queries not optimal (%)", Errors::share_not_optimal),
        },
        Figure {
            name: "tight-error",
            title: "Worst error against tightness",
            caption: "The greatest error among the queries at each tightness, for the same rows."
                .to_owned(),
            plot: against_tightness("worst error (%)", |errors| errors.worst),
        },
    ]
}
