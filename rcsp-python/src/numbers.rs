//! Between Python's numbers and the library's.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyType};
use pyo3::{IntoPyObjectExt, intern};
use rcsp_io::Number;

use crate::errors::{Result, invalid, shown};

/// The type in which a column's totals are returned. Of two types, their sum has the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Int,
    Float,
    Decimal,
}

impl Kind {
    /// Pickles hold these names.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Decimal => "decimal",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        [Self::Int, Self::Float, Self::Decimal]
            .into_iter()
            .find(|kind| kind.name() == name)
    }

    /// An infinite total of integers is a float, there being no other way to say it.
    pub(crate) fn to_python(self, py: Python<'_>, number: Number) -> PyResult<Bound<'_, PyAny>> {
        match (self, number.to_integer()) {
            (Self::Decimal, _) => decimal_type(py)?.call1((number.to_string(),)),
            (Self::Int, Some(integer)) => match i64::try_from(integer) {
                Ok(small) => small.into_bound_py_any(py),
                Err(_) => integer.into_bound_py_any(py),
            },
            _ => number.to_f64().into_bound_py_any(py),
        }
    }
}

fn decimal_type(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    DECIMAL.import(py, "decimal", "Decimal")
}

fn real_type(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static REAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    REAL.import(py, "numbers", "Real")
}

/// A number as the caller gave it. It is never NaN.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Value {
    Small(i64),
    Float(f64),
    /// A larger integer, or a `Decimal`.
    Exact(Number, Kind),
}

impl Value {
    /// `what` says what the number is, for an error.
    pub(crate) fn of(object: &Bound<'_, PyAny>, what: impl Fn() -> String) -> Result<Self> {
        let py = object.py();
        let parsed = |text: &Bound<'_, PyAny>, kind| -> PyResult<_> {
            Ok(text
                .str()?
                .to_cow()?
                .parse()
                .ok()
                .map(|number| Self::Exact(number, kind)))
        };
        let float = |value: f64| (!value.is_nan()).then_some(Self::Float(value));
        let value = if let Ok(value) = object.cast::<PyFloat>() {
            float(value.value())
        } else if let Ok(small) = object.extract() {
            Some(Self::Small(small))
        } else if object.is_instance_of::<PyInt>() || object.hasattr(intern!(py, "__index__"))? {
            match object.call_method0(intern!(py, "__index__")) {
                Ok(integer) => parsed(&integer, Kind::Int)?,
                Err(_) => return Err(no_number(object, what)),
            }
        } else if object.is_instance(decimal_type(py)?)? {
            parsed(object, Kind::Decimal)?
        } else if object.is_instance(real_type(py)?)? || object.get_type().name()? == "bool" {
            // NumPy's narrower floats and its truth values, and fractions.
            float(object.extract()?)
        } else {
            return Err(no_number(object, what));
        };
        value.ok_or_else(|| invalid(format!("{} is NaN", what())))
    }

    /// Infinity closes an arc in a column of any kind.
    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::Float(value) if value.is_finite() => Kind::Float,
            Self::Exact(_, kind) => kind,
            _ => Kind::Int,
        }
    }

    pub(crate) fn number(self) -> Number {
        match self {
            Self::Small(value) => value.into(),
            Self::Float(value) => Number::from_float(value).unwrap_or_default(),
            Self::Exact(number, _) => number,
        }
    }

    /// The nearest.
    pub(crate) fn float(self) -> f64 {
        match self {
            Self::Small(value) => value as f64,
            Self::Float(value) => value,
            Self::Exact(number, _) => number.to_f64(),
        }
    }
}

fn no_number(object: &Bound<'_, PyAny>, what: impl Fn() -> String) -> crate::errors::Raised {
    PyTypeError::new_err(format!(
        "{} is {}, which is not a number",
        what(),
        shown(object)
    ))
    .into()
}

/// A finite or infinite float that is not negative.
pub(crate) fn not_negative(object: &Bound<'_, PyAny>, name: &str) -> Result<f64> {
    match Value::of(object, || name.to_owned())?.float() {
        value if value >= 0.0 => Ok(value),
        _ => Err(invalid(format!("{name} cannot be negative"))),
    }
}

/// A whole number from 1 up. One that is too large for any use counts as the largest.
pub(crate) fn count(object: &Bound<'_, PyAny>, name: &str) -> Result<usize> {
    match Value::of(object, || name.to_owned())?.float() {
        value if value >= 1.0 && value.fract() == 0.0 => Ok(value as usize),
        _ => Err(invalid(format!(
            "{name} must be a whole number, at least 1, not {}",
            shown(object)
        ))),
    }
}
