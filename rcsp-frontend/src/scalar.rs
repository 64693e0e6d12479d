//! The choice of the type of number.

use rcsp_io::{Error, Instance, Precision, Selection};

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
