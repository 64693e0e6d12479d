//! The choice of the type of number.

use std::sync::Arc;

use rcsp_io::internal::updated_instance;
use rcsp_io::{Dataset, Error, Instance, Precision, Selection};

/// A dataset that differs from an earlier one only in one column of the arcs at some positions.
pub struct Change {
    pub dataset: Arc<Dataset>,
    pub column: String,
    pub positions: Vec<u32>,
}

/// A network in the narrowest type that holds its numbers.
pub(crate) enum AnyInstance<'a> {
    I64(Instance<'a, i64>),
    I128(Instance<'a, i128>),
    F64(Instance<'a, f64>),
}

impl<'a> AnyInstance<'a> {
    pub(crate) fn new(selection: &Selection<'a>) -> Result<Self, Error> {
        Ok(match selection.precision() {
            Precision::I64 => Self::I64(selection.build()?),
            Precision::I128 => Self::I128(selection.build()?),
            _ => Self::F64(selection.build()?),
        })
    }

    /// The instance of `selection`, which is on the dataset of the `change`. It is built only if it must be.
    pub(crate) fn updated<'b>(
        &self,
        selection: &Selection<'b>,
        change: &Change,
    ) -> Result<AnyInstance<'b>, Error> {
        let (own, column, positions) = (selection.clone(), &change.column, &change.positions);
        let updated = match self {
            Self::I64(old) => updated_instance(old, own, column, positions).map(AnyInstance::I64),
            Self::I128(old) => updated_instance(old, own, column, positions).map(AnyInstance::I128),
            Self::F64(old) => updated_instance(old, own, column, positions).map(AnyInstance::F64),
        };
        updated.map_or_else(|| AnyInstance::new(selection), Ok)
    }
}

/// Evaluates `$body` with `$instance` standing for what an [`AnyInstance`] holds.
macro_rules! with_instance {
    ($any:expr, $instance:ident => $body:expr) => {
        match $any {
            $crate::scalar::AnyInstance::I64($instance) => $body,
            $crate::scalar::AnyInstance::I128($instance) => $body,
            $crate::scalar::AnyInstance::F64($instance) => $body,
        }
    };
}
pub(crate) use with_instance;
