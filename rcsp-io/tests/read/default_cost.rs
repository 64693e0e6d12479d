//! The cost, where none is asked for.

use rcsp_io::ErrorKind::DefaultCost;
use rcsp_io::Options;

use crate::{read, read_with, refusal};

fn cost(text: &str) -> String {
    let dataset = read_with(text, &Options::new().ordinary_table()).unwrap();
    dataset.select(None, &[]).unwrap().cost().to_owned()
}

/// The cost of a table that has the column `name` before or after its ends, and then `span`.
fn cost_beside(name: &str, values: [&str; 3], before_ends: bool) -> String {
    let rows = [(name, "source,target", "span")].into_iter();
    let rows = rows.chain(values.map(|value| (value, "a,b", "7")));
    let line = |(value, ends, span)| match before_ends {
        true => format!("{value},{ends},{span}\n"),
        false => format!("{ends},{value},{span}\n"),
    };
    cost(&rows.map(line).collect::<String>())
}

#[test]
fn identifiers_row_numbers_and_direction_flags_are_passed_over() {
    for before_ends in [false, true] {
        for (names, values) in [
            (
                "EdgeID edgeId LINKID ID1 id_arc OBJECTID_1 ogc_fid link_no RowNum",
                ["40", "12", "12"],
            ),
            ("X X.1 ...1 No. # row edge", ["1", "2", "3"]),
            (
                "oneway one_way isDirected dir_flag Direction",
                ["1", "0", "-1"],
            ),
        ] {
            for name in names.split(' ') {
                assert_eq!(cost_beside(name, values, before_ends), "span", "{name}");
            }
        }
    }
    assert_eq!(cost_beside("TLID", ["9", "2", "5"], false), "span");
    assert_eq!(cost_beside("X", ["9", "2", "5"], true), "span");
    assert_eq!(cost_beside("Abschnitt", ["0", "1", "2"], true), "span");
    assert_eq!(cost("EdgeID,source,target\n4,a,b\n"), "hops");
}

#[test]
fn weights_that_resemble_them_are_not() {
    for name in [
        "paid",
        "BID",
        "grid",
        "idle",
        "x",
        "fuel",
        "risk_index",
        "no_of_stops",
    ] {
        assert_eq!(cost_beside(name, ["1", "2", "3"], false), name);
    }
    assert_eq!(cost("fuel,source,target\n1,a,b\n2,a,b\n3,a,b\n"), "fuel");
    assert_eq!(cost_beside("weight", ["1", "2", "3"], true), "weight");
    assert_eq!(cost_beside("X", ["1.5", "2", "3"], true), "X");
    assert_eq!(cost_beside("forward", ["10", "0", "1"], false), "forward");
}

#[test]
fn a_format_may_have_a_usual_cost() {
    for name in ["free_flow_time", "Free Flow Time (min)", "fftt(min)"] {
        let text = format!("<NUMBER OF LINKS> 1\n~\ttail\thead\tcapacity\t{name}\t;\n1 2 900 4\n");
        assert_eq!(cost(&text), name);
        assert_eq!(cost(&text.replace("capacity", "cost")), "cost");
    }
    let streets = "<graphml><key id='maxspeed'/><key id='length'/><key id='osmid'/>\
        <graph edgedefault='directed'><node id='a'/><edge source='a' target='a'>\
        <data key='maxspeed'>30</data><data key='length'>8</data><data key='osmid'>5</data>\
        </edge></graph></graphml>";
    assert_eq!(cost(streets), "length");
    assert_eq!(cost(&streets.replace("maxspeed", "toll")), "length");
    assert_eq!(
        cost(
            &streets
                .replace("osmid", "lanes")
                .replace("maxspeed", "toll")
        ),
        "toll"
    );
    let table = "u,v,key,osmid,toll,length\n1,2,0,5,30,8\n";
    assert_eq!(cost(table), "length");
    assert_eq!(cost(&table.replace("osmid", "id")), "toll");
}

#[test]
fn a_choice_among_several_is_noted() {
    let notes = |text: &str, cost| {
        let dataset = read(text).unwrap();
        let selection = dataset.select(cost, &[]).unwrap();
        Vec::from_iter(selection.notes().iter().map(ToString::to_string))
    };
    let table = "source,target,price,delay\na,b,1,2\n";
    assert_eq!(notes(table, None), ["the cost is `price`, not `delay`"]);
    assert!(notes(table, Some("price")).is_empty());
    assert!(notes(&table.replace("delay", "cost"), None).is_empty());
    assert!(notes("id,source,target,price,road\n1,a,b,1,x\n", None).is_empty());
}

#[test]
fn codes_places_and_rates_are_passed_over() {
    for name in
        "road road_class zone lanes capacity free_speed from_lat geom_num bandwidth".split(' ')
    {
        assert_eq!(cost_beside(name, ["3", "3", "1"], false), "span", "{name}");
    }
}

#[test]
fn a_cost_that_could_be_either_of_two_columns_must_be_named() {
    for (table, words) in [
        ("from,to,surface,km\na,b,2,7\n", "`surface` or `km`"),
        ("from,to,km,weight\na,b,2,7\n", "`km` or `weight`"),
        ("from,to,lanes\na,b,2\n", "`hops` or `lanes`"),
        (
            "from,to,fare,km\na,b,4,7\nb,c,ask,1\nc,d,ask,2\n",
            "`ask` in column `fare`",
        ),
        ("4 7 far\n", "`far` in column `w1`"),
    ] {
        let error = refusal(table);
        assert_eq!(error.kind(), DefaultCost, "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
    assert_eq!(cost("from,to,climb,effort\na,b,2.5,7\n"), "climb");
    assert_eq!(cost("from,to,price,weight\na,b,2,7\n"), "price");
}

#[test]
fn a_limit_says_which_column_is_a_resource() {
    let cost = |table: &str, limited| {
        let dataset = read(table).unwrap();
        let selection = dataset.select(None, &[limited]);
        selection
            .map(|selection| selection.cost().to_owned())
            .map_err(|error| error.kind())
    };
    let table = "from,to,km,weight\na,b,2,7\n";
    assert_eq!(cost(table, "weight"), Ok("km".to_owned()));
    assert_eq!(cost(table, "km"), Err(DefaultCost));
    assert_eq!(cost("from,to,km,fare\na,b,2,7\n", "KM"), Err(DefaultCost));
    assert_eq!(cost("from,to,km\na,b,2\n", "km"), Ok("km".to_owned()));
    assert_eq!(
        cost("from,to,cost,km\na,b,2,7\n", "cost"),
        Ok("cost".to_owned())
    );
}

#[test]
fn a_cost_of_zeros_beside_a_real_weight_gets_a_warning() {
    let warnings = |cost: &str| {
        let dataset = read(format!("from,to,cost,km\na,b,{cost},7\n")).unwrap();
        dataset.select(None, &[]).unwrap().warnings().len()
    };
    assert_eq!([warnings("0"), warnings("1")], [1, 0]);
}
