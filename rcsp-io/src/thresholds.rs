//! Columns that thresholds compare.
//!
//! Only the order of such a column's values matters, so the network gets their ranks. Then `inf` is the
//! highest value and closes nothing, and no digits or sums of the column widen the type of all the others.

use petgraph::graph::EdgeIndex;

use crate::edges::Edges;
use crate::scalar::Unit;
use crate::{Column, Number, Scalar};

/// A value, in the order of all: whether it is `inf`, and then itself in the column's unit.
type Key = (bool, i128);

#[derive(Clone, Debug)]
pub(crate) struct Ranks<'a> {
    pub(crate) column: &'a Column,
    /// That of the network's attribute.
    pub(crate) name: String,
    /// The values that occur, in rising order.
    levels: Vec<Key>,
}

impl<'a> Ranks<'a> {
    pub(crate) fn new(column: &'a Column, edges: &Edges<'_>) -> Self {
        let mut levels = Vec::from_iter(edges.iter().map(|edge| key_of(column, edges, edge)));
        levels.sort_unstable();
        levels.dedup();
        levels.shrink_to_fit();
        Self {
            column,
            name: format!("rank in {}", column.name()),
            levels,
        }
    }

    /// The same for an equal `column` of another dataset.
    pub(crate) fn on<'b>(&self, column: &'b Column) -> Ranks<'b> {
        Ranks {
            column,
            name: self.name.clone(),
            levels: self.levels.clone(),
        }
    }

    pub(crate) fn of<W: Scalar>(&self, edges: &Edges<'_>, edge: EdgeIndex) -> W {
        let key = key_of(self.column, edges, edge);
        self.count(|level| level < key)
    }

    /// The least rank of the values that are at least `least`.
    pub(crate) fn at_least<W: Scalar>(&self, least: Number) -> W {
        let key = self.key(least, Unit::ceil);
        self.count(|level| level < key)
    }

    /// The greatest rank of the values that are at most `most`; -1 if there are none.
    pub(crate) fn at_most<W: Scalar>(&self, most: Number) -> W {
        let key = self.key(most, Unit::floor);
        self.count::<W>(|level| level <= key) + W::round_down(-1.0)
    }

    fn count<W: Scalar>(&self, is_low: impl Fn(Key) -> bool) -> W {
        W::round_down(self.levels.partition_point(|&level| is_low(level)) as f64)
    }

    fn key(&self, number: Number, round: fn(Unit, Number) -> i128) -> Key {
        match self.column.arcs.unit() {
            _ if number == Number::INFINITY => (true, 0),
            Unit::Float => float_key(number.to_f64()),
            unit => (false, round(unit, number)),
        }
    }
}

fn key_of(column: &Column, edges: &Edges<'_>, edge: EdgeIndex) -> Key {
    match column.arcs.unit() {
        _ if edges.is_closed_by(column, edge) => (true, 0),
        Unit::Float => float_key(edges.scaled(column, edge)),
        Unit::Scaled(_) => (false, edges.scaled(column, edge)),
    }
}

fn float_key(value: f64) -> Key {
    let size = i128::from(value.abs().to_bits());
    (false, if value < 0.0 { -size } else { size })
}
