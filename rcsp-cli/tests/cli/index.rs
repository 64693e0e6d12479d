//! `rcsp index`, and the commands that read its file.

use serde_json::{Value, json};

use crate::support::{Sandbox, column};

const QUERIES: &str = "source,target,delay\ns,t,2\ns,t,3\ns,t,6\ns,t,6.25\ns,t,9\n";

fn indexed() -> Sandbox {
    let sandbox = Sandbox::new().with("queries.csv", QUERIES);
    let run = sandbox.run("index arcs.csv --cost price --resource delay --output-file roads.rcsp");
    assert!(
        run.stderr
            .starts_with("indexed price under limits on delay in "),
        "{}",
        run.stderr
    );
    assert_eq!(run.text(), "");
    sandbox
}

/// Without what depends on how the answer was found.
fn answers(sandbox: &Sandbox, arguments: &str) -> (Vec<Value>, String) {
    let run = sandbox.run(&format!("solve {arguments} --output json --quiet"));
    let (warnings, mut answers) = (run.stderr.clone(), run.json());
    for answer in &mut answers {
        answer
            .as_object_mut()
            .unwrap()
            .retain(|key, _| !["seconds", "counters", "multipliers"].contains(&key.as_str()));
    }
    (answers, warnings)
}

#[test]
fn the_file_alone_answers_as_its_source_does() {
    let sandbox = indexed().with("ends", "s\nv\nt\n");
    for arguments in [
        "--queries queries.csv",
        "--queries queries.csv --avoid a --index",
        "--queries queries.csv --each-at-most delay=2.5 --solver labeling",
        "--queries queries.csv --solver revtree",
        "--from s --to t",
        "--from s --to t --pareto delay",
        "--queries queries.csv --limit price=6 --avoid-edge 0",
        "--from s --to t --paths 3 --limit DELAY=7",
        "--from s --to t --via a --battery delay=7",
        "--from s --to-all",
        "--sources ends --targets ends --limit delay=6",
    ] {
        let (stored, warnings) = answers(&sandbox, &format!("roads.rcsp {arguments}"));
        assert_eq!(
            (stored, warnings),
            answers(&sandbox, &format!("arcs.csv --cost price {arguments}")),
            "{arguments}"
        );
    }
    // Only the index answers with one sweep for a tree.
    let one = sandbox
        .run("solve roads.rcsp --from s --to t --limit delay=6 --output json")
        .json();
    assert_eq!(
        (&one[0]["cost"], &one[0]["counters"]["trees"]),
        (&json!(7), &json!(1))
    );
}

#[test]
fn what_the_index_is_not_for_is_answered_without_it() {
    let sandbox = indexed().with("nodes.csv", "node,price\na,10\n");
    for (arguments, cost, reason) in [
        (
            "--cost delay",
            json!(3),
            "it is for price under limits on delay",
        ),
        (
            "--limit hops=2",
            json!(9),
            "it is for price under limits on delay",
        ),
        (
            "--nodes nodes.csv",
            json!(6),
            "this run changes the network",
        ),
        ("--undirected", json!(4), "this run changes the network"),
    ] {
        let (answers, warnings) =
            answers(&sandbox, &format!("roads.rcsp --from s --to t {arguments}"));
        assert_eq!(answers[0]["cost"], cost);
        assert!(
            warnings.starts_with(&format!(
                "warning: the index in roads.rcsp is not used, since {reason}"
            )),
            "{warnings}"
        );
    }
}

#[test]
fn info_and_compare_read_it() {
    let sandbox = indexed();
    let info = sandbox.run("info roads.rcsp").text();
    assert!(
        info.contains("rcsp index") && info.contains("price under limits on delay"),
        "{info}"
    );
    let rows = sandbox
        .run("compare roads.rcsp --queries queries.csv --solver index --repeats 1 --output json")
        .json();
    assert_eq!(column(&rows, "cost"), json!([null, 9, 7, 6, 4]));
}

#[cfg(unix)]
#[test]
fn it_goes_through_pipes_and_gzip() {
    let script = "\"$0\" index arcs.csv --resource delay --output-file - | gzip | \"$0\" solve - --queries queries.csv --output json";
    let answers = crate::support::Run::of(&mut indexed().shell(script)).json();
    assert_eq!(column(&answers, "cost"), json!([null, 9, 7, 6, 4]));
}

#[test]
fn misuse_and_damage_are_named() {
    let sandbox = indexed();
    let bytes = std::fs::read(sandbox.path("roads.rcsp")).unwrap();
    let sandbox = sandbox.with("cut.rcsp", &bytes[..bytes.len() - 1]).with(
        "bare.rcsp",
        include_bytes!("../../../rcsp-solvers/tests/suite/samples/version-1.rcsp"),
    );
    for (arguments, message) in [
        (
            "info cut.rcsp",
            "cut.rcsp: the index file ends too soon, in its search structures",
        ),
        ("info bare.rcsp", "saved by a program, without its network"),
        (
            "info roads.rcsp --format csv",
            "this is an rcsp index, not CSV",
        ),
        (
            "info roads.rcsp --forward-only price=1",
            "no option can read them in another way",
        ),
        (
            "info roads.rcsp arcs.csv",
            "can only be the one file of a network",
        ),
        ("solve arcs.csv --queries roads.rcsp", "an rcsp index"),
        ("index arcs.csv --output-file roads.rcsp", "--resource"),
        (
            "index arcs.csv --resource dalay --output-file roads.rcsp",
            "did you mean `delay`",
        ),
        (
            "index roads.rcsp --resource delay --output-file roads.rcsp",
            "is an input too",
        ),
    ] {
        sandbox.run(arguments).assert_refused(&[message]);
    }
    assert!(std::fs::read(sandbox.path("roads.rcsp")).unwrap() == bytes);
}

/// It was made by `rcsp index links.graphml --nodes nodes.csv --turns turns.csv --cost price --resource delay`.
#[test]
fn the_file_of_each_version_opens() {
    let sandbox = Sandbox::new().with("old.rcsp", include_bytes!("samples/version-1.rcsp"));
    let (front, _) = answers(&sandbox, "old.rcsp --from Start --to t --pareto delay");
    let paths = front[0]["paths"].as_array().unwrap();
    assert_eq!(column(paths, "cost"), json!([6.5, 7, 9]));
    assert_eq!(paths[0]["nodes"], json!(["s", "v", "b", "t"]));
    assert_eq!(paths[0]["resources"], json!({"delay": 7.25}));
}

/// Each was made by `rcsp index ways.csv --cost cost --resource length_m`, of rcsp-io's sample.
#[test]
fn a_stored_table_keeps_its_ways_back() {
    let files: [&[u8]; 2] = [
        include_bytes!("samples/ways-version-1.rcsp"),
        include_bytes!("samples/version-2.rcsp"),
    ];
    for file in files {
        let sandbox = Sandbox::new().with("old.rcsp", file);
        let run = sandbox.run("solve old.rcsp --from b --to a --output json --quiet");
        assert!(!run.stderr.contains("is not used"), "{}", run.stderr);
        assert_eq!(run.json()[0]["resources"]["cost_s"], 11.5);
        let cost = |flags: &str| {
            let run = sandbox.run(&format!(
                "solve old.rcsp --cost cost_s --output json {flags}"
            ));
            run.json()[0]["cost"].clone()
        };
        assert_eq!(cost("--from a --to d"), 57);
        assert_eq!(cost("--from d --to a"), json!(null));
        assert_eq!(cost("--from d --to a --undirected"), 57);
    }
}
