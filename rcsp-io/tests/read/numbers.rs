//! Exact decimals, from a cell to a network and back.

use rcsp_io::{Dataset, ErrorKind, Number, Options, Precision, Request};

use crate::{arcs, read, read_with};

/// A chain from node 0 with these costs.
fn chain(costs: &[&str]) -> Dataset {
    let rows: String = costs
        .iter()
        .enumerate()
        .map(|(tail, cost)| format!("{tail},{},{cost}\n", tail + 1))
        .collect();
    read(format!("source,target,cost\n{rows}")).unwrap()
}

#[test]
fn a_column_takes_the_narrowest_type_that_keeps_it_exact() {
    for (costs, precision) in [
        (["3", "0.001", "9007199254740"], Precision::I64),
        (["0", "1e-300", "-25e-301"], Precision::I64),
        (
            ["9000000000000000000", "9000000000000000000", "1"],
            Precision::I128,
        ),
        (
            ["999999", "0.0000000000000001", "0.30000000000000004"],
            Precision::I128,
        ),
        (["1e30", "1e-30", "0.1"], Precision::F64),
    ] {
        let dataset = chain(&costs);
        let selection = dataset.select(None, &[]).unwrap();
        assert_eq!(selection.precision(), precision);
        assert_eq!(
            selection.warnings().len(),
            usize::from(precision == Precision::F64)
        );
        let too_narrow = selection.build::<i64>().err().map(|error| error.kind());
        assert_eq!(
            too_narrow,
            (precision != Precision::I64).then_some(ErrorKind::Precision)
        );
        for (position, cost) in costs.iter().enumerate() {
            assert_eq!(
                dataset.column("cost").unwrap().value(position),
                cost.parse().ok()
            );
        }
    }
    assert_eq!(
        arcs(&chain(&["1e3", "-.50", "+2.", "1e-70"]), &["cost"]),
        ["0 1 1000", "1 2 -0.5", "2 3 2", "3 4 1e-70"]
    );
}

#[test]
fn limits_round_toward_the_feasible_side() {
    let dataset = chain(&["0.1", "0.2"]);
    let instance = dataset
        .select(None, &["cost"])
        .unwrap()
        .build::<i64>()
        .unwrap();
    for (limit, most, least) in [
        ("0.3", Some(3), Some(3)),
        ("0.29", Some(2), Some(3)),
        ("-0.01", Some(-1), Some(0)),
        (
            "0.2999999999999999999999999999999999999999999999",
            Some(2),
            Some(3),
        ),
        (
            "0.3000000000000000000000000000000000000000000001",
            Some(3),
            Some(4),
        ),
        ("1e-999", Some(0), Some(1)),
        ("1e30", None, Some(i64::MAX)),
        ("inf", None, Some(i64::MAX)),
        ("-inf", Some(i64::MIN), None),
    ] {
        let limit: Number = limit.parse().unwrap();
        let request = Request::new(0.into(), 2.into())
            .limit("cost", limit)
            .at_least("COST", limit);
        let query = instance.query(&request).unwrap();
        assert_eq!(query.limits().next().map(|limit| limit.1), most, "{limit}");
        assert_eq!(
            query.lower_limits().next().map(|limit| limit.1),
            least,
            "{limit}"
        );
    }
}

#[test]
fn an_exact_column_stays_exact_beside_floats() {
    let dataset = read("source,target,cost,use\na,b,1e300,0.1\nb,c,1e-300,0.2\n").unwrap();
    let instance = dataset
        .select(None, &["use"])
        .unwrap()
        .build::<f64>()
        .unwrap();
    let request = Request::new(0.into(), 2.into()).limit("use", "0.3".parse().unwrap());
    let query = instance.query(&request).unwrap();
    let path = instance
        .network()
        .verify(
            &query,
            &[0.into(), 1.into(), 2.into()],
            &[0.into(), 1.into()],
        )
        .unwrap();
    assert_eq!(instance.totals(&request, &path)[0].1.to_string(), "0.3");
}

#[test]
fn only_numbers_parse() {
    for text in [
        "", ".", "-", "e5", "1e", "1.2.3", "--1", "0x10", "nan", "1,5", "١",
    ] {
        assert!(text.parse::<Number>().is_err(), "{text}");
    }
}

#[test]
fn floats_judge_no_limit_that_they_could_misjudge() {
    let is_refused = |rows: &str, limit: &str, options: Options| {
        let dataset = read_with(format!("from,to,cost,km\n{rows}"), &options).unwrap();
        let instance = dataset
            .select(None, &["km"])
            .unwrap()
            .build::<f64>()
            .unwrap();
        let request = Request::new(0.into(), 1.into()).limit("km", limit.parse().unwrap());
        (instance.query(&request).err()).is_some_and(|error| error.kind() == ErrorKind::Rounded)
    };
    for (rows, limit, expected) in [
        ("a,b,1,0.7\nb,c,1,1e60\n", "0.7", true),
        ("a,b,1,0.7\nb,c,1,1e60\n", "inf", false),
        ("a,b,1,7\nb,c,1,1e60\n", "7", false),
        ("a,b,1,7\nb,c,1,1e60\n", "1e60", true),
        ("a,b,1,7\nb,c,1,-1e60\n", "7", true),
        // The cost needs the floats.
        ("a,b,1e60,0.7\n", "0.7", false),
        ("a,b,1e60,0.70000000000000001\n", "0.7", true),
    ] {
        assert_eq!(
            is_refused(rows, limit, Options::new()),
            expected,
            "{rows} {limit}"
        );
        assert!(!is_refused(rows, limit, Options::new().allow_floats()));
    }
}
