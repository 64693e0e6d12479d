//! The arc table: two columns of nodes, and weights.

use super::direction::{Directions, is_gmns};
use super::header::{self, Header};
use super::headless::{self, Evidence};
use super::node_columns::Wanted;
use super::rows::Table;
use crate::cells::Cells;
use crate::dataset::ReverseCost;
use crate::names::{NameList, Names};
use crate::notation::Marks;
use crate::text::Text;
use crate::{Dataset, Error, ErrorKind, Format, Options, limits};

/// The columns of OSMnx's table of edges.
const OSMNX: [&str; 4] = ["u", "v", "key", "osmid"];

/// Reads a table with a header or, failing that, an edge list.
pub(crate) fn read_arcs(text: &mut Text, options: &Options) -> Result<Dataset, Error> {
    let names_ends = options.source_column.is_some() || options.target_column.is_some();
    let absent = headless::header(text, Evidence::Needed).filter(|_| !names_ends);
    // The numbers may be a title above a header.
    let header = match (header::find(text, &Wanted::ArcEnds(options)), absent) {
        (Err(error), Some(absent)) if error.kind() == ErrorKind::EndColumns => absent,
        (found, _) => found?,
    };
    read_rows(text, header, options)
}

/// Reads an edge list, whatever its first row looks like.
pub(crate) fn read_edge_list(text: &mut Text, options: &Options) -> Result<Dataset, Error> {
    let absent = headless::header(text, Evidence::Waived)
        .ok_or_else(|| Error::malformed("the list does not start with a row of two nodes"))?;
    read_rows(text, absent, options)
}

fn read_rows(text: &mut Text, header: Header, options: &Options) -> Result<Dataset, Error> {
    let file = text.file().clone();
    let format = if header.is_in_file {
        Format::Csv
    } else {
        headless::check_start(text, options)?;
        Format::EdgeList
    };
    let mut table = Table::new(text, header)?;
    let (positions, mut columns): (Vec<_>, Vec<_>) = (table.other_columns())
        .map(|(position, name)| (position, Cells::new(name, options.decimal_mark)))
        .unzip();
    let mut directions = Directions::find(&table);
    directions.retain(|_| !options.ordinary_table && !options.undirected);
    let (mut names, mut ends) = (NameList::default(), Vec::new());
    while table.advance()? {
        ends.push([names.intern(table.node(0)?)?, names.intern(table.node(1)?)?]);
        limits::check(ends.len(), limits::ARCS, "arcs")?;
        for (&position, column) in positions.iter().zip(&mut columns) {
            column.push(table.row.cell(position), &file, table.line);
        }
        for column in &mut directions {
            column.read_row(&table)?;
        }
    }
    if ends.is_empty() {
        return Err(Error::truncated("there are no arcs below the header"));
    }
    table.shape.check_row_names(&names)?;

    let separator = table.splitter.separator();
    let marks: Vec<_> = (columns.iter())
        .map(|cells| cells.marks(&file).in_table(separator))
        .collect();
    let mut all_marks = Marks::of(marks.iter().cloned());
    let mut warnings = Vec::from_iter(
        all_marks
            .warning(separator)
            .into_iter()
            .chain(names.lookalikes()),
    );
    let columns = Cells::finish(columns, &file);
    let mut dataset = Dataset::new(format, Names::Listed(names), ends, columns);
    // A doubt about a column of the arcs matters only if that column is used.
    all_marks.doubt = None;
    for (column, marks) in dataset.columns.iter_mut().zip(marks) {
        column.doubt = marks.doubt;
    }
    dataset.add_marks(all_marks);

    for column in directions {
        match column.finish(&table) {
            Ok(two_way) => dataset.two_way.extend(two_way),
            Err(warning) => warnings.push(warning),
        }
    }
    dataset.columns_before_ends = (positions.iter())
        .take_while(|&position| table.node_columns.iter().all(|end| position < end))
        .count();
    let is_streets = is_gmns(&table) || table.has_all(&OSMNX);
    dataset.usual_cost = dataset.find_column("length").filter(|_| is_streets);
    if !options.ordinary_table {
        dataset.reverse_cost = ReverseCost::find(&mut dataset, options.undirected);
    }
    warnings.into_iter().for_each(|warning| text.warn(warning));
    Ok(dataset)
}
