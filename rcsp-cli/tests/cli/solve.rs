//! `rcsp solve` for one path, in each style of output.

use std::fs::File;

use serde_json::json;

use crate::support::{Run, Sandbox};

const S_TO_T: &str = "solve arcs.csv --from s --to t";

#[test]
fn text_names_the_cost_and_the_limits() {
    let run = Sandbox::new().run(&format!("{S_TO_T} --limit delay=9"));
    assert!(
        run.stderr.starts_with("read in ") && !run.stderr.contains("prepared"),
        "{}",
        run.stderr
    );
    let expected = "s to t: optimal\n  price  4 (the cost)\n  delay  8.5 (limit 9)\n  path   s > a > v > b > t\n";
    assert_eq!(run.text(), expected);
}

#[test]
fn infeasible_gives_the_least_amount_needed() {
    let sandbox = Sandbox::new();
    let text = sandbox.run(&format!("{S_TO_T} --limit delay=2.999")).text();
    assert_eq!(
        text,
        "s to t: infeasible\n  delay  every path needs at least 3 (limit 2.999)\n"
    );
    let text = sandbox
        .run(&format!("{S_TO_T} --limit delay=3 --limit price=4"))
        .text();
    assert!(
        text.ends_with("no path meets all the limits at once\n"),
        "{text}"
    );
    let text = sandbox
        .run("solve arcs.csv --from t --to s --limit delay=9")
        .text();
    assert!(text.contains("no path leads there"), "{text}");
}

#[test]
fn infeasible_blames_a_threshold_or_the_windows() {
    let sandbox = Sandbox::new().with("nodes.csv", "node,delay_latest\nv,1\n");
    for (flags, reason) in [
        (
            "--below 4",
            "price  no path within the limits costs less than 4",
        ),
        (
            "--below 4 --nodes nodes.csv",
            "no path meets the windows, whatever the limits",
        ),
    ] {
        let text = sandbox.run(&format!("{S_TO_T} {flags}")).text();
        assert_eq!(text, format!("s to t: infeasible\n  {reason}\n"));
    }
}

#[test]
fn json_has_the_documented_keys() {
    let answer = &Sandbox::new()
        .run(&format!("{S_TO_T} --limit delay=8.5 --output json"))
        .json()[0];
    for (key, value) in [
        ("source", json!("s")),
        ("target", json!("t")),
        ("status", json!("optimal")),
        ("cost", json!(4)),
        ("cost_column", json!("price")),
        ("lower_bound", json!(4)),
        ("resources", json!({"delay": 8.5})),
        ("nodes", json!(["s", "a", "v", "b", "t"])),
        ("arcs", json!([0, 1, 3, 4])),
        ("stop", json!("finished")),
    ] {
        assert_eq!(answer[key], value, "{key}");
    }
    assert!(answer["seconds"].is_f64() && answer["counters"]["trees"].is_u64());
}

#[test]
fn csv_has_a_row_for_each_query() {
    let sandbox = Sandbox::new().with(
        "queries.csv",
        "id,source,target,delay\nq1,s,v,9\nq2,s,v,1\n",
    );
    let text = sandbox
        .run("solve arcs.csv --queries queries.csv --solver revtree --output csv")
        .text();
    let rows: Vec<_> = text.lines().collect();
    assert_eq!(
        rows[0],
        "id,source,target,solver,status,cost,lower_bound,delay,nodes,arcs,seconds,stop"
    );
    assert!(
        rows[1].starts_with("q1,s,v,revtree,optimal,2,2,4.25,s > a > v,0 1,0."),
        "{text}"
    );
    assert!(
        rows[2].starts_with("q2,s,v,revtree,infeasible,,,,,,0."),
        "{text}"
    );
}

#[test]
fn a_batch_keeps_its_order_on_any_number_of_threads() {
    let rows: String = (0..300)
        .map(|id| format!("{id},s,t,{}\n", [9, 3, 1][id % 3]))
        .collect();
    let sandbox = Sandbox::new().with("queries.csv", format!("id,source,target,delay\n{rows}"));
    for threads in [1, 4] {
        let run = sandbox.run(&format!(
            "solve arcs.csv --queries queries.csv --output json --threads {threads}"
        ));
        assert!(run.stderr.contains("prepared in"));
        let answers = run.json();
        assert_eq!(answers.len(), 300);
        for (id, answer) in answers.iter().enumerate() {
            assert_eq!(answer["id"], id.to_string());
            assert_eq!(answer["cost"], [json!(4), json!(9), json!(null)][id % 3]);
        }
    }
}

#[test]
fn exact_numbers_print_with_all_their_digits() {
    let table =
        "source,target,cost,use\ns,a,9000000000000000000.5,0.1\na,t,9000000000000000001,0.2\n";
    let text = Sandbox::new()
        .with("arcs.csv", table)
        .run(&format!("{S_TO_T} --limit use=0.3 --output json"))
        .text();
    assert!(
        text.contains(r#""cost":18000000000000000001.5,"#) && text.contains(r#"{"use":0.3}"#),
        "{text}"
    );
}

#[test]
fn floats_serve_beyond_128_bits() {
    let table = "source,target,cost\ns,a,1e30\na,t,1e-30\ns,t,2e30\n";
    let run = Sandbox::new()
        .with("arcs.csv", table)
        .run(&format!("{S_TO_T} --output json"));
    assert!(run.stderr.contains("floating point"));
    assert_eq!(run.json()[0]["cost"], 1e30);
}

#[test]
fn a_lower_bound_shows_no_binary_noise() {
    for extra in ["0.30000000000000004,1", "1e-40,1", "1,1e-40"] {
        let table = format!("source,target,cost,r\ns,t,1000.004,10\ns,t,2000.008,0\nt,s,{extra}\n");
        let sandbox = Sandbox::new().with("arcs.csv", table);
        for command in ["solve", "compare"] {
            let arguments = format!(
                "{command} arcs.csv --from s --to t --limit r=5 --solver larac --allow-floats --output json"
            );
            let bound = &sandbox.run(&arguments).json()[0]["lower_bound"];
            assert!((1000.0..=2000.008).contains(&bound.as_f64().unwrap()));
            assert!(bound.to_string().len() <= "1500.006".len(), "{bound}");
        }
    }
}

#[test]
fn a_default_cost_among_several_is_named() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run(S_TO_T).stderr.contains("\nnote: "));
    assert!(
        !sandbox
            .run(&format!("{S_TO_T} --cost price"))
            .stderr
            .contains("note: ")
    );
}

#[test]
fn undirected_arcs_keep_their_positions() {
    let answer = &Sandbox::new()
        .run("solve arcs.csv --from t --to s --undirected --cost hops --output json")
        .json()[0];
    assert_eq!(
        (&answer["arcs"], &answer["resources"]),
        (&json!([5, 2]), &json!({"price": 9, "delay": 3}))
    );
}

#[test]
fn flags_change_parts_of_a_files_own_query() {
    let sandbox = Sandbox::new().with("own.txt", "3 3 1\n0\n5\n0 0 0\n1 2 1 3\n2 3 1 3\n1 3 7 1\n");
    for (flags, cost) in [("", 7), ("--limit r1=inf", 2), ("--to 2", 1)] {
        assert_eq!(
            sandbox
                .run(&format!("solve own.txt --output json {flags}"))
                .json()[0]["cost"],
            cost,
            "{flags}"
        );
    }
}

#[test]
fn standard_input_and_an_output_file() {
    let sandbox = Sandbox::new().with("out.txt", "old");
    let mut command = sandbox.command("solve - --from s --to t --output-file out.txt --quiet");
    let run = Run::of(command.stdin(File::open(sandbox.path("arcs.csv")).unwrap()));
    assert_eq!((run.stderr.is_empty(), run.text().as_str()), (true, ""));
    assert!(sandbox.read("out.txt").starts_with("s to t: optimal"));
}

#[test]
fn a_time_limit_is_an_answer() {
    let answer = &Sandbox::new()
        .run(&format!("{S_TO_T} --time-limit 0 --output json"))
        .json()[0];
    assert_eq!(
        (&answer["status"], &answer["stop"]),
        (&json!("unknown"), &json!("time_limit"))
    );
}

#[test]
fn help_and_completions() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("solve --help").text().contains("Examples:"));
    assert!(
        sandbox
            .run("completions bash")
            .text()
            .contains("--at-least")
    );
}
