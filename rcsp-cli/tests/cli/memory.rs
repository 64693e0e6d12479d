//! Runs under a cap on memory.

use crate::support::Sandbox;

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
