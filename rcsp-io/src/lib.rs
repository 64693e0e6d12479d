//! Reads networks and queries from files, with exact decimals.
//!
//! A [`Dataset`] is what the files hold: named nodes, arcs, and columns of numbers. It becomes a
//! petgraph graph with [`Dataset::to_graph`]. To solve on it, [`select`](Dataset::select) a cost and
//! resources. The [`Instance`] built from that selection holds a [`Network`](rcsp_core::Network) of
//! scaled integers, and converts limits and totals between those and the file's own [`Number`]s.
//!
//! ```
//! use rcsp_io::{Dataset, Input, Options, Precision, Request};
//!
//! let table = "source,target,price,delay\na,b,5,0.1\nb,c,2.5,0.2\n";
//! let dataset = Dataset::read(&[Input::bytes("arcs.csv", table)], &Options::new())?;
//! let selection = dataset.select(Some("price"), &["delay"])?;
//! assert_eq!(selection.precision(), Precision::I64);
//! let instance = selection.build::<i64>()?;
//!
//! let [a, b, c] = [dataset.node("a")?, dataset.node("b")?, dataset.node("c")?];
//! let query = instance.query(&Request::new(a, c).limit("delay", "0.3".parse()?))?;
//! // Hand `instance.network()` and `query` to a solver. Here we only check a path.
//! let path = instance.network().verify(&query, &[a, b, c], &[0.into(), 1.into()])?;
//! assert_eq!(instance.cost(path.cost()).to_string(), "7.5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Reading takes time and memory linear in the size of the input, within the [`limits`]. Only
//! vehicle routing's coordinates stand for more: an arc between every two nodes.

mod arrays;
mod cells;
mod column;
mod conventions;
mod dataset;
mod default_cost;
mod edges;
mod ends;
mod error;
mod format;
mod index_file;
mod input;
mod instance;
mod leads;
pub mod limits;
mod names;
mod notation;
mod number;
mod options;
mod printable;
mod read;
mod request;
mod rules;
mod scalar;
mod selection;
mod sparing;
mod spelling;
mod table;
mod text;
mod thresholds;
mod turns;
mod update;
mod values;
mod vocabulary;
mod ways;

pub use column::Column;
pub use dataset::{Dataset, Graph};
pub use error::{Error, ErrorKind, Location};
pub use format::Format;
pub use input::Input;
pub use instance::Instance;
pub use number::Number;
pub use options::{DecimalMark, Options, Rounding};
pub use request::Request;
pub use scalar::{Precision, Scalar};
pub use selection::{ColumnNames, Selection};

/// What only rcsp's own crates use. This is not public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::arrays::{
        Arrays, ColumnArrays, Describe, OnArcs, Place, Table, Texts, arc_ends, from_arrays,
        with_names,
    };
    pub use crate::column::{is_off_arcs, is_whole, may_close, usable};
    pub use crate::dataset::{arc_finder, may_be_thousands, parse_position, set_attribute};
    pub use crate::error::advice;
    pub use crate::format::index::{
        dataset_from_bytes, dataset_to_bytes, hold_index, index_file, write_network,
    };
    pub use crate::index_file::IndexFile;
    pub use crate::input::sparing;
    pub use crate::instance::{edge_costs, node_cost, updated_instance};
    pub use crate::number::{number_from_float, to_integer};
    pub use crate::options::ROUNDINGS;
    pub use crate::printable::{printable, printable_as};
    pub use crate::read::{open_queries, read_node_list};
    pub use crate::request::{other_ends, rules_mut, rules_of, under_rules_of};
    pub use crate::rules::{Effect, Form, RULES, Rule, RuleKind, RuleList, RuleSpec, RuleValue};
    pub use crate::scalar::EXACT_FLOATS;
    pub use crate::selection::{RuleNeeds, clamps, resources_fit_floats};
    pub use crate::table::Queries;
    pub use crate::update::updated;
    pub use crate::ways::way_back_count;
}
