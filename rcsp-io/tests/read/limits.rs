//! Inputs that are too large, or claim to be.

use rcsp_io::{ErrorKind, limits};

use crate::{arcs, assert_error, gzip, read, refusal};

#[test]
fn each_limit_is_enforced() {
    let columns: String = (0..limits::COLUMNS)
        .map(|column| format!(",w{column}"))
        .collect();
    let long_row = format!(
        "from,to\na,\"{}",
        ("b".repeat(1000) + "\n").repeat(limits::LINE_BYTES / 1000)
    );
    let padding = gzip(format!("c{}\n", " ".repeat(1 << 20))).repeat(64);
    for (bytes, words) in [
        (b"p sp 4000000000 1\n".to_vec(), "nodes"),
        (b"p sp 2 99999999999999999999999\n".to_vec(), "arcs"),
        (b"2 1 5000\n0\n".to_vec(), "resources"),
        (b"<NUMBER OF NODES> 4000000000\n".to_vec(), "nodes"),
        (
            b"DIMENSION : 100000\nEDGE_WEIGHT_SECTION\n".to_vec(),
            "arcs",
        ),
        (format!("source,target{columns}\n").into_bytes(), "columns"),
        (vec![b'x'; limits::LINE_BYTES + 1], "bytes in one line"),
        (long_row.into_bytes(), "bytes in one row"),
        (
            format!("<graphml>{}", "<a>".repeat(limits::XML_DEPTH)).into_bytes(),
            "depth",
        ),
        ([gzip("p sp 1 0\n"), padding].concat(), "gzip"),
    ] {
        let error = refusal(bytes);
        assert_eq!(error.kind(), ErrorKind::TooLarge, "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn nodes_that_are_only_claimed_take_no_memory() {
    for text in [
        "p sp 200000000 1\na 1 200000000 5\n",
        "200000000 1 0\n1 200000000 5\n",
        "<NUMBER OF NODES> 200000000\n<NUMBER OF LINKS> 1\n~ init term w\n1 200000000 5\n",
    ] {
        let dataset = read(text).unwrap();
        assert_eq!(dataset.node_count(), 2);
        assert_eq!(arcs(&dataset, &[]), ["1 200000000"]);
    }
}

#[test]
fn no_kind_of_xml_markup_escapes_the_limit() {
    let filling = "<x>\n".repeat(limits::LINE_BYTES / 4 + 1);
    for (open, close) in [
        ("<!--", "-->"),
        ("<![CDATA[", "]]>"),
        ("<?x ", "?>"),
        ("<a b='", "'/>"),
    ] {
        let error = refusal(format!("<graphml>\n{open}{filling}{close}</graphml>"));
        assert_error(&error, ErrorKind::TooLarge, 2, "XML");
    }
    let error = refusal(format!("<!DOCTYPE graphml [<!--{filling}-->]><graphml/>"));
    assert_error(&error, ErrorKind::TooLarge, 1, "XML");
}

#[test]
fn xml_needs_no_line_ends() {
    let comment = format!("<!--{}-->", "x".repeat(limits::LINE_BYTES / 4));
    let text = format!(
        "<graphml>{}<graph edgedefault='directed'><node id='a'/></graph></graphml>",
        comment.repeat(5)
    );
    assert_eq!(read(text).unwrap().node_count(), 1);
}
