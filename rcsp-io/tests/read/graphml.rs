//! GraphML as various programs write it.

use rcsp_io::ErrorKind::{Duplicate, Malformed, NodeAmounts, NodeName, NotANumber, Unaccounted};
use rcsp_io::{Dataset, DecimalMark, Options, Request};

use crate::{arcs, assert_error, read, read_with, refusal, walk};

fn document(keys: &str, body: &str) -> String {
    format!("<graphml>{keys}<graph edgedefault='directed'>\n{body}</graph></graphml>")
}

fn edge(value: &str) -> String {
    format!("<edge source='a' target='a'><data key='w'>{value}</data></edge>\n")
}

fn id(dataset: &Dataset, name: &str) -> String {
    dataset.node_name(dataset.node(name).unwrap()).into_owned()
}

#[test]
fn names_and_labels_are_aliases() {
    let keys = "<key id='v' for='node' attr.name='name'/><key id='l' attr.name='label'/>";
    let node = |id, name, label| {
        format!("<node id='{id}'><data key='v'>{name}</data><data key='l'>{label}</data></node>")
    };
    let nodes = [
        node("n0", "Bergen", "Bergen"),
        node("n1", "n0", "Voss"),
        node("n2", "Voss", ""),
        node("n3", "Moss", ""),
        node("n4", "Moss", "17.0"),
    ];
    let dataset = read(document(keys, &nodes.concat())).unwrap();
    let found = ["Bergen", "n0", "Voss", "17"].map(|name| id(&dataset, name));
    assert_eq!(found, ["n0", "n0", "n1", "n4"]);
    for (name, words) in [
        ("Moss", "several nodes"),
        ("bergn", "did you mean `Bergen`?"),
    ] {
        assert!(dataset.node(name).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn keys_may_be_named_after_their_attributes() {
    let keys = "<key id='w' for='edge' attr.name='w' attr.type='long'/>\
                <key id='w' for='edge' attr.name='w' attr.type='double'/>\
                <key id='name' for='edge' attr.name='name'/><key id='name' for='node' attr.name='name'/>";
    let body = format!(
        "<node id='a'><data key='name'>Alta</data></node>{}",
        edge("2")
    );
    let dataset = read(document(keys, &body)).unwrap();
    assert_eq!(arcs(&dataset, &["w"]), ["a a 2"]);
    assert_eq!(id(&dataset, "Alta"), "a");
    let clash = keys.replacen("attr.name='w'", "attr.name='x'", 1);
    assert_error(&refusal(document(&clash, &body)), Duplicate, 1, "two keys");
}

#[test]
fn yed_draws_its_labels() {
    let keys = "<key id='g' for='node' yfiles.type='nodegraphics'/>\
                <key id='w' for='edge' yfiles.type='edgegraphics'/>";
    let body = "<node id='a'><data key='g'><y:ShapeNode><y:Fill/><y:NodeLabel>Mo i\nRana<y:LabelModel>\n\
                <y:Smart/></y:LabelModel>\n</y:NodeLabel></y:ShapeNode></data></node>";
    let dataset = read(document(
        keys,
        &(body.to_owned() + &edge("<y:PolyLineEdge/>")),
    ))
    .unwrap();
    assert_eq!(id(&dataset, "Mo i Rana"), "a");
    assert!(
        dataset
            .columns()
            .iter()
            .map(|column| column.name())
            .eq(["hops"])
    );
}

#[test]
fn floats_may_be_hexadecimal() {
    let values = [
        "0x1.999999999999ap-4",
        "-0x1.8p+1",
        "0x0p+0",
        "0xc.ccccccccccccccdp-5",
    ];
    let dataset = read(document("<key id='w'/>", &values.map(edge).concat())).unwrap();
    assert_eq!(
        arcs(&dataset, &["w"]),
        ["a a 0.1", "a a -3", "a a 0", "a a 0.4"]
    );
    for value in ["0x1p+9999", "0x10", "0x.p1"] {
        let text = document("<key id='w' attr.name='cost'/>", &edge(value));
        assert_error(&refusal(text), NotANumber, 2, value);
    }
}

#[test]
fn keys_may_stand_inside_the_graph() {
    let late = "<key id='t' for='edge'><default>7</default></key>";
    let body = format!("<key id='w' for='edge'/>{}{late}{}", edge("1"), edge("2"));
    let dataset = read(document("", &body)).unwrap();
    assert_eq!(arcs(&dataset, &["w", "t"]), ["a a 1 7", "a a 2 7"]);
    let dataset = read(document("<key id='w'/>", &(edge("1") + "<key id='t'/>"))).unwrap();
    assert!(dataset.column("t").unwrap().fault().is_some());
}

#[test]
fn each_node_is_declared_once() {
    for body in [
        "<edge source='a' target='b'/><node id='b'/><node id='a'/>",
        "<edge source='a' target='b'/>",
    ] {
        assert_eq!(read(document("", body)).unwrap().node_count(), 2);
    }
    for (body, words, nodes) in [
        (
            "<node id='Bodø'/>\n<edge source='Bodø' target='Bodo'/>",
            "slip for `Bodø`",
            2,
        ),
        ("<node id='a'/>\n<node id='a'/>", "`a` is declared twice", 1),
    ] {
        assert_error(&refusal(document("", body)), NodeName, 3, words);
        let dataset = read_with(document("", body), &Options::new().exact_names()).unwrap();
        assert_eq!(dataset.node_count(), nodes);
    }
}

#[test]
fn a_key_may_come_last_or_be_declared_for_nodes() {
    let late = document("", &edge("4")).replace(
        "</graphml>",
        "<key id='w' for='edge' attr.name='km'/></graphml>",
    );
    for text in [
        late,
        document("<key id='w' for='node' attr.name='km'/>", &edge("4")),
    ] {
        assert_eq!(arcs(&read(text).unwrap(), &["km"]), ["a a 4"]);
    }
    assert_error(
        &refusal(document("", &edge("4"))),
        Malformed,
        2,
        "no <key> has the id `w`",
    );
}

#[test]
fn a_typed_number_keeps_its_point_beside_tables_with_commas() {
    let text = document(
        "<key id='w' attr.type='double'/>",
        &(edge("3.125") + &edge("0,5")),
    );
    let dataset = read_with(text, &Options::new().decimal_mark(DecimalMark::Comma)).unwrap();
    assert_eq!(arcs(&dataset, &["w"]), ["a a 3.125", "a a 0.5"]);
}

#[test]
fn windows_among_the_attributes_of_nodes_hold() {
    let text = include_str!("samples/opening.graphml");
    let cost = |text: &str, options: Options| {
        let dataset = read_with(text, &options).unwrap();
        walk(
            &dataset,
            &Request::new(0.into(), 2.into()),
            &["a", "b", "c"],
        )
    };
    assert_eq!(cost(text, Options::new()).as_deref(), Some("7"));
    assert_eq!(
        cost(text, Options::new().ordinary_table()).as_deref(),
        Some("3.5")
    );
    // The key's default closes b at 9.
    assert_eq!(cost(&text.replace("1.5", "9.25"), Options::new()), None);
    assert_error(
        &refusal(text.replace("time_earliest", "opens")),
        Unaccounted,
        7,
        "`opens`",
    );
}

#[test]
fn an_attribute_of_both_nodes_and_edges_may_be_an_amount() {
    let body = "<node id='a'/>\n<node id='b'><data key='w'>30</data></node>\
                <edge source='a' target='b'><data key='w'>2</data></edge>";
    let text = document("<key id='w' for='all' attr.name='toll'/>", body);
    assert_error(&refusal(&text), NodeAmounts, 3, "`toll`");
    for (options, cost) in [
        (Options::new().node_amounts(), "32"),
        (Options::new().ordinary_table(), "2"),
    ] {
        let dataset = read_with(&text, &options).unwrap();
        assert_eq!(
            walk(&dataset, &Request::new(0.into(), 1.into()), &["a", "b"]).unwrap(),
            cost
        );
    }
    assert!(
        read(text.replace("30", "0"))
            .unwrap()
            .select(None, &[])
            .is_ok()
    );
}
