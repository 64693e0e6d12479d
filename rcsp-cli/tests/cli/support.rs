//! A scratch directory to run `rcsp` in.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// From `s` to `t`, as (price, delay): (4, 8.5) by `a` and `b`, (6, 6.25) and (7, 5.25) by one of
/// them, (9, 3) by neither.
pub(crate) const ARCS: &str = "\
source,target,price,delay
s,a,1,3
a,v,1,1.25
s,v,4,2
v,b,1,3
b,t,1,1.25
v,t,5,1
";

pub(crate) struct Sandbox(TempDir);

pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sandbox {
    /// A directory that holds [`ARCS`] as `arcs.csv`.
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap()).with("arcs.csv", ARCS)
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `rcsp` with these arguments, which are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rcsp"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// A shell script, in which `$0` is `rcsp`.
    #[cfg(unix)]
    pub(crate) fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        shell
            .args(["-c", script, env!("CARGO_BIN_EXE_rcsp")])
            .current_dir(self.0.path());
        shell
    }

    /// Runs `rcsp` after the shell commands in `setup`.
    #[cfg(unix)]
    pub(crate) fn run_after(&self, setup: &str, arguments: &str) -> Run {
        Run::of(&mut self.shell(&format!("{setup}; exec \"$0\" {arguments}")))
    }

    /// The hidden file that an output is written to first, if there is one.
    #[cfg(unix)]
    pub(crate) fn draft(&self) -> Option<PathBuf> {
        let mut entries = self.0.path().read_dir().unwrap().flatten();
        let hidden = entries.find(|entry| entry.file_name().as_encoded_bytes().starts_with(b"."));
        hidden.map(|entry| entry.path())
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub(crate) fn text(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// That output as one JSON value for each line.
    #[track_caller]
    pub(crate) fn json(self) -> Vec<Value> {
        self.text()
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// Checks for status 2 and a message with all of `parts`.
    #[track_caller]
    pub(crate) fn assert_refused(&self, parts: &[&str]) {
        assert_eq!(self.status, Some(2), "{}{}", self.stdout, self.stderr);
        for part in parts {
            assert!(
                self.stderr.contains(part),
                "no `{part}` in: {}",
                self.stderr
            );
        }
    }
}

/// Subset sum, on which no label dominates another and no bound helps. The first query is easy.
pub(crate) fn exponential() -> Sandbox {
    let (mut table, mut state, mut total) = ("source,target,cost,use\n".to_owned(), 1u64, 0);
    for node in 0..64 {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        let weight = (state >> 10) & !1;
        table += &format!("{node},{0},{weight},0\n{node},{0},0,{weight}\n", node + 1);
        total += weight;
    }
    let hard = format!("0,64,{}\n", (total / 2) | 1);
    let queries = format!("source,target,use\n0,1,0\n{hard}{hard}");
    Sandbox::new()
        .with("arcs.csv", table)
        .with("queries.csv", queries)
}

pub(crate) const EXPONENTIAL: &str =
    "solve arcs.csv --queries queries.csv --output json --threads 1";

/// The values of one key in each of the objects.
pub(crate) fn column(objects: &[Value], key: &str) -> Value {
    objects.iter().map(|object| object[key].clone()).collect()
}

/// Two arcs from each node to the next, so that the paths from 0 to `rungs` cost 0, 1, 2 and so
/// on. The names of the nodes up to 8, but for 0, have `padding` more characters.
pub(crate) fn ladder(rungs: u32, padding: usize) -> Sandbox {
    let name = |node| {
        format!(
            "{node}{}",
            "_".repeat(if (1..9).contains(&node) { padding } else { 0 })
        )
    };
    let rung = |node| {
        format!(
            "{0},{1},0\n{0},{1},{2}\n",
            name(node),
            name(node + 1),
            1 << node
        )
    };
    let rows: String = (0..rungs).map(rung).collect();
    Sandbox::new().with("arcs.csv", format!("source,target,cost\n{rows}"))
}
