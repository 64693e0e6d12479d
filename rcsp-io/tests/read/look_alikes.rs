//! Counts, headers and matrices that could pass for arcs.

use rcsp_io::ErrorKind::{EndColumns, FirstRow};
use rcsp_io::{Format, Options};

use crate::{arcs, assert_error, read, read_with, refusal};

const ROWS: &str = "1 3 7\n3 2 8\n2 4 9\n";

#[test]
fn counts_that_are_too_few_for_a_row_are_checked_and_passed_over() {
    for counts in ["4", "3", "4 3", "6 3", "4\n3", "# sizes\n4 3\n"] {
        let dataset = read(format!("{counts}\n{ROWS}")).unwrap();
        assert_eq!(
            arcs(&dataset, &["w1"]),
            ["1 3 7", "3 2 8", "2 4 9"],
            "{counts}"
        );
    }
    assert_eq!(
        arcs(&read("2 1\nElm Ash 3\n").unwrap(), &["w1"]),
        ["Elm Ash 3"]
    );
    for counts in ["40", "4 5", "2 3"] {
        assert_error(&refusal(format!("{counts}\n{ROWS}")), FirstRow, 1, "counts");
    }
}

#[test]
fn a_first_row_that_can_mean_two_things_has_a_way_out_for_each() {
    for (text, words, rows) in [
        (format!("4 3 1\n{ROWS}"), "counts", 3),
        (format!("4 4 3\n{ROWS}"), "counts", 3),
        ("3 2\n1 3\n3 2\n".to_owned(), "counts", 2),
        (format!("0,1,2\n{}", ROWS.replace(' ', ",")), "pandas", 3),
        (
            "from to 5\nfrom b 1\nb to 2\n".to_owned(),
            "the header, or an arc",
            2,
        ),
    ] {
        assert_error(&refusal(&text), FirstRow, 1, words);
        let count = |options| read_with(&text, &options).unwrap().arc_count();
        assert_eq!(count(Options::new().skip_lines(1)), rows, "{text}");
        assert_eq!(
            count(Options::new().format(Format::EdgeList)),
            rows + 1,
            "{text}"
        );
    }
}

#[test]
fn a_row_above_the_header_is_no_title() {
    for text in [
        "Note\nx,y,4\nfrom,to,km\na,b,1\n",
        "Note\nb,c\nfrom,to\na,b\n",
    ] {
        assert_error(&refusal(text), FirstRow, 2, "header is below it");
        assert_eq!(
            read_with(text, &Options::new().skip_lines(2))
                .unwrap()
                .arc_count(),
            1
        );
    }
    let late = read_with("x,y,4\nfrom,to,km\na,b\n", &Options::new().skip_lines(1));
    assert_eq!(late.unwrap_err().location().unwrap().line(), Some(3));
    for title in ["Roads,2031,", "Roads, by length, in km"] {
        assert!(
            read(format!("{title}\nfrom,to,km\na,b,1\n")).is_ok(),
            "{title}"
        );
    }
}

#[test]
fn a_square_matrix_is_no_list_of_arcs() {
    for (text, line) in [
        ("0 5 8\n6 0 1\n7 2 0\n", 1),
        ("1;5;8;2\n5;2;1;3\n8;1;3;4\n2;3;4;4\n", 1),
        ("3\ninf 5 8\n6 inf 1\n7 2 inf\n", 2),
        (",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", 1),
        ("town\ta\tb\tc\na\t0\t1\t2\nb\t1\t0\t3\nc\t2\t3\t0\n", 1),
    ] {
        let error = refusal(text);
        assert_error(&error, error.kind(), line, "square matrix");
    }
}

#[test]
fn a_first_column_that_numbers_the_rows_may_not_hold_nodes() {
    let rows = "1 7 5 0.5\n2 5 9 1.5\n3 7 9 2.5\n";
    let options = Options::new().source_column("2").target_column("3");
    for (text, words) in [
        (rows.to_owned(), "number the rows"),
        (
            format!("# link_id left right km\n{rows}"),
            "may be a header",
        ),
    ] {
        assert_error(&refusal(&text), EndColumns, 1, words);
        let dataset = read_with(&text, &options).unwrap();
        assert_eq!(arcs(&dataset, &["w1"]), ["7 5 0.5", "5 9 1.5", "7 9 2.5"]);
        assert_eq!(dataset.select(None, &[]).unwrap().cost(), "w1");
    }
    // A path counts too.
    assert_eq!(read("0 1 2\n1 2 3\n2 3 1\n3 4 1\n").unwrap().arc_count(), 4);
}
