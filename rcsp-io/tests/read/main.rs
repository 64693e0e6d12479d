//! The readers, through the public API.

mod closed_arcs;
mod conventions;
mod default_cost;
mod edge_lists;
mod exercise;
mod formats;
mod graphml;
mod limits;
mod look_alikes;
mod mutations;
mod numbers;
mod routing;
mod rows;
mod side_tables;
mod tables;
mod tsplib;

use petgraph::visit::EdgeRef;
use rcsp_io::{Dataset, Error, ErrorKind, Input, Options, Request, Selection};

fn read_with(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Dataset, Error> {
    Dataset::read(&[Input::bytes("input", bytes)], options)
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Dataset, Error> {
    read_with(bytes, &Options::new())
}

/// The graph's arcs, each as its two ends and its numbers in `columns`.
fn arcs(dataset: &Dataset, columns: &[&str]) -> Vec<String> {
    let graph = dataset.to_graph();
    let describe = |edge: petgraph::graph::EdgeReference<'_, ()>| {
        let mut words = [edge.source(), edge.target()]
            .map(|node| dataset.node_name(node).into_owned())
            .to_vec();
        for name in columns {
            let column = dataset.column(name).unwrap();
            assert_eq!(column.fault(), None);
            words.push(
                column
                    .value(dataset.position(edge.id()))
                    .unwrap()
                    .to_string(),
            );
        }
        words.join(" ")
    };
    graph.edge_references().map(describe).collect()
}

/// The open arcs of a selection's network, each as its row, its two ends and its cost.
fn open_arcs(selection: &Selection<'_>) -> Vec<String> {
    let (dataset, instance) = (selection.dataset(), selection.build::<i64>().unwrap());
    let (network, flat) = (instance.network(), instance.network().flat());
    let describe = |arc| {
        let [tail, head] =
            [flat.tail(arc), flat.head(arc)].map(|node| dataset.node_name(network.node_id(node)));
        let row = dataset.position(network.edge_id(arc));
        format!(
            "{row}: {tail} {head} {}",
            instance.cost(flat.costs().arc(arc))
        )
    };
    let mut arcs: Vec<_> = flat.arcs().map(describe).collect();
    arcs.sort();
    arcs
}

/// The cost of the way along some nodes, by the first arc between each two; `None` if it breaks a limit or window.
fn walk(dataset: &Dataset, request: &Request, names: &[&str]) -> Option<String> {
    let limited = Vec::from_iter(request.limits().map(|(name, _)| name));
    let instance = dataset
        .select(None, &limited)
        .unwrap()
        .build::<f64>()
        .unwrap();
    let nodes = Vec::from_iter(names.iter().map(|name| dataset.node(name).unwrap()));
    let graph = dataset.to_graph();
    let edge = |ends: &[_]| {
        graph
            .edges_connecting(ends[0], ends[1])
            .map(|edge| edge.id())
            .min()
    };
    let edges = Vec::from_iter(nodes.windows(2).filter_map(edge));
    let path = instance
        .network()
        .verify(&instance.query(request).unwrap(), &nodes, &edges);
    Some(instance.cost(path.ok()?.cost()).to_string())
}

/// The error of reading `bytes` and using its default cost.
fn refusal(bytes: impl AsRef<[u8]>) -> Error {
    read(bytes)
        .and_then(|dataset| dataset.select(None, &[]).map(drop))
        .unwrap_err()
}

#[track_caller]
fn assert_error(error: &Error, kind: ErrorKind, line: u64, words: &str) {
    let place = error.location().and_then(|location| location.line());
    assert_eq!((error.kind(), place), (kind, Some(line)), "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    use std::io::Write;
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}
