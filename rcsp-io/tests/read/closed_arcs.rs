//! Arcs that `inf` closes, and those that a pgRouting table has or lacks.

use rcsp_io::ErrorKind::{ClosedArcs, ReverseCost};
use rcsp_io::{Input, Options, Request};

use crate::{assert_error, open_arcs, read, read_with, refusal};

const ROADS: &str =
    "from,to,cost,risk,noise\na,b,Infinity,1,1\na,b,2,inf,1\na,b,3,1,INF\na,b,4,1,1\n";

const STREETS: &str = "\
id,source,target,cost,reverse_cost,metres
7,a,b,2,2.5,10
8,b,c,-1,4,20
9,c,d,5,-1,30
10,d,a,-1,-1,40
";

fn any() -> Request {
    Request::new(0.into(), 1.into())
}

fn limit(column: &str, most: &str) -> Request {
    any().limit(column, most.parse().unwrap())
}

#[test]
fn requests_are_grouped_by_the_columns_that_they_bound() {
    let dataset = read(ROADS).unwrap();
    let requests = [
        limit("risk", "9"),
        limit("risk", "inf"),
        any().at_least("Noise", 1.into()),
        limit("RISK", "1e30").limit("noise", "inf".parse().unwrap()),
        any().at_least("noise", "-inf".parse().unwrap()),
    ];
    let selection = dataset.select(None, &["risk", "noise"]).unwrap();
    let mut found = Vec::new();
    for (group, positions) in selection.groups(&requests) {
        let instance = group.build::<i64>().unwrap();
        for (position, request) in requests.iter().enumerate() {
            let refusal = instance.query(request).err().map(|error| error.kind());
            assert_eq!(
                refusal,
                (!positions.contains(&position)).then_some(ClosedArcs)
            );
        }
        assert!(group.reported().eq(["risk", "noise"]));
        found.push(format!("{positions:?} {}", open_arcs(&group).join(", ")));
    }
    assert_eq!(
        found,
        [
            "[0, 3] 2: a b 3, 3: a b 4",
            "[1, 4] 1: a b 2, 2: a b 3, 3: a b 4",
            "[2] 1: a b 2, 3: a b 4"
        ]
    );
}

#[test]
fn a_network_refuses_a_request_to_which_more_arcs_are_open() {
    let dataset = read(ROADS).unwrap();
    let selection = dataset.select(None, &["risk"]).unwrap();
    let instance = selection.build::<i64>().unwrap();
    assert!(instance.query(&limit("risk", "5")).is_ok());
    assert_eq!(instance.query(&any()).unwrap_err().kind(), ClosedArcs);

    let front = selection.always_closing(["Risk"]).for_request(&any());
    assert_eq!(open_arcs(&front), ["2: a b 3", "3: a b 4"]);
    assert!(front.build::<i64>().unwrap().query(&any()).is_ok());
}

#[test]
fn an_arc_that_the_cost_closes_needs_no_second_network() {
    let dataset = read("from,to,cost,risk\na,b,inf,inf\na,b,1,1\n").unwrap();
    let selection = dataset.select(None, &["risk"]).unwrap();
    assert_eq!(selection.groups(&[any(), limit("risk", "1")]).len(), 1);
}

#[test]
fn a_window_bounds_its_column() {
    let mut dataset = read(ROADS).unwrap();
    let windows = Input::bytes("nodes", "node,risk_latest\nb,8\n");
    dataset.read_nodes(&windows, &Options::new()).unwrap();
    let selection = dataset.select(None, &[]).unwrap().for_request(&any());
    assert_eq!(open_arcs(&selection), ["2: a b 3", "3: a b 4"]);
}

#[test]
fn an_unbounded_total_may_be_infinite() {
    let dataset = read(ROADS).unwrap();
    let selection = dataset.select(None, &["risk"]).unwrap();
    let instance = selection.for_request(&any()).build::<i64>().unwrap();
    let query = instance.query(&any()).unwrap();
    let path = (instance.network())
        .verify(&query, &[0.into(), 1.into()], &[1.into()])
        .unwrap();
    let totals = format!("{:?}", instance.totals(&any(), &path));
    assert_eq!(totals, r#"[("risk", inf), ("noise", 1)]"#);
}

#[test]
fn inf_closes_an_edge_both_ways_in_any_format() {
    for text in ["p sp 2 2\na 1 2 inf\na 1 2 6\n", "2 2 0\n1 2 inf\n1 2 6\n"] {
        let dataset = read_with(text, &Options::new().undirected()).unwrap();
        let selection = dataset.select(None, &[]).unwrap();
        assert_eq!(open_arcs(&selection), ["1: 1 2 6", "1: 2 1 6"]);
    }
}

#[test]
fn a_pgrouting_row_is_up_to_two_arcs() {
    let dataset = read(STREETS).unwrap();
    let selection = dataset.select(None, &[]).unwrap();
    assert_eq!(
        open_arcs(&selection),
        ["0: a b 2", "0: b a 2.5", "1: c b 4", "2: c d 5"]
    );
    let instance = selection.build::<i64>().unwrap();
    assert!(!instance.network().flat().costs().has_negatives());

    let by_length = dataset.select(Some("metres"), &[]).unwrap();
    assert_eq!(
        open_arcs(&by_length),
        ["0: a b 10", "0: b a 10", "1: c b 20", "2: c d 30"]
    );
    let instance = by_length.build::<i64>().unwrap();
    let request = Request::new(2.into(), 0.into());
    let (query, nodes) = (instance.query(&request).unwrap(), [2, 1, 0].map(Into::into));
    let path = instance
        .network()
        .verify(&query, &nodes, &[5.into(), 4.into()]);
    let totals = format!("{:?}", instance.totals(&request, &path.unwrap()));
    assert_eq!(totals, r#"[("cost", 6.5)]"#);
}

#[test]
fn an_undirected_pgrouting_row_has_its_lesser_cost() {
    let dataset = read_with(STREETS, &Options::new().undirected()).unwrap();
    assert_eq!(
        open_arcs(&dataset.select(None, &[]).unwrap()),
        [
            "0: a b 2", "0: b a 2", "1: b c 4", "1: c b 4", "2: c d 5", "2: d c 5"
        ]
    );
}

#[test]
fn reverse_cost_is_a_column_of_its_own_only_in_an_ordinary_table() {
    let rows = ["0: a b 2", "1: b c -1", "2: c d 5", "3: d a -1"];
    let dataset = read(STREETS).unwrap();
    for (cost, resources) in [(None, &["reverse_cost"][..]), (Some("reverse_cost"), &[])] {
        assert_eq!(
            dataset.select(cost, resources).unwrap_err().kind(),
            ReverseCost
        );
    }
    let dataset = read_with(STREETS, &Options::new().ordinary_table()).unwrap();
    assert_eq!(open_arcs(&dataset.select(None, &[]).unwrap()), rows);
}

#[test]
fn a_reverse_cost_is_a_number_or_inf() {
    assert_error(
        &refusal(STREETS.replace("2.5", "")),
        ReverseCost,
        2,
        "pgRouting",
    );
    let dataset = read(STREETS.replace("2.5", "Infinity")).unwrap();
    assert_eq!(
        open_arcs(&dataset.select(None, &[]).unwrap()),
        ["0: a b 2", "1: c b 4", "2: c d 5"]
    );
}
