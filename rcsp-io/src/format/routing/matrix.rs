//! TSPLIB's matrices: whole, or one triangle of a symmetric one.

use std::ops::Range;

use super::{arcs, require_room_for_arcs};
use crate::error::quote;
use crate::format::words::{Words, weight};
use crate::{Column, Error, Number};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Layout {
    #[default]
    Full,
    /// Row by row, each with or without its entry on the diagonal.
    Upper {
        diagonal: bool,
    },
    Lower {
        diagonal: bool,
    },
}

/// By their `EDGE_WEIGHT_FORMAT`. The columns of one triangle are the rows of the other.
pub(super) const LAYOUTS: [(&str, Layout); 10] = [
    ("FULL_MATRIX", Layout::Full),
    ("UPPER_ROW", Layout::Upper { diagonal: false }),
    ("LOWER_ROW", Layout::Lower { diagonal: false }),
    ("UPPER_DIAG_ROW", Layout::Upper { diagonal: true }),
    ("LOWER_DIAG_ROW", Layout::Lower { diagonal: true }),
    ("UPPER_COL", Layout::Lower { diagonal: false }),
    ("LOWER_COL", Layout::Upper { diagonal: false }),
    ("UPPER_DIAG_COL", Layout::Lower { diagonal: true }),
    ("LOWER_DIAG_COL", Layout::Upper { diagonal: true }),
    ("FUNCTION", Layout::Full),
];

impl Layout {
    /// The columns that a row lists.
    fn row(self, row: usize, nodes: usize) -> Range<usize> {
        match self {
            Self::Full => 0..nodes,
            Self::Upper { diagonal } => row + usize::from(!diagonal)..nodes,
            Self::Lower { diagonal } => 0..row + usize::from(diagonal),
        }
    }

    /// The distances between every two nodes, row by row.
    pub(super) fn read(self, words: &mut Words<'_>, nodes: usize) -> Result<Column, Error> {
        let (mut listed, file) = (Column::new("cost"), words.text.file().clone());
        for row in 0..nodes {
            for column in self.row(row, nodes) {
                let word = words.next(format_args!("part of the matrix's row {}", row + 1))?;
                if word.starts_with(char::is_uppercase) && Number::parse(word).is_none() {
                    return Err(Error::malformed(format!(
                        "the matrix ends in its row {}, at {}; if it is a triangle, EDGE_WEIGHT_FORMAT must say so before it",
                        row + 1,
                        quote(word)
                    )));
                }
                let number = weight(word, "cost")?;
                if row != column {
                    listed.push(number, &file, words.text.line());
                }
            }
        }
        require_room_for_arcs(nodes)?;
        if self == Self::Full {
            return Ok(listed);
        }
        let mut mirrored = Column::new("cost");
        for [tail, head] in arcs(nodes as u32) {
            let (low, high) = (tail.min(head) as usize, tail.max(head) as usize);
            let position = match self {
                Self::Upper { .. } => low * nodes - low * (low + 1) / 2 + (high - low - 1),
                _ => high * (high - 1) / 2 + low,
            };
            mirrored.push(listed.value(position).unwrap_or_default(), &file, 0);
        }
        mirrored.first_negative = listed.first_negative;
        Ok(mirrored)
    }
}
