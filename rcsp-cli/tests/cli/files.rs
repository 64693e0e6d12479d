//! How the command line reads files, and what it says about them.

use serde_json::json;

use crate::support::{Sandbox, column};

const STREETS: &str = "source,target,cost,reverse_cost,metres\ns,t,8,-1,5\nt,s,7,3,9\n";

#[test]
fn a_pgrouting_table_is_read_as_one_in_silence() {
    let sandbox = Sandbox::new().with("streets.csv", STREETS);
    let solve = |flags| {
        sandbox.run(&format!(
            "solve streets.csv --from s --to t --output json -q {flags}"
        ))
    };
    let run = solve("");
    assert_eq!(run.stderr, "");
    let answer = &run.json()[0];
    assert_eq!((&answer["cost"], &answer["arcs"]), (&json!(3), &json!([1])));
    assert_eq!(solve("--ordinary-table").json()[0]["cost"], 8);
    solve("--limit reverse_cost=9").assert_refused(&["way back", "--ordinary-table"]);
}

#[test]
fn each_refusal_names_a_flag_that_settles_it() {
    for (table, query, flags, cost) in [
        ("from,to,km,dir\nt,s,3,0\n", "", "--forward-only dir=1", 3.0),
        (
            "from,to,km,dir\nt,s,3,2\n",
            "",
            "--backward-only dir=2",
            3.0,
        ),
        (
            "from,to,km,km_back\nt,s,3,4\n",
            "",
            "--back-column km=km_back",
            4.0,
        ),
        (
            "from,to,km,blocked\ns,t,1,yes\ns,t,2,no\n",
            "",
            "--closed blocked=yes",
            2.0,
        ),
        ("s,t,9\nfrom,to,km\ns,t,1\n", "", "--skip-lines 1", 1.0),
        ("from,to,km\ns,S,1\nS,t,1\n", "", "--exact-names", 2.0),
        (
            "from,to,km,fare\ns,t,1,5\n",
            "--limit km=2",
            "--cost fare",
            5.0,
        ),
        (
            "from,to,cost,km\ns,t,1,0.5\nt,s,1,1e50\n",
            "--limit km=1",
            "--allow-floats",
            1.0,
        ),
        ("from;to;km\ns;t;1.250\n", "", "--decimal point", 1.25),
    ] {
        let sandbox = Sandbox::new().with("in.csv", table);
        let solve = |flags| {
            sandbox.run(&format!(
                "solve in.csv --from s --to t --output json {query} {flags}"
            ))
        };
        solve("").assert_refused(&[flags.split(' ').next().unwrap()]);
        assert_eq!(solve(flags).json()[0]["cost"], cost, "{table}");
    }
}

#[test]
fn a_point_in_a_flag_is_in_doubt_beside_decimal_commas() {
    let sandbox = Sandbox::new().with("in.csv", "from;to;cost;kg\ns;t;0,5;2000\n");
    let solve = |flag| {
        sandbox.run(&format!(
            "solve in.csv --from s --to t --output json {flag}"
        ))
    };
    for flag in [
        "--limit kg=2.400",
        "--each-at-most kg=2.400",
        "--below 2.400",
    ] {
        solve(flag).assert_refused(&["2400 for thousands", "2.4000"]);
    }
    assert_eq!(solve("--limit kg=2400").json()[0]["status"], "optimal");
    assert_eq!(solve("--limit kg=2.4000").json()[0]["status"], "infeasible");
}

#[test]
fn a_query_table_keeps_the_limits_of_the_file() {
    let sandbox = (Sandbox::new().with("own.txt", "2 2 1\n0\n4\n0\n0\n1 2 3 9\n1 2 8 4\n"))
        .with("queries.csv", "source,target\n1,2\n");
    for (flags, cost) in [("", 8), ("--limit r1=inf", 3)] {
        let run = sandbox.run(&format!(
            "solve own.txt --queries queries.csv --output json {flags}"
        ));
        assert_eq!(run.json()[0]["cost"], cost);
    }
}

/// The network is prepared for a sample of the rows, which lacks the second and the fourth.
#[test]
fn a_rare_row_of_a_long_table_has_its_own_rules() {
    let rare = "s,t,a,\ns,t,,\ns,t,a,\ns,t,a,2\n";
    let table = format!(
        "source,target,avoid,delay_each_at_most\n{rare}{}",
        "s,t,a,\n".repeat(4100)
    );
    let run = Sandbox::new()
        .with("queries.csv", table)
        .run("solve arcs.csv --queries queries.csv --output json");
    let answers = run.json();
    assert_eq!(column(&answers[..5], "cost"), json!([6, 4, 6, 9, 6]));
    assert_eq!(answers.len(), 4104);
}

#[test]
fn solomons_distances_are_rounded_as_asked() {
    let sandbox = Sandbox::new().with(
        "in.txt",
        include_str!("../../../rcsp-io/tests/read/samples/bakery.txt"),
    );
    for (flags, cost) in [
        ("", 2.0 * 2f64.sqrt()),
        ("--rounding tenths", 2.8),
        ("--rounding up", 4.0),
    ] {
        let run = sandbox.run(&format!("solve in.txt --output json {flags}"));
        assert_eq!(run.json()[0]["cost"], cost);
    }
}

#[test]
fn info_ranges_respect_closed_arcs_and_arcs_back() {
    let closed = "source,target,cost,risk\ns,t,inf,1\ns,t,2,inf\ns,t,5,4\n";
    let sandbox = Sandbox::new()
        .with("closed.csv", closed)
        .with("streets.csv", STREETS);
    for (file, row) in [("closed.csv", "risk 4 inf"), ("streets.csv", "metres 5 9")] {
        let text = sandbox.run(&format!("info {file} --from s --to t")).text();
        let is_row = |line: &str| line.split_whitespace().eq(row.split(' '));
        assert!(text.lines().any(is_row), "{text}");
    }
}

#[test]
fn a_stray_word_is_named() {
    for arguments in [
        "arcs.csv --from New York --to t",
        "--from New York --to t arcs.csv",
    ] {
        let run = Sandbox::new().run(&format!("solve {arguments}"));
        run.assert_refused(&["no file `York`", "quotes"]);
    }
}
