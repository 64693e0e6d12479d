//! Runs under a cap on memory.

use serde_json::json;

use crate::support::{EXPONENTIAL, Sandbox, column, exponential};

#[test]
fn running_out_anywhere_is_a_refusal_that_leaves_the_old_file() {
    let sandbox = Sandbox::new().with("out", "old");
    let generate = "generate grid --width 200 --output-file grid.csv";
    sandbox.run(generate).text();
    // The first cap strikes while the table is read, and the last while the index is built.
    for kibibytes in [4000, 9000, 16_000, 24_000] {
        let index = "index grid.csv --resource r1 --output-file out";
        let run = sandbox.run_after(&format!("ulimit -d {kibibytes}"), index);
        run.assert_refused(&["memory"]);
        assert_eq!((&*sandbox.read("out"), sandbox.draft()), ("old", None));
        assert!(!sandbox.path("out.partial").exists());
    }
}

#[test]
fn the_finished_answers_outlive_the_memory() {
    // The CSV row of the second answer is put together in memory, and its names alone take 6 MB.
    let name = |node: usize| format!("{node}{}", "\u{1}".repeat(10_000));
    let rows = (0..100).map(|node| format!("{},{}\n", name(node), name(node + 1)));
    let ends = format!("source,target\ns,t\nt,{}\n{},u\n", name(0), name(100));
    let sandbox = (Sandbox::new().with("out", "old"))
        .with("arcs.csv", ends + &String::from_iter(rows))
        .with("queries.csv", "source,target\ns,t\ns,u\n");
    let solve = "solve arcs.csv --queries queries.csv --output csv --output-file out --threads 1";
    let run = sandbox.run_after("ulimit -d 12000", solve);
    run.assert_refused(&["out of memory", "`ulimit -d`", "are in out.partial"]);
    assert_eq!((&*sandbox.read("out"), sandbox.draft()), ("old", None));
    let kept = sandbox.read("out.partial");
    assert!(kept.lines().count() == 2 && kept.ends_with(",finished\n"));
}

#[test]
fn what_cannot_fit_is_named_before_it_is_made() {
    let spokes = (0..2000).map(|leaf| format!("Leipzig,{leaf}\n{leaf},Leipzig\n"));
    let points = (1..=3000).map(|node| format!("{node} {} {}\n", node % 61, node % 67));
    let head = "DIMENSION: 3000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
    let sandbox = Sandbox::new()
        .with(
            "hub.csv",
            format!("source,target\n{}", String::from_iter(spokes)),
        )
        .with("turns.csv", "from,via,to,hops\n1,Leipzig,2,1\n")
        .with("points.tsp", format!("{head}{}", String::from_iter(points)));
    for (input, cause) in [
        (
            "hub.csv --turns turns.csv",
            "turns, most of them at node `Leipzig`",
        ),
        ("points.tsp", "arcs between 3000 nodes"),
    ] {
        let run = sandbox.run_after(
            "ulimit -v 150000",
            &format!("solve {input} --from 1 --to 2"),
        );
        run.assert_refused(&["not enough memory", cause]);
    }
}

#[test]
fn a_search_stops_where_its_limit_is_more_than_the_process_can_have() {
    let solve = format!("{EXPONENTIAL} --memory-limit 100GB");
    let answers = exponential().run_after("ulimit -d 30000", &solve).json();
    assert_eq!(
        column(&answers, "stop"),
        json!(["finished", "memory_limit", "memory_limit"])
    );
}

#[test]
fn a_matrix_whose_paths_are_past_the_limit_has_the_same_answers() {
    let rows = (0..300).map(|node| format!("{node},{}\n", node + 1));
    let nodes = String::from_iter((0..300).step_by(10).map(|node| format!("{node}\n")));
    let sandbox = Sandbox::new()
        .with(
            "line.csv",
            format!("source,target\n{}", String::from_iter(rows)),
        )
        .with("nodes.txt", nodes);
    let solve =
        "solve line.csv --sources nodes.txt --targets nodes.txt --output json --memory-limit";
    let [small, large] =
        ["100kB", "1GB"].map(|limit| sandbox.run(&format!("{solve} {limit}")).json());
    for key in ["source", "target", "status", "nodes"] {
        assert_eq!(column(&small, key), column(&large, key));
    }
}

#[test]
fn a_comparison_says_when_its_thread_has_no_room() {
    // The solvers' stack alone takes more than this.
    let run = Sandbox::new().run_after("ulimit -d 15000", "compare arcs.csv --from s --to t");
    assert!(run.text().contains("its thread could not start"));
}
