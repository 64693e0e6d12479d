//! Arc, query, node and turn tables, however they were saved.

mod arcs;
mod direction;
mod header;
mod headless;
mod node_columns;
mod node_list;
mod nodes;
mod queries;
mod record;
mod row_rules;
mod rows;
mod shape;
mod sheet;
mod turns;

pub(crate) use self::arcs::{read_arcs, read_edge_list};
pub(crate) use self::header::check_distinct;
pub(crate) use self::node_list::read_node_list;
pub(crate) use self::nodes::read_nodes;
pub(crate) use self::queries::read_queries;
pub(crate) use self::turns::read_turns;
