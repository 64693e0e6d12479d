//! GraphML as various programs write it.

use rcsp_io::Dataset;
use rcsp_io::ErrorKind::{Duplicate, NotANumber, UnknownNode};

use crate::{arcs, assert_error, read, refusal};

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
    let warnings = |body| read(document("", body)).unwrap().warnings().to_vec();
    assert_eq!(
        warnings("<edge source='a' target='b'/><node id='b'/><node id='a'/>"),
        []
    );
    let misspelt = warnings("<node id='Bodø'/>\n<edge source='Bodø' target='Bodo'/>");
    assert_error(&misspelt[0], UnknownNode, 3, "declares `Bodo`");
    assert_error(&misspelt[0], UnknownNode, 3, "did you mean `Bodø`?");
    assert_error(
        &warnings("<node id='a'/>\n<node id='a'/>")[0],
        Duplicate,
        3,
        "`a`",
    );
}
