//! Pipes, descriptors, full disks and memory caps.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::MetadataExt;
use std::process::Stdio;

use crate::support::{EXPONENTIAL, Run, Sandbox, exponential};

/// More answers than a pipe holds.
fn long_batch() -> Sandbox {
    Sandbox::new().with(
        "queries.csv",
        format!("source,target\n{}", "s,t\n".repeat(20_000)),
    )
}

#[test]
fn an_exponential_instance_ends_at_the_memory_limit() {
    let sandbox = exponential();
    let mut runs = vec![sandbox.run(&format!("{EXPONENTIAL} --memory-limit 2MB"))];
    if cfg!(target_os = "linux") {
        runs.push(sandbox.run_after("ulimit -v 120000", EXPONENTIAL));
    }
    for answer in runs.into_iter().map(|run| run.json().remove(1)) {
        assert_eq!(
            [&answer["status"], &answer["stop"]],
            ["feasible", "memory_limit"]
        );
        assert!(answer["lower_bound"].as_u64().unwrap() <= answer["cost"].as_u64().unwrap());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = long_batch();
    let mut command = sandbox.command("solve arcs.csv --queries queries.csv");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "s to t: optimal");
    let end = child.wait_with_output().unwrap();
    assert_eq!((end.status.code(), end.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_file_that_cannot_grow_is_an_error_and_the_old_one_stays() {
    let sandbox = long_batch().with("out.txt", "old");
    let arguments = "solve arcs.csv --queries queries.csv --output-file out.txt";
    sandbox
        .run_after("ulimit -f 1", arguments)
        .assert_refused(&["cannot write out.txt"]);
    assert_eq!(sandbox.read("out.txt"), "old");
    assert_eq!(sandbox.draft(), None);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for arguments in [
        "solve arcs.csv --from s --to t",
        "info arcs.csv",
        "completions zsh",
    ] {
        Sandbox::new()
            .run_after("exec >/dev/full", arguments)
            .assert_refused(&["cannot write"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn huge_claims_and_endless_lines_fit_under_a_memory_cap() {
    let capped = |sandbox: &Sandbox, file: &str| {
        sandbox.run_after(
            "ulimit -v 200000",
            &format!("solve {file} --from 1 --to 2 --output json --threads 1"),
        )
    };
    for (content, cause) in [
        ("p sp 4000000000 1\na 1 2 3\n", "too many nodes"),
        ("p sp 200000000 900000000\na 1 2 3\n", "ends too soon"),
        ("200000000 900000000 2\n0 0 5 5\n", "ends too soon"),
        (
            "DIMENSION : 30000\nEDGE_WEIGHT_SECTION\n0 1\n",
            "ends too soon",
        ),
        (
            "<NUMBER OF NODES> 200000000\n<NUMBER OF LINKS> 900000000\n",
            "ends too soon",
        ),
    ] {
        capped(&Sandbox::new().with("claims", content), "claims").assert_refused(&[cause]);
    }
    let sandbox = Sandbox::new().with("sparse", "p sp 200000000 1\na 1 2 3\n");
    assert_eq!(capped(&sandbox, "sparse").json()[0]["cost"], 3);
    capped(&sandbox, "/dev/zero").assert_refused(&["too many bytes in one line"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_request_that_cannot_fit_is_an_error_and_threads_make_way() {
    let sandbox = long_batch();
    for arguments in [
        "generate grid --width 3000",
        "generate waxman --nodes 90000000 --arcs 1",
        "compare arcs.csv --random 1000000",
        "paper --queries 100000",
    ] {
        let run = sandbox.run_after("ulimit -v 300000", arguments);
        run.assert_refused(&["too large", "are free"]);
    }
    let crowd = "solve arcs.csv --queries queries.csv --threads 1024 --output csv";
    let run = sandbox.run_after("ulimit -v 300000", crowd);
    assert!(run.stderr.starts_with("warning: --threads 1024"));
    assert_eq!(run.text().lines().count(), 20_001);
}

const GRID: &str = "generate grid --width 2 --height 1";

#[cfg(target_os = "linux")]
#[test]
fn a_descriptor_is_written_to_as_the_shell_opened_it() {
    let table = Sandbox::new().run(GRID).text();
    for (path, number) in [
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/1", 1),
        ("/dev/fd/7", 7),
        ("/proc/self/fd/7", 7),
        ("/proc/thread-self/fd/7", 7),
        ("link", 1),
        ("descriptors/7", 7),
    ] {
        for (redirection, kept) in [(">>", "old\n"), (">", "")] {
            let sandbox = Sandbox::new().with("log", "old\n");
            let script = format!(
                "ln -s /dev/stdout first; ln -s first link; ln -s /dev/fd descriptors
                exec {number}{redirection}log; echo before >&{number}
                \"$0\" {GRID} --output-file {path} && echo after >&{number}"
            );
            Run::of(&mut sandbox.shell(&script)).text();
            assert_eq!(
                sandbox.read("log"),
                format!("{kept}before\n{table}after\n"),
                "{path}"
            );
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn what_is_behind_a_descriptor_is_never_replaced() {
    let sandbox = Sandbox::new().with("log", "old");
    for setup in ["exec 7<log", "exec 7>&-"] {
        let run = sandbox.run_after(setup, &format!("{GRID} --output-file /dev/fd/7"));
        run.assert_refused(&["/dev/fd/7", "not open for writing"]);
    }
    let plot = "solve arcs.csv --from s --to t --pareto delay --plot log";
    sandbox
        .run_after("exec >>log", plot)
        .assert_refused(&["two different files"]);
    assert_eq!(sandbox.read("log"), "old");

    let parents = format!("exec 7>>log; \"$0\" {GRID} --output-file /proc/$$/fd/7; true");
    Run::of(&mut sandbox.shell(&parents)).text();
    assert!(sandbox.read("log").starts_with("oldsource,"));
}

#[test]
fn links_and_named_pipes_stay_what_they_are() {
    let sandbox = Sandbox::new();
    let script = format!(
        "mkfifo pipe; mkdir in; ln -s ../pipe in/pipe; ln -s ../new in/dangling; ln -s loop loop
        \"$0\" {GRID} --output-file in/pipe & cat pipe; wait
        \"$0\" {GRID} --output-file in/dangling
        test -p pipe && test -L in/pipe && test -L in/dangling"
    );
    let piped = Run::of(&mut sandbox.shell(&script)).text();
    assert!(piped.starts_with("source,") && piped == sandbox.read("new"));
    sandbox
        .run(&format!("{GRID} --output-file loop"))
        .assert_refused(&["circle"]);
}

#[test]
fn a_replaced_file_keeps_its_permissions() {
    let sandbox = Sandbox::new().with("net.csv", "old");
    sandbox
        .run_after(
            "chmod 604 net.csv",
            &format!("{GRID} --output-file net.csv"),
        )
        .text();
    let mode = sandbox.path("net.csv").metadata().unwrap().mode();
    assert!(mode & 0o777 == 0o604 && sandbox.read("net.csv").starts_with("source,"));
}
