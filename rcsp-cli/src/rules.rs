//! The arguments that put limits and rules on a path: one for each row of [`RULES`].

use anyhow::{Context, Result, bail, ensure};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use petgraph::graph::NodeIndex;
use rcsp_io::internal::{
    Effect, Form, RULES, RuleList, RuleSpec, arc_finder, parse_position, printable,
};
use rcsp_io::{Dataset, Number};

use crate::terminal;
use crate::values::{self, Typed};

/// Each argument has its flag as its id.
#[derive(Debug)]
pub(crate) struct RuleArgs(ArgMatches);

impl Args for RuleArgs {
    fn augment_args(command: Command) -> Command {
        command.args(RULES.iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for RuleArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(matches.clone()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.clone_from(matches);
        Ok(())
    }
}

fn argument(spec: &'static RuleSpec) -> Arg {
    let heading = match spec.effect {
        Effect::Limits => "Query",
        _ => "Rules (each may repeat)",
    };
    let arg = Arg::new(spec.flag)
        .long(&spec.flag[2..])
        .help(spec.help)
        .help_heading(heading)
        .action(ArgAction::Append);
    let bound = move |text: &str| {
        let (column, value) = values::limit(text, spec)?;
        ensure!(
            spec.form != Form::Capacity || value.number >= Number::default(),
            "a capacity cannot be negative"
        );
        Ok((column, value))
    };
    match spec.form {
        Form::Switch => arg.action(ArgAction::SetTrue),
        Form::Nodes => arg.value_name("NODE").allow_negative_numbers(true),
        Form::Arcs => arg.value_names(["FROM", "TO"]).allow_negative_numbers(true),
        Form::Edges => arg.value_name("POSITION").allow_negative_numbers(true),
        Form::AtMost | Form::AtLeast => arg.value_name("COLUMN=VALUE").value_parser(bound),
        Form::Capacity => arg.value_name("COLUMN=CAPACITY").value_parser(bound),
    }
}

impl RuleArgs {
    /// Looks the names up, and warns of an arc that does not exist.
    pub(crate) fn rules(&self, dataset: &Dataset) -> Result<RuleList> {
        let mut rules = RuleList::default();
        for spec in RULES {
            let (kind, flag) = (spec.kind, spec.flag);
            match spec.form {
                Form::Switch => rules.extend(self.0.get_flag(flag).then(|| kind.switch())),
                Form::Nodes | Form::Arcs => {
                    let nodes = nodes(dataset, &self.given(flag), flag)?;
                    if spec.form == Form::Arcs && !nodes.is_empty() {
                        warn_of_missing_arcs(dataset, nodes.as_chunks().0, flag);
                    }
                    rules.add(kind.on_nodes(nodes));
                }
                Form::Edges => {
                    for text in self.given::<String>(flag) {
                        rules.add(kind.on_list([parse_position(dataset, &text).context(flag)?]));
                    }
                }
                Form::AtMost | Form::AtLeast | Form::Capacity => {
                    let values = self.given(flag);
                    check_columns(dataset, &values, spec)?;
                    for (column, value) in values {
                        rules.add(kind.on_column(column, value.beside(dataset, flag)?));
                    }
                }
            }
        }
        Ok(rules)
    }

    fn given<T: Clone + Send + Sync + 'static>(&self, flag: &str) -> Vec<T> {
        self.0
            .get_many(flag)
            .into_iter()
            .flatten()
            .cloned()
            .collect()
    }
}

fn warn_of_missing_arcs(dataset: &Dataset, arcs: &[[NodeIndex; 2]], flag: &str) {
    let has_arc = arc_finder(dataset);
    for ends in arcs.iter().filter(|&&ends| !has_arc(ends)) {
        let [from, to] = ends.map(|node| printable(&dataset.node_name(node)).to_string());
        terminal::note(format_args!(
            "warning: {flag}: no arc leads from `{from}` to `{to}`"
        ));
    }
}

/// The nodes that a flag names each time that it is given.
pub(crate) fn nodes(
    dataset: &Dataset,
    names: &[String],
    flag: &'static str,
) -> Result<Vec<NodeIndex>> {
    names
        .iter()
        .map(|name| dataset.node(name).context(flag))
        .collect()
}

/// Each `COLUMN=VALUE` of a flag must name a column, and no two the same.
fn check_columns(dataset: &Dataset, values: &[(String, Typed)], spec: &RuleSpec) -> Result<()> {
    let flag = spec.flag;
    // Only now is it known that `delay<` in `delay<=40` is not a column's name.
    for (name, value) in values
        .iter()
        .filter(|(name, _)| dataset.column(name).is_err())
    {
        let text = format!("{name}={}", value.text);
        if let Some(advice) = values::limit_advice(&text, spec) {
            bail!("{flag}: `{text}` is not COLUMN=VALUE; {advice}");
        }
    }
    check_distinct(dataset, values.iter().map(|(name, _)| name.as_str()), flag)
}

pub(crate) fn check_distinct<'a>(
    dataset: &Dataset,
    names: impl Iterator<Item = &'a str>,
    flag: &'static str,
) -> Result<()> {
    let mut seen = Vec::new();
    for name in names {
        let column = dataset.column(name).context(flag)?.name();
        if seen.contains(&column) {
            bail!("{flag}: `{column}` is limited twice; keep one of the limits");
        }
        seen.push(column);
    }
    Ok(())
}
