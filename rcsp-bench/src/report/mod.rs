//! A document of tables, plots and prose, shown as text or as one HTML page.

mod block;
mod html;
mod machine;
mod text;

use std::fmt;

pub(crate) use block::{Block, Figure};

/// The findings of a [`Comparison`](crate::Comparison) or of the [`Paper`](crate::Paper)'s experiment.
///
/// It displays as text for a terminal, without the plots. Names stay text in every form.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    title: String,
    blocks: Vec<Block>,
    facts: Vec<(String, String)>,
    /// How many of the facts, which come first, were given by the caller.
    given_facts: usize,
}

impl Report {
    pub(crate) fn new(title: &str, blocks: Vec<Block>, facts: &[(&str, String)]) -> Self {
        let facts = facts
            .iter()
            .map(|(name, value)| (name.to_string(), value.clone()));
        Self {
            title: title.to_owned(),
            blocks,
            facts: facts.chain(machine::facts()).collect(),
            given_facts: 0,
        }
    }

    /// Adds something that a reader needs to repeat the run, such as the seed or the command. The
    /// version and the hardware are there already.
    pub fn fact(mut self, name: impl Into<String>, value: impl fmt::Display) -> Self {
        self.facts
            .insert(self.given_facts, (name.into(), value.to_string()));
        self.given_facts += 1;
        self
    }

    /// One HTML page with everything inline: it runs no script and fetches nothing.
    pub fn html(&self) -> String {
        html::page(&self.title, &self.blocks, &self.facts).into_string()
    }

    /// Each plot as a name fit for a file, such as `profile`, and an SVG document.
    pub fn plots(&self) -> impl Iterator<Item = (&str, String)> {
        let figures = self.blocks.iter().flat_map(|block| match block {
            Block::Figures(figures) => figures.as_slice(),
            _ => &[],
        });
        figures.filter_map(|figure| Some((figure.name, figure.plot.clone()?.svg())))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write(f, &self.blocks, &self.facts)
    }
}
