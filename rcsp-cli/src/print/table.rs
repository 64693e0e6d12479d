//! Indented rows with their columns aligned. A row's last cell may be as long as it likes.

use rcsp_io::printable::printable;

/// A wider cell pushes its row aside, so that one long name does not spread all the others.
const WIDEST: usize = 60;

pub(crate) fn table(rows: &[Vec<String>]) -> String {
    let widths = widths(rows);
    rows.iter().map(|row| line(row, &widths)).collect()
}

pub(super) fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let mut widths = Vec::new();
    for row in rows {
        for (column, cell) in row.iter().enumerate().take(row.len().saturating_sub(1)) {
            widths.resize(widths.len().max(column + 1), 0);
            widths[column] = widths[column].max(printable(cell).chars().count().min(WIDEST));
        }
    }
    widths
}

pub(super) fn line(row: &[String], widths: &[usize]) -> String {
    let cells = row.iter().zip(widths.iter().copied().chain([0]));
    let line: String = cells
        .map(|(cell, width)| format!("  {:width$}", printable(cell)))
        .collect();
    format!("{}\n", line.trim_end())
}
