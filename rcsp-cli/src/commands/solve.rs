//! `rcsp solve`

use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueHint};
use rcsp_core::{Prepared, Status};
use rcsp_io::{Graph, Number, Request, Scalar, Selection};

use crate::budget::BudgetArgs;
use crate::input::{InputArgs, with_scalar};
use crate::interrupt::{self, Interrupted};
use crate::output::Batch;
use crate::output::{Content, Destination, Output};
use crate::print::{Layout, Style};
use crate::progress::Progress;
use crate::queries::{self, QueryArgs};
use crate::solvers::SolverArgs;
use crate::terminal::{self, counted};
use crate::values;
use rcsp_frontend::answer::Answer;
use rcsp_frontend::least::Needs;
use rcsp_frontend::search::Goal;
use rcsp_frontend::search::Job;

const EXAMPLES: &str = "\
Examples:
  rcsp solve arcs.csv --from Lisbon --to Helsinki --limit delay=40
  rcsp solve arcs.csv --from Lisbon --to Helsinki --pareto delay --plot front.svg
  rcsp solve distance.gr.gz time.gr.gz --queries queries.csv --index --output json
  rcsp solve arcs.csv --nodes windows.csv --tour depot --limit load=200 --below 0 --paths 50

The exit status is 0 if every query was answered (infeasible is an answer), 2 after an error, and
130 after Ctrl-C.";

/// How many paths `--below` lists unless `--paths` says otherwise.
const PATHS_BELOW: usize = 100;

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, mut_arg("files", |files| files.required(true)))]
pub(crate) struct Solve {
    #[command(flatten)]
    query: QueryArgs,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    goal: GoalArgs,

    #[command(flatten)]
    solver: SolverArgs,

    #[command(flatten)]
    budget: BudgetArgs,

    /// How to print the answers; json is one line for each
    #[arg(
        long,
        value_name = "STYLE",
        default_value = "text",
        ignore_case = true,
        help_heading = "Output"
    )]
    output: Style,

    /// Write the answers to FILE, which is replaced only if the run succeeds
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    output_file: Option<PathBuf>,

    /// Draw the Pareto front of one query and one resource as SVG
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, requires = "pareto", help_heading = "Output")]
    plot: Option<PathBuf>,

    /// Show no progress bar and no times
    #[arg(long, short, help_heading = "Output")]
    quiet: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "More than one path")]
struct GoalArgs {
    /// List the Pareto front of the cost against COLUMN; may repeat
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["paths", "below", "to_all"])]
    pareto: Vec<String>,

    /// List the K cheapest paths
    #[arg(long, value_name = "K", value_parser = values::count::<{ usize::MAX }>, allow_negative_numbers = true)]
    paths: Option<usize>,

    /// List the cheapest paths that cost less than COST: up to 100, or as many as --paths says
    #[arg(long, value_name = "COST", value_parser = values::number, allow_negative_numbers = true)]
    below: Option<Number>,

    /// Answer for every target in one search
    #[arg(long, conflicts_with_all = ["to", "tour", "queries", "paths", "below"])]
    to_all: bool,
}

impl GoalArgs {
    fn is_one_path(&self) -> bool {
        self.pareto.is_empty() && self.paths.is_none() && self.below.is_none() && !self.to_all
    }

    fn goal(&self, selection: &Selection<'_>) -> Goal {
        if !self.pareto.is_empty() {
            let column = |name: &str| {
                selection
                    .dataset()
                    .column(name)
                    .ok()
                    .map(|column| column.name())
            };
            let is_asked = |name: &&str| {
                self.pareto
                    .iter()
                    .any(|asked| column(asked) == column(name))
            };
            Goal::Pareto(
                selection
                    .resources()
                    .filter(is_asked)
                    .map(String::from)
                    .collect(),
            )
        } else if self.paths.is_some() || self.below.is_some() {
            Goal::Several {
                most: self.paths.unwrap_or(PATHS_BELOW),
                below: self.below,
            }
        } else {
            Goal::Cheapest
        }
    }
}

/// What is settled before the type of the numbers is.
struct Plan<'a> {
    selection: Selection<'a>,
    requests: &'a [Request],
    answers: Destination,
    plot: Option<Destination>,
    threads: usize,
    start: Instant,
}

impl Solve {
    pub(crate) fn run(self) -> Result<()> {
        let start = Instant::now();
        self.solver.choice()?;
        if self.solver.index && !self.goal.is_one_path() {
            bail!(
                "--index serves queries for one path, so it does not go with --pareto, --paths, --below or --to-all"
            );
        }
        let inputs = self.query.paths(&self.input)?;
        let answers =
            Destination::new(self.output_file.as_deref(), self.output.content(), &inputs)?;
        let plot = self
            .plot
            .as_deref()
            .map(|path| Destination::new(Some(path), Content::Svg, &inputs))
            .transpose()?;
        if plot
            .as_ref()
            .is_some_and(|plot| plot.clashes_with(&answers))
        {
            bail!("--plot and the answers need two different files");
        }
        let threads = self.budget.start_threads()?;

        let mut dataset = self.input.load()?;
        let requests = if self.goal.to_all {
            vec![self.query.request_to_all(&dataset)?]
        } else {
            let requests = self.query.requests(&mut dataset, &self.input)?;
            requests.context("say which path to find, with --from and --to, --tour or --queries")?
        };
        if plot.is_some() {
            ensure!(
                requests.len() == 1 && self.goal.pareto.len() == 1,
                "--plot needs one query and one --pareto column"
            );
        }
        let mut resources = queries::limited_columns(&requests);
        resources.extend(self.goal.pareto.iter().map(String::as_str));
        let mut selection = self.input.select(&dataset, &resources)?;
        if self.solver.keeps_node_order() {
            selection = selection.keep_node_order();
        }
        let plan = Plan {
            selection,
            requests: &requests,
            answers,
            plot,
            threads,
            start,
        };
        with_scalar!(plan.selection, W => self.solve::<W>(&plan))
    }

    fn solve<W: Scalar>(&self, plan: &Plan<'_>) -> Result<()> {
        let Plan {
            selection,
            requests,
            ..
        } = plan;
        let instance = selection.build::<W>()?;
        let mut times = format!("read in {:.3} s", plan.start.elapsed().as_secs_f64());

        let indexing = Progress::new("indexing", self.quiet);
        let choice = self.solver.choice()?;
        let solver = choice.build::<Graph, W, W>(&indexing.callback());
        let mut prepared = None;
        if self.goal.is_one_path() && (requests.len() > 1 || choice.has_index()) {
            let start = Instant::now();
            let resources: Vec<_> = selection.resources().collect();
            prepared = Some(solver.prepare(instance.network(), &resources)?);
            times += &format!(", prepared in {:.3} s", start.elapsed().as_secs_f64());
        }
        indexing.clear();

        let start = Instant::now();
        let mut output = plan.answers.open()?;
        let cancel = interrupt::catch()?;
        let job = Job {
            instance: &instance,
            solver,
            goal: self.goal.goal(selection),
            budget: self
                .budget
                .budget(plan.threads.min(requests.len()), Arc::clone(&cancel)),
            revisits: self.query.allow_revisits,
        };
        let layout = Layout {
            style: self.output,
            selection,
            solver: choice.name().to_owned(),
            goal: &job.goal,
            has_ids: requests.iter().any(|request| request.id().is_some()),
        };
        output.write_all(&layout.header()?)?;
        let plot = OnceLock::new();
        let printed = if self.goal.to_all {
            job.answer_all(&requests[0], |answer| {
                Ok(output.write_all(&layout.answer(&answer)?)?)
            })?;
            1
        } else {
            let on_answer = |answer: &Answer<'_>| {
                if let (Some(_), Goal::Pareto(resources)) = (&plan.plot, &job.goal) {
                    plot.get_or_init(|| draw(answer, &resources[0], selection.cost()));
                }
            };
            self.answer_batch(
                plan,
                &job,
                prepared.as_ref(),
                &layout,
                (&mut output, &cancel),
                on_answer,
            )?
        };

        if cancel.load(Ordering::Relaxed) {
            let kept = output.finish_partial()?;
            let place = kept
                .map(|path| format!(", in {}", path.display()))
                .unwrap_or_default();
            bail!(Interrupted(format!(
                "{printed} of {} answered{place}",
                counted(requests.len(), "query", "queries")
            )));
        }
        output.flush()?;
        if let Some((destination, svg)) = plan.plot.as_ref().zip(plot.get()) {
            destination.write_whole(svg.as_bytes())?;
        }
        output.finish()?;
        if !self.quiet {
            let queries = counted(printed, "query", "queries");
            terminal::note(format_args!(
                "{times}, answered {queries} in {:.3} s",
                start.elapsed().as_secs_f64()
            ));
        }
        Ok(())
    }

    /// Returns how many answers were printed.
    fn answer_batch<W: Scalar>(
        &self,
        plan: &Plan<'_>,
        job: &Job<'_, W>,
        prepared: Option<&Prepared<'_, Graph, W>>,
        layout: &Layout<'_>,
        (output, cancel): (&mut Output, &AtomicBool),
        on_answer: impl Fn(&Answer<'_>) + Sync,
    ) -> Result<usize> {
        let needs = Needs::<W>::new(&plan.selection);
        let batch = Batch::new(
            plan.requests.len(),
            output,
            cancel,
            Progress::new("solving", self.quiet),
        );
        let work = || {
            let mut searcher = None;
            batch.work(|position| {
                let request = &plan.requests[position];
                let searcher =
                    prepared.map(|prepared| searcher.get_or_insert_with(|| prepared.searcher()));
                let mut answer = job.answer(request, searcher)?;
                if answer.status == Status::Infeasible && self.output == Style::Text {
                    answer.needs = needs.of(request, job.revisits, &job.budget)?;
                }
                on_answer(&answer);
                layout.answer(&answer)
            });
        };
        if plan.requests.len() > 1 {
            rayon::broadcast(|_| work());
        } else {
            work();
        }
        batch.finish()
    }
}

fn draw(answer: &Answer<'_>, resource: &str, cost: &str) -> String {
    let points = answer
        .routes
        .iter()
        .filter_map(|route| Some((route.total(resource)?.to_f64(), route.cost.to_f64())));
    rcsp_bench::pareto_svg(&points.collect::<Vec<_>>(), resource, cost)
}
