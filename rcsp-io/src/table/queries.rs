//! The query table: `source`, `target`, an optional `id`, a column of limits for each resource, and rules.

use super::node_columns::Wanted;
use super::row_rules::{self, RowRule};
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
    let (mut ids, mut limited, mut rules) = (None, Vec::new(), Vec::new());
    for column in &sheet.columns {
        if let Some(rule) = RowRule::named(&column.name, &sheet, dataset)? {
            rules.push((rule, column));
            continue;
        }
        let known = dataset.column(&column.name);
        let with_hint = |error: Error| {
            error.reworded(|cause| format!("{cause}{}", row_rules::hint(&column.name)))
        };
        let remarks = column.as_remarks(&sheet.header);
        match (known, remarks) {
            _ if column_key(&column.name) == "id" => ids = Some(&column.cells),
            (Ok(known), _) if !known.is_text() => limited.push(column),
            (_, Some(warning)) => text.warn(with_hint(warning)),
            (Ok(_), _) => limited.push(column),
            (Err(unknown), _) => return Err(with_hint(unknown).at(sheet.header.clone())),
        }
    }
    // The numbers of the thresholds then follow those of the limits, in the order of the rules.
    rules.sort_by_key(|(rule, _)| !rule.is_threshold());
    let thresholds = rules
        .iter()
        .filter(|(rule, _)| rule.is_threshold())
        .map(|&(_, column)| column);
    let numeric = Vec::from_iter(limited.iter().copied().chain(thresholds));
    let (numbers, marks) = sheet.numbers(&numeric, options, &dataset.marks)?;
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
        for (position, (rule, column)) in (limited.len()..).zip(&rules) {
            let number = numbers.get(position).and_then(|numbers| numbers[row]);
            let added = rule.add(&mut request, (column, row), number, dataset);
            added.map_err(|error| error.at(sheet.location(row)))?;
        }
        request.id = ids.map(|ids| ids[row].clone());
        request.location = Some(sheet.location(row));
        Ok(request)
    };
    let requests = (0..sheet.lines.len())
        .map(request)
        .collect::<Result<_, Error>>()?;
    sheet.record_marks(marks, text, dataset);
    Ok(requests)
}
