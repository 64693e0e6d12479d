//! No solver that ships contradicts another, so the command is given one that does.

use std::{env, fs, process, thread};

use clap::Parser;
use rcsp_core::search::{Outcome, Problem};
use rcsp_core::{Error, Ids, Network, RcspSolver, Weight};
use rcsp_frontend::comparison::Entrant;
use rcsp_io::Scalar;
use rcsp_solvers::Auto;
use rcsp_solvers::internal::OnProgress;
use serde_json::Value;

use super::Compare;
use crate::exit;

/// Says that there is no path.
#[derive(Clone)]
struct Denier;

impl<W: Weight> RcspSolver<Ids, W> for Denier {
    fn name(&self) -> &str {
        "denier"
    }

    fn search(&self, _: &Network<Ids, W>, _: &Problem<'_, W>) -> Result<Outcome<W>, Error> {
        Ok(Outcome::infeasible())
    }
}

enum Side {
    Honest,
    Denying,
}

impl Entrant for Side {
    fn name(&self) -> &str {
        match self {
            Self::Honest => "auto",
            Self::Denying => "denier",
        }
    }

    fn build<W: Scalar>(&self, _: &OnProgress) -> Box<dyn RcspSolver<Ids, W>> {
        match self {
            Self::Honest => Box::new(Auto::new()),
            Self::Denying => Box::new(Denier),
        }
    }
}

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    compare: Compare,
}

/// Compares `auto` with [`Denier`], and returns the exit status, the messages and the rows.
///
/// The command prints and catches signals, so it gets a process of its own: a copy of this test,
/// which finds the command's words in its environment.
fn compare(queries: &str, output: &str) -> (i32, String, String) {
    const WORDS: &str = "RCSP_TEST_COMPARE";
    if let Ok(words) = env::var(WORDS) {
        let command = Line::parse_from(words.split(' ')).compare;
        process::exit(exit::conclude(command.run_among(&[Side::Honest, Side::Denying])).into());
    }
    let directory = tempfile::tempdir().unwrap();
    let path = |name: &str| directory.path().join(name);
    fs::write(
        path("arcs"),
        "source,target,cost,risk\ns,t,1.5,inf\ns,t,2,1\n",
    )
    .unwrap();
    fs::write(path("queries"), format!("source,target,risk\n{queries}")).unwrap();
    let end = process::Command::new(env::current_exe().unwrap())
        .args(["--exact", thread::current().name().unwrap()])
        .env(
            WORDS,
            format!("compare arcs --queries queries --output json --output-file {output}"),
        )
        .current_dir(&directory)
        .output()
        .unwrap();
    let rows = fs::read_to_string(path("runs")).unwrap_or_default();
    (
        end.status.code().unwrap(),
        String::from_utf8(end.stderr).unwrap(),
        rows,
    )
}

#[test]
fn a_contradiction_ends_in_status_1_and_is_marked_in_the_rows() {
    let (status, message, rows) = compare("t,s,inf\ns,t,0\ns,t,inf\ns,t,1\n", "runs");
    let expected = "error: the solvers contradict each other on query 3 (from s to t): \
        denier says infeasible, but auto has a path of cost 1.5; 1 more\n";
    assert_eq!((status, message.as_str()), (1, expected));
    let rows = rows
        .lines()
        .map(|row| serde_json::from_str::<Value>(row).unwrap());
    let marked = rows.filter(|row| row["contradicted"] == true);
    let marked = Vec::from_iter(marked.map(|row| format!("{} {}", row["query"], row["solver"])));
    assert_eq!(marked, [r#"3 "denier""#, r#"4 "denier""#]);
}

#[test]
fn the_same_solvers_end_in_status_0_where_they_agree() {
    let (status, _, rows) = compare("s,t,0\n", "runs");
    assert_eq!((status, rows.lines().count()), (0, 2));
}

#[cfg(target_os = "linux")]
#[test]
fn a_contradiction_matters_more_than_output_that_cannot_be_written() {
    assert_eq!(compare("s,t,0\n", "/dev/full").0, 2);
    assert_eq!(compare("s,t,1\n", "/dev/full").0, 1);
}
