//! `rcsp info`

use anyhow::Result;
use clap::Args;
use rcsp_frontend::{Least, least_cost};
use rcsp_io::printable::printable;
use rcsp_io::{Column, Dataset, ErrorKind, Number, Request, Selection};

use crate::input::{self, InputArgs};
use crate::output::Destination;
use crate::print::table;
use crate::queries;

#[derive(Debug, Args)]
#[command(mut_arg("files", |files| files.required(true)), after_help = "\
Examples:
  rcsp info arcs.csv
  rcsp info arcs.csv --from Lisbon --to Helsinki")]
pub(crate) struct Info {
    /// With --to: show the range of limits worth asking for on paths from this node
    #[arg(
        long,
        value_name = "NODE",
        requires = "to",
        allow_negative_numbers = true
    )]
    from: Option<String>,

    /// The node where those paths end
    #[arg(
        long,
        value_name = "NODE",
        requires = "from",
        allow_negative_numbers = true
    )]
    to: Option<String>,

    #[command(flatten)]
    input: InputArgs,
}

impl Info {
    pub(crate) fn run(self) -> Result<()> {
        let dataset = self.input.load()?;
        let selection = self.input.select(&dataset, &at_nodes(&dataset));
        let source = queries::node(&dataset, &self.from, "--from")?;
        let ends = source.zip(queries::node(&dataset, &self.to, "--to")?);
        // A default cost that cannot be used is something to show here, and no reason to stop.
        let selection = match selection {
            Err(_) if ends.is_none() && self.input.cost.is_none() => None,
            selection => Some(selection?),
        };

        selection.iter().for_each(input::print_notes);
        let cost = selection
            .as_ref()
            .map_or("choose one with --cost", Selection::cost);
        let mut text = format!(
            "Network\n{}\nColumns\n{}",
            table(&summary(&dataset, cost)),
            table(&columns(&dataset))
        );
        if let Some(((source, target), selection)) = ends.zip(selection) {
            let title = format!(
                "{} to {}",
                dataset.node_name(source),
                dataset.node_name(target)
            );
            let request = Request::new(source, target);
            let ranges = ranges(&selection, &request)?;
            text += &format!("\n{}\n{ranges}", printable(&title));
        }
        Destination::stdout().write_whole(text.as_bytes())
    }
}

fn summary(dataset: &Dataset, cost: &str) -> Vec<Vec<String>> {
    let nodes = match dataset.zones().len() {
        0 => dataset.node_count().to_string(),
        zones => format!(
            "{}, of which {zones} are zones that no path may cross",
            dataset.node_count()
        ),
    };
    let arcs = match dataset.undirected_count() {
        0 => format!("{}, directed", dataset.arc_count()),
        undirected => format!(
            "{}, of which {undirected} are undirected",
            dataset.arc_count()
        ),
    };
    let examples = (0..dataset.node_count().min(3) as u32)
        .map(|node| format!("`{}`", dataset.node_name(node.into())));
    let mut rows = vec![
        ("format", dataset.format().to_string()),
        ("nodes", nodes),
        ("first nodes", examples.collect::<Vec<_>>().join(", ")),
        ("arcs", arcs),
        ("cost", cost.to_owned()),
    ];
    rows.extend(
        dataset
            .request()
            .map(|request| ("query", describe(dataset, request))),
    );
    rows.into_iter()
        .map(|(name, value)| vec![name.to_owned(), value])
        .collect()
}

fn describe(dataset: &Dataset, request: &Request) -> String {
    let source = dataset.node_name(request.source());
    let mut parts = vec![match request.target().filter(|_| !request.is_tour()) {
        Some(target) => format!("{source} to {}", dataset.node_name(target)),
        None => format!("tour from {source}"),
    }];
    parts.extend(
        request
            .limits()
            .map(|(name, most)| format!("{name} at most {most}")),
    );
    parts.extend(
        request
            .lower_limits()
            .map(|(name, least)| format!("{name} at least {least}")),
    );
    parts.join(", ")
}

fn columns(dataset: &Dataset) -> Vec<Vec<String>> {
    let mut rows = vec![["name", "least", "most", ""].map(String::from).to_vec()];
    for column in dataset.columns() {
        let values = || (0..dataset.arc_count()).map_while(|position| column.value(position));
        let cell = |value: Option<Number>| value.map(|value| value.to_string()).unwrap_or_default();
        let notes = [
            (
                !column.is_weight() && !column.has_node_amounts(),
                "an identifier",
            ),
            (values().any(|value| !value.is_finite()), "inf closes arcs"),
            (!column.is_exact(), "too many digits to be exact"),
            (column.has_node_amounts(), "amounts at nodes"),
            (column.has_windows(), "windows at nodes"),
        ];
        let notes: Vec<_> = notes
            .iter()
            .filter(|note| note.0)
            .map(|note| note.1)
            .collect();
        let note = match column.fault() {
            Some(_) if column.is_text() => "text or empty".to_owned(),
            Some(fault) => format!("cannot be used: {fault}{}", input::hint(fault)),
            None => notes.join(", "),
        };
        rows.push(vec![
            column.name().to_owned(),
            cell(values().min()),
            cell(values().max()),
            note,
        ]);
    }
    rows
}

/// The columns with amounts at nodes. Those that the arcs lack must be part of any selection.
fn at_nodes(dataset: &Dataset) -> Vec<&str> {
    let columns = dataset
        .columns()
        .iter()
        .filter(|column| column.is_weight() && column.has_node_amounts());
    columns.map(Column::name).collect()
}

/// The least cost for each of the requests.
fn least_costs(selection: &Selection<'_>, requests: &[&Request]) -> Result<Vec<Least>> {
    let least = |request| Ok(least_cost(selection, request)?);
    requests.iter().copied().map(least).collect()
}

/// For each weight, the least that any path uses, and the least that a cheapest path uses.
fn ranges(selection: &Selection<'_>, request: &Request) -> Result<String> {
    let (dataset, cost) = (selection.dataset(), selection.cost());
    let cheapest = match least_costs(selection, &[request])?[0] {
        Least::Amount(cheapest) => cheapest,
        Least::NoPath => return Ok("  no path leads there\n".to_owned()),
        Least::Unknown => {
            return Ok("  the cheapest path was not found in a few seconds\n".to_owned());
        }
    };
    let among_cheapest = request.clone().limit(cost, cheapest);
    let resources: Vec<_> = selection.resources().chain([cost]).collect();
    let cost_column = dataset.column(cost)?.name();
    let mut rows = vec![
        ["limit on", "least possible", "on the cheapest path"]
            .map(String::from)
            .to_vec(),
    ];
    // A limit on `reverse_cost` would have the table read in another way.
    let has_arcs_back =
        (selection.notes().iter()).any(|note| note.kind() == ErrorKind::ReverseCost);
    let reverse_cost = dataset
        .column("reverse_cost")
        .ok()
        .filter(|_| has_arcs_back);
    let weights = dataset.columns().iter().filter(|column| column.is_weight());
    for name in weights
        .map(Column::name)
        .filter(|&name| name != cost_column && Some(name) != reverse_cost.map(Column::name))
    {
        let least = least_costs(
            &dataset
                .select(Some(name), &resources)?
                .always_closing([cost]),
            &[request, &among_cheapest],
        )?;
        // There are paths, so if none is open to this column, each has `inf` in it.
        let [any, cheapest] = [least[0], least[1]].map(|least| match least {
            Least::NoPath => "inf".to_owned(),
            least => least.to_string(),
        });
        rows.push(vec![name.to_owned(), any, cheapest]);
    }
    Ok(format!(
        "  The cheapest path has {} {cheapest}.\n  \
         A limit below the first figure is infeasible; from the second up, it changes nothing.\n{}",
        printable(cost),
        table(&rows)
    ))
}
