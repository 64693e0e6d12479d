//! Rules on a path: flags, the columns of a query table, and turn tables.

use serde_json::{Value, json};

use crate::support::{Run, Sandbox, column};

fn solve(sandbox: &Sandbox, flags: &str) -> Run {
    sandbox.run(&format!("solve arcs.csv {flags}"))
}

fn answer(sandbox: &Sandbox, flags: &str) -> Value {
    solve(sandbox, &format!("--output json {flags}"))
        .json()
        .remove(0)
}

#[test]
fn each_flag_changes_the_path() {
    let sandbox = Sandbox::new();
    for (flags, cost) in [
        ("--avoid a", json!(6)),
        ("--avoid a --avoid b", json!(9)),
        ("--avoid t", json!(null)),
        ("--avoid-arc v b", json!(7)),
        ("--each-at-most delay=2", json!(9)),
        (
            "--each-at-most delay=2.999 --each-at-least DELAY=1.001",
            json!(null),
        ),
        ("--each-at-least delay=1.25 --limit delay=7", json!(6)),
        ("--via b --limit delay=6.25", json!(6)),
        ("--via b --via a", json!(4)),
        ("--via b --via a --in-order", json!(null)),
        ("--battery delay=6", json!(7)),
    ] {
        for solver in [
            "",
            "--index",
            "--solver labeling",
            "--paths 2",
            "--pareto delay",
        ] {
            let found = answer(&sandbox, &format!("--from s --to t {flags} {solver}"));
            assert_eq!(found["cost"], cost, "{flags} {solver}");
        }
    }
}

#[test]
fn an_edge_is_avoided_by_its_position_in_both_directions() {
    let sandbox = Sandbox::new()
        .with(
            "arcs.csv",
            "source,target,cost,reverse_cost\na,b,1,2\na,b,3,4\nb,a,5,-1\n",
        )
        .with(
            "queries.csv",
            "source,target,avoid_edges\nb,a,\nb,a,0\nb,a,0|1\n",
        );
    for (flags, arcs) in [
        ("--from a --to b --avoid-edge 0", json!([1])),
        ("--from b --to a --avoid-edge 0 --index", json!([1])),
        (
            "--from a --to b --avoid-edge 0 --avoid-edge 1 --undirected",
            json!([2]),
        ),
    ] {
        assert_eq!(answer(&sandbox, flags)["arcs"], arcs, "{flags}");
    }
    let rows = solve(
        &sandbox,
        "--queries queries.csv --avoid-edge 2 --output json",
    )
    .json();
    let costs = Vec::from_iter(rows.iter().map(|row| row["cost"].clone()));
    assert_eq!(costs, [json!(2), json!(4), json!(null)]);
    let text = solve(&sandbox, "--from a --to b --avoid-edge 0 --avoid-edge 1").text();
    assert!(
        text.contains("there is a path without avoiding the edge 1"),
        "{text}"
    );
    for position in ["3", "-1", "a"] {
        let run = solve(
            &sandbox,
            &format!("--from a --to b --avoid-edge {position}"),
        );
        run.assert_refused(&[&format!(
            "--avoid-edge: there is no arc at position `{position}`"
        )]);
    }
}

#[test]
fn answers_name_the_ends_of_their_paths() {
    let (sandbox, ends) = (Sandbox::new(), "--from s --from a --to t --to b");
    let found = answer(&sandbox, &format!("{ends} --solver revtree"));
    assert_eq!(
        [&found["source"], &found["target"], &found["cost"]],
        [&json!("a"), &json!("b"), &json!(2)]
    );
    assert!(
        solve(&sandbox, ends)
            .text()
            .starts_with("s or a to t or b: optimal\n")
    );
    let rows = solve(&sandbox, &format!("{ends} --paths 3 --output csv")).text();
    let mut pairs = Vec::from_iter(rows.lines().skip(1).map(|row| &row[..3]));
    pairs.sort_unstable();
    assert_eq!(pairs, ["a,b", "a,t", "s,b"]);
}

#[test]
fn rows_add_their_own_rules_to_the_flags() {
    let queries = "source,target,avoid_nodes,via_nodes,Delay_each_at_most\n\
        s,t,,,\ns,t,a,,\ns,t,a | b,,\ns,t,,b|a,\ns,t,,,2.5\ns,t,a,a,\n";
    let sandbox = Sandbox::new().with("queries.csv", queries);
    for (flags, costs) in [
        ("", json!([4, 6, 9, 4, 9, null])),
        ("--index --threads 2", json!([4, 6, 9, 4, 9, null])),
        ("--avoid-arc b t", json!([7, 9, 9, null, 9, null])),
        ("--via v --in-order", json!([4, 6, 9, null, 9, null])),
    ] {
        let answers = solve(
            &sandbox,
            &format!("--queries queries.csv --output json {flags}"),
        )
        .json();
        assert_eq!(column(&answers, "cost"), costs, "{flags}");
    }
}

#[test]
fn rules_hold_in_a_matrix_to_all_targets_and_in_a_comparison() {
    let sandbox = Sandbox::new()
        .with("from.txt", "s\na\n")
        .with("to.txt", "a\nt\n");
    let costs = |flags: &str| {
        column(
            &solve(&sandbox, &format!("{flags} --output json")).json(),
            "cost",
        )
    };
    assert_eq!(
        costs("--sources from.txt --targets to.txt --avoid a"),
        json!([null, 6, null, null])
    );
    assert_eq!(
        costs("--from s --to-all --avoid a"),
        json!([0, null, 4, 5, 6])
    );
    let compared = sandbox
        .run("compare arcs.csv --from s --to t --each-at-most delay=2 --output json")
        .json();
    assert!(
        compared.len() > 3 && compared.iter().all(|run| run["cost"] == 9),
        "{compared:?}"
    );
    sandbox
        .run("compare arcs.csv --avoid a")
        .assert_refused(&["--avoid", "need --from"]);
    sandbox
        .run("compare arcs.csv --avoid a --random 3")
        .assert_refused(&["--avoid", "--random"]);
}

#[test]
fn a_threshold_takes_inf_as_the_highest_value() {
    let sandbox = Sandbox::new().with(
        "arcs.csv",
        "source,target,cost,mbps\ns,t,1,1e-40\ns,t,2,inf\ns,t,0,0\n",
    );
    for (flag, cost) in [
        ("least mbps=1e-41", 1),
        ("least mbps=100", 2),
        ("least mbps=inf", 2),
        ("most mbps=inf", 0),
    ] {
        assert_eq!(
            answer(&sandbox, &format!("--from s --to t --each-at-{flag}"))["cost"],
            cost,
            "{flag}"
        );
    }
    assert_eq!(
        answer(
            &sandbox,
            "--from s --to t --each-at-least mbps=1 --each-at-most mbps=1e99"
        )["status"],
        "infeasible"
    );
}

#[test]
fn a_battery_is_never_more_than_full() {
    let sandbox = Sandbox::new().with(
        "arcs.csv",
        "source,target,km,kwh\ns,a,1,-9.5\na,t,1,5.5\ns,t,7,3\n",
    );
    let totals = |flags: &str| {
        let found = answer(&sandbox, &format!("--from s --to t {flags}"));
        json!([found["cost"], found["resources"]["kwh"]])
    };
    assert_eq!(totals("--limit kwh=5"), json!([2, -4]));
    assert_eq!(totals("--battery kwh=5.5"), json!([2, 5.5]));
    assert_eq!(totals("--battery kwh=5.49"), json!([7, 3]));
    assert_eq!(totals("--battery kwh=9 --limit kwh=4"), json!([7, 3]));
    assert_eq!(totals("--battery kwh=9 --cost kwh"), json!([3, 3]));
    let text = solve(&sandbox, "--from s --to t --battery kwh=9").text();
    assert!(text.contains("5.5 (missing from a battery of 9)"), "{text}");
}

#[test]
fn turns_count_in_every_total() {
    let turns = "from,via,to,price,delay,lefts\na,v,b,inf,,\ns,v,b,0.5,0.125,1\n";
    let sandbox = Sandbox::new().with("turns.csv", turns);
    let found = answer(
        &sandbox,
        "--from s --to t --turns turns.csv --limit lefts=1",
    );
    assert_eq!(
        json!([found["cost"], found["resources"]]),
        json!([6.5, {"delay": 6.375, "lefts": 1}])
    );
    assert_eq!(
        answer(
            &sandbox,
            "--from s --to t --turns turns.csv --limit lefts=0 --solver larac"
        )["cost"],
        7
    );
    solve(&sandbox, "--from s --to t --turns turns.csv").assert_refused(&[
        "turns.csv, line 1",
        "`lefts`",
        "only turns",
    ]);
    assert!(
        sandbox
            .run("info arcs.csv --turns turns.csv")
            .text()
            .contains("listed turns")
    );
}

#[test]
fn infeasible_blames_the_rule() {
    let sandbox = Sandbox::new().with("turns.csv", "from,via,to,price\na,v,b,inf\na,v,t,inf\n");
    for (flags, reason) in [
        ("--avoid a --avoid v", "without avoiding v\n"),
        (
            "--avoid-arc s a --avoid-arc s v",
            "without avoiding the arc from s to a\n",
        ),
        (
            "--each-at-least delay=2 --via v",
            "without needing delay of at least 2 on each arc\n",
        ),
        ("--via a --via v --limit delay=4", "without going via a\n"),
        (
            "--via b --via a --in-order",
            "without keeping the order of the via nodes\n",
        ),
        (
            "--battery delay=2",
            "without the capacity of 2 on the battery delay\n",
        ),
        ("--turns turns.csv --via a", "without the turn table\n"),
        (
            "--avoid v --each-at-most delay=0",
            "no one kind of them is to blame\n",
        ),
        (
            "--avoid a --limit delay=2",
            "every path needs at least 3 (limit 2)\n",
        ),
    ] {
        let text = solve(&sandbox, &format!("--from s --to t {flags}")).text();
        assert!(
            text.starts_with("s to t: infeasible\n") && text.contains(reason),
            "{flags}: {text}"
        );
        assert!(!text.contains("whatever the limits"), "{flags}: {text}");
    }
    let text = solve(&sandbox, "--from t --to s --avoid a --limit delay=9").text();
    assert_eq!(
        text,
        "t to s: infeasible\n  with these rules, no path leads there, whatever the limits\n"
    );
}

#[test]
fn bad_rules_name_their_place() {
    let sandbox = Sandbox::new();
    for (flags, parts) in [
        ("--via x", ["--via", "`x`"]),
        ("--avoid-arc s x", ["--avoid-arc", "`x`"]),
        ("--battery delay=-1", ["--battery", "negative"]),
        ("--each-at-least dely=1", ["--each-at-least", "`delay`"]),
        (
            "--each-at-least delay<=1",
            ["--each-at-most delay=1", "at most"],
        ),
        ("--via a --solver revtree", ["revtree", "via nodes"]),
    ] {
        solve(&sandbox, &format!("--from s --to t {flags}")).assert_refused(&parts);
    }
    assert!(
        solve(&sandbox, "--from s --to t --avoid-arc t s")
            .stderr
            .contains("no arc leads from `t` to `s`")
    );
    for (table, parts) in [
        (
            "from,via,to,price\ns,a,v,1\ns,v,a,1\n",
            ["line 3", "from `v` to `a`"],
        ),
        (
            "from,via,to,price\ns,a,v,1\ns,a,v,2\n",
            ["line 3", "line 2 too"],
        ),
        ("from,via,to,price\ns,x,v,1\n", ["line 2", "`x`"]),
        (
            "from,via,to,price\ns,a,v,-inf\n",
            ["line 2", "not a finite number"],
        ),
        ("from,via,to,price\ns,a,v,no\n", ["line 2", "not a number"]),
        ("from,to,price\ns,v,1\n", ["line 1", "`via`"]),
    ] {
        solve(
            &Sandbox::new().with("turns.csv", table),
            "--from s --to t --turns turns.csv",
        )
        .assert_refused(&parts);
    }
    for (table, parts) in [
        (
            "source,target,via_nodes\ns,t,a|x\n",
            ["line 2", "`via_nodes`", "`x`"],
        ),
        (
            "source,target,dely_each_at_most\ns,t,1\n",
            ["line 1", "`dely`", "`delay`"],
        ),
        (
            "source,target,delay_each_at_most\ns,t,high\n",
            ["line 2", "`high`", "not a number"],
        ),
    ] {
        solve(&Sandbox::new().with("q.csv", table), "--queries q.csv").assert_refused(&parts);
    }
}
