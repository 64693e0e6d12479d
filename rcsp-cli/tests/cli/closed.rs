//! `inf` closes an arc to the queries whose cost or bounded resource its column is.

use serde_json::json;

use crate::support::{Sandbox, column};

/// The cheaper an arc from `s` to `t`, the more columns close it.
fn sandbox() -> Sandbox {
    let arcs = "source,target,price,risk,noise\n\
        s,t,inf,0,0\ns,t,1,inf,inf\ns,t,2,inf,1\ns,t,3,2,inf\ns,t,4.5,1,1\n";
    let queries =
        "source,target,risk,noise\ns,t,5,5\ns,t,inf,inf\ns,t,5,inf\ns,t,inf,5\ns,t,inf,inf\n";
    Sandbox::new()
        .with("arcs.csv", arcs)
        .with("queries.csv", queries)
}

#[test]
fn the_rows_of_one_table_differ() {
    for flags in [
        "",
        "--index",
        "--threads 3",
        "--paths 2",
        "--solver labeling",
    ] {
        let arguments = format!("solve arcs.csv --queries queries.csv --output json {flags}");
        let answers = sandbox().run(&arguments).json();
        assert_eq!(
            column(&answers, "cost"),
            json!([4.5, 1, 3, 2, 1]),
            "{flags}"
        );
        assert_eq!(answers[2]["resources"], json!({"risk": 2, "noise": null}));
    }
}

#[test]
fn an_infinite_total_is_inf_in_text_and_csv() {
    let solve = |style: &str| {
        sandbox()
            .run(&format!("solve arcs.csv --from s --to t --output {style}"))
            .text()
    };
    assert!(solve("text").contains("  risk   inf\n"));
    assert!(solve("csv").contains(",optimal,1,1,inf,inf,s > t,1,"));
}

#[test]
fn a_front_has_no_point_at_infinity() {
    let run = sandbox().run("solve arcs.csv --from s --to t --pareto risk --output json");
    assert_eq!(
        column(run.json()[0]["paths"].as_array().unwrap(), "cost"),
        json!([3, 4.5])
    );
}

#[test]
fn infeasible_names_the_column_that_closes_the_way() {
    let sandbox = Sandbox::new().with("arcs.csv", "source,target,price,risk\ns,t,1,inf\n");
    let text = sandbox
        .run("solve arcs.csv --from s --to t --limit risk=9")
        .text();
    assert_eq!(
        text,
        "s to t: infeasible\n  risk  every path takes an arc where this is inf (limit 9)\n"
    );
}

#[test]
fn compare_keeps_the_rows_in_their_order() {
    let run = sandbox()
        .run("compare arcs.csv --queries queries.csv --solver baseline,index --output json");
    assert!(run.stderr.contains("No contradiction on 5 queries") && run.stderr.contains("5/5"));
    let rows = Vec::from_iter(run.json().into_iter().skip(1).step_by(2));
    assert_eq!(column(&rows, "query"), json!([1, 2, 3, 4, 5]));
    assert_eq!(column(&rows, "cost"), json!([4.5, 1, 3, 2, 1]));
    assert_eq!(
        column(&rows, "limit_noise"),
        json!([5, null, null, 5, null])
    );
}

#[test]
fn random_limits_are_drawn_among_the_open_arcs() {
    let run = sandbox().run(
        "compare arcs.csv --resource risk --random 2 --tightness 0,1 --solver auto --output json",
    );
    let rows = run.json();
    assert_eq!(
        [column(&rows, "limit_risk"), column(&rows, "cost")],
        [json!([1, 2]), json!([4.5, 3])]
    );
}
