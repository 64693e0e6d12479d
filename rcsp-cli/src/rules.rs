//! The arguments that put rules on a path.

use anyhow::{Result, ensure};
use clap::Args;
use rcsp_io::printable::printable;
use rcsp_io::{Dataset, Number, Rules};

use crate::queries::{by_column, nodes};
use crate::values::Typed;
use crate::{terminal, values};

/// Their ids, as clap knows them.
pub(crate) const RULE_ARGS: [&str; 7] = [
    "avoid",
    "avoid_arc",
    "via",
    "in_order",
    "each_at_least",
    "each_at_most",
    "battery",
];

#[derive(Debug, Args)]
#[command(next_help_heading = "Rules (each may repeat)")]
pub(crate) struct RuleArgs {
    /// Do not touch NODE
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    avoid: Vec<String>,

    /// Take no arc from the one node to the other
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], allow_negative_numbers = true)]
    avoid_arc: Vec<String>,

    /// Touch NODE on the way
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    via: Vec<String>,

    /// Touch the via nodes in the order given
    #[arg(long)]
    in_order: bool,

    /// Take only arcs whose own value of a column is at least this, as for a bandwidth
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = |text: &str| values::limit(text, "--each-at-least"))]
    each_at_least: Vec<(String, Typed)>,

    /// Take only arcs whose own value of a column is at most this, as for a slope
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = |text: &str| values::limit(text, "--each-at-most"))]
    each_at_most: Vec<(String, Typed)>,

    /// Draw a column from a battery that starts full and must never run out; negative amounts charge it
    #[arg(long, value_name = "COLUMN=CAPACITY", value_parser = capacity)]
    battery: Vec<(String, Typed)>,
}

fn capacity(text: &str) -> Result<(String, Typed)> {
    let (column, capacity) = values::limit(text, "--battery")?;
    ensure!(
        capacity.number >= Number::default(),
        "a capacity cannot be negative"
    );
    Ok((column, capacity))
}

impl RuleArgs {
    /// Looks the names up, and warns of an arc to avoid that does not exist.
    pub(crate) fn rules(&self, dataset: &Dataset) -> Result<Rules> {
        let avoid_arcs = nodes(dataset, &self.avoid_arc, "--avoid-arc")?
            .as_chunks()
            .0
            .to_vec();
        if !avoid_arcs.is_empty() {
            let has_arc = dataset.arc_finder();
            for ends in avoid_arcs.iter().filter(|&&ends| !has_arc(ends)) {
                let [from, to] = ends.map(|node| printable(&dataset.node_name(node)).to_string());
                terminal::note(format_args!(
                    "warning: --avoid-arc: no arc leads from `{from}` to `{to}`"
                ));
            }
        }
        Ok(Rules {
            avoid_nodes: nodes(dataset, &self.avoid, "--avoid")?,
            avoid_arcs,
            via_nodes: nodes(dataset, &self.via, "--via")?,
            in_order: self.in_order,
            each_at_least: by_column(dataset, &self.each_at_least, "--each-at-least")?,
            each_at_most: by_column(dataset, &self.each_at_most, "--each-at-most")?,
            batteries: by_column(dataset, &self.battery, "--battery")?,
            ..Rules::default()
        })
    }
}

/// Puts the rules of the flags before a request's `own`.
pub(crate) fn add(flags: &Rules, own: &mut Rules) {
    fn before<T: Clone>(first: &[T], own: &mut Vec<T>) {
        own.splice(..0, first.iter().cloned());
    }
    before(&flags.avoid_nodes, &mut own.avoid_nodes);
    before(&flags.avoid_arcs, &mut own.avoid_arcs);
    before(&flags.via_nodes, &mut own.via_nodes);
    before(&flags.each_at_least, &mut own.each_at_least);
    before(&flags.each_at_most, &mut own.each_at_most);
    before(&flags.batteries, &mut own.batteries);
    own.in_order |= flags.in_order;
}
