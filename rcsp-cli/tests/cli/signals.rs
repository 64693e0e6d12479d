//! Ctrl-C and the other signals.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::support::{EXPONENTIAL, Sandbox, exponential, ladder};

fn send(signal: &str, child: &Child) {
    let kill = Command::new("sh")
        .args(["-c", &format!("kill -{signal} {}", child.id())])
        .status();
    assert!(kill.unwrap().success());
}

fn piped(command: &mut Command) -> Child {
    let command = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// Starts a run, and returns once the hidden file of its output holds `text`.
fn drafting(sandbox: &Sandbox, command: &mut Command, text: &str) -> Child {
    let mut child = piped(command);
    let draft = || fs::read_to_string(sandbox.draft()?).ok();
    while !draft().is_some_and(|draft| draft.contains(text)) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

#[test]
fn ctrl_c_keeps_the_finished_answers() {
    let sandbox = exponential();
    let mut child = piped(&mut sandbox.command(EXPONENTIAL));
    let mut lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(lines.next().unwrap().contains(r#""status":"optimal""#));
    send("INT", &child);
    // The signal may come before the second query starts, but the third never does.
    let rest: Vec<_> = lines.collect();
    assert!(
        rest.len() <= 1
            && rest
                .iter()
                .all(|line| line.contains(r#""stop":"cancelled""#))
    );
    let end = child.wait_with_output().unwrap();
    assert_eq!(end.status.code(), Some(130));
    let message = format!("interrupted: {} of 3 queries answered\n", 1 + rest.len());
    assert_eq!(String::from_utf8(end.stderr).unwrap(), message);
}

#[test]
fn a_request_to_stop_keeps_the_old_file_and_the_new_answers() {
    for signal in ["INT", "TERM", "HUP"] {
        let sandbox = exponential().with("out", "old");
        let mut command = sandbox.command(&format!("{EXPONENTIAL} --output-file out"));
        let mut child = drafting(&sandbox, &mut command, "optimal");
        send(signal, &child);
        // Tests that run under nohup hand its immunity on.
        if signal == "HUP" && ignores_hangup() {
            send("TERM", &child);
        }
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_eq!(
            (sandbox.read("out").as_str(), sandbox.draft()),
            ("old", None)
        );
        assert!(sandbox.read("out.partial").contains("optimal"));
    }
}

#[test]
fn ctrl_c_while_indexing_keeps_the_old_file() {
    let sandbox = Sandbox::new().with("out", "old");
    sandbox
        .run("generate grid --width 250 --output-file grid.csv")
        .text();
    let mut command = sandbox.command("index grid.csv --resource r1 --output-file out");
    let child = drafting(&sandbox, &mut command, "");
    send("INT", &child);
    let end = child.wait_with_output().unwrap();
    assert_eq!(
        String::from_utf8(end.stderr).unwrap(),
        "interrupted: no index was written\n"
    );
    assert_eq!(
        (
            end.status.code(),
            sandbox.read("out").as_str(),
            sandbox.draft()
        ),
        (Some(130), "old", None)
    );
}

fn ignores_hangup() -> bool {
    let shell = Command::new("sh").args(["-c", "kill -HUP $$"]).status();
    shell.unwrap().success()
}

#[test]
fn a_signal_that_ends_the_run_leaves_no_hidden_file() {
    let batch = format!("{EXPONENTIAL} --output-file out");
    for (arguments, signal) in [
        (batch.as_str(), "USR1"),
        ("generate grid --width 700 --output-file out", "TERM"),
    ] {
        let sandbox = exponential().with("out", "old");
        let mut child = drafting(&sandbox, &mut sandbox.command(arguments), "");
        send(signal, &child);
        assert!(child.wait().unwrap().signal().is_some());
        assert_eq!(
            (sandbox.read("out").as_str(), sandbox.draft()),
            ("old", None)
        );
    }
}

#[test]
fn under_nohup_a_hangup_changes_nothing() {
    let sandbox = exponential();
    let script =
        format!("trap '' HUP; exec \"$0\" {EXPONENTIAL} --time-limit 0.5 --output-file out");
    let mut child = drafting(&sandbox, &mut sandbox.shell(&script), "optimal");
    send("HUP", &child);
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_eq!(sandbox.read("out").lines().count(), 3);
}

#[test]
fn a_second_signal_ends_a_run_whose_reader_has_stalled() {
    let name = "n".repeat(1 << 20);
    let sandbox = Sandbox::new().with("arcs.csv", format!("source,target\ns,{name}\n{name},t\n"));
    for (first, second, number) in [
        ("TERM", "TERM", SIGTERM),
        ("TERM", "INT", SIGINT),
        ("INT", "TERM", SIGTERM),
    ] {
        let mut child = piped(&mut sandbox.command("solve arcs.csv --from s --to t"));
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        send(first, &child);
        // Signals that are pending together count as one, or come in any order.
        std::thread::sleep(Duration::from_millis(300));
        send(second, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
    }
}

/// The whole output and the message of a run that gets SIGTERM once it has begun to print.
fn cut_short(sandbox: &Sandbox, arguments: &str) -> (String, String) {
    let mut child = piped(&mut sandbox.command(&format!("{arguments} --quiet")));
    let mut start = vec![0; 1000];
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut start)
        .unwrap();
    send("TERM", &child);
    let end = child.wait_with_output().unwrap();
    assert_eq!(end.status.code(), Some(130));
    start.extend(end.stdout);
    [start, end.stderr]
        .map(|bytes| String::from_utf8(bytes).unwrap())
        .into()
}

#[test]
fn a_list_that_is_cut_short_stays_well_formed_and_says_so() {
    let sandbox = ladder(15, 0);
    let cut = |style| {
        cut_short(
            &sandbox,
            &format!("solve arcs.csv --from 0 --to 15 --paths 40000 --output {style}"),
        )
        .0
    };
    let answer: serde_json::Value = serde_json::from_str(&cut("json")).unwrap();
    assert_eq!(
        [&answer["status"], &answer["stop"]],
        ["feasible", "cancelled"]
    );
    assert!((1000..1 << 15).contains(&answer["paths"].as_array().unwrap().len()));

    let text = cut("text");
    let last = format!(
        "  only the first {} paths are shown (stopped: cancelled)\n",
        text.lines().count() - 3
    );
    assert!(text.ends_with(&last));

    let table = cut("csv");
    let rows = csv::Reader::from_reader(table.as_bytes()).into_records();
    let last = rows.map(Result::unwrap).last().unwrap();
    assert_eq!([&last[3], &last[9]], ["feasible", "cancelled"]);
}

#[test]
fn paths_to_all_targets_stop_between_two_lines() {
    let rows: String = (0..5000)
        .map(|node| format!("{node},{}\n", node + 1))
        .collect();
    let sandbox = Sandbox::new().with("arcs.csv", format!("source,target\n{rows}"));
    let (lines, message) = cut_short(&sandbox, "solve arcs.csv --from 0 --to-all --output json");
    let count = lines.lines().count();
    assert!(count < 5001 && lines.ends_with("}\n"));
    assert_eq!(
        message,
        format!("interrupted: {count} of 5001 targets answered\n")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupted_comparison_keeps_the_old_file_and_says_how_far_it_got() {
    let sandbox = exponential().with("runs.csv", "old");
    let mut child = piped(
        &mut sandbox.command("compare arcs.csv --queries queries.csv --output-file runs.csv"),
    );
    let threads = format!("/proc/{}/task", child.id());
    let is_solver = |thread: fs::DirEntry| {
        fs::read(thread.path().join("comm")).is_ok_and(|name| name == b"solver\n")
    };
    while !fs::read_dir(&threads).unwrap().flatten().any(is_solver) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(2));
    }
    send("INT", &child);
    let end = child.wait_with_output().unwrap();
    assert_eq!(
        (end.status.code(), sandbox.read("runs.csv").as_str()),
        (Some(130), "old")
    );
    assert!(
        end.stderr
            .ends_with(b" of 3 queries compared; wrote runs.csv.partial\n")
    );
}
