//! `rcsp paper`

use crate::support::Sandbox;

/// The cells after the name in the first row of that name.
fn row<'a>(text: &'a str, name: &str) -> Vec<&'a str> {
    let line = text.lines().find_map(|line| line.strip_prefix(name));
    line.unwrap().split_whitespace().collect()
}

#[test]
fn it_prints_our_table_beside_the_papers_and_plots_the_error() {
    let sandbox = Sandbox::new();
    let text = sandbox
        .run("paper --queries 10 --seed 4 --highs-sample 0 --report paper.html")
        .text();
    assert_eq!(
        row(&text, "G1 paper"),
        ["500", "3923", "910", "0", "428.265", "2.69", "159"]
    );
    for graph in ["G1", "G2", "G3"] {
        let [theirs, ours] = ["paper", "ours"].map(|whose| row(&text, &format!("{graph} {whose}")));
        assert_eq!((&ours[..2], ours[6]), (&theirs[..2], "-"));
        assert!((1..=10).contains(&ours[2].parse().unwrap()), "{text}");
    }
    assert!(text.contains("whenever there is one: held") && text.contains("What we had to assume"));
    assert_eq!(row(&text, "Seed:"), ["4"]);
    // The guarantee, the share that is not optimal, the mean error and the worst.
    let percent = |cell: &str| cell.trim_end_matches('%').parse::<f64>().unwrap();
    let widest = Vec::from_iter(row(&text, "0.015 to 0.75").into_iter().map(percent));
    assert!(
        widest[1] > 0.0 && widest[2] > 0.0 && widest[2] < widest[3] && widest[3] <= widest[0],
        "{widest:?}"
    );
    let page = sandbox.read("paper.html");
    assert_eq!(page.matches("<svg").count(), 3);
    assert!(page.contains("guarantee") && page.contains("rcsp paper --queries 10"));
}

#[test]
#[cfg(not(feature = "highs"))]
fn the_speed_ratio_needs_highs() {
    Sandbox::new()
        .run("paper --queries 1 --highs-sample 1")
        .assert_refused(&["feature `highs`"]);
}

#[test]
fn no_queries_is_an_error() {
    Sandbox::new()
        .run("paper --queries 0")
        .assert_refused(&["number of queries"]);
}
