//! Arc tables, in the ways that they get saved.

use rcsp_io::ErrorKind::{
    AmbiguousNumber, DefaultCost, Duplicate, Encoding, EndColumns, Malformed, NodeName, NotANumber,
    Truncated,
};
use rcsp_io::{DecimalMark, Options};

use crate::{arcs, assert_error, gzip, read, read_with, refusal};

const PLAIN: &str = "source,target,price,delay\nKöln,Málaga,1200.5,3\nMálaga,Oslo,0.25,4\n";
const ARCS: [&str; 2] = ["Köln Málaga 1200.5 3", "Málaga Oslo 0.25 4"];

#[test]
fn every_way_of_saving_gives_the_same_arcs() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let semicolons = PLAIN.replace(',', ";");
    let prefixed = |header: &str, cell: &str| {
        header.to_owned() + &PLAIN.trim_end().replace('\n', &format!("\n{cell}"))
    };
    let texts = [
        PLAIN.to_owned(),
        format!("\u{feff}{PLAIN}"),
        PLAIN.replace('\n', "\r\n"),
        PLAIN.replace('\n', "\r"),
        PLAIN.replace('\n', "\n\n  \n,,,\n"),
        PLAIN.replace('\n', ",,\n"),
        PLAIN.replace('\n', &format!("{}\n", ",".repeat(16_000))),
        PLAIN.replace(',', "\t"),
        PLAIN.replace(',', "|"),
        PLAIN.replace(',', "  "),
        PLAIN.replace(',', " , "),
        PLAIN.replace("Málaga", " \"Málaga\" "),
        PLAIN.replacen('á', "a\u{301}", 1),
        PLAIN.replace("1200.5", "\"1,200.5\""),
        PLAIN.replace("1200.5", "1.2005E+03"),
        PLAIN.replace("source,target,price", "From Node,TO_NODE,Price"),
        PLAIN.replace("source,target", "# u,v"),
        semicolons.replace('.', ","),
        semicolons.replace('.', ",").replace("1200", "1.200"),
        semicolons.replace('.', ",").replace("1200", "1\u{a0}200"),
        format!("sep=;\n{semicolons}"),
        format!("Fares from Köln to Oslo, \"draft\n\n{PLAIN}"),
        PLAIN.replace("source,target,price", "~from,~to,price:Double"),
        prefixed(",", "0,"),
        prefixed("Unnamed: 0,", "0,"),
        prefixed("edge_id,", "17,"),
        PLAIN
            .replace('\n', ",x\n")
            .replacen(",x", ",\"wrapped\nname\"", 1),
        prefixed("road,", "\"the \"\"old\"\",\nroad\","),
    ];
    let binary = [
        gzip(PLAIN),
        [
            gzip(&PLAIN[..30]),
            vec![0; 3],
            gzip(&PLAIN[30..]),
            vec![0; 20_000],
        ]
        .concat(),
        [gzip(&PLAIN[..30]), gzip(&PLAIN[30..])].concat(),
        utf16(&format!("\u{feff}{PLAIN}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{PLAIN}"), u16::to_be_bytes),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(binary) {
        let shown = String::from_utf8_lossy(&bytes).into_owned();
        let dataset = read(bytes).unwrap_or_else(|error| panic!("{error} in {shown}"));
        assert_eq!(arcs(&dataset, &["price", "delay"]), ARCS, "{shown}");
        assert_eq!(
            (dataset.node_count(), dataset.warnings()),
            (3, &[][..]),
            "{shown}"
        );
        assert_eq!(
            dataset.select(None, &[]).unwrap().cost().to_lowercase(),
            "price",
            "{shown}"
        );
    }
}

#[test]
fn letters_and_line_ends_may_straddle_chunks() {
    for padding in 0..8 {
        let text = format!(
            "source,target,cost{}\r\n{}a,b,x\r\n",
            " ".repeat(padding),
            "€,é,1\r\n".repeat(30_000)
        );
        assert_eq!(read(&text).unwrap().node_count(), 4);
        assert_error(&refusal(text), NotANumber, 30_002, "`x`");
    }
}

#[test]
fn an_encoding_other_than_utf8_must_be_named() {
    let bytes = encoding_rs::WINDOWS_1251
        .encode("source,target\nОмск,Уфа\n")
        .0;
    assert_error(&refusal(&bytes), Encoding, 2, "not valid UTF-8");
    assert_eq!(refusal(b"a\0,\0b\0\n\0").kind(), Encoding);
    let japanese = Options::new().encoding("shift_jis").unwrap();
    assert_error(
        &read_with(b"from,to\na,\xff\n", &japanese).unwrap_err(),
        Encoding,
        2,
        "Shift_JIS",
    );
    let marked = read_with("\u{feff}from,to\nå,b\n", &japanese).unwrap();
    assert_eq!(arcs(&marked, &[]), ["å b"]);
    let dataset = read_with(&bytes, &Options::new().encoding("cp1251").unwrap()).unwrap();
    assert_eq!(arcs(&dataset, &[]), ["Омск Уфа"]);
    assert!(dataset.warnings().is_empty());
    assert_error(
        &refusal([PLAIN.as_bytes(), b"K\xf6ln,Oslo,1,1\n"].concat()),
        Encoding,
        4,
        "not valid UTF-8",
    );
}

#[test]
fn faults_name_their_line_and_cause() {
    for (rows, kind, line, words) in [
        ("a,b,1\nb,c,\n", NotANumber, 3, "column `cost` is empty"),
        ("a,b,1\n\nb,c,NaN\n", NotANumber, 4, "`NaN`"),
        ("a,b,-inf\n", NotANumber, 2, "not a finite number"),
        ("a,b,1e999\n", NotANumber, 2, "not a finite number"),
        ("a,b,\"1,234\"\n", AmbiguousNumber, 2, "`1,234`"),
        ("a,b,\"1,5\"\nb,c,1.234\n", AmbiguousNumber, 3, "`1.234`"),
        ("a,b,2.5\nb,c,\"1,234\"\n", AmbiguousNumber, 3, "`1,234`"),
        ("a,b,2.5\nb,c,\"1,5\"\n", NotANumber, 3, "mixes"),
        ("a,b,1,5\n", Malformed, 2, "this row has 4"),
        ("a,b,1,note\n", Malformed, 2, "this row has 4"),
        ("a,b,1\nb,c", Malformed, 3, "this row has 2"),
        ("a,b,1\nTotal,,1\n", Malformed, 3, "`target` is empty"),
        ("a,b,\"1\nb,c,2\n", Truncated, 2, "never closed"),
        (
            "a,b,1\nsource,target,cost\n",
            Duplicate,
            3,
            "header is repeated",
        ),
        ("", Truncated, 1, "no arcs"),
    ] {
        assert_error(
            &refusal(format!("source,target,cost\n{rows}")),
            kind,
            line,
            words,
        );
    }
    assert_error(
        &refusal("source,target,cost,Cost\na,b,1,2\n"),
        Duplicate,
        1,
        "columns 3 and 4",
    );
    assert_error(
        &refusal("Title\nsorce,target,cost\na,b,1\n"),
        EndColumns,
        2,
        "nearest is `sorce`",
    );
    assert_error(
        &refusal("from,to,start,end\na,b,1,2\n"),
        EndColumns,
        1,
        "more than two",
    );
}

#[test]
fn the_table_or_an_option_settles_a_doubtful_comma() {
    let table = "source;target;cost\na;b;1,234\n";
    for (mark, arc) in [
        (DecimalMark::Point, "a b 1234"),
        (DecimalMark::Comma, "a b 1.234"),
    ] {
        assert_eq!(
            arcs(
                &read_with(table, &Options::new().decimal_mark(mark)).unwrap(),
                &["cost"]
            ),
            [arc]
        );
    }
    assert_eq!(
        arcs(
            &read("from;to;cost;time\na;b;1,234;0,5\n").unwrap(),
            &["cost"]
        ),
        ["a b 1.234"]
    );
    assert_error(
        &refusal("from;to;cost;time\na;b;1.234;0,5\n"),
        AmbiguousNumber,
        2,
        "`1.234`",
    );
    assert_error(
        &refusal("from;to;cost\na;b;1.234\n"),
        AmbiguousNumber,
        2,
        "1234",
    );
    let settled = read("from;to;cost;time\na;b;1.234;0.5\n").unwrap();
    assert_eq!(arcs(&settled, &["cost"]), ["a b 1.234"]);
}

#[test]
fn an_arc_is_not_taken_for_a_header() {
    for table in [
        "here,there,cost\ns,u,1\nu,v,3\nv,t,1\n",
        "source,sink,3\nsink,t,1\n",
    ] {
        assert_error(&refusal(table), EndColumns, 1, "found no header");
    }
    assert_eq!(
        arcs(&read("source,target,2024\nu,v,3\n").unwrap(), &["2024"]),
        ["u v 3"]
    );
}

#[test]
fn options_name_the_ends() {
    let options = Options::new()
        .source_column("Leaves")
        .target_column("arrives")
        .undirected();
    let dataset = read_with("cost,arrives,leaves\n1,b,a\n2,b,b\n", &options).unwrap();
    assert_eq!(
        arcs(&dataset, &["cost", "hops"]),
        ["a b 1 1", "b b 2 1", "b a 1 1"]
    );
}

#[test]
fn a_faulty_column_is_an_error_only_in_use_and_never_skipped_in_silence() {
    let table = "source,target,price,delay\na,b,1,2\nb,c,n/a,3\n";
    assert_error(&refusal(table), NotANumber, 3, "`n/a`");
    assert_eq!(
        read(table)
            .unwrap()
            .select(Some("delay"), &[])
            .unwrap()
            .reported()
            .count(),
        0
    );

    for price in ["1,5 EUR", "$1.50"] {
        let table = format!("source;target;price;delay\na;b;{price};2\n");
        assert_error(&refusal(table), NotANumber, 2, price);
    }

    assert_error(
        &refusal("source,target,price,delay\na,b,1:30,2\n"),
        DefaultCost,
        2,
        "`1:30`",
    );
}

#[test]
fn unknown_names_get_the_nearest_one() {
    let dataset = read(PLAIN).unwrap();
    assert!(
        dataset
            .node("malaga")
            .unwrap_err()
            .to_string()
            .ends_with("did you mean `Málaga`?")
    );
    assert!(
        dataset
            .column("dealy")
            .unwrap_err()
            .to_string()
            .ends_with("did you mean `delay`?")
    );
    assert!(
        dataset
            .column("x")
            .unwrap_err()
            .to_string()
            .ends_with("`price`, `delay`, `hops`")
    );
}

#[test]
fn a_name_that_may_be_another_node_or_none_is_refused() {
    for (rows, words) in [
        ("Graz,b\nb,GRAZ\n", "`Graz` and `GRAZ`"),
        ("1,2\n2,NULL\n", "missing"),
        ("1,2\n2,?\n", "missing"),
        ("1,2\n02,1\n", "`2` and `02`"),
    ] {
        let table = format!("source,target\n{rows}");
        assert_error(&refusal(&table), NodeName, 3, words);
        assert_eq!(
            read_with(&table, &Options::new().exact_names())
                .unwrap()
                .node_count(),
            3
        );
    }
}

#[test]
fn one_integer_in_two_spellings_is_one_node() {
    let dataset = read("source,target\n4,7.0\n7,100000\n1e+05,4.00\n").unwrap();
    assert_eq!(arcs(&dataset, &[]), ["4 7", "7 100000", "100000 4"]);
}

#[test]
fn an_integer_finds_the_node_that_was_saved_as_a_float() {
    let dataset = read("source,target\n0.0,1.200e+01\n1e+05,7\n1.10,008\n").unwrap();
    let found = |name| Some(dataset.node_name(dataset.node(name).ok()?).into_owned());
    for (name, node) in [
        ("0", "0.0"),
        ("12", "1.200e+01"),
        ("12.0", "1.200e+01"),
        ("100000", "1e+05"),
        ("7.0e+00", "7"),
    ] {
        assert_eq!(found(name).as_deref(), Some(node));
    }
    for name in ["1.1", "8", "012", "7.000"] {
        assert_eq!(found(name), None);
    }
}
