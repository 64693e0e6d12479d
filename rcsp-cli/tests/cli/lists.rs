//! Long lists of paths are streamed, in order and well-formed.

use crate::support::{Sandbox, column, ladder};

#[test]
fn a_list_is_aligned_in_text_and_quoted_in_csv() {
    let table = "source,target,cost,use\n\"-s,\",t,1,100.25\n\"-s,\",t,20,3\n";
    let sandbox = Sandbox::new().with("arcs.csv", table);
    let solve = |style: &str| {
        sandbox
            .run(&format!(
                "solve arcs.csv --from=-s, --to t --paths 5 --output {style}"
            ))
            .text()
    };
    let expected = "\
-s, to t: optimal, 2 paths
  cost (the cost)  use     path
  1                100.25  -s, > t
  20               3       -s, > t
";
    assert_eq!(solve("text"), expected);
    let table = solve("csv");
    let last = table.lines().last().unwrap();
    assert!(
        last.starts_with(r#""'-s,",t,auto,optimal,20,1,3,"'-s, > t",1,0."#)
            && last.ends_with(",finished,2"),
        "{last}"
    );
}

#[test]
fn a_threshold_alone_lists_a_hundred_paths() {
    let text = ladder(8, 0)
        .run("solve arcs.csv --from 0 --to 8 --below 200")
        .text();
    assert!(text.starts_with("0 to 8: optimal, 100 paths\n") && text.lines().count() == 102);
}

#[test]
fn long_answers_on_several_threads_come_out_whole_and_in_order() {
    let sandbox = ladder(11, 60).with(
        "queries.csv",
        format!("source,target\n{}", "0,11\n9,11\n".repeat(3)),
    );
    let run = sandbox.run("solve arcs.csv --queries queries.csv --paths 5000 --threads 4 --memory-limit 4MB --output json");
    let answers = run.json();
    assert_eq!(answers.len(), 6);
    for (answer, (count, step)) in answers
        .iter()
        .zip([(2048, 1), (4, 512)].into_iter().cycle())
    {
        let costs = column(answer["paths"].as_array().unwrap(), "cost");
        assert!(costs == serde_json::Value::from_iter((0..count).map(|rank| rank * step)));
        assert_eq!(answer["status"], "optimal");
    }
}

/// The names make the output larger than the address space.
#[cfg(target_os = "linux")]
#[test]
fn no_answer_is_held_whole() {
    let sandbox = ladder(10, 30_000).with("queries.csv", "source,target\n0,10\n0,10\n");
    for (style, queries, threads, cap) in [
        ("json", "--queries queries.csv", 2, 400),
        ("text", "--from 0 --to 10", 1, 150),
    ] {
        let script = format!(
            "ulimit -v {cap}000; (\"$0\" solve arcs.csv {queries} --threads {threads} --paths 1024 --output {style} -q || echo failed >&2) | wc -c"
        );
        let run = crate::support::Run::of(&mut sandbox.shell(&script));
        assert_eq!(run.stderr, "");
        assert!(run.text().trim().parse::<u64>().unwrap() > threads * 1024 * 8 * 30_000);
    }
}

#[test]
fn the_index_gives_the_same_lists_and_an_epsilon_fewer_paths() {
    let sandbox = crate::support::Sandbox::new();
    sandbox
        .run("generate grid --width 12 --output-file net.csv")
        .text();
    let ask = |flags: &str| {
        sandbox
            .run(&format!(
                "solve net.csv --from 0 --to 143 --output json {flags}"
            ))
            .json()
            .remove(0)
    };
    let costs = |answer: &serde_json::Value| {
        crate::support::column(answer["paths"].as_array().unwrap(), "cost")
    };
    for list in ["--pareto r1", "--paths 20 --limit r1=900"] {
        assert_eq!(costs(&ask(list)), costs(&ask(&format!("{list} --index"))));
    }
    let (exact, within) = (ask("--pareto r1"), ask("--pareto r1 --epsilon 0.1"));
    assert_eq!(
        (&within["status"], &within["stop"], &within["epsilon"]),
        (&"feasible".into(), &"finished".into(), &0.1.into())
    );
    assert!(
        2 * within["paths"].as_array().unwrap().len() < exact["paths"].as_array().unwrap().len()
    );
}

#[test]
fn a_range_map_leaves_out_what_is_not_reached() {
    let table = "source,target,cost,use\ns,a,1,5\ns,a,4,1\na,b,1,2\nb,c,1,9\nd,s,1,1\n";
    let sandbox = Sandbox::new().with("arcs.csv", table);
    let answers = sandbox
        .run("solve arcs.csv --from s --to-all --reached-only --limit use=5 --output json")
        .json();
    assert_eq!(
        column(&answers, "target"),
        serde_json::json!(["s", "a", "b"])
    );
    assert_eq!(column(&answers, "cost"), serde_json::json!([0, 1, 5]));
}
