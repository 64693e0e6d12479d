//! `rcsp compare`

mod entrants;
mod random;
mod rows;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueHint};
use rcsp_bench::{Grid, Report};
use rcsp_frontend::Budget;
use rcsp_frontend::comparison::{Entrant, Findings, Queries, Setup};
use rcsp_io::{Dataset, Input, Selection};

use self::entrants::EntrantArgs;
use self::random::RandomArgs;
use super::generate::DEFAULT_SIDE;
use super::report::{ReportArgs, ReportFiles, with_command};
use crate::budget::BudgetArgs;
use crate::exit::Contradicted;
use crate::input::{self, InputArgs};
use crate::interrupt::{self, Interrupted};
use crate::output::{Destination, Output};
use crate::print::Style;
use crate::progress::Progress;
use crate::queries::QueryArgs;
use crate::terminal::{self, counted};
use crate::values;

const EXAMPLES: &str = "\
Examples:
  rcsp compare --report report.html
  rcsp compare arcs.csv --resource delay --random 200 --tightness 0.2,0.8 --seed 7
  rcsp compare distance.gr.gz time.gr.gz --queries queries.csv --index --output-file runs.csv
  rcsp compare --solver lagrange,lagrange:no-reduction,baseline

With no FILE it runs on the network of `rcsp generate grid`. With no query it draws random ones.

The exit status is 1 if the solvers contradict each other, 2 after an error, and 130 after Ctrl-C.";

#[derive(Debug, Args)]
#[command(
    after_help = EXAMPLES,
    mut_arg("nodes", |nodes| nodes.requires("files")),
    mut_arg("turns", |turns| turns.requires("files")),
    mut_arg("time_limit", |limit| limit.default_value("10")),
    mut_arg("threads", |threads| threads.help(
        "How many threads may prepare a solver; queries run on one [default: one for each core]"
    )),
)]
pub(crate) struct Compare {
    #[command(flatten)]
    query: QueryArgs,

    #[command(flatten)]
    random: RandomArgs,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    entrants: EntrantArgs,

    #[command(flatten)]
    budget: BudgetArgs,

    /// Time each query this often, and keep the median
    #[arg(long, value_name = "N", default_value = "1", value_parser = values::count::<{ usize::MAX }>, allow_negative_numbers = true, help_heading = "Search")]
    repeats: usize,

    /// text is the tables; csv and json add a row or line for each query and solver [default: by
    /// the ending of --output-file, else text]
    #[arg(
        long,
        value_name = "STYLE",
        ignore_case = true,
        help_heading = "Output"
    )]
    output: Option<Style>,

    /// Write that output to FILE, and print the tables
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    output_file: Option<PathBuf>,

    #[command(flatten)]
    report: ReportArgs,

    /// Show no progress bar, and no tables on standard error
    #[arg(long, short, help_heading = "Output")]
    quiet: bool,
}

/// What is settled before any solver runs.
struct Plan<'a> {
    selection: Selection<'a>,
    queries: Queries,
    /// Where the network came from.
    origin: String,
    destination: Destination,
    files: ReportFiles<'a>,
}

impl Compare {
    pub(crate) fn run(self) -> Result<()> {
        self.run_among(&self.entrants.list()?)
    }

    fn run_among(&self, entrants: &[impl Entrant]) -> Result<()> {
        let inputs = self.query.paths(&self.input)?;
        let destination =
            Destination::new(self.output_file.as_deref(), self.style().content(), &inputs)?;
        let files = self.report.check(&inputs, &destination)?;
        self.budget.threads.start()?;
        let (mut dataset, origin) = self.load()?;
        let queries = self
            .random
            .queries(&self.query, &self.input, &mut dataset)?;
        let plan = Plan {
            selection: self
                .input
                .select(&dataset, &queries.resources())?
                .with_rules_of(queries.requests())?,
            queries,
            origin,
            destination,
            files,
        };
        let findings = self.race(&plan, entrants)?;
        let written = self.write(&plan, &*findings);
        if !self.quiet && written.is_ok() {
            input::print_notes(&plan.selection);
        }

        // A wrong solver matters more than a closed pipe.
        if let [first, rest @ ..] = findings.contradictions() {
            let more = if rest.is_empty() {
                String::new()
            } else {
                format!("; {} more", rest.len())
            };
            bail!(Contradicted(format!(
                "the solvers contradict each other on {first}{more}"
            )));
        }
        let kept = written?;
        if findings.finished() < findings.planned() {
            let total = counted(findings.planned(), "query", "queries");
            let kept: String = kept
                .iter()
                .map(|path| format!("; wrote {}", path.display()))
                .collect();
            bail!(Interrupted(format!(
                "{} of {total} compared{kept}",
                findings.finished()
            )));
        }
        Ok(())
    }

    fn load(&self) -> Result<(Dataset, String)> {
        if !self.input.files.is_empty() {
            let names: Vec<_> = self
                .input
                .files
                .iter()
                .map(|path| path.to_string_lossy())
                .collect();
            return Ok((self.input.load()?, names.join(", ")));
        }
        let generated = Grid::new(DEFAULT_SIDE, DEFAULT_SIDE)
            .seed(self.random.seed)
            .generate()?;
        let mut table = Vec::new();
        generated.write_csv(&mut table)?;
        let input = Input::bytes("the generated grid", table);
        Ok((
            Dataset::read(&[input], &self.input.options()?)?,
            generated.to_string(),
        ))
    }

    fn style(&self) -> Style {
        let suits = |style: &Style| {
            self.output_file
                .as_ref()
                .is_some_and(|path| style.content().suits(path))
        };
        let by_ending = [Style::Csv, Style::Json].into_iter().find(suits);
        self.output.or(by_ending).unwrap_or(Style::Text)
    }

    fn race<'a>(
        &self,
        plan: &'a Plan<'_>,
        entrants: &[impl Entrant],
    ) -> Result<Box<dyn Findings + 'a>> {
        let indexing = Progress::new("indexing", self.quiet);
        let comparing = Progress::new("comparing", self.quiet);
        let setup = Setup {
            entrants,
            repeats: self.repeats,
            measures_tightness: self.report.is_wanted() || self.style() != Style::Text,
            on_indexing: indexing.callback(),
            on_progress: &|done, total| {
                if done == 0 {
                    indexing.clear();
                }
                comparing.set(done, total);
            },
        };
        let mut first = None;
        // Each solver keeps its scratch memory while the others run.
        let budget = || match &first {
            Some(budget) => Ok(Budget::clone(budget)),
            None => Ok(first
                .insert(self.budget.budget(entrants.len(), interrupt::catch()?))
                .clone()),
        };
        let findings = setup.run(&plan.selection, &plan.queries, budget);
        comparing.clear();
        findings
    }

    /// Writes the report and the output. Returns where those of an interrupted run were put.
    fn write(&self, plan: &Plan<'_>, findings: &dyn Findings) -> Result<Vec<PathBuf>> {
        let mut kept = Vec::new();
        let mut finish = |output: Output| {
            if findings.finished() == findings.planned() {
                return output.finish();
            }
            kept.extend(output.finish_partial()?);
            Ok(())
        };
        let report = self.describe(findings.report(), plan);
        plan.files.write(&report, &mut finish)?;
        let mut output = plan.destination.open()?;
        match self.style() {
            Style::Text => write!(output, "{report}")?,
            Style::Csv => rows::csv(findings, &plan.selection, &mut output)?,
            Style::Json => rows::json(findings, &plan.selection, &mut output)?,
        }
        finish(output)?;
        self.print_tables(&report, &plan.destination)?;
        Ok(kept)
    }

    fn describe(&self, report: Report, plan: &Plan<'_>) -> Report {
        let is_seeded =
            self.input.files.is_empty() || matches!(plan.queries, Queries::Random { .. });
        let seed = is_seeded.then_some(self.random.seed);
        let report = plan
            .queries
            .describe(report, &plan.origin, &plan.selection, seed);
        with_command(report)
    }

    /// Shows the tables, unless they were the output: on standard output if that is free.
    fn print_tables(&self, report: &Report, output: &Destination) -> Result<()> {
        let stdout = Destination::stdout();
        if !output.is_stdout() {
            stdout.write_whole(report.to_string().as_bytes())?;
        } else if self.style() != Style::Text && !self.quiet {
            report.to_string().lines().for_each(terminal::note);
        }
        Ok(())
    }
}
