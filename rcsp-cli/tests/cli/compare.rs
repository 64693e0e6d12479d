//! `rcsp compare`

use serde_json::{Value, json};

use crate::support::{Sandbox, column, exponential};

const QUERIES: &str = "id,source,target,delay\nfirst,s,t,6.25\n=1+1,s,t,2\n";

#[test]
fn with_no_file_it_compares_on_the_generated_grid() {
    let sandbox = Sandbox::new();
    let text = sandbox
        .run("compare --random 3 --seed 5 --report page.html --plots plots")
        .text();
    assert!(text.starts_with("No contradiction on 3 queries"), "{text}");
    let page = sandbox.read("page.html");
    for part in [
        "auto", "labeling", "lagrange", "larac", "revtree", "baseline", "95th pct", "grid",
    ] {
        assert!(text.contains(part) && page.contains(part), "{part}");
    }
    for fact in [
        "Seed</dt><dd>5<",
        "rcsp compare --random 3",
        env!("CARGO_PKG_VERSION"),
        "Hardware",
    ] {
        assert!(page.contains(fact), "{fact}");
    }
    assert_eq!(page.matches("<svg").count(), 3);
    for plot in ["profile", "tightness", "gaps"] {
        assert!(page.contains(&sandbox.read(&format!("plots/{plot}.svg"))));
    }
}

#[test]
fn json_has_a_line_for_each_query_and_solver_in_the_files_numbers() {
    let sandbox = Sandbox::new().with("q.csv", QUERIES);
    let run = sandbox.run("compare arcs.csv --queries q.csv --solver baseline,lagrange:no-guessing --index --output json");
    assert!(run.stderr.contains("No contradiction on 2 queries"));
    let rows = run.json();
    assert_eq!(
        column(&rows[..3], "solver"),
        json!(["baseline", "lagrange:no-guessing", "index"])
    );
    assert_eq!(column(&rows, "cost"), json!([6, 6, 6, null, null, null]));
    assert_eq!(
        column(&rows[2..4], "status"),
        json!(["optimal", "infeasible"])
    );
    assert_eq!(column(&rows[2..4], "id"), json!(["first", "=1+1"]));
    assert_eq!(rows[0]["limit_delay"], 6.25);
    assert_eq!(rows[0]["tightness"], json!(325.0 / 550.0));
}

#[test]
fn a_csv_file_keeps_names_as_text_while_the_tables_are_printed() {
    let sandbox = Sandbox::new().with("q.csv", QUERIES);
    let text = sandbox
        .run("compare arcs.csv --queries q.csv --solver auto --repeats 3 --output-file runs.csv")
        .text();
    assert!(text.contains("median of 3 runs"));
    let table = sandbox.read("runs.csv");
    let lines: Vec<_> = table.lines().collect();
    assert!(
        lines[0].starts_with("query,id,source,target,limit_delay,tightness,solver,status,cost,")
    );
    assert!(
        lines[2].starts_with("2,'=1+1,s,t,2,-0.18") && lines.len() == 3,
        "{table}"
    );
}

#[test]
fn random_queries_follow_the_seed_and_the_tightness() {
    let sandbox = Sandbox::new();
    let draw = |seed| {
        let rows = sandbox.run(&format!("compare arcs.csv --solver auto --random 60 --tightness 0,0.5,1 --seed {seed} --output json")).json();
        let query = |row: &Value| {
            json!([
                row["source"],
                row["target"],
                row["tightness"],
                row["limit_delay"],
                row["cost"]
            ])
        };
        rows.iter().map(query).collect::<Vec<_>>()
    };
    let queries = draw(1);
    assert_eq!(queries.len(), 60);
    for expected in [
        json!(["s", "t", 0, 3, 9]),
        json!(["s", "t", 0.5, 5.75, 7]),
        json!(["s", "t", 1, 8.5, 4]),
    ] {
        assert!(
            queries.contains(&expected),
            "{expected} is not in {queries:?}"
        );
    }
    assert_eq!(queries, draw(1));
    assert_ne!(queries, draw(2));
}

#[test]
fn a_files_own_query_is_used_unless_random_ones_are_asked_for() {
    let sandbox = Sandbox::new().with(
        "rcsp.txt",
        "3 3 1\n0\n4\n0 0 0\n1 2 1 3\n2 3 1 3\n1 3 7 4\n",
    );
    let own = sandbox
        .run("compare rcsp.txt --solver auto --output json")
        .json();
    assert_eq!(
        (column(&own, "limit_r1"), column(&own, "cost")),
        (json!([4]), json!([7]))
    );
    assert_eq!(
        sandbox
            .run("compare rcsp.txt --solver auto --random 4 --output json")
            .json()
            .len(),
        4
    );
}

#[test]
fn random_queries_leave_a_pgrouting_table_its_arcs_back() {
    let sandbox = Sandbox::new().with(
        "ways.csv",
        "source,target,cost,reverse_cost,time\na,b,-1,4,2\n",
    );
    let run = sandbox.run("compare ways.csv --random 1 --solver auto --output json");
    let row = &run.json()[0];
    assert_eq!(
        json!([row["source"], row["limit_time"], row["cost"]]),
        json!(["b", 2, 4])
    );
}

#[test]
fn a_solver_that_refuses_or_runs_out_of_time_is_a_row() {
    let sandbox = Sandbox::new();
    let query = "compare arcs.csv --from s --to t --solver auto,revtree --output json";
    let rows = sandbox.run(&format!("{query} --at-least delay=5")).json();
    assert_eq!(column(&rows, "status"), json!(["optimal", "error"]));
    assert!(rows[1]["error"].as_str().unwrap().contains("lower limits"));
    let rows = sandbox.run(&format!("{query} --time-limit 0")).json();
    assert_eq!(column(&rows, "stop"), json!(["time_limit", "time_limit"]));
}

#[test]
fn bad_arguments_are_refused_with_their_cause() {
    let sandbox = Sandbox::new()
        .with("wide.csv", "source,target,cost,time,toll\na,b,1,2,3\n")
        .with(
            "negative.csv",
            "source,target,cost,time\na,b,-1,2\nb,a,0,2\n",
        )
        .with("empty.csv", "source,target,delay\n");
    for (arguments, parts) in [
        ("arcs.csv --solver revtre", &["revtre", "revtree"][..]),
        ("arcs.csv --solver auto:no-magic", &["magic", "landmarks"]),
        ("arcs.csv --solver baseline:index", &["no variants"]),
        ("arcs.csv --tightness 50", &["from 0 to 1"]),
        (
            "arcs.csv --random 5 --from s --to t",
            &["--random", "--from"],
        ),
        ("arcs.csv --limit delay=5", &["--limit", "--from"]),
        ("arcs.csv --resource dealy", &["dealy", "delay"]),
        ("arcs.csv --queries empty.csv", &["no queries"]),
        ("arcs.csv --report arcs.csv", &["overwritten"]),
        (
            "arcs.csv --report out --output-file out",
            &["a file of its own"],
        ),
        ("wide.csv", &["--resource", "time, toll"]),
        ("negative.csv", &["negative cycle", "--queries"]),
    ] {
        sandbox
            .run(&format!("compare {arguments}"))
            .assert_refused(parts);
    }
    assert_eq!(sandbox.read("arcs.csv"), crate::support::ARCS);
}

#[test]
fn highs_takes_part_if_it_was_built_in() {
    let run = Sandbox::new()
        .run("compare arcs.csv --from s --to t --limit delay=6 --solver highs --output json");
    if cfg!(feature = "highs") {
        let rows = run.json();
        assert_eq!(
            (&rows[0]["status"], &rows[0]["cost"]),
            (&json!("optimal"), &json!(7))
        );
    } else {
        run.assert_refused(&["--features highs"]);
    }
}

#[test]
fn the_memory_limit_reaches_the_solvers() {
    let run = exponential().run(
        "compare arcs.csv --queries queries.csv --solver auto --memory-limit 1MB --output json",
    );
    assert_eq!(
        column(&run.json(), "stop"),
        json!(["finished", "memory_limit", "memory_limit"])
    );
}

#[test]
fn the_command_in_a_report_can_be_pasted_into_a_shell() {
    let text = Sandbox::new()
        .run("compare arcs.csv --random 1 --report it's")
        .text();
    assert!(
        text.contains(r"Command: rcsp compare arcs.csv --random 1 --report 'it'\''s'"),
        "{text}"
    );
}
