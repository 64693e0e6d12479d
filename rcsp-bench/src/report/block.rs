//! The parts of a report.

use crate::plot::Plot;

#[derive(Clone, Debug)]
pub(crate) enum Block {
    Heading(String),
    Text(String),
    /// The finding that a reader must not miss.
    Verdict {
        good: bool,
        text: String,
    },
    List(Vec<String>),
    /// A header and rows. The first column names the rows, and the others hold numbers.
    Table(Vec<String>, Vec<Vec<String>>),
    Figures(Vec<Figure>),
}

impl Block {
    pub(crate) fn heading(text: &str) -> Self {
        Self::Heading(text.to_owned())
    }

    pub(crate) fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub(crate) fn table<const N: usize>(
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Self {
        Self::Table(
            header.map(str::to_owned).into(),
            rows.into_iter().map(Vec::from).collect(),
        )
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Figure {
    /// Fit for a file name.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) caption: String,
    /// `None` if there is nothing to draw; the caption then says why.
    pub(crate) plot: Option<Plot>,
}
