//! The query table: `source`, `target`, an optional `id`, and a column of limits for each resource.

use super::node_columns::Wanted;
use super::sheet::Sheet;
use crate::error::quote;
use crate::spelling::column_key;
use crate::text::Text;
use crate::{Dataset, Error, ErrorKind, Options, Request};

pub(crate) fn read_queries(
    text: &mut Text,
    options: &Options,
    dataset: &mut Dataset,
) -> Result<Vec<Request>, Error> {
    let sheet = Sheet::read(text, &Wanted::QueryEnds(options), dataset)?;
    let (mut ids, mut limited) = (None, Vec::new());
    for column in &sheet.columns {
        let known = dataset.column(&column.name);
        let remarks = column.as_remarks(&sheet.header);
        match (known, remarks) {
            _ if column_key(&column.name) == "id" => ids = Some(&column.cells),
            (Ok(known), _) if !known.is_text() => limited.push(column),
            (_, Some(warning)) => text.warn(warning),
            (Ok(_), _) => limited.push(column),
            (Err(unknown), _) => return Err(unknown.at(sheet.header.clone())),
        }
    }
    let (numbers, marks) = sheet.numbers(&limited, options, &dataset.marks)?;
    let request = |row: usize| {
        let limits = limited
            .iter()
            .zip(&numbers)
            .map(|(column, numbers)| match numbers[row] {
                Some(limit) => Ok((column.name.clone(), limit)),
                None => {
                    let message = format!(
                        "the limit on {} is empty; give a number, or `inf` for no limit",
                        quote(&column.name)
                    );
                    Err(Error::new(ErrorKind::NotANumber, message).at(sheet.location(row)))
                }
            });
        let mut request = Request::new(sheet.nodes[0][row], sheet.nodes[1][row])
            .with_limits(limits.collect::<Result<_, _>>()?);
        request.id = ids.map(|ids| ids[row].clone());
        request.location = Some(sheet.location(row));
        Ok(request)
    };
    let requests = (0..sheet.lines.len())
        .map(request)
        .collect::<Result<_, _>>()?;
    sheet.record_marks(marks, text, dataset);
    Ok(requests)
}
