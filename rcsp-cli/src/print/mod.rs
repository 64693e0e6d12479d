//! Answers as text, JSON or CSV.

pub(crate) mod csv;
pub(crate) mod json;
mod text;

use anyhow::Result;
use clap::ValueEnum;
use rcsp_io::Selection;

pub(crate) use self::text::table;
use crate::output::Content;
use rcsp_frontend::answer::Answer;
use rcsp_frontend::search::Goal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Style {
    Text,
    Json,
    Csv,
}

impl Style {
    pub(crate) fn content(self) -> Content {
        match self {
            Self::Text => Content::Text,
            Self::Json => Content::Json,
            Self::Csv => Content::Csv,
        }
    }
}

/// What all answers of a run have in common.
pub(crate) struct Layout<'a> {
    pub(crate) style: Style,
    pub(crate) selection: &'a Selection<'a>,
    pub(crate) solver: String,
    pub(crate) goal: &'a Goal,
    pub(crate) has_ids: bool,
}

impl Layout<'_> {
    /// What comes before the first answer.
    pub(crate) fn header(&self) -> Result<Vec<u8>> {
        match self.style {
            Style::Csv => csv::header(self),
            Style::Text | Style::Json => Ok(Vec::new()),
        }
    }

    pub(crate) fn answer(&self, answer: &Answer<'_>) -> Result<Vec<u8>> {
        match self.style {
            Style::Text => Ok(text::answer(self, answer).into_bytes()),
            Style::Json => Ok(json::answer(self, answer).into_bytes()),
            Style::Csv => csv::rows(self, answer),
        }
    }

    fn lists_paths(&self) -> bool {
        !matches!(self.goal, Goal::Cheapest)
    }
}

/// Why a search ended, as one word.
fn stop_word(answer: &Answer<'_>) -> String {
    answer.stop.to_string().replace(' ', "_")
}

fn seconds(answer: &Answer<'_>) -> String {
    format!("{:.9}", answer.elapsed.as_secs_f64())
}
