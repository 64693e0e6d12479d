//! The queries of a comparison: those that were given, or random ones.

use std::fmt;

use anyhow::{Context, Result, ensure};
use clap::Args;
use petgraph::graph::NodeIndex;
use rcsp_bench::{Case, RandomQueries};
use rcsp_io::{Dataset, Instance, Request, Scalar};

use crate::input::InputArgs;
use crate::queries::QueryArgs;
use crate::values;

pub(super) type Cases<W> = [Case<NodeIndex, W>];

const GIVEN: [&str; 7] = [
    "from",
    "to",
    "tour",
    "queries",
    "limit",
    "at_least",
    "allow_revisits",
];
const COUNT: usize = 100;
const TIGHTNESS: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];

#[derive(Debug, Args)]
#[command(next_help_heading = "Random queries")]
pub(super) struct RandomArgs {
    /// How many queries to draw, between random connected nodes [default: 100]
    #[arg(long, value_name = "N", conflicts_with_all = GIVEN, value_parser = values::count::<1_000_000>, allow_negative_numbers = true)]
    random: Option<usize>,

    /// Where to put the limits, from 0 (the least that any path uses) to 1 (what the cheapest path
    /// uses). Each pair of nodes is asked at each value [default: 0.1,0.3,0.5,0.7,0.9]
    #[arg(long, value_name = "X,...", value_delimiter = ',', conflicts_with_all = GIVEN, value_parser = parse_tightness, allow_negative_numbers = true)]
    tightness: Vec<f64>,

    /// A column to limit; may repeat [default: those that the file's own query limits, else the
    /// only weight beside the cost, else hops if there is none]
    #[arg(long, value_name = "COLUMN", conflicts_with_all = GIVEN)]
    resource: Vec<String>,

    /// The seed of the queries, and of the network if there is no FILE
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub(super) seed: u64,
}

fn parse_tightness(text: &str) -> Result<f64> {
    let value = text
        .trim()
        .parse()
        .ok()
        .filter(|value| (0.0..=1.0).contains(value));
    value.context("give a number from 0 to 1, such as 0.5")
}

/// Which queries to compare on.
pub(super) enum Asked {
    Given(Vec<Request>),
    Random {
        count: usize,
        tightness: Vec<f64>,
        seed: u64,
        resources: Vec<String>,
    },
}

impl Asked {
    pub(super) fn new(
        query: &QueryArgs,
        random: &RandomArgs,
        input: &InputArgs,
        dataset: &mut Dataset,
    ) -> Result<Self> {
        let wants_random =
            random.random.is_some() || !random.tightness.is_empty() || !random.resource.is_empty();
        if !wants_random {
            if let Some(requests) = query.requests(dataset, input)? {
                ensure!(
                    !requests.is_empty(),
                    "the table holds no queries to compare on"
                );
                return Ok(Self::Given(requests));
            }
            let flags = query.with_limits(Request::to_all(NodeIndex::new(0)), dataset)?;
            ensure!(
                rcsp_frontend::limited_columns(&[flags]).is_empty() && !query.allow_revisits,
                "--limit, --at-least and --allow-revisits need --from and --to, --tour or --queries; \
                 random queries take --resource and --tightness"
            );
        }
        Ok(Self::Random {
            count: random.random.unwrap_or(COUNT),
            tightness: if random.tightness.is_empty() {
                TIGHTNESS.into()
            } else {
                random.tightness.clone()
            },
            seed: random.seed,
            resources: if random.resource.is_empty() {
                default_resources(dataset, input)?
            } else {
                random.resource.clone()
            },
        })
    }

    pub(super) fn count(&self) -> usize {
        match self {
            Self::Given(requests) => requests.len(),
            Self::Random { count, .. } => *count,
        }
    }

    pub(super) fn is_random(&self) -> bool {
        matches!(self, Self::Random { .. })
    }

    pub(super) fn resources(&self) -> Vec<&str> {
        match self {
            Self::Given(requests) => rcsp_frontend::limited_columns(requests),
            Self::Random { resources, .. } => resources.iter().map(String::as_str).collect(),
        }
    }

    /// The `id` cell of the query at `position`.
    pub(super) fn id(&self, position: usize) -> Option<&str> {
        match self {
            Self::Given(requests) => requests.get(position)?.id(),
            Self::Random { .. } => None,
        }
    }

    /// The cases, named in the file's own terms.
    pub(super) fn cases<W: Scalar>(
        &self,
        instance: &Instance<'_, W>,
        revisits: bool,
    ) -> Result<Vec<Case<NodeIndex, W>>> {
        let cases = match self {
            Self::Given(requests) => {
                let case = |request| {
                    let query = instance.query(request)?;
                    Ok(Case::new(if revisits {
                        query.allow_revisits()
                    } else {
                        query
                    }))
                };
                requests.iter().map(case).collect::<Result<_>>()?
            }
            Self::Random {
                count,
                tightness,
                seed,
                ..
            } => {
                let resources: Vec<_> = instance.selection().resources().collect();
                let random = RandomQueries::new(*count).tightness(tightness.clone());
                let drawn = random.seed(*seed).draw(instance.network(), &resources);
                drawn.context(
                    "cannot draw random queries (give some with --queries, or --from and --to)",
                )?
            }
        };
        let named = |(position, case): (usize, Case<NodeIndex, W>)| {
            let mut name = self
                .id(position)
                .map(|id| format!("id {id}, "))
                .unwrap_or_default();
            let [source, target] = ends(instance, &case);
            name += &format!("from {source} to {target}");
            for (sign, (column, value)) in (case.query().limits().map(|limit| ("<=", limit)))
                .chain(case.query().lower_limits().map(|limit| (">=", limit)))
            {
                name += &format!(", {column} {sign} {}", instance.amount(column, value)?);
            }
            Ok(case.named(name))
        };
        cases.into_iter().enumerate().map(named).collect()
    }
}

impl fmt::Display for Asked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given(requests) => write!(f, "{} given", requests.len()),
            Self::Random {
                count, tightness, ..
            } => {
                let values: Vec<_> = tightness.iter().map(f64::to_string).collect();
                write!(f, "{count} random, at tightness {}", values.join(", "))
            }
        }
    }
}

/// The names of a case's source and target.
pub(super) fn ends<W: Scalar>(
    instance: &Instance<'_, W>,
    case: &Case<NodeIndex, W>,
) -> [String; 2] {
    let (dataset, source) = (instance.selection().dataset(), case.query().source());
    [source, case.query().target().unwrap_or(source)]
        .map(|node| dataset.node_name(node).into_owned())
}

fn default_resources(dataset: &Dataset, input: &InputArgs) -> Result<Vec<String>> {
    if let Some(own) = dataset.request() {
        return Ok(own.limits().map(|(name, _)| name.to_owned()).collect());
    }
    let selection = dataset.select(input.cost.as_deref(), &[])?;
    let weights: Vec<_> = selection.reported().collect();
    ensure!(
        weights.len() <= 1,
        "say which columns random queries limit, with --resource; the weights beside the cost are {}",
        weights.join(", ")
    );
    Ok(vec![weights.first().copied().unwrap_or("hops").to_owned()])
}
