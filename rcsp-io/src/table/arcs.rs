//! The arc table: two columns of nodes, and weights.

use super::{Table, Wanted};
use crate::column::Cells;
use crate::edges::ReverseCost;
use crate::names::{NameList, Names};
use crate::text::Text;
use crate::{Dataset, Error, Format, Options, limits};

pub(crate) fn read_arcs(text: &mut Text, options: &Options) -> Result<Dataset, Error> {
    let file = text.file().clone();
    let mut table = Table::open(text, &Wanted::ArcEnds(options))?;
    let (positions, mut columns): (Vec<_>, Vec<_>) = (table.other_columns())
        .map(|(position, name)| (position, Cells::new(name, options.decimal_mark)))
        .unzip();
    let (mut names, mut ends) = (NameList::default(), Vec::new());
    while table.advance()? {
        ends.push([names.intern(table.node(0)?)?, names.intern(table.node(1)?)?]);
        limits::check(ends.len(), limits::ARCS, "arcs")?;
        for (&position, column) in positions.iter().zip(&mut columns) {
            column.push(table.row.cell(position), &file, table.line);
        }
    }
    if ends.is_empty() {
        return Err(Error::truncated("there are no arcs below the header"));
    }
    let (columns, doubt) = Cells::finish(columns, &file);
    // Spreadsheets separate by semicolons where the decimal mark is a comma.
    let doubt = doubt.filter(|_| table.splitter.separator() == b';');
    let columns_before_ends = (positions.iter())
        .take_while(|&position| table.node_columns.iter().all(|end| position < end))
        .count();
    for warning in doubt.into_iter().chain(names.lookalikes()) {
        text.warn(warning);
    }
    let mut dataset = Dataset::new(Format::Csv, Names::Listed(names), ends, columns);
    dataset.columns_before_ends = columns_before_ends;
    if !options.ordinary_table {
        dataset.reverse_cost = ReverseCost::find(&mut dataset, options.undirected);
    }
    Ok(dataset)
}
