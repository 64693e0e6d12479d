//! Vehicle routing's limits, windows and roundings.

use rcsp_io::ErrorKind::{Duplicate, Malformed, Truncated};
use rcsp_io::{Format, Options, Rounding};

use crate::{arcs, assert_error, read, read_with, refusal, walk};

const BAKERY: &str = include_str!("samples/bakery.txt");
const PARCELS: &str = include_str!("samples/parcels.vrp");
const SIGHTS: &str = include_str!("samples/sights.oplib");

/// The cost of a tour under the file's own query; `None` if that forbids it.
fn tour(text: &str, nodes: &str) -> Option<String> {
    let dataset = read(text).unwrap();
    walk(
        &dataset,
        dataset.request().unwrap(),
        &Vec::from_iter(nodes.split(' ')),
    )
}

#[test]
fn every_layout_gives_the_same_matrix() {
    let matrix = |layout: &str, entries: &str| {
        let head =
            format!("DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}");
        arcs(
            &read(format!("{head}\nEDGE_WEIGHT_SECTION\n{entries}\nEOF\n")).unwrap(),
            &["cost"],
        )
    };
    let full = matrix(
        "FULL_MATRIX",
        "0 12 13 14 12 0 23 24 13 23 0 3.4 14 24 3.4 0",
    );
    assert_eq!(
        (full.len(), &*full[4], &*full[11]),
        (12, "2 3 23", "4 3 3.4")
    );
    for (layouts, entries) in [
        (["UPPER_ROW", "LOWER_COL"], "12 13 14 23 24 3.4"),
        (["LOWER_ROW", "UPPER_COL"], "12 13 23 14 24 3.4"),
        (
            ["UPPER_DIAG_ROW", "LOWER_DIAG_COL"],
            "0 12 13 14 0 23 24 0 3.4 0",
        ),
        (
            ["LOWER_DIAG_ROW", "UPPER_DIAG_COL"],
            "0 12 0 13 23 0 14 24 3.4 0",
        ),
    ] {
        for layout in layouts {
            assert_eq!(matrix(layout, entries), full, "{layout}");
        }
    }
    let unsaid = SIGHTS.replace("EDGE_WEIGHT_FORMAT : UPPER_ROW\n", "");
    assert_error(
        &refusal(unsaid),
        Malformed,
        10,
        "EDGE_WEIGHT_FORMAT must say so before",
    );
}

#[test]
fn orienteering_collects_scores_within_a_distance() {
    assert_eq!(tour(SIGHTS, "1 2 4 1").as_deref(), Some("-51"));
    assert_eq!(tour(SIGHTS, "1 2 3 1").as_deref(), Some("-31"));
    assert_eq!(tour(SIGHTS, "1 4 1"), None);
    assert_eq!(
        refusal(SIGHTS.replace("COST_LIMIT : 13\n", "")).kind(),
        Truncated
    );
}

#[test]
fn vrplib_limits_load_distance_and_time() {
    // 5 + 1.4 + 3.6, and with two services that is 14 of the 16 allowed.
    assert_eq!(tour(PARCELS, "1 2 3 1").as_deref(), Some("10"));
    assert_eq!(tour(PARCELS, "1 3 2 1"), None);
    for (old, tight, broken) in [
        ("DISTANCE : 16", "DISTANCE : 14", "DISTANCE : 13.9"),
        ("CAPACITY : 7", "CAPACITY : 7", "CAPACITY : 6"),
        // It waits until 9, serves until 11, and is back at 14.6.
        ("1 0 40", "1 0 14.6", "1 0 14.5"),
    ] {
        assert!(
            tour(&PARCELS.replace(old, tight), "1 2 3 1").is_some(),
            "{tight}"
        );
        assert_eq!(
            tour(&PARCELS.replace(old, broken), "1 2 3 1"),
            None,
            "{broken}"
        );
    }
    assert_error(
        &refusal(PARCELS.replace("2 0 6", "2 7 6")),
        Malformed,
        20,
        "before it opens",
    );
}

#[test]
fn solomon_has_windows_service_times_and_a_capacity() {
    assert_eq!(read(BAKERY).unwrap().format(), Format::Solomon);
    assert_eq!(tour(BAKERY, "0 1 2 0").as_deref(), Some("12"));
    // It serves the first until 15, and reaches the second at 19.
    assert_eq!(tour(&BAKERY.replace("22", "18"), "0 1 2 0"), None);
    assert_eq!(tour(BAKERY, "0 2 3 0"), None);
    let inline = BAKERY.replace(
        "VEHICLE\nNUMBER     CAPACITY\n  2          20",
        "VEHICLE NUMBER 2\nCAPACITY 21",
    );
    assert!(tour(&inline, "0 2 3 0").is_some());
    for (old, new, kind, line, words) in [
        ("  2          20", "  20", Malformed, 8, "one value each"),
        ("50          1", "50", Malformed, 13, "service time"),
        ("    3       1", "    2       1", Duplicate, 13, "twice"),
        (
            "DEMAND   READY TIME",
            "READY TIME   DEMAND",
            Malformed,
            8,
            "expected the columns",
        ),
    ] {
        assert_error(&refusal(BAKERY.replace(old, new)), kind, line, words);
    }
}

#[test]
fn the_user_may_choose_the_rounding() {
    let distance = |text: &str, position, options: Options| {
        let dataset = read_with(text, &options).unwrap();
        dataset
            .column("cost")
            .unwrap()
            .value(position)
            .unwrap()
            .to_string()
    };
    let root = 13f64.sqrt().to_string();
    for (rounding, expected) in [
        (Rounding::Nearest, "4"),
        (Rounding::Down, "3"),
        (Rounding::Up, "4"),
        (Rounding::Tenths, "3.6"),
        (Rounding::None, &root),
    ] {
        assert_eq!(
            distance(BAKERY, 5, Options::new().rounding(rounding)),
            expected
        );
        assert_eq!(
            distance(PARCELS, 1, Options::new().rounding(rounding)),
            expected
        );
    }
    assert_eq!(distance(BAKERY, 5, Options::new()), root);
    assert_eq!(
        distance(&PARCELS.replace("FLOOR", "EXACT"), 1, Options::new()),
        root
    );
}
