//! A list of nodes: one name on each line, or the column `node` of a table.

use petgraph::graph::NodeIndex;

use super::node_columns::Wanted;
use super::sheet::Sheet;
use crate::spelling::trim;
use crate::text::Text;
use crate::{Dataset, Error, ErrorKind};

pub(crate) fn read_node_list(text: &mut Text, dataset: &Dataset) -> Result<Vec<NodeIndex>, Error> {
    let first = text
        .start()
        .lines()
        .map(trim)
        .find(|line| !line.is_empty())
        .unwrap_or_default();
    let has_cells = first.contains([',', ';', '\t', '|']);
    if first == "node" || dataset.find_node(first)?.is_none() {
        match Sheet::read(text, &Wanted::NodeList, dataset) {
            // With no header and no cells, it is a list whose first name is wrong.
            Err(error)
                if error.kind() == ErrorKind::Malformed && text.line() == 0 && !has_cells => {}
            sheet => return Ok(sheet?.nodes.concat()),
        }
    }
    let mut nodes = Vec::new();
    while let Some((_, line)) = text.next_line()? {
        if !trim(line).is_empty() {
            nodes.push(dataset.node(trim(line))?);
        }
    }
    Ok(nodes)
}
