//! `rcsp generate`

use crate::support::Sandbox;

#[test]
fn a_seed_gives_the_same_bytes_everywhere() {
    let sandbox = Sandbox::new();
    let grid = "generate grid --width 2 --height 1 --resources 2";
    let expected = "source,target,cost,r1,r2\n0,1,34,88,97\n1,0,13,23,73\n";
    assert_eq!(sandbox.run(grid).text(), expected);
    assert_ne!(sandbox.run(&format!("{grid} --seed 2")).text(), expected);
}

#[test]
fn compare_draws_queries_on_negative_costs() {
    let sandbox = Sandbox::new();
    sandbox
        .run("generate acyclic --nodes 80 --degree 5 --output-file net.csv")
        .text();
    assert!(sandbox.read("net.csv").contains(",-"));
    let rows = sandbox
        .run("compare net.csv --random 20 --solver auto,lagrange,larac,revtree --output json")
        .json();
    assert_eq!(rows.len(), 80);
    assert!(
        rows.iter()
            .all(|row| row["cost"].is_i64() && row["contradicted"] == false)
    );
    assert!(rows.iter().any(|row| row["cost"].as_i64() < Some(0)));
}

#[test]
fn solve_reads_what_it_writes() {
    let sandbox = Sandbox::new();
    for (model, arcs) in [
        ("waxman --nodes 20 --arcs 201", 201),
        ("grid --width 5", 80),
        ("acyclic --nodes 20 --degree 1", 19),
        ("hubs --nodes 20 --degree 2", 74),
    ] {
        sandbox
            .run(&format!("generate {model} --output-file net.csv"))
            .text();
        assert_eq!(sandbox.read("net.csv").lines().count(), 1 + arcs);
        let answers = sandbox
            .run("solve net.csv --from 0 --to 19 --limit r1=900000 --output json")
            .json();
        assert_eq!(answers[0]["status"], "optimal");
    }
}

#[test]
fn impossible_settings_are_refused_and_leave_the_file_whole() {
    let sandbox = Sandbox::new().with("net.csv", "old");
    for (model, cause) in [
        ("waxman --nodes 3 --arcs 7", "from 1 to 6 arcs"),
        ("waxman --lambda-min 2", "lambda"),
        ("waxman --alpha -1", "alpha"),
        ("grid --width 1", "at least 2 nodes"),
        ("grid --width 4000000000", "at most"),
    ] {
        sandbox
            .run(&format!("generate {model} --output-file net.csv"))
            .assert_refused(&[cause]);
    }
    assert_eq!(sandbox.read("net.csv"), "old");
}
