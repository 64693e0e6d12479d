//! The paper's own table: three Waxman graphs, RevTree against an integer program.

use std::time::Duration;

use rcsp_core::{Ids, Network};
use rcsp_solvers::Auto;

use super::errors::Errors;
use super::lab::{Cases, EXACT, Lab, REVTREE, Settings};
use super::published::{PUBLISHED, Published};
use crate::random::{Random, Stream};
use crate::random_queries::Pairs;
use crate::report::Block;
use crate::text::{NONE, percent, queries, rounded};
use crate::{Case, Error, Results, Summary, Waxman};

/// Limits are uniform between these multiples of the least possible use, so that about one query
/// in ten is infeasible, as on the paper's G1.
const LIMITS: (f64, f64) = (0.9, 1.9);

struct Measured {
    published: &'static Published,
    size: (u32, u32),
    errors: Errors,
    /// Feasible queries whose limit rules out the cheapest path.
    binding: usize,
    revtree: Duration,
    exact: Summary,
    /// HiGHS's time and RevTree's on the sample.
    sample: Option<(Duration, Duration)>,
}

pub(super) fn query_count(settings: Settings) -> usize {
    PUBLISHED.len() * (settings.queries + settings.sample)
}

pub(super) fn run(lab: &mut Lab<'_>) -> Result<Vec<Block>, Error> {
    let mut random = Random::new(lab.settings.seed, Stream::Limits);
    let measured = PUBLISHED
        .iter()
        .map(|published| measure(lab, published, &mut random));
    let measured = measured.collect::<Result<Vec<_>, _>>()?;
    let settings = lab.settings;
    let integer_program = match settings.sample {
        0 => "was not run here (a build with the highs feature can run HiGHS)".to_owned(),
        sample => format!(
            "HiGHS here, on one thread. HiGHS answered the first {} of each graph; its time is \
             scaled up from them, and the ratio is to RevTree's time on the same sample",
            queries(sample)
        ),
    };
    Ok(vec![
        Block::heading("The paper's table and ours"),
        Block::table(
            [
                "graph",
                "nodes",
                "arcs",
                "feasible",
                "not optimal",
                "IP (s)",
                "RevTree (s)",
                "ratio",
            ],
            measured
                .iter()
                .flat_map(|graph| [graph.published.row(), graph.row(settings)]),
        ),
        Block::text(format!(
            "Counts and times cover 1000 queries a graph in the paper, and {} here. The integer \
             program (IP) is CPLEX in the paper, on a Core i7-7700K, and {integer_program}. The \
             optima come from our exact solver, auto:",
            settings.queries
        )),
        Block::table(
            [
                "graph",
                "epsilon",
                "worst error",
                "limit binds",
                "auto (s)",
                "its prepare (s)",
            ],
            measured.iter().map(Measured::details),
        ),
        Block::text(
            "\"Limit binds\" counts the feasible queries whose limit rules out the cheapest path. \
             On the others RevTree cannot err.",
        ),
        Block::heading("Which claims held"),
        Block::List(claims(&measured)),
        Block::heading("What we had to assume"),
        Block::List(assumptions()),
    ])
}

fn measure(
    lab: &mut Lab<'_>,
    published: &'static Published,
    random: &mut Random,
) -> Result<Measured, Error> {
    let settings = lab.settings;
    let generator = Waxman::new(published.nodes, published.arcs).seed(settings.seed);
    let network = generator.generate()?.network();
    let mut pairs = Pairs::new(&network, &["r1"], settings.seed)?;
    let (mut cases, mut binding) = (Vec::new(), 0);
    for _ in 0..settings.queries {
        let (query, spans) = pairs.draw()?;
        let limit = (spans[0].least as f64 * random.between(LIMITS.0, LIMITS.1)) as i64;
        binding += usize::from((spans[0].least..spans[0].on_cheapest).contains(&limit));
        cases.push(Case::new(query.limit("r1", limit)));
    }
    let results = lab.compare(&network, &Auto::new(), &cases)?;
    let on_sample = results.queries()[..settings.sample].iter();
    let revtree_on_sample = on_sample.map(|query| query.runs()[REVTREE].time()).sum();
    Ok(Measured {
        published,
        size: (network.flat().node_count(), network.flat().arc_count()),
        errors: Errors::of(results.queries()),
        binding,
        revtree: results.summaries()[REVTREE].total_time(),
        exact: results.summaries()[EXACT].clone(),
        sample: integer_program(lab, &network, &cases[..settings.sample])?
            .map(|results| (results.summaries()[EXACT].total_time(), revtree_on_sample)),
    })
}

#[cfg_attr(not(feature = "highs"), expect(unused_variables))]
fn integer_program(
    lab: &mut Lab<'_>,
    network: &Network<Ids, i64>,
    sample: &Cases,
) -> Result<Option<Results<i64>>, Error> {
    #[cfg(feature = "highs")]
    if !sample.is_empty() {
        return lab.compare(network, &crate::Highs::new(), sample).map(Some);
    }
    Ok(None)
}

impl Measured {
    fn ratio(&self) -> Option<f64> {
        self.sample
            .map(|(highs, revtree)| highs.div_duration_f64(revtree))
    }

    fn row(&self, settings: Settings) -> [String; 8] {
        let scaled = |(highs, _): (Duration, _)| {
            highs.as_secs_f64() * settings.queries as f64 / settings.sample as f64
        };
        [
            format!("{} ours", self.published.name),
            self.size.0.to_string(),
            self.size.1.to_string(),
            self.errors.feasible.to_string(),
            self.errors.not_optimal.to_string(),
            self.sample.map(scaled).map_or(NONE.to_owned(), rounded),
            rounded(self.revtree.as_secs_f64()),
            self.ratio().map_or(NONE.to_owned(), rounded),
        ]
    }

    fn details(&self) -> [String; 6] {
        [
            self.published.name.to_owned(),
            rounded(self.errors.epsilon),
            percent(self.errors.worst),
            self.binding.to_string(),
            rounded(self.exact.total_time().as_secs_f64()),
            rounded(self.exact.preparation_time().as_secs_f64()),
        ]
    }
}

fn claims(measured: &[Measured]) -> Vec<String> {
    let total = |count: fn(&Measured) -> usize| measured.iter().map(count).sum::<usize>();
    let claim = |text: &str, held: bool, evidence: String| {
        format!(
            "{text}: {}. {evidence}",
            if held { "held" } else { "did not hold" }
        )
    };
    let feasible = total(|graph| graph.errors.feasible);
    let (lost, missed) = (
        total(|graph| graph.errors.lost),
        total(|graph| graph.errors.not_optimal),
    );
    let worst = measured
        .iter()
        .map(|graph| graph.errors.worst)
        .fold(0.0, f64::max);
    let least_ratio = measured.iter().filter_map(Measured::ratio).reduce(f64::min);
    let faster = "It is far faster than an integer program (34 times or more)";
    vec![
        claim(
            "RevTree finds a path whenever there is one",
            lost == 0,
            format!("It found {} of {feasible}.", feasible - lost),
        ),
        claim(
            "Its error is at most epsilon, here 25%",
            worst <= 0.25,
            format!("The worst was {}.", percent(worst)),
        ),
        claim(
            "On such graphs all its paths are optimal",
            missed == 0,
            format!(
                "It missed {missed} of {feasible} optima. The limit binds on only {}, so tight \
                 limits are tried below.",
                queries(total(|graph| graph.binding))
            ),
        ),
        match least_ratio {
            Some(least) => claim(
                faster,
                least >= 34.0,
                format!("The least ratio was {}.", rounded(least)),
            ),
            None => format!("{faster}: not tested."),
        },
    ]
}

fn assumptions() -> Vec<String> {
    vec![
        "Arcs are directed. Exactly the table's number is drawn, with Waxman's odds for alpha \
         0.15; beta then has no effect."
            .to_owned(),
        "An arc's cost is its length, and its lambda (amount over cost) is uniform from 0.6 to 0.75."
            .to_owned(),
        format!(
            "A query joins two random connected nodes. Its limit is uniform from {} to {} times \
             the least amount that any path uses. The paper does not say how it drew limits, so \
             its counts of feasible queries cannot be reproduced.",
            LIMITS.0, LIMITS.1
        ),
        "RevTree follows the paper's prose, not its printed listing, uses a priority queue, and \
         breaks ties by the lesser amount."
            .to_owned(),
    ]
}

#[cfg(all(test, feature = "highs"))]
mod tests {
    use super::*;

    #[test]
    fn a_sample_for_highs_gives_the_speed_ratio() {
        const SMALL: Published = Published {
            nodes: 40,
            arcs: 200,
            ..PUBLISHED[0]
        };
        let settings = Settings {
            seed: 1,
            queries: 6,
            sample: 3,
        };
        let mut lab = Lab {
            settings,
            on_progress: &|_, _| {},
            done: 0,
            total: 9,
        };
        let measured = measure(&mut lab, &SMALL, &mut Random::new(1, Stream::Limits)).unwrap();
        let [.., seconds, _, ratio] = measured.row(settings);
        assert!(seconds.parse::<f64>().is_ok() && ratio.parse::<f64>().is_ok());
        assert!(claims(&[measured])[3].contains(&format!("The least ratio was {ratio}.")));
        assert_eq!(lab.done, lab.total);
    }
}
