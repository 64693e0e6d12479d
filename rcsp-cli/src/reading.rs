//! The arguments that settle what a file leaves open.

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use rcsp_io::{DecimalMark, Format, Options};

#[derive(Debug, Args)]
#[command(next_help_heading = "Where a file is unclear")]
pub(crate) struct ReadingArgs {
    /// The network's format [default: detected]
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,

    /// Leave out the first N lines of the network's file
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    skip_lines: u64,

    /// Take tables at face value: each row is one arc from source to target, whatever other columns and comments say,
    /// and -1 at a turn is an amount
    #[arg(long)]
    ordinary_table: bool,

    /// Rows with this value lead only from source to target, and other rows both ways; may repeat
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = pair)]
    forward_only: Vec<[String; 2]>,

    /// Rows with this value lead only from target to source, and other rows both ways; may repeat
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = pair)]
    backward_only: Vec<[String; 2]>,

    /// Rows with this value lead nowhere; may repeat
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = pair)]
    closed: Vec<[String; 2]>,

    /// Rows lead both ways, and BACK holds COLUMN's numbers for the way back; may repeat
    #[arg(long, value_name = "COLUMN=BACK", value_parser = pair)]
    back_column: Vec<[String; 2]>,

    /// Take each name for a node of its own, even NA, or oslo beside Oslo
    #[arg(long)]
    exact_names: bool,

    /// Add an attribute that GraphML's nodes share with its edges at each visit
    #[arg(long)]
    node_amounts: bool,

    /// Check limits in floating point where the numbers need more than 38 digits
    #[arg(long)]
    allow_floats: bool,

    /// The column that holds each arc's first node, or its number in an edge list [default: source, from, tail and the like]
    #[arg(long, value_name = "COLUMN")]
    source_column: Option<String>,

    /// The column that holds each arc's second node [default: target, to, head and the like]
    #[arg(long, value_name = "COLUMN")]
    target_column: Option<String>,

    /// The decimal mark in tables; the other sign may group thousands [default: detected]
    #[arg(long, value_name = "MARK", ignore_case = true)]
    decimal: Option<MarkName>,

    /// The encoding of files without a byte-order mark, such as windows-1251 [default: UTF-8]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FormatName {
    #[value(alias = "tsv")]
    Csv,
    Dimacs,
    #[value(alias = "or-library")]
    Orlib,
    Tntp,
    Graphml,
    #[value(alias = "sppcc")]
    Spprclib,
    #[value(
        alias = "cvrplib",
        alias = "tsp",
        alias = "vrp",
        alias = "vrplib",
        alias = "oplib"
    )]
    Tsplib,
    #[value(alias = "edge-list")]
    Edgelist,
    Solomon,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum MarkName {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

impl ReadingArgs {
    pub(crate) fn options(&self) -> Result<Options> {
        let mut options = Options::new();
        if let Some(name) = self.format {
            options = options.format(match name {
                FormatName::Csv => Format::Csv,
                FormatName::Dimacs => Format::Dimacs,
                FormatName::Orlib => Format::OrLibrary,
                FormatName::Tntp => Format::Tntp,
                FormatName::Graphml => Format::GraphMl,
                FormatName::Spprclib => Format::Spprclib,
                FormatName::Tsplib => Format::Tsplib,
                FormatName::Solomon => Format::Solomon,
                FormatName::Edgelist => Format::EdgeList,
            });
        }
        if let Some(name) = self.decimal {
            options = options.decimal_mark(match name {
                MarkName::Point => DecimalMark::Point,
                MarkName::Comma => DecimalMark::Comma,
            });
        }
        if let Some(label) = &self.encoding {
            options = options.encoding(label)?;
        }
        if let Some(name) = &self.source_column {
            options = options.source_column(name);
        }
        if let Some(name) = &self.target_column {
            options = options.target_column(name);
        }
        for [column, value] in &self.forward_only {
            options = options.forward_only(column, value);
        }
        for [column, value] in &self.backward_only {
            options = options.backward_only(column, value);
        }
        for [column, value] in &self.closed {
            options = options.closed(column, value);
        }
        for [forward, back] in &self.back_column {
            options = options.back_column(forward, back);
        }
        let switches = [
            (self.ordinary_table, Options::ordinary_table as fn(_) -> _),
            (self.exact_names, Options::exact_names),
            (self.node_amounts, Options::node_amounts),
            (self.allow_floats, Options::allow_floats),
        ];
        let given = switches.into_iter().filter(|&(is_given, _)| is_given);
        Ok(
            given.fold(options.skip_lines(self.skip_lines), |options, (_, set)| {
                set(options)
            }),
        )
    }
}

fn pair(text: &str) -> Result<[String; 2]> {
    let (left, right) = text
        .split_once('=')
        .context("write two parts with = between them")?;
    Ok([left, right].map(|part| part.trim().to_owned()))
}
