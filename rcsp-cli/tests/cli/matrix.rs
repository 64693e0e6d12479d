//! `--sources` and `--targets`

use serde_json::json;

use crate::support::{Sandbox, column};

fn grid() -> Sandbox {
    let sandbox = Sandbox::new()
        .with("sources.txt", "0\n7\n\n35\n12\n30\n")
        .with("targets.csv", "name,node\nshop,35\nmill,5\n");
    sandbox
        .run("generate grid --width 6 --output-file net.csv")
        .text();
    sandbox
}

const MATRIX: &str = "solve net.csv --sources sources.txt --targets targets.csv --limit r1=260";

#[test]
fn each_pair_gets_the_answer_of_its_own_query() {
    let pairs: String = [0, 7, 35, 12, 30]
        .map(|source| format!("{source},35\n{source},5\n"))
        .concat();
    let sandbox = grid().with("pairs.csv", format!("source,target\n{pairs}"));
    let expected = sandbox
        .run("solve net.csv --queries pairs.csv --limit r1=260 --output json")
        .json();
    assert!(
        ["optimal", "infeasible"]
            .iter()
            .all(|&status| expected.iter().any(|row| row["status"] == status))
    );
    for flags in [
        "",
        "--index",
        "--totals-only",
        "--solver lagrange --threads 1",
    ] {
        let answers = sandbox
            .run(format!("{MATRIX} --output json {flags}").trim())
            .json();
        for key in ["source", "target", "status", "cost", "resources"] {
            assert_eq!(column(&answers, key), column(&expected, key), "{flags}");
        }
        let nodes = if flags == "--totals-only" {
            json!(vec![json!([]); 10])
        } else {
            column(&expected, "nodes")
        };
        assert_eq!(column(&answers, "nodes"), nodes);
    }
    assert!(
        !sandbox
            .run(&format!("{MATRIX} --totals-only"))
            .text()
            .contains("path")
    );
    assert_eq!(
        sandbox
            .run(&format!("{MATRIX} --totals-only --output csv"))
            .text()
            .lines()
            .count(),
        11
    );
}

#[test]
fn a_bad_list_is_refused_with_its_place() {
    for (list, parts) in [
        ("0\n99\n", &["sources.txt, line 2", "`99`"][..]),
        ("node\n0\n99\n", &["sources.txt, line 3", "`99`"]),
        ("99\n0\n", &["sources.txt, line 1", "`99`"]),
        ("node\n", &["lists no nodes"]),
    ] {
        grid()
            .with("sources.txt", list)
            .run(MATRIX)
            .assert_refused(parts);
    }
    grid()
        .run("solve net.csv --sources sources.txt")
        .assert_refused(&["--targets"]);
}
