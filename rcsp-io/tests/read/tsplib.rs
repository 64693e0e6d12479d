//! TSPLIB and CVRPLIB.

use rcsp_io::ErrorKind::{Duplicate, Malformed, TooLarge, Truncated};
use rcsp_io::{Format, limits};

use crate::{arcs, assert_error, read, refusal};

const CVRP: &str = include_str!("samples/depot.vrp");

#[test]
fn profits_make_a_query() {
    let dataset = read(CVRP).unwrap();
    assert_eq!(dataset.format(), Format::Tsplib);
    assert_eq!(arcs(&dataset, &["cost"])[..3], ["1 2 3", "1 3 2", "1 4 12"]);
    let selection = dataset.select(None, &["demand"]).unwrap();
    let instance = selection.build::<i64>().unwrap();
    let query = instance.query(dataset.request().unwrap()).unwrap();
    let tour = |nodes: &[u32], edges: &[u32]| {
        let nodes: Vec<_> = nodes.iter().map(|&node| node.into()).collect();
        let edges: Vec<_> = edges.iter().map(|&edge| edge.into()).collect();
        let path = instance.network().verify(&query, &nodes, &edges);
        path.map(|path| instance.cost(path.cost()).to_string()).ok()
    };
    // The distances are 3, 2 and 1, and the profits 7.1, 4 and 0.5.
    assert_eq!(tour(&[1, 0, 2, 1], &[3, 1, 7]).as_deref(), Some("-5.6"));
    assert_eq!(tour(&[1, 0, 3, 1], &[3, 2, 10]), None);

    let without_profits = read(CVRP.split("PROFIT").next().unwrap()).unwrap();
    assert_eq!(without_profits.request(), dataset.request());
    assert!(without_profits.column("demand").unwrap().has_node_amounts());
}

#[test]
fn each_type_has_its_distance() {
    for (kind, point, distance) in [
        ("EUC_2D", "1.5 2", 3),
        ("CEIL_2D", "1 1", 2),
        ("FLOOR_2D", "2 3", 3),
        ("MAN_2D", "-3 4.4", 7),
        ("MAX_2D", "-3 4.4", 4),
        ("ATT", "30 40", 16),
        // One and a half degrees of the equator are 166.99 km.
        ("GEO", "0 1.30", 167),
    ] {
        let text = format!(
            "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 0 0\n2 {point}"
        );
        let expected = [format!("1 2 {distance}"), format!("2 1 {distance}")];
        assert_eq!(arcs(&read(text).unwrap(), &["cost"]), expected, "{kind}");
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    for (old, new, kind, line, words) in [
        ("EUC_2D", "XRAY1", Malformed, 7, "`XRAY1`"),
        ("3 -1 1\n", "", Malformed, 12, "only 3 of the 4 nodes"),
        ("3 -1 1", "3 -1 1 8", Malformed, 12, "2 coordinates"),
        ("3 -1 1", "2 -1 1", Duplicate, 12, "node 2"),
        ("CAPACITY : 9\n", "", Truncated, 25, "no CAPACITY"),
        ("PROFIT", "BACKHAUL", Malformed, 21, "`BACKHAUL_SECTION`"),
    ] {
        assert_error(&refusal(CVRP.replacen(old, new, 1)), kind, line, words);
    }
    let two_depots = refusal(CVRP.replace("2\n-1", "2\n3\n-1"));
    assert!(two_depots.to_string().contains("several depots"));
}

#[test]
fn few_lines_cannot_claim_a_huge_graph() {
    let nodes = limits::POINTS + 1;
    let points: String = (1..=nodes).map(|node| format!("{node} 0 0\n")).collect();
    let text =
        format!("DIMENSION: {nodes}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{points}");
    assert_eq!(refusal(text).kind(), TooLarge);
}
