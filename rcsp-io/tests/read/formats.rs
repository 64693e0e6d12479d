//! The formats that are not tables.

use rcsp_io::ErrorKind::{Duplicate, Malformed, NotANumber, Truncated, UnknownNode};
use rcsp_io::{Dataset, Error, Format, Input, Options};

use crate::{arcs, assert_error, gzip, read, read_with, refusal};

const DIMACS: &str = include_str!("samples/roads.gr");
const ORLIB: &str = include_str!("samples/orlib.txt");
const TNTP: &str = include_str!("samples/town.tntp");
const GRAPHML: &str = include_str!("samples/links.graphml");
const SPPRCLIB: &str = include_str!("samples/pricing.sppcc");

fn joined(second: &str) -> Result<Dataset, Error> {
    Dataset::read(
        &[Input::bytes("one", DIMACS), Input::bytes("two", second)],
        &Options::new(),
    )
}

/// The cost and totals of a path that answers the file's own query.
fn walk(dataset: &Dataset, resources: &[&str], nodes: &[u32], edges: &[u32]) -> String {
    let instance = dataset
        .select(None, resources)
        .unwrap()
        .build::<i64>()
        .unwrap();
    let query = instance.query(dataset.request().unwrap()).unwrap();
    let nodes: Vec<_> = nodes.iter().map(|&node| node.into()).collect();
    let edges: Vec<_> = edges.iter().map(|&edge| edge.into()).collect();
    instance
        .network()
        .verify(&query, &nodes, &edges)
        .map_or_else(|error| error.to_string(), |path| path.to_string())
}

#[test]
fn the_content_tells_the_format() {
    for (text, format) in [
        (DIMACS, Format::Dimacs),
        (ORLIB, Format::OrLibrary),
        (TNTP, Format::Tntp),
        (GRAPHML, Format::GraphMl),
        (SPPRCLIB, Format::Spprclib),
        ("cost,source,target\n1,c,p\n", Format::Csv),
    ] {
        let marked = format!("\u{feff}{}", text.replace('\n', " \r\n"));
        assert_eq!(read(gzip(marked)).unwrap().format(), format);
    }
}

#[test]
fn formats_that_cannot_be_read_are_named() {
    let mut tar = vec![0; 1024];
    tar[..8].copy_from_slice(b"arcs.csv");
    tar[257..263].copy_from_slice(b"ustar\0");
    for (bytes, words) in [
        (&tar[..], "type tar"),
        (&gzip(&tar), "type tar"),
        (b"PK\x03\x04\x14\0arcs.csv", "type zip"),
        (b"BZh11AY&SY\0", "type bz2"),
        (b"\xfd7zXZ\0", "type xz"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"\0\0\0\x0e\n\tOSMHeader", "OpenStreetMap"),
        (
            b"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5\n",
            "Matrix Market",
        ),
        (b"# made by hand\ngraph\n[\n node [ id 1 ]\n]\n", "GML"),
        (b"*vertices 2\n*edges\n1 2\n", "Pajek"),
        (b"// roads\ndigraph G {\n a -> b\n}\n", "DOT"),
        (b"{\n  \"type\": \"FeatureCollection\"\n}\n", "JSON"),
        (
            b"NODES 1\nlabel x y\nn 0 0\n\nEDGES 1\nlabel src dest weight\ne 0 0 1\n",
            "REPETITA",
        ),
        (b"c flows\np min 2 1\na 1 2 0 4 1\n", "`min`"),
    ] {
        let error = refusal(bytes).to_string();
        assert!(error.contains(words), "{error}");
    }
    // These start as a bitmap and a program do.
    for name in ["BMI", "MZ"] {
        assert!(read(format!("{name},source,target\n1,a,b\n")).is_ok());
    }
}

#[test]
fn dimacs_may_have_several_weights_and_start_at_zero() {
    let dataset = read("p sp 3 2\na 2 0 5 1.5\na 0 1 7 2\n").unwrap();
    assert_eq!(arcs(&dataset, &["w1", "w2"]), ["2 0 5 1.5", "0 1 7 2"]);
    assert_eq!(dataset.node_count(), 3);
    assert_error(
        &refusal("p sp 3 2\na 0 1 5\na 1 3 7\n"),
        Malformed,
        3,
        "nodes 0 and 3",
    );
    for (second, found) in [("7", "`a 2 3 7`"), ("7 8 9", "`a 2 3 7 8 9`")] {
        let text = format!("p sp 3 2\na 1 2 5 6\na 2 3 {second}\n");
        assert_error(&refusal(text), Malformed, 3, found);
    }
}

#[test]
fn dimacs_files_are_joined_by_position() {
    let dataset = joined("p sp 4 3\na 1 2 9\na 1 2 8\na 2 3 0.5\n").unwrap();
    assert_eq!(
        arcs(&dataset, &["w1", "w2"]),
        ["1 2 5 9", "1 2 7 8", "2 3 1 0.5"]
    );
    assert_eq!(dataset.node("4").unwrap().index(), 3);
    assert_error(
        &joined("p sp 4 3\na 1 2 9\na 2 3 8\n").unwrap_err(),
        Malformed,
        3,
        "same order",
    );
    assert_error(
        &joined("p sp 5 3\n").unwrap_err(),
        Malformed,
        1,
        "but one has 4",
    );
    assert!(
        joined(ORLIB)
            .unwrap_err()
            .to_string()
            .contains("only DIMACS")
    );
}

#[test]
fn orlib_has_lower_limits_and_vertex_amounts() {
    let dataset = read(ORLIB).unwrap();
    assert_eq!(
        walk(&dataset, &["r1", "r2"], &[0, 1, 2], &[0, 1]),
        "cost 11, r1 4, r2 4, 2 edges"
    );
    assert_eq!(
        dataset
            .request()
            .unwrap()
            .lower_limits()
            .collect::<Vec<_>>(),
        [("r2", 2.into())]
    );
    let stricter = read(ORLIB.replacen("0 2", "0 5", 1)).unwrap();
    assert!(walk(&stricter, &["r1", "r2"], &[0, 1, 2], &[0, 1]).contains("below its lower limit"));
}

#[test]
fn spprclib_counts_the_depot_once() {
    let dataset = read(SPPRCLIB).unwrap();
    assert_eq!(
        arcs(&dataset, &["cost"]),
        ["1 2 1", "1 3 2", "2 1 3", "2 3 4", "3 1 5", "3 2 6"]
    );
    assert_eq!(
        walk(&dataset, &["demand"], &[0, 2, 0], &[1, 4]),
        "cost -13, demand 6, 2 edges"
    );
    assert!(walk(&dataset, &["demand"], &[0, 1, 2, 0], &[0, 3, 4]).contains("above its limit"));
}

#[test]
fn tntp_has_zones_and_named_columns() {
    for text in [
        TNTP.to_owned(),
        TNTP.replace("init_node", "Init node ")
            .replace("free_flow_time", "Free Flow Time"),
    ] {
        let dataset = read(text).unwrap();
        assert_eq!(
            arcs(&dataset, &["length", "free_flow_time"]),
            ["1 3 0.5 2", "3 2 1.25 0", "2 4 1 1"]
        );
        assert_eq!(
            dataset
                .zones()
                .map(|zone| dataset.node_name(zone))
                .collect::<Vec<_>>(),
            ["1", "2"]
        );
        assert!(dataset.node("5").is_ok());
    }
}

#[test]
fn tntp_may_leave_out_a_name_or_a_value() {
    let text = "<NUMBER OF LINKS> 2\n~\tinit_node\tterm_node\ttime\tlength \t\t;\n\t1\t9\t3\t4\t1;\n\t9\t1\t\t5\t1;\n";
    let dataset = read(text).unwrap();
    assert_eq!(arcs(&dataset, &["length"]), ["1 9 4", "9 1 5"]);
    assert_error(&refusal(text), NotANumber, 4, "`time` is empty");
}

#[test]
fn a_tntp_link_without_capacity_needs_no_time() {
    let text = "<NUMBER OF LINKS> 1\n~\tinit\tterm\tcapacity\tfree_flow_time\tspeed\t;\n\t1\t2\t0\t\t0.0\t;\n";
    let dataset = read(text).unwrap();
    assert_eq!(arcs(&dataset, &["free_flow_time"]), ["1 2 inf"]);
    assert_error(
        &refusal(text.replace("0.0", "50")),
        NotANumber,
        3,
        "is empty",
    );
}

#[test]
fn tntp_tells_its_header_from_comments() {
    for comment in [
        "~ Source: survey of 1990",
        "~ from the old\tmodel",
        "~ from to are numbers",
        "~\t-\t-\tmiles\tminutes\t;",
    ] {
        for text in [
            TNTP.replacen('~', &format!("{comment}\n~"), 1),
            TNTP.replacen(";\n", &format!(";\n{comment}\n"), 1),
            TNTP.replace('\n', &format!(" {comment}\n")),
        ] {
            let lengths = arcs(&read(&text).unwrap(), &["length"]);
            assert_eq!(lengths, ["1 3 0.5", "3 2 1.25", "2 4 1"], "{text}");
        }
    }
}

#[test]
fn graphml_has_defaults_strings_and_both_kinds_of_edge() {
    let dataset = read(GRAPHML).unwrap();
    assert_eq!(
        arcs(&dataset, &["length", "toll"]),
        [
            "a b 1.25 0.5",
            "a b 2 3",
            "b c 4 0.5",
            "b a 1.25 0.5",
            "b a 2 3"
        ]
    );
    assert_eq!(dataset.select(None, &[]).unwrap().cost(), "length");
    assert_eq!(dataset.node("Salt & Pepper"), dataset.node("a"));

    let latin = GRAPHML
        .replace("utf-8", "ISO-8859-2")
        .replace("Salt", "Łódź");
    assert!(
        read_with(
            encoding_rs::ISO_8859_2.encode(&latin).0,
            &Options::new().encoding("latin2").unwrap()
        )
        .unwrap()
        .node("Łódź & Pepper")
        .is_ok()
    );
}

#[test]
fn faults_name_their_line_and_cause() {
    for (text, old, new, kind, line, words) in [
        (
            DIMACS,
            "a 2 3 1\n",
            "",
            Truncated,
            5,
            "declares 3 arcs, but there are 2",
        ),
        (
            DIMACS,
            "a 2 3 1\n",
            "a 2 3 1\na 3 1 1\n",
            Malformed,
            7,
            "more arcs",
        ),
        (DIMACS, "a 2 3 1", "a 2 3", Malformed, 6, "`a 2 3`"),
        (DIMACS, "a 2 3", "a 2 5", UnknownNode, 6, "1 to 4"),
        (DIMACS, "2 7", "2 nan", NotANumber, 5, "`nan`"),
        (ORLIB, "20 1 1", "20 1", Truncated, 9, "arc 3 of 3"),
        (ORLIB, "20 1 1", "20 1 1 1", Malformed, 9, "follows"),
        (TNTP, "LINKS> 3", "LINKS> 4", Truncated, 10, "declares 4"),
        (TNTP, "\t1.25", "", Malformed, 9, "3 values"),
        (TNTP, "NODES> 5", "NODES> 3", Malformed, 10, "more nodes"),
        (SPPRCLIB, "3 5\nEOF", "", Truncated, 16, "a demand"),
        (SPPRCLIB, "3 5\nEOF", "2 5", Duplicate, 16, "node 2"),
        (
            SPPRCLIB,
            "FULL_MATRIX",
            "UPPER_BAND",
            Malformed,
            5,
            "`UPPER_BAND`",
        ),
        (GRAPHML, "</graphml>", "", Truncated, 16, "</graphml>"),
        (GRAPHML, "&amp;", "&big;", Malformed, 9, "`big`"),
        (
            GRAPHML,
            "<data key=\"d3\">2</data>",
            "",
            NotANumber,
            13,
            "`length`",
        ),
        (
            GRAPHML,
            "<data key=\"d3\">",
            "<data key=\"d9\">",
            Malformed,
            13,
            "`d9`",
        ),
        (
            GRAPHML,
            "<node id=\"c\"/>",
            "<hyperedge/>",
            Malformed,
            11,
            "hyperedge",
        ),
    ] {
        assert_error(&refusal(text.replacen(old, new, 1)), kind, line, words);
    }
}

#[test]
fn damaged_gzip_is_refused() {
    let mut bytes = gzip(DIMACS);
    assert_eq!(refusal(&bytes[..bytes.len() - 4]).kind(), Truncated);
    assert!(read([&bytes[..], b"\0\0more than zeros"].concat()).is_err());
    let checksum = bytes.len() - 8;
    bytes[checksum] ^= 1;
    assert_eq!(refusal(bytes).kind(), rcsp_io::ErrorKind::Io);
}
