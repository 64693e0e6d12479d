//! Lists of arcs without a header, or with one in a comment.

use rcsp_io::ErrorKind::{EndColumns, Malformed, NotANumber, Truncated};
use rcsp_io::{Format, Input, Options};

use crate::{arcs, assert_error, gzip, read, read_with, refusal};

const ROWS: &str = "4 7 1.5 3\n7 9 2 4\n";
const ARCS: [&str; 2] = ["4 7 1.5 3", "7 9 2 4"];

#[test]
fn bare_numbers_are_two_ends_and_weights() {
    for text in [
        ROWS.to_owned(),
        ROWS.replace(' ', "\t"),
        ROWS.replace(' ', ","),
        ROWS.replace(' ', ", "),
        ROWS.replace(' ', ";").replace('.', ","),
        ROWS.replace('.', ","),
        ROWS.replacen(' ', " \t", 2).replacen('\n', " \n", 1),
        format!("# Roads\n% of 2 kinds\n\n{ROWS}#end\n"),
    ] {
        let dataset = read(&text).unwrap();
        assert_eq!(arcs(&dataset, &["w1", "w2"]), ARCS, "{text}");
        assert_eq!(
            (dataset.format(), dataset.warnings()),
            (Format::EdgeList, &[][..])
        );
    }
    assert_eq!(
        arcs(&read("1 2\n2 3\n").unwrap(), &["hops"]),
        ["1 2 1", "2 3 1"]
    );
}

#[test]
fn only_a_whole_or_library_file_is_read_as_one() {
    let whole = "3 2 0\n1 2 5\n2 3 6\n";
    assert_eq!(read(whole).unwrap().format(), Format::OrLibrary);
    let listed = read_with(whole, &Options::new().format(Format::EdgeList)).unwrap();
    assert_eq!(arcs(&listed, &["w1"]), ["3 2 0", "1 2 5", "2 3 6"]);
    assert_eq!(read(format!("{whole}3 1 4\n")).unwrap().arc_count(), 4);
    assert_eq!(read("9000000000 2 1\n2 3 6\n").unwrap().arc_count(), 2);

    // The attempt at OR-Library reads many chunks of this before it fails.
    let long = format!("90000 2 1\n{}", "1 2 3\n".repeat(50_000));
    assert_eq!(read(&long).unwrap().arc_count(), 50_001);
    let mut damaged = gzip(long);
    damaged.truncate(damaged.len() - 4);
    assert!(
        refusal(damaged)
            .to_string()
            .contains("gzip data is truncated")
    );
}

#[test]
fn names_need_spaces_or_tabs_or_the_format() {
    let dataset = read("Le Mans\tTours\t2.5\nTours\tBlois\t1\n").unwrap();
    assert_eq!(
        arcs(&dataset, &["w1"]),
        ["Le Mans Tours 2.5", "Tours Blois 1"]
    );
    let options = Options::new().format(Format::EdgeList);
    for text in ["a,b,2\n", "a b\n"] {
        assert_eq!(refusal(text).kind(), EndColumns);
        assert_eq!(arcs(&read_with(text, &options).unwrap(), &[]), ["a b"]);
    }
}

#[test]
fn numpy_has_its_header_in_a_comment() {
    for separator in [" ", "\t", ",", ", ", ";"] {
        let rows = ROWS.replace(' ', separator);
        let dataset = read(format!("# source target cost delay\n{rows}# the end\n")).unwrap();
        assert_eq!(arcs(&dataset, &["cost", "delay"]), ARCS, "{separator}");
    }
    let tags = read("# source,target\n#tea,#milk\n").unwrap();
    assert_eq!(arcs(&tags, &[]), ["#tea #milk"]);
}

#[test]
fn numbers_may_be_a_title_above_a_header() {
    let dataset = read(format!("2031 12 24\nsource target cost delay\n{ROWS}")).unwrap();
    assert_eq!(arcs(&dataset, &["cost", "delay"]), ARCS);
}

#[test]
fn networkx_writes_dictionaries() {
    let text = include_str!("samples/networkx.edgelist");
    let dataset = read(text).unwrap();
    assert_eq!(
        arcs(&dataset, &["weight", "delay"]),
        ["a b 1.5 3", "b c 2 4"]
    );
    assert_eq!(arcs(&read("0,1,{}\n").unwrap(), &["hops"]), ["0 1 1"]);
    assert_error(
        &refusal(format!("{text}c d {{}}\n")),
        NotANumber,
        3,
        "`weight`",
    );
    assert_error(
        &refusal(format!("{text}c d e {{}}\n")),
        Malformed,
        3,
        "two nodes",
    );
}

#[test]
fn what_only_resembles_a_list_does_not_pass_in_silence() {
    assert_error(
        &refusal("1 2 3\n2 3 4\n3 4\n"),
        Malformed,
        3,
        "the first row has 3",
    );
    assert_error(
        &refusal("# from to\n1 2 5\n2 3 6\n"),
        Malformed,
        2,
        "this row has 3",
    );
}

#[test]
fn python_prints_tuples() {
    let listed = include_str!("samples/tuples.txt");
    let rows = listed
        .replace(['[', ']'], "")
        .replace("), (", ")\n(")
        .replace("),\n", ")\n");
    for text in [listed, &listed.replace('\n', ""), &rows] {
        assert_eq!(
            arcs(&read(text).unwrap(), &["w1", "w2"]),
            ["dock mill 2.5 4", "mill weir 1.5 3", "dock weir 7 1"],
            "{text}"
        );
    }
    let keyed = read("[(1, 2, 0, {'km': 3}), (1, 2, 1, {'km': 4})]").unwrap();
    assert_eq!(arcs(&keyed, &["km"]), ["1 2 3", "1 2 4"]);
    assert_error(&refusal(listed.replace(']', "")), Truncated, 2, "`]`");
    assert_error(&refusal("(1, 2, 3)\n(2, 3)\n"), NotANumber, 2, "`w1`");
}

#[test]
fn text_may_follow_the_numbers() {
    assert_eq!(
        arcs(&read("4 7 2 ferry\n7 9 1 bus\n").unwrap(), &["w1"]),
        ["4 7 2", "7 9 1"]
    );
    assert_error(&refusal("4 7 2mi\n7 9 1\n"), NotANumber, 1, "`2mi`");
}

#[test]
fn a_header_between_spaces_may_have_its_ends_after_other_columns() {
    for text in [
        "# id source target time\n7 1 2 5\n8 2 3 4\n",
        "# time source target\n# in minutes\n5,1,2\n4,2,3\n",
        "time target source\n5 2 1\n4 3 2\n",
        "\"id\" \"from\" \"to\" \"time\"\n\"1\" 7 1 2 5\n\"2\" 8 2 3 4\n",
    ] {
        assert_eq!(arcs(&read(text).unwrap(), &["time"]), ["1 2 5", "2 3 4"]);
    }
    for comment in [
        "# from a to",
        "# format: source target",
        "# rows of source target",
    ] {
        let dataset = read(format!("{comment}\n1 2 5\n")).unwrap();
        assert_eq!(arcs(&dataset, &["w1"]), ["1 2 5"]);
        assert_eq!(dataset.warnings(), []);
    }
}

#[test]
fn query_and_node_tables_may_be_spaced_too() {
    let (mut dataset, options) = (read("1 2 5\n2 3 4\n").unwrap(), Options::new());
    let nodes = Input::bytes("nodes", "node w1\n2 7\n");
    dataset.read_nodes(&nodes, &options).unwrap();
    assert!(dataset.column("w1").unwrap().has_node_amounts());
    let queries = Input::bytes("queries", "id source target\nfirst 1 3\n");
    let requests = dataset.read_queries(&queries, &options).unwrap();
    assert_eq!(requests[0].id(), Some("first"));
    assert_eq!(requests[0].target(), dataset.node("3").ok());
}
