//! Queries and solutions that were serialized, in each version of their format.

use std::time::Duration;

use rcsp_solvers::{Ids, Query, RcspSolver, RevTree};

use crate::support::network;

#[test]
fn stored_queries_and_solutions_open() {
    let network = network(2, &[(0, 1, vec![3i64, 1])]);
    let query = r#"{"source":0,"target":1,"tour":false,"limits":[["a",2]],"lower_limits":[],"revisits":false,"time_limit":{"secs":9,"nanos":0},"memory_limit":null}"#;
    let solution = r#"{"status":"optimal","path":{"nodes":[0,1],"edges":[0],"cost":3,"totals":[["a",1]]},"lower_bound":3,"stop":"finished","counters":{"trees":2,"nodes_scanned":2,"labels_created":0,"labels_expanded":0},"epsilon":0.0,"multipliers":[]}"#;
    let read: Query<_, i64> = serde_json::from_str(query).unwrap();
    assert_eq!(serde_json::to_string(&read).unwrap(), query);
    let solved = RevTree::new().solve(&network, &read).unwrap();
    assert_eq!(
        serde_json::from_str::<rcsp_solvers::Solution<Ids, i64>>(solution).unwrap(),
        solved
    );
    assert_eq!(serde_json::to_string(&solved).unwrap(), solution);
    assert!(
        serde_json::from_str::<Query<u32, i64>>(&query.replace("\"limits", "\"limit")).is_err()
    );
}

fn with_every_rule(query: Query<u32, i64>) -> Query<u32, i64> {
    let ends = query.also_from(2).also_to(3);
    let closures = ends
        .avoid_node(4)
        .avoid_arc(5, 6)
        .each_at_least("a", 1)
        .each_at_most("b", 2);
    closures.via(8).via(7).in_order().battery("c", 3)
}

#[test]
fn rules_are_stored_by_name() {
    let stored = r#"{"source":0,"target":1,"tour":false,"limits":[],"lower_limits":[],"revisits":false,"time_limit":null,"memory_limit":null,"rules":{"other_sources":[2],"other_targets":[3],"avoid_nodes":[4],"avoid_arcs":[[5,6]],"each_at_least":[["a",1]],"each_at_most":[["b",2]],"via_nodes":[8,7],"in_order":true,"batteries":[["c",3]]}}"#;
    let (query, read) = (with_every_rule(Query::new(0, 1)), |text: &str| {
        serde_json::from_str::<Query<u32, i64>>(text)
    });
    assert_eq!(read(stored).unwrap(), query);
    assert_eq!(serde_json::to_string(&query).unwrap(), stored);
    assert_ne!(read(&stored.replace("[8,7]", "[7,8]")).unwrap(), query);
    assert!(read(&stored.replace("via_nodes", "via")).is_err());
    let short = r#"{"source":0,"target":1,"rules":{"via_nodes":[8]}}"#;
    assert_eq!(read(short).unwrap(), Query::new(0, 1).via(8));
}

#[test]
fn avoided_edges_and_a_limit_on_the_cost_are_stored() {
    let query = Query::<u32, i64>::new(0, 1)
        .avoid_edges([3usize])
        .avoid_edges([(4, 5)])
        .cost_limit(2.5);
    let stored = r#"{"source":0,"target":1,"more_rules":{"avoid_edges":[{"index":3},{"ends":[4,5]}],"cost_limit":{"float":2.5}}}"#;
    let read = |text: &str| serde_json::from_str::<Query<u32, i64>>(text).unwrap();
    assert_eq!(read(stored), query);
    assert_eq!(read(&serde_json::to_string(&query).unwrap()), query);
    assert_ne!(read(&stored.replace('3', "2")), query);
    assert_ne!(read(&stored.replace("2.5", "3.5")), query);

    let version_3 = [
        0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 1, 1, 0, 3, 1, 0, 18, 1, 1,
        0, 1,
    ];
    let tour = Query::tour(0).avoid_edges([3usize]).cost_limit(9);
    assert_eq!(postcard::to_allocvec(&tour).unwrap(), version_3);
    let mixed = [tour, Query::new(0, 1).via(8), query, Query::to_all(0)];
    let stored = postcard::to_allocvec(&mixed).unwrap();
    assert_eq!(
        postcard::from_bytes::<[Query<u32, i64>; 4]>(&stored).unwrap(),
        mixed
    );
}

#[test]
fn a_format_without_names_opens_both_versions_in_one_list() {
    let plain = Query::new(0, 1)
        .limit("a", 2)
        .time_limit(Duration::from_secs(9));
    let queries = vec![plain.clone(), Query::new(0, 1).via(8), plain];
    let version_1 = [0, 1, 1, 0, 1, 1, b'a', 4, 0, 0, 1, 9, 0, 0];
    let version_2 = [
        0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 8, 0, 0, 1, 1, 1, 0,
    ];
    let stored = [&[3][..], &version_1, &version_2, &version_1].concat();
    assert_eq!(
        postcard::from_bytes::<Vec<Query<u32, i64>>>(&stored).unwrap(),
        queries
    );
    assert_eq!(postcard::to_allocvec(&queries).unwrap(), stored);

    let kinds = [Query::new(0, 1), Query::tour(0), Query::to_all(0)].map(with_every_rule);
    let stored = postcard::to_allocvec(&kinds).unwrap();
    assert_eq!(
        postcard::from_bytes::<[Query<u32, i64>; 3]>(&stored).unwrap(),
        kinds
    );
}
