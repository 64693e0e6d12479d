//! Quick, seeded versions of the fuzz targets.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rcsp_io::Format;

use crate::exercise;

const ROUNDS: usize = 1500;

const PIECES: [&[u8]; 20] = [
    b"\n",
    b"\r",
    b" ",
    b",",
    b";",
    b"\"",
    b".",
    b"-",
    b"0",
    b"9",
    b"e38",
    b"e-39",
    b"inf",
    b"<",
    b"&",
    b"\0",
    b"\xe9",
    b"\xc3\xa9",
    b"\xef\xbb\xbf",
    b"99999999999999999999",
];

fn mutate(sample: &str, check: impl Fn(&[u8])) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..ROUNDS {
        let mut bytes = sample.as_bytes().to_vec();
        for _ in 0..rng.random_range(1..4) {
            let start = rng.random_range(0..=bytes.len());
            let end = bytes.len().min(start + rng.random_range(0..4));
            let piece = match rng.random_range(0..4) {
                0 => Vec::new(),
                1 => bytes[rng.random_range(0..=start)..start].to_vec(),
                _ => PIECES.choose(&mut rng).unwrap().to_vec(),
            };
            bytes.splice(start..end, piece);
        }
        check(&bytes);
    }
}

#[test]
fn networks() {
    for (sample, format) in [
        (include_str!("samples/arcs.csv"), Format::Csv),
        (include_str!("samples/roads.gr"), Format::Dimacs),
        (include_str!("samples/orlib.txt"), Format::OrLibrary),
        (include_str!("samples/town.tntp"), Format::Tntp),
        (include_str!("samples/links.graphml"), Format::GraphMl),
        (include_str!("samples/pricing.sppcc"), Format::Spprclib),
        (include_str!("samples/depot.vrp"), Format::Tsplib),
        (include_str!("samples/edges.txt"), Format::EdgeList),
        (include_str!("samples/networkx.edgelist"), Format::EdgeList),
        (include_str!("samples/tuples.txt"), Format::EdgeList),
        (include_str!("samples/ways.csv"), Format::Csv),
        (include_str!("samples/bakery.txt"), Format::Solomon),
        (include_str!("samples/sights.oplib"), Format::Tsplib),
        (include_str!("samples/parcels.vrp"), Format::Tsplib),
        (include_str!("samples/opening.graphml"), Format::GraphMl),
    ] {
        mutate(sample, |bytes| {
            exercise::network(bytes, Some(format));
            exercise::network(bytes, None);
        });
    }
}

#[test]
fn query_node_and_turn_tables() {
    mutate(include_str!("samples/queries.csv"), exercise::queries);
    mutate(include_str!("samples/nodes.csv"), exercise::nodes);
    mutate(include_str!("samples/rules.csv"), exercise::queries);
    mutate(include_str!("samples/turns.csv"), exercise::turns);
}

#[test]
fn numbers() {
    mutate("-1234567890123456789.0123456789", exercise::number);
}
