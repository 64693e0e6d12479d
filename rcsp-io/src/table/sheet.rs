//! A query, node or turn table, read whole: its columns are judged by their names and their content.

use petgraph::graph::NodeIndex;

use super::header;
use super::node_columns::Wanted;
use super::rows::Table;
use crate::cells::starts_like_number;
use crate::error::quote;
use crate::notation::{Marks, Notation};
use crate::spelling::{column_key, list};
use crate::text::Text;
use crate::{Dataset, Error, ErrorKind, Location, Number, Options};

pub(super) struct Sheet {
    pub(super) header: Location,
    separator: u8,
    /// The line of each row.
    pub(super) lines: Vec<u64>,
    /// For each column of nodes, the node in each row.
    pub(super) nodes: Vec<Vec<NodeIndex>>,
    pub(super) columns: Vec<TextColumn>,
}

/// A column's numbers, with `None` for an empty cell.
pub(super) type Numbers = Vec<Option<Number>>;

pub(super) struct TextColumn {
    pub(super) name: String,
    pub(super) cells: Vec<String>,
}

impl TextColumn {
    /// A warning that the column is left out, if it holds no numbers that could get lost.
    pub(super) fn as_remarks(&self, header: &Location) -> Option<Error> {
        let message = format!(
            "column {} holds no numbers, so it is ignored",
            quote(&self.name)
        );
        let has_numbers = (self.cells.iter())
            .any(|cell| starts_like_number(cell) || Number::parse(cell).is_some());
        (!has_numbers).then(|| Error::new(ErrorKind::Ignored, message).at(header.clone()))
    }
}

impl Sheet {
    pub(super) fn read(
        text: &mut Text,
        wanted: &Wanted<'_>,
        dataset: &Dataset,
    ) -> Result<Self, Error> {
        let header = header::find(text, wanted)?;
        let mut table = Table::new(text, header)?;
        let (positions, columns): (Vec<_>, _) = (table.other_columns())
            .map(|(position, name)| {
                (
                    position,
                    TextColumn {
                        name: name.to_owned(),
                        cells: Vec::new(),
                    },
                )
            })
            .unzip();
        let mut sheet = Self {
            header: table.text.file().on_line(table.header_line),
            separator: table.splitter.separator(),
            lines: Vec::new(),
            nodes: vec![Vec::new(); table.node_columns.len()],
            columns,
        };
        // GMNS lists every node, even one that no link touches.
        let lists_all = matches!(wanted, Wanted::Node) && sheet.is_gmns();
        let mut untouched = Vec::new();
        while table.advance()? {
            if lists_all && dataset.find_node(table.node(0)?)?.is_none() {
                untouched.push((table.node(0)?.to_owned(), table.location()));
                continue;
            }
            sheet.lines.push(table.line);
            for (which, nodes) in sheet.nodes.iter_mut().enumerate() {
                let node = table.node(which).and_then(|name| dataset.node(name));
                nodes.push(node.map_err(|error| error.at(sheet.header.on_line(table.line)))?);
            }
            for (&position, column) in positions.iter().zip(&mut sheet.columns) {
                column.cells.push(table.row.cell(position).to_owned());
            }
        }
        if let Some((_, first)) = untouched.first() {
            let names = list(untouched.iter().map(|(name, _)| name.as_str()));
            let message = format!("no arc touches these nodes, so their rows are ignored: {names}");
            text.warn(Error::new(ErrorKind::Ignored, message).at(first.clone()));
        } else if sheet.lines.is_empty() {
            let warning = Error::new(ErrorKind::Ignored, "there are no rows below the header");
            text.warn(warning.at(sheet.header.clone()));
        }
        Ok(sheet)
    }

    /// Whether there is a column of that name, given in lower case.
    pub(super) fn has(&self, key: &str) -> bool {
        (self.columns.iter()).any(|column| column_key(&column.name) == key)
    }

    /// Whether it has the coordinates that GMNS demands of a node table.
    pub(super) fn is_gmns(&self) -> bool {
        self.has("x_coord") && self.has("y_coord")
    }

    pub(super) fn location(&self, row: usize) -> Location {
        self.header.on_line(self.lines[row])
    }

    /// The numbers in each of `columns`, and the marks that they use.
    /// These must agree with the `earlier` marks of the run.
    pub(super) fn numbers(
        &self,
        columns: &[&TextColumn],
        options: &Options,
        earlier: &Marks,
    ) -> Result<(Vec<Numbers>, Marks), Error> {
        let mut notations = vec![Notation::new(options.decimal_mark); columns.len()];
        let mut numbers = vec![Vec::new(); columns.len()];
        for (row, &line) in self.lines.iter().enumerate() {
            for ((column, notation), numbers) in
                columns.iter().zip(&mut notations).zip(&mut numbers)
            {
                let cell = &column.cells[row];
                let number = notation.read(cell, line);
                if number.is_none() && !cell.is_empty() {
                    let message = format!(
                        "{} in column {} is not a number",
                        quote(cell),
                        quote(&column.name)
                    );
                    return Err(Error::new(ErrorKind::NotANumber, message).at(self.location(row)));
                }
                numbers.push(number);
            }
        }
        let named = columns.iter().zip(&notations);
        let marks = named.map(|(column, notation)| notation.marks(&column.name, &self.header));
        let marks = Marks::of(marks).in_table(self.separator);
        for (column, notation) in columns.iter().zip(&notations) {
            notation.check(&column.name, marks.shared(), &self.header)?;
        }
        let all = Marks::of([earlier.clone(), marks.clone()]);
        all.refuse(all.doubt.as_ref())
            .map_or(Ok((numbers, marks)), Err)
    }

    /// Warns of the doubts that the sheet's `marks` leave, and holds later tables to them.
    pub(super) fn record_marks(&self, marks: Marks, text: &mut Text, dataset: &mut Dataset) {
        if let Some(warning) = marks.warning(self.separator) {
            text.warn(warning);
        }
        dataset.add_marks(marks);
    }
}
