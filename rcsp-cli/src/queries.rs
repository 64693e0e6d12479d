//! The arguments that say which paths are wanted.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueHint};
use petgraph::graph::NodeIndex;
use rcsp_io::internal::{Rule, RuleKind, open_queries};
use rcsp_io::{Dataset, Request};

use crate::input::{self, InputArgs};
use crate::requests::{Requests, with_flags};
use crate::rules::{RuleArgs, check_distinct, nodes};

#[derive(Debug, Args)]
#[command(next_help_heading = "Query")]
pub(crate) struct QueryArgs {
    /// The node where the path starts; may repeat, for the cheapest from any of them
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    from: Vec<String>,

    /// The node where the path ends; may repeat likewise
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    to: Vec<String>,

    /// Find a tour from NODE through at least one other node and back
    #[arg(long, value_name = "NODE", allow_negative_numbers = true, conflicts_with_all = ["from", "to"])]
    tour: Option<String>,

    /// A table with source, target, an optional id, a column of limits for each resource, and any of
    /// avoid_nodes, avoid_edges, via_nodes, COLUMN_each_at_least and COLUMN_each_at_most
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with_all = ["from", "to", "tour"])]
    queries: Option<PathBuf>,

    #[command(flatten)]
    rules: RuleArgs,

    /// Let the path visit a node more than once
    #[arg(long)]
    pub(crate) allow_revisits: bool,
}

impl QueryArgs {
    /// Every file that the run reads.
    pub(crate) fn paths<'a>(&'a self, input: &'a InputArgs) -> Result<Vec<&'a Path>> {
        let paths: Vec<_> = input.paths().chain(self.queries.as_deref()).collect();
        input::check_stdin_once(paths.iter().copied())?;
        Ok(paths)
    }

    /// The queries to answer, with their limits and rules; `None` if neither flags nor file name any nodes.
    ///
    /// Flags change single parts of a file's own query. A query table keeps only its limits.
    pub(crate) fn requests(
        &self,
        dataset: &mut Dataset,
        input: &InputArgs,
    ) -> Result<Option<Requests>> {
        let Some(path) = &self.queries else {
            let request = self
                .ends(dataset)?
                .map(|request| self.with_limits(request, dataset));
            return Ok(request.transpose()?.map(Requests::One));
        };
        let known = dataset.warnings().len();
        let table = open_queries(dataset, &input::open(path), &input.options()?)?;
        input::warn(&dataset.warnings()[known..]);
        let flags = self.rules.rules(dataset)?;
        let limits = flags.of_kind(RuleKind::Limit).filter_map(Rule::bound);
        let in_flags = limits.map(|(name, _)| name);
        check_distinct(dataset, table.limited().chain(in_flags), "--limit")?;
        Ok(Some(Requests::Table(table, flags)))
    }

    /// The query from `--from` to every node.
    pub(crate) fn request_to_all(&self, dataset: &Dataset) -> Result<Request> {
        ensure!(
            self.from.len() < 2,
            "--to-all takes one --from, not several sources"
        );
        let own = dataset.request().map(Request::source);
        let source = nodes(dataset, &self.from, "--from")?.pop().or(own);
        self.with_limits(
            Request::to_all(source.context("--to-all needs --from NODE")?),
            dataset,
        )
    }

    fn ends(&self, dataset: &Dataset) -> Result<Option<Request>> {
        if let Some(depot) = node(dataset, &self.tour, "--tour")? {
            return Ok(Some(Request::tour(depot)));
        }
        let (from, to) = (
            nodes(dataset, &self.from, "--from")?,
            nodes(dataset, &self.to, "--to")?,
        );
        let own = dataset.request();
        if from.is_empty() && to.is_empty() {
            return Ok(own.cloned());
        }
        let own = own.filter(|own| !own.is_tour());
        let source = from
            .first()
            .copied()
            .or(own.map(Request::source))
            .context("--to needs --from NODE")?;
        let target = to
            .first()
            .copied()
            .or(own.and_then(Request::target))
            .context("--from needs --to NODE")?;
        let request = from
            .into_iter()
            .skip(1)
            .fold(Request::new(source, target), Request::also_from);
        Ok(Some(to.into_iter().skip(1).fold(request, Request::also_to)))
    }

    /// Gives `request` the limits of the file's own query, and then the limits and rules of the flags.
    pub(crate) fn with_limits(&self, request: Request, dataset: &Dataset) -> Result<Request> {
        Ok(with_flags(request, &self.rules.rules(dataset)?, dataset))
    }
}

/// The node that a flag names.
pub(crate) fn node(
    dataset: &Dataset,
    name: &Option<String>,
    flag: &'static str,
) -> Result<Option<NodeIndex>> {
    name.as_ref()
        .map(|name| dataset.node(name).context(flag))
        .transpose()
}
