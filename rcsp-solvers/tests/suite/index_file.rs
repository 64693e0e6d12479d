//! Saving and loading an index.

use std::fs;
use std::hash::Hash;
use std::sync::Arc as Shared;
use std::sync::atomic::{AtomicBool, Ordering};

use rand::RngExt;
use rcsp_core::conformance::{Claim, run_with};
use rcsp_index::internal::StoredIndex;
use rcsp_solvers::petgraph::visit::GraphBase;
use rcsp_solvers::search::{Goal, Outcome, Outcomes, Problem};
use rcsp_solvers::{
    Auto, Error, Features, Ids, Index, IndexFileError, Network, Prepared, Query, RcspSolver,
    Weight, Window,
};
use rcsp_store::Writer;
use tempfile::TempDir;

use crate::support::{Arc, builder, graph, network, rng, roads};

fn bytes_of<G: GraphBase, C: Weight, R: Weight>(index: &Prepared<'_, G, C, R>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut file = Writer::new(&mut bytes).unwrap();
    file.section(&()).unwrap();
    StoredIndex::write(index, &mut file).unwrap();
    bytes
}

/// An index that has been through its file.
#[derive(Clone)]
struct Reloaded;

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> RcspSolver<G, C, R> for Reloaded {
    fn name(&self) -> &str {
        "reloaded"
    }

    fn supports(&self) -> Features {
        RcspSolver::<G, C, R>::supports(&Index::new())
    }

    fn search(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        Index::new().search(network, problem)
    }

    fn search_many(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        Index::new().search_many(network, problem, goal)
    }

    fn prepare<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[&str],
    ) -> Result<Prepared<'a, G, C, R>, Error> {
        let stored =
            StoredIndex::read(&mut &bytes_of(&Index::new().prepare(network, resources)?)[..])
                .unwrap();
        let names = stored.resources().to_vec();
        let (index, is_rebuilt) = stored
            .on(
                &Index::new(),
                network,
                &Vec::from_iter(names.iter().map(String::as_str)),
            )
            .unwrap();
        assert!(!is_rebuilt);
        Ok(index)
    }
}

#[test]
fn a_loaded_index_agrees_with_enumeration() {
    run_with::<i64, i64>(&Reloaded, Claim::Exact, 0..900);
    run_with::<u128, u128>(&Reloaded, Claim::Exact, 0..450);
    run_with::<f64, f64>(&Reloaded, Claim::Exact, 0..450);
}

/// Loads `bytes` as a file, and tells whether the index was built again.
fn load(
    network: &Network<Ids, i64>,
    bytes: &[u8],
) -> Result<(Prepared<'static, Ids, i64>, bool), IndexFileError> {
    let (folder, is_rebuilt) = (TempDir::new().unwrap(), Shared::new(AtomicBool::new(false)));
    let (path, flag) = (folder.path().join("index.rcsp"), Shared::clone(&is_rebuilt));
    fs::write(&path, bytes).unwrap();
    let index = Index::new()
        .on_progress(move |_, _| flag.store(true, Ordering::Relaxed))
        .load(network, path)?;
    Ok((index, is_rebuilt.load(Ordering::Relaxed)))
}

/// Roads with a core: the nodes with windows.
fn with_core(side: u32, arcs: &[Arc]) -> Network<Ids, i64> {
    let window = |node: usize| Window::from_ends(None, (node % 10 == 3).then_some(700));
    builder(&graph(side * side, arcs), arcs)
        .window("a", |node| window(node.index()))
        .build()
        .unwrap()
}

#[test]
fn a_loaded_index_gives_the_very_same_answers_on_any_number_of_threads() {
    for seed in 0..3 {
        let (network, mut rng) = (with_core(22, &roads(seed, 22)), rng(seed));
        let on_threads = |threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| Index::new().prepare(&network, &["a"]).unwrap())
        };
        let (fresh, folder) = (on_threads(1), TempDir::new().unwrap());
        let path = folder.path().join("index.rcsp");
        fs::write(&path, "old").unwrap();
        Index::save(&on_threads(3), &path).unwrap();
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
        let bytes = fs::read(path).unwrap();
        assert!(bytes == bytes_of(&fresh));
        let (loaded, is_rebuilt) = load(&network, &bytes).unwrap();
        assert!(!is_rebuilt && bytes == bytes_of(&loaded));
        for _ in 0..150 {
            let [source, target] = [0; 2].map(|_| rng.random_range(0..22 * 22).into());
            let query = Query::new(source, target).limit("a", rng.random_range(100..1200));
            let [a, b] = [&fresh, &loaded].map(|index| index.solve(&query).unwrap());
            assert_eq!(
                (a.status(), a.path(), a.counters()),
                (b.status(), b.path(), b.counters())
            );
        }
    }
}

#[test]
fn another_network_is_refused() {
    let arcs = roads(0, 6);
    let bytes = bytes_of(&Index::new().prepare(&network(36, &arcs), &["a"]).unwrap());
    let refusal = |network: &Network<Ids, i64>| load(network, &bytes).unwrap_err().to_string();
    let changed = |change: fn(&mut Vec<Arc>)| {
        let mut arcs = arcs.clone();
        change(&mut arcs);
        refusal(&network(36, &arcs))
    };
    let [other_network, other_costs, other_amounts] = [
        "another network",
        "other values of `cost`",
        "other values of `a`",
    ]
    .map(|what| format!("the index was built for {what}"));
    assert_eq!(changed(|arcs| arcs[5].1 = 35), other_network);
    assert_eq!(changed(|arcs| arcs[5].2[0] += 1), other_costs);
    assert_eq!(changed(|arcs| arcs[5].2[1] += 1), other_amounts);
    assert!(
        changed(|arcs| arcs.iter_mut().for_each(|arc| arc.2.truncate(1)))
            .contains("no resource named `a`")
    );
    assert_eq!(refusal(&network(37, &arcs)), other_network);

    let (graph, mut banned) = (graph(36, &arcs), network(36, &arcs));
    banned.ban_edge(3.into()).unwrap();
    let (plain, window) = (|| builder(&graph, &arcs), |_| Window::new(0, 90));
    assert_eq!(refusal(&banned), other_network);
    assert_eq!(
        refusal(&plain().end_only(|node| node.index() == 7).build().unwrap()),
        other_network
    );
    assert_eq!(
        refusal(&plain().turn_cost(|_, _, _| Some(0)).build().unwrap()),
        other_network
    );
    assert_eq!(
        refusal(&plain().node_cost(|_| 1).build().unwrap()),
        other_costs
    );
    assert_eq!(
        refusal(&plain().window("a", window).build().unwrap()),
        other_amounts
    );
    assert!(
        refusal(
            &plain()
                .resource("new", |_| 1)
                .window("new", window)
                .build()
                .unwrap()
        )
        .contains("`new`")
    );
    assert!(
        !load(&plain().resource("new", |_| 1).build().unwrap(), &bytes)
            .unwrap()
            .1
    );

    let with_turns = |cost| {
        plain()
            .turn_cost(move |from, _, to| Some(if from == to { cost } else { 0 }))
            .build()
            .unwrap()
    };
    let bytes = bytes_of(&Index::new().prepare(&with_turns(5), &["a"]).unwrap());
    assert_eq!(
        load(&with_turns(6), &bytes).unwrap_err().to_string(),
        other_costs
    );

    let unsaved = Index::save(
        &Auto::new().prepare(&banned, &["a"]).unwrap(),
        TempDir::new().unwrap().path().join("x"),
    );
    assert!(matches!(unsaved, Err(IndexFileError::NotAnIndex)));
}

/// The network of the sample files.
fn sample_arcs() -> Vec<Arc> {
    let both_ways =
        |(u, v, cost, amount)| [(u, v, vec![cost, amount]), (v, u, vec![cost + 1, amount])];
    let streets = [
        (0, 1, 1, 9),
        (1, 2, 1, 9),
        (0, 3, 4, 2),
        (3, 4, 4, 2),
        (4, 2, 4, 2),
        (1, 4, 1, 1),
        (2, 5, 7, 7),
        (4, 8, 3, 3),
    ];
    streets.into_iter().flat_map(both_ways).collect()
}

#[test]
fn the_file_of_each_version_opens() {
    let (bytes, mut arcs) = (include_bytes!("samples/version-1.rcsp"), sample_arcs());
    // With the edges in another order, only the fingerprints can tell that it is the same network.
    for is_reordered in [false, true] {
        let (index, is_rebuilt) = load(&with_core(3, &arcs), bytes).unwrap();
        let cost = |limit| {
            index
                .solve(&Query::new(0.into(), 5.into()).limit("a", limit))
                .unwrap()
                .cost()
        };
        assert_eq!(
            [12, 13, 19, 25].map(cost),
            [None, Some(19), Some(13), Some(9)]
        );
        assert!(is_rebuilt || !is_reordered);
        arcs.reverse();
    }
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let mut bytes = bytes_of(
        &Index::new()
            .prepare(&with_core(3, &sample_arcs()), &["a"])
            .unwrap(),
    );
    let refusal = |bytes: &[u8]| match StoredIndex::read(&mut &*bytes) {
        Err(IndexFileError::Damaged(message)) => message,
        other => panic!("{other:?}"),
    };
    for at in 0..bytes.len() {
        assert!(refusal(&bytes[..at]).contains(if at == 0 {
            "not an rcsp index"
        } else {
            "ends too soon"
        }));
        for bit in 0..8 {
            bytes[at] ^= 1 << bit;
            assert!(refusal(&bytes).contains("checksum is wrong"), "byte {at}");
            bytes[at] ^= 1 << bit;
        }
    }
    bytes.push(0);
    assert!(refusal(&bytes).contains("more bytes follow"));
}
