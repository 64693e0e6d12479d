//! The resource extension functions: how a label's true totals change along an arc of the hierarchy.
//!
//! Each is monotone, which is what dominance rests on. Without shortcuts they add floats exactly as
//! the final walk does. With shortcuts, they add in double precision against limits with a margin.

use smallvec::SmallVec;

use crate::columns::Columns;
use crate::hierarchy::layout::Hierarchy;
use crate::rules::windows::Service;
use crate::weights::encoding::{Arithmetic, Encoded, I256};

/// A label's totals: the cost of its arcs, and then its total of each of the query's resources.
pub type Row<N> = SmallVec<[N; 4]>;

pub struct Extension<'a, N> {
    hierarchy: &'a Hierarchy,
    rules: &'a [N],
    stride: usize,
    /// Each column's position in the hierarchy's rows, and how it adds.
    columns: SmallVec<[(usize, Arithmetic); 4]>,
    /// The totals on leaving the source, and the most that they may come to.
    pub first_row: Row<N>,
    pub limits: Row<N>,
}

impl<'a, N: Encoded> Extension<'a, N> {
    /// `N` must be the encoding of the hierarchy's rows.
    pub(crate) fn new(columns: &Columns<'a>, limits: &[I256]) -> Self {
        let hierarchy = columns.hierarchy;
        let column = |(column, &position)| match column {
            0 => (position, columns.scaling(0).arithmetic()),
            _ => (position, columns.arithmetic),
        };
        let encoded = |row: &[I256]| row.iter().map(|&value| N::from_i256(value)).collect();
        Self {
            hierarchy,
            rules: N::in_rows(&hierarchy.node_rules.values),
            stride: hierarchy.scalings.len(),
            columns: columns.positions.iter().enumerate().map(column).collect(),
            first_row: encoded(&columns.first_row),
            limits: encoded(limits),
        }
    }

    pub fn arithmetic(&self, column: usize) -> Arithmetic {
        self.columns[column].1
    }

    /// The weights of `arc`, and the rule at its head if there is one.
    #[inline(always)]
    fn parts(&self, arc: u32) -> (Weights<'a, N>, Option<&'a [[N; 3]]>) {
        let weights = match self.hierarchy.true_weights(arc) {
            Some(row) => Weights::True(row),
            None => Weights::Scaled(self.hierarchy.arc(arc).scaled),
        };
        if self.rules.is_empty() {
            return (weights, None);
        }
        let head = self.hierarchy.arc(arc).head;
        let rule = |position| &self.rules.as_chunks().0[position * self.stride..];
        (weights, self.hierarchy.node_rules.position(head).map(rule))
    }

    /// Writes the totals after `arc` and service at its head, unless they break a window or a limit.
    #[inline(always)]
    pub fn forward(&self, from: &[N], arc: u32, to: &mut [N]) -> Option<()> {
        let parts = self.parts(arc);
        for (((to, &from), &column), &limit) in
            to.iter_mut().zip(from).zip(&self.columns).zip(&self.limits)
        {
            *to = step(from, parts, column, limit)?;
        }
        Some(())
    }

    /// The inverse of [`forward`](Self::forward). A row holds the cost from here on, and for each
    /// resource minus the most that a path may have used here.
    #[inline]
    pub fn backward(&self, after: &[N], arc: u32, before: &mut [N]) -> Option<()> {
        let (weights, rule) = self.parts(arc);
        before[0] = self.arithmetic(0).add(after[0], weights.at(0));
        for (column, &(position, arithmetic)) in self.columns.iter().enumerate().skip(1) {
            let mut room = -after[column];
            if let Some(rule) = rule {
                room = Service::from(rule[position]).room_before(arithmetic, room)?;
            }
            before[column] = -Some(arithmetic.room(room, weights.at(position)))
                .filter(|&room| room >= N::ZERO)?;
        }
        Some(())
    }

    /// The totals of a path from the source, unless it breaks a window or a limit.
    pub(crate) fn totals(&self, path: &[u32]) -> Option<Row<N>> {
        let mut row = self.first_row.clone();
        for &arc in path {
            let parts = self.parts(arc);
            for ((total, &column), &limit) in row.iter_mut().zip(&self.columns).zip(&self.limits) {
                *total = step(*total, parts, column, limit)?;
            }
        }
        Some(row)
    }
}

/// One arc's row of the hierarchy.
#[derive(Clone, Copy)]
enum Weights<'a, N> {
    True(&'a [N]),
    /// Where scaling has changed no weight.
    Scaled(&'a [u32]),
}

impl<N: Encoded> Weights<'_, N> {
    #[inline(always)]
    fn at(self, position: usize) -> N {
        match self {
            Self::True(row) => row[position],
            Self::Scaled(row) => N::from_i64(row[position].into()),
        }
    }
}

/// One column's total after an arc.
#[inline(always)]
fn step<N: Encoded>(
    total: N,
    (weights, rule): (Weights<'_, N>, Option<&[[N; 3]]>),
    (position, arithmetic): (usize, Arithmetic),
    limit: N,
) -> Option<N> {
    let mut total = arithmetic.add(total, weights.at(position));
    if let Some(rule) = rule {
        total = Service::from(rule[position]).serve(arithmetic, total)?;
    }
    (total <= limit).then_some(total)
}
