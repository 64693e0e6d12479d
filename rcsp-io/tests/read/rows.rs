//! Rows that do not fit their header, and columns that say which way a row leads.

use rcsp_io::ErrorKind::{DefaultCost, Direction, Malformed, NotANumber};
use rcsp_io::Options;

use crate::{arcs, assert_error, read, read_with, refusal};

const LINKS: &str = "\
link_id,from_node_id,to_node_id,directed,lanes,length
1,a,b,TRUE,2,10
2,b,c,false,2,20
3,c,d,,2,30
4,d,e,0.0,2,40
";

#[test]
fn a_stray_quote_swallows_no_rows_in_silence() {
    let table = |last: &str| format!("from,to,km,road\na,b,1,\"A1\nb,c,2,A2\nc,d,3,{last}\n");
    assert_error(
        &refusal(table("\"A3\"")),
        Malformed,
        2,
        "on line 4, before `A3\"`",
    );
    assert_error(&refusal(table("12\"")), Malformed, 2, "closes on line 4");
    assert_error(
        &refusal("from,to,km,road\na,b,1,\"A1\nA3\",x,\n"),
        Malformed,
        2,
        "from line 2 to line 3",
    );

    let wrapped = read("from,to,road,km\na,b,\"the \"\"A1\"\",\n\"\"old\"\"\" ,1\n").unwrap();
    assert_eq!(arcs(&wrapped, &["km"]), ["a b 1"]);
    assert!(wrapped.warnings().is_empty());
}

#[test]
fn a_row_is_too_long_even_if_its_last_cell_is_empty() {
    for (rows, line) in [
        ("a,b,2,500,\nb,c,7,\n", 2),
        ("b,c,7,toll\na,b,2,500,\n", 3),
        ("b,c,7,,\na,b,2,500,,\n", 3),
    ] {
        let error = refusal(format!("from,to,km,remark\n{rows}"));
        assert_error(&error, Malformed, line, "the header has 4 cells");
    }
    let every_row = read("from,to,km,remark\na,b,2,,\nb,c,7,toll,\n").unwrap();
    assert_eq!(arcs(&every_row, &["km"]), ["a b 2", "b c 7"]);
    assert!(every_row.warnings().is_empty());
    assert_error(
        &refusal("from,to,km\na,b,2\nb,c,7,\n"),
        Malformed,
        3,
        "this row has 4",
    );
    assert_error(
        &refusal("from,to,,km\na,b,5,2\n"),
        Malformed,
        2,
        "column 3 has no name",
    );
}

#[test]
fn rows_may_have_names_of_their_own() {
    for text in [
        "from,to,km\n8,a,b,2\n3,b,c,7\n",
        "\"from\" \"to\" \"km\"\n\"1\" \"a\" \"b\" 2\n\"2\" \"b\" \"c\" 7\n",
        "from\tto\tkm\nfirst\ta\tb\t2\nsecond\tb\tc\t7\n",
    ] {
        let dataset = read(text).unwrap();
        assert_eq!(arcs(&dataset, &["km"]), ["a b 2", "b c 7"]);
        assert_eq!(dataset.warnings(), []);
    }
    for (rows, reason) in [
        ("1,a,b,2\n1,b,c,7\n", "line 3 starts with `1` again"),
        ("1,a,b,2\nb,c,7\n", "line 3 has no such extra cell"),
        ("1,a,b,2\n2,b,c,\n", "line 3 has no such extra cell"),
        ("a,b,2,5\nb,c,7,5\n", "`b` is a node"),
        ("1,2,40,5\n2,3,50,5\n", "no arc would follow another"),
        ("1,2,3,5\n2,3,9,5\n3,4,2,5\n", "they form a path"),
    ] {
        assert_error(
            &refusal(format!("from,to,km\n{rows}")),
            Malformed,
            2,
            reason,
        );
    }
}

#[test]
fn gmns_says_which_links_lead_both_ways() {
    let one_way = ["a b", "b c", "c d", "d e"];
    let dataset = read(LINKS).unwrap();
    assert_eq!(
        arcs(&dataset, &[]),
        [&one_way[..], &["c b", "e d"]].concat()
    );
    assert_eq!(dataset.select(None, &[]).unwrap().cost(), "length");
    assert_error(
        &refusal(LINKS.replace("false", "both")),
        Direction,
        3,
        "`both`",
    );

    let ordinary = read_with(LINKS, &Options::new().ordinary_table()).unwrap();
    assert_eq!(arcs(&ordinary, &[]), one_way);
    assert_error(
        &refusal(LINKS.replace("link_id", "id")),
        Direction,
        4,
        "does not say",
    );
}

#[test]
fn the_type_counts_if_it_holds_only_directions() {
    let table = "Source,Target,Type,Label,Weight\na,b,Undirected,,1\nb,c,Directed,,2\n";
    let dataset = read(table).unwrap();
    assert_eq!(arcs(&dataset, &["weight"]), ["a b 1", "b c 2", "b a 1"]);
    assert!(dataset.select(None, &[]).unwrap().warnings().is_empty());

    assert_error(
        &refusal(table.replace("Directed", "Ferry")),
        Direction,
        3,
        "`Ferry`",
    );
    let kinds = read(table.replace("Undirected", "Ferry")).unwrap();
    assert_eq!(arcs(&kinds, &[]), ["a b", "b c"]);
}

#[test]
fn a_gap_in_text_is_not_a_missing_number() {
    let dataset = read("from,to,fuel,road,km\na,b,,,1\nb,c,,coast,2\n").unwrap();
    let fault = |column| dataset.select(Some(column), &[]).unwrap_err();
    assert_error(&fault("fuel"), NotANumber, 2, "`fuel` is empty throughout");
    assert_error(&fault("road"), NotANumber, 3, "`coast`");
    assert_error(
        &dataset.select(None, &[]).unwrap_err(),
        DefaultCost,
        2,
        "`fuel` is empty",
    );
}
