//! How the command line reads files, and what it says about them.

use serde_json::json;

use crate::support::Sandbox;

const STREETS: &str = "source,target,cost,reverse_cost,metres\ns,t,8,-1,5\nt,s,7,3,9\n";

#[test]
fn a_limit_or_a_flag_makes_a_pgrouting_table_an_ordinary_one() {
    let sandbox = (Sandbox::new().with("streets.csv", STREETS))
        .with("queries.csv", "source,target,reverse_cost\ns,t,9\n");
    let solve = |arguments| sandbox.run(&format!("solve streets.csv --output json {arguments}"));
    let run = solve("--from s --to t");
    assert!(run.stderr.contains("pgRouting"), "{}", run.stderr);
    let answer = &run.json()[0];
    assert_eq!((&answer["cost"], &answer["arcs"]), (&json!(3), &json!([1])));
    for arguments in [
        "--from s --to t --ordinary-table",
        "--from s --to t --limit reverse_cost=9",
        "--queries queries.csv",
    ] {
        let run = solve(arguments);
        assert!(!run.stderr.contains("pgRouting"), "{}", run.stderr);
        assert_eq!(run.json()[0]["cost"], 8);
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
