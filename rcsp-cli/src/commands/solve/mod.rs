//! `rcsp solve`

mod answers;
mod goal;
mod matrix;
mod stored;

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueHint};
use rcsp_frontend::{
    Columns, NamedNetwork, NetworkSolver, Task, ToAll, indexed_resources, limited_columns,
    needed_resources,
};
use rcsp_io::{Dataset, Request};

use self::answers::Batch;
use self::goal::GoalArgs;
use self::matrix::{Ends, MatrixArgs};
use crate::budget::BudgetArgs;
use crate::input::{self, InputArgs};
use crate::interrupt::{self, Interrupted};
use crate::out_of_memory;
use crate::output::{Content, Destination};
use crate::print::{Layout, Style};
use crate::progress::Progress;
use crate::queries::QueryArgs;
use crate::requests::Requests;
use crate::solvers::SolverArgs;
use crate::terminal::{self, counted};

const EXAMPLES: &str = "\
Examples:
  rcsp solve arcs.csv --from Lisbon --to Helsinki --limit delay=40
  rcsp solve arcs.csv --from Lisbon --to Helsinki --pareto delay --plot front.svg
  rcsp solve arcs.csv --from Lisbon --to Helsinki --avoid Paris --via Berlin
  rcsp solve distance.gr.gz time.gr.gz --queries queries.csv --index --output json
  rcsp solve roads.rcsp --queries queries.csv
  rcsp solve arcs.csv --sources depots.txt --targets shops.txt --limit delay=40 --totals-only
  rcsp solve arcs.csv --nodes windows.csv --tour depot --limit load=200 --below 0 --paths 50

The exit status is 0 if every query was answered (infeasible is an answer), 2 after an error, and
130 after Ctrl-C.";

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
    matrix: MatrixArgs,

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

/// Where the results go.
struct Files {
    answers: Destination,
    plot: Option<Destination>,
}

impl Solve {
    pub(crate) fn run(self) -> Result<()> {
        let start = Instant::now();
        let choice = self.solver.choice()?;
        ensure!(
            !(self.solver.index && self.goal.to_all),
            "--index does not go with --to-all, which visits every node anyway"
        );
        let files = self.check_files()?;
        let threads = self.budget.threads.start()?;

        let mut dataset = self.input.load()?;
        let ends = self.matrix.ends(&mut dataset, &self.input)?;
        let requests = self.requests(&mut dataset, ends.as_ref())?;
        let dataset = Arc::new(dataset);
        let sample = requests.sample(&dataset)?;
        let axes = Vec::from_iter(self.goal.pareto.iter().map(String::as_str));
        let limited = [&limited_columns(&sample), &axes[..]].concat();
        // If no cost suits these limits, selecting again says why.
        let resources = match dataset.select(self.input.cost.as_deref(), &limited) {
            Ok(chosen) => [needed_resources(&sample, &dataset, chosen.cost()), axes].concat(),
            Err(_) => limited,
        };
        let wants_stored = choice.takes_stored_index() && !self.goal.to_all;
        let indexed = indexed_resources(&dataset, self.input.cost.as_deref(), &resources)
            .filter(|_| wants_stored);
        let selection = self
            .input
            .select(&dataset, indexed.as_ref().unwrap_or(&resources))?
            .with_rules_of(&sample)?;
        let columns = Columns {
            always_closing: self.goal.pareto.clone(),
            ..Columns::of(&selection)
        };
        let (network, stored) = match indexed {
            Some(_) => NamedNetwork::with_index(&dataset, columns)?,
            None => (NamedNetwork::new(Arc::clone(&dataset), columns)?, None),
        };
        let indexing = Progress::new("indexing", self.quiet);
        let mut solver = NetworkSolver::new(network, choice.clone(), &sample, indexing.callback())?;
        let loaded = stored.map(|stored| solver.load(stored)).transpose()?;
        if wants_stored {
            indexing.suspend(|| stored::warn_unless_used(&dataset, loaded));
        }
        let mut times = format!("read in {}", since(start));

        if !self.goal.to_all && (requests.len() > 1 || ends.is_some() || choice.has_index()) {
            let start = Instant::now();
            solver.prepare()?;
            times += &format!(", prepared in {}", since(start));
        }
        indexing.clear();

        let start = Instant::now();
        let answered = self.answer(
            &solver,
            choice.name(),
            (&requests, ends.as_ref()),
            threads,
            &files,
        );
        if !self.quiet && answered.is_ok() {
            let queries = count_queries(&requests, ends.as_ref());
            terminal::note(format_args!(
                "{times}, answered {queries} in {}",
                since(start)
            ));
        }
        if !self.quiet
            && answered
                .as_ref()
                .err()
                .is_none_or(anyhow::Error::is::<Interrupted>)
        {
            input::print_notes(&selection);
        }
        answered
    }

    fn check_files(&self) -> Result<Files> {
        let mut inputs = self.query.paths(&self.input)?;
        inputs.extend(self.matrix.paths());
        input::check_stdin_once(inputs.iter().copied())?;
        let answers =
            Destination::new(self.output_file.as_deref(), self.output.content(), &inputs)?;
        let plot =
            (self.plot.as_deref()).map(|path| Destination::new(Some(path), Content::Svg, &inputs));
        let plot = plot.transpose()?;
        ensure!(
            !plot
                .as_ref()
                .is_some_and(|plot| plot.clashes_with(&answers)),
            "--plot and the answers need two different files"
        );
        Ok(Files { answers, plot })
    }

    fn requests(&self, dataset: &mut Dataset, ends: Option<&Ends>) -> Result<Requests> {
        let requests = if let Some([sources, targets]) = ends {
            Requests::One(
                self.query
                    .with_limits(Request::new(sources[0], targets[0]), dataset)?,
            )
        } else if self.goal.to_all {
            Requests::One(self.query.request_to_all(dataset)?)
        } else {
            let requests = self.query.requests(dataset, &self.input)?;
            requests.context("say which path to find, with --from and --to, --tour or --queries")?
        };
        ensure!(
            self.plot.is_none() || (requests.len() == 1 && self.goal.pareto.len() == 1),
            "--plot needs one query and one --pareto column"
        );
        Ok(requests)
    }

    /// Prints the answers, and puts the files in their places.
    fn answer(
        &self,
        solver: &NetworkSolver,
        name: &'static str,
        (requests, ends): (&Requests, Option<&Ends>),
        threads: usize,
        files: &Files,
    ) -> Result<()> {
        // Opening a pipe waits for its reader, and until then a signal should simply end the run.
        let mut output = files.answers.open()?;
        let workers = solver.affordable_workers(if ends.is_some() {
            threads
        } else {
            threads.min(requests.len())
        });
        let task = Task {
            goal: self.goal.goal(solver.network().dataset())?,
            allows_revisits: self.query.allow_revisits,
            explains: self.output == Style::Text,
            to_all: ToAll {
                reached_only: self.goal.reached_only,
                totals_only: false,
            },
            budget: self.budget.budget(workers, interrupt::catch()?),
        };
        let has_ids = matches!(requests, Requests::Table(table, _) if table.has_ids());
        let first = (requests.len() > 0).then(|| requests.get(0, solver.network().dataset()));
        let first = first.transpose()?;
        let batch = Batch {
            solver,
            requests,
            task: &task,
            layout: Layout::new(
                self.output,
                solver.network().selection(),
                first.as_ref(),
                name,
                &task.goal,
                has_ids,
            ),
            workers,
            wants_plot: files.plot.is_some(),
        };
        // A long answer comes out in pieces, and a bar between them would wipe parts of lines.
        let has_no_bar = self.quiet
            || (files.answers.is_terminal() && (ends.is_some() || !self.goal.is_one_path()));
        let progress = Progress::new("solving", has_no_bar);
        let printed = match ends {
            Some(ends) => self.matrix.print(&batch, ends, &mut output, &progress),
            None => batch.print(&mut output, progress),
        };
        let printed = match printed {
            Ok(printed) => printed,
            Err(error) => return Err(out_of_memory::keep_answers_after(error, output)),
        };

        if task.budget.is_cancelled() {
            let (done, all) = if self.goal.to_all {
                let nodes = solver.network().dataset().node_count();
                (printed.answers, counted(nodes, "target", "targets"))
            } else {
                (printed.requests, count_queries(requests, ends))
            };
            let place = (output.finish_partial()?).map(|path| format!(", in {}", path.display()));
            bail!(Interrupted(format!(
                "{done} of {all} answered{}",
                place.unwrap_or_default()
            )));
        }
        output.flush()?;
        if let Some((destination, svg)) = files.plot.as_ref().zip(printed.plot) {
            destination.write_whole(svg.as_bytes())?;
        }
        Ok(output.finish()?)
    }
}

fn count_queries(requests: &Requests, ends: Option<&Ends>) -> String {
    let count = ends.map_or(requests.len(), |[sources, targets]| {
        sources.len() * targets.len()
    });
    counted(count, "query", "queries")
}

fn since(start: Instant) -> String {
    format!("{:.3} s", start.elapsed().as_secs_f64())
}
