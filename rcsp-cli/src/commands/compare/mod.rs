//! `rcsp compare`

mod cases;
mod entrant;
mod rows;

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use clap::{Args, ValueHint};
use rcsp_bench::{Case, Comparison, Grid, Report, Results};
use rcsp_frontend::memory;
use rcsp_io::{Dataset, Input, Instance, Scalar, Selection};

use self::cases::{Asked, Cases, RandomArgs};
use self::entrant::EntrantArgs;
use super::generate::DEFAULT_SIDE;
use super::report::{ReportArgs, ReportFiles, with_command};
use crate::budget::BudgetArgs;
use crate::exit::Contradicted;
use crate::input::{InputArgs, with_scalar};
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

/// What is settled before the type of the numbers is.
struct Plan<'a> {
    selection: Selection<'a>,
    asked: Asked,
    /// Where the network came from.
    origin: String,
    destination: Destination,
    files: ReportFiles<'a>,
}

impl Compare {
    pub(crate) fn run(self) -> Result<()> {
        let inputs = self.query.paths(&self.input)?;
        let destination =
            Destination::new(self.output_file.as_deref(), self.style().content(), &inputs)?;
        let files = self.report.check(&inputs, &destination)?;
        self.budget.start_threads()?;
        let (mut dataset, origin) = self.load()?;
        let asked = Asked::new(&self.query, &self.random, &self.input, &mut dataset)?;
        let selection = self.input.select(&dataset, &asked.resources())?;
        let plan = Plan {
            selection,
            asked,
            origin,
            destination,
            files,
        };
        with_scalar!(plan.selection, W => self.compare::<W>(&plan))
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

    fn compare<W: Scalar>(&self, plan: &Plan<'_>) -> Result<()> {
        let instance = plan.selection.build::<W>()?;
        let sizes = [
            plan.asked.count(),
            plan.selection.resources().len(),
            self.entrants.list()?.len(),
            self.repeats,
        ];
        let [cases, limits, solvers, repeats] = sizes.map(|size| size as u64);
        memory::require(rcsp_bench::comparison_bytes::<W>(
            cases, limits, solvers, repeats,
        ))
        .context("the comparison is too large; ask for fewer queries, solvers or --repeats")?;
        let mut cases = plan.asked.cases(&instance, self.query.allow_revisits)?;
        if self.report.is_wanted() || self.style() != Style::Text {
            Case::measure_tightness(&mut cases, instance.network());
        }
        let results = self.race(&instance, &cases)?;
        let report = self.describe(results.report(), plan);

        let answered = results.queries().len();
        let mut partial = Vec::new();
        let mut finish = |output: Output| {
            if answered == cases.len() {
                return output.finish();
            }
            partial.extend(
                output
                    .finish_partial()?
                    .map(|path| format!("; wrote {}", path.display())),
            );
            Ok(())
        };
        let written = plan.files.write(&report, &mut finish).and_then(|()| {
            let mut output = plan.destination.open()?;
            let rows = rows::rows(&instance, &plan.asked, &cases, &results);
            match self.style() {
                Style::Text => write!(output, "{report}")?,
                Style::Csv => rows::csv(rows, &mut output)?,
                Style::Json => rows::json(rows, &mut output)?,
            }
            finish(output)?;
            self.print_tables(&report, &plan.destination)
        });

        // A wrong solver matters more than a closed pipe.
        if let [first, rest @ ..] = results.contradictions() {
            let more = if rest.is_empty() {
                String::new()
            } else {
                format!("; {} more", rest.len())
            };
            bail!(Contradicted(format!(
                "the solvers contradict each other on {first}{more}"
            )));
        }
        written?;
        if answered < cases.len() {
            let total = counted(cases.len(), "query", "queries");
            bail!(Interrupted(format!(
                "{answered} of {total} compared{}",
                partial.concat()
            )));
        }
        Ok(())
    }

    fn race<W: Scalar>(&self, instance: &Instance<'_, W>, cases: &Cases<W>) -> Result<Results<W>> {
        let (indexing, comparing) = (
            Progress::new("indexing", self.quiet),
            Progress::new("comparing", self.quiet),
        );
        let entrants = self.entrants.list()?;
        // Each solver keeps its scratch memory while the others run.
        let budget = self.budget.budget(entrants.len(), interrupt::catch()?);
        let mut comparison = Comparison::new(instance.network())
            .repeats(self.repeats)
            .time_limit(budget.time.unwrap_or(std::time::Duration::MAX))
            .memory_limit(budget.memory.try_into().unwrap_or(usize::MAX))
            .cancel_flag(Arc::clone(&budget.cancel))
            .show_cost(|cost| instance.cost(cost).to_string())
            .on_progress(|done, total| {
                if done == 0 {
                    indexing.clear();
                }
                comparing.set(done, total);
            });
        for entrant in &entrants {
            comparison = comparison.solver_named(&entrant.name, &*entrant.build(&indexing));
        }
        let results = comparison.run(cases);
        comparing.clear();
        Ok(results)
    }

    fn describe(&self, report: Report, plan: &Plan<'_>) -> Report {
        let resources: Vec<_> = plan.selection.resources().collect();
        let limited = if resources.is_empty() {
            "nothing".to_owned()
        } else {
            resources.join(", ")
        };
        let is_seeded = self.input.files.is_empty() || plan.asked.is_random();
        let report = report
            .fact("Network", &plan.origin)
            .fact(
                "Problem",
                format!("minimise {}; limit {limited}", plan.selection.cost()),
            )
            .fact("Queries", &plan.asked)
            .fact(
                "Seed",
                if is_seeded {
                    self.random.seed.to_string()
                } else {
                    "none; nothing was drawn".to_owned()
                },
            );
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
