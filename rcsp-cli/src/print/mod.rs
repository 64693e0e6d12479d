//! Answers as text, JSON or CSV. Each is written as it is converted, one path at a time.

pub(crate) mod csv;
pub(crate) mod json;
mod layout;
mod names;
mod style;
mod table;
mod text;

use std::io::Write;

use anyhow::Result;
use rcsp_frontend::Answer;

pub(crate) use self::layout::{Layout, seconds};
pub(crate) use self::style::Style;
pub(crate) use self::table::table;

/// Writes what comes before the first answer.
pub(crate) fn header(layout: &Layout<'_>, out: &mut impl Write) -> Result<()> {
    match layout.style {
        Style::Csv => Ok(out.write_all(&csv::line(csv::header(layout))?)?),
        Style::Text | Style::Json => Ok(()),
    }
}

pub(crate) fn answer(layout: &Layout<'_>, answer: &Answer<'_>, out: &mut impl Write) -> Result<()> {
    match layout.style {
        Style::Text => text::answer(layout, answer, out)?,
        Style::Json => json::answer(layout, answer, out)?,
        Style::Csv => csv::answer(layout, answer, out)?,
    }
    Ok(())
}
