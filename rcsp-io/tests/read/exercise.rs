//! What must hold for any bytes at all. The fuzz targets include this file too.

#![allow(unreachable_pub, reason = "the fuzz crate exports these")]

use std::sync::LazyLock;

use rcsp_io::{
    Dataset, Error, ErrorKind, Format, Input, Number, Options, Precision, Request, Scalar,
    Selection,
};

const ARCS: &str = include_str!("samples/arcs.csv");

/// Reads a network in `format`, or else in the one detected.
pub fn network(bytes: &[u8], format: Option<Format>) {
    let options = format.map_or_else(Options::new, |format| Options::new().format(format));
    // DIMACS inputs are split at a form feed, to have files to join.
    let is_cut = |byte: &u8| format == Some(Format::Dimacs) && *byte == 0x0c;
    let inputs: Vec<_> = bytes
        .split(is_cut)
        .map(|part| Input::bytes("input", part))
        .collect();
    match Dataset::read(&inputs, &options) {
        Ok(dataset) => check_dataset(&dataset, dataset.request()),
        Err(error) => check_error(&error),
    }
}

pub fn queries(bytes: &[u8]) {
    let mut dataset = sample();
    match dataset.read_queries(&Input::bytes("input", bytes), &Options::new()) {
        Ok(requests) => requests
            .iter()
            .take(3)
            .for_each(|request| check_dataset(&dataset, Some(request))),
        Err(error) => check_error(&error),
    }
}

pub fn nodes(bytes: &[u8]) {
    let mut dataset = sample();
    match dataset.read_nodes(&Input::bytes("input", bytes), &Options::new()) {
        Ok(()) => check_dataset(&dataset, None),
        Err(error) => check_error(&error),
    }
}

pub fn turns(bytes: &[u8]) {
    let mut dataset = sample();
    match dataset.read_turns(&Input::bytes("input", bytes), &Options::new()) {
        Ok(()) => check_dataset(&dataset, None),
        Err(error) => check_error(&error),
    }
}

/// A number prints as itself, and agrees with the standard library's reading of the same text.
pub fn number(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let Ok(number) = text.parse::<Number>() else {
        return;
    };
    assert_eq!(number.to_string().parse(), Ok(number), "{text}");
    let float: f64 = text
        .replace('\u{2212}', "-")
        .parse()
        .expect("a number is also a float");
    let neighbours = [float.next_down(), float, float.next_up()];
    assert!(
        neighbours.contains(&number.to_f64()),
        "{text} became {number}"
    );
    if let Ok(integer) = text.parse::<i128>() {
        assert!(integer == i128::MIN || number.to_string() == integer.to_string());
    }
}

fn sample() -> Dataset {
    static SAMPLE: LazyLock<Dataset> = LazyLock::new(|| {
        Dataset::read(&[Input::bytes("arcs.csv", ARCS)], &Options::new()).unwrap()
    });
    SAMPLE.clone()
}

fn check_error(error: &Error) {
    assert!(error.location().is_some(), "no place in: {error}");
    assert!(!error.to_string().contains(char::is_control), "{error:?}");
}

fn check_dataset(dataset: &Dataset, request: Option<&Request>) {
    dataset.warnings().iter().for_each(check_error);
    dataset
        .columns()
        .iter()
        .filter_map(|column| column.fault())
        .for_each(check_error);
    // Nodes that are only declared make a run slow and show nothing new.
    if dataset.node_count() > 1000 {
        return;
    }
    for node in (0..dataset.node_count() as u32).map(Into::into) {
        assert_eq!(dataset.node(&dataset.node_name(node)), Ok(node));
    }
    let weights = dataset
        .columns()
        .iter()
        .filter(|column| column.fault().is_none() && !column.is_way_back());
    let weights: Vec<_> = weights.map(|column| column.name()).collect();
    let selection = dataset.select(None, &[]);
    let cost = selection.as_ref().map_or("hops", Selection::cost);
    match dataset.select(Some(cost), &weights) {
        Ok(selection) if selection.precision() == Precision::I64 => {
            check_network::<i64>(&selection, request)
        }
        Ok(selection) if selection.precision() == Precision::I128 => {
            check_network::<i128>(&selection, request)
        }
        Ok(selection) => check_network::<f64>(&selection, request),
        Err(error) => check_error(&error),
    }
}

/// The network's open arcs are the dataset's, with the dataset's costs.
fn check_network<W: Scalar>(selection: &Selection<'_>, request: Option<&Request>) {
    let selection = match request.map(|asked| {
        selection
            .for_request(asked)
            .with_rules_of(std::slice::from_ref(asked))
    }) {
        Some(Err(error)) => return check_error(&error),
        Some(Ok(own)) => own,
        None => selection.clone(),
    };
    let (dataset, instance) = (selection.dataset(), selection.build::<W>().unwrap());
    let (network, column) = (
        instance.network(),
        dataset.column(selection.cost()).unwrap(),
    );
    let listed = dataset.arc_count() + dataset.undirected_count();
    let has_arcs_back = network.flat().arc_count() as usize == listed + dataset.arc_count();
    assert!(has_arcs_back || network.flat().arc_count() as usize == listed);
    for arc in network.flat().arcs().filter(|_| !has_arcs_back) {
        let read = column
            .value(dataset.position(network.edge_id(arc)))
            .unwrap();
        let held = instance.cost(network.flat().costs().arc(arc));
        let error = (read.to_f64() - held.to_f64()).abs();
        let tolerance = 4.0 * W::EPSILON * read.to_f64().abs().max(f64::MIN_POSITIVE);
        assert!(
            read == held || (W::EPSILON > 0.0 && error <= tolerance),
            "{read} became {held}"
        );
    }
    if let Some(request) = request.filter(|request| {
        request
            .limits()
            .all(|limit| dataset.column(limit.0).unwrap().fault().is_none())
    }) {
        match instance.query(request) {
            Ok(query) => assert_eq!(query.source(), request.source()),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Rounded),
        }
    }
}
