//! The caller's lists, sets, arrays and mappings, where a query takes several things.

use pyo3::prelude::*;
use pyo3::types::{
    PyBool, PyBytes, PyDict, PyFrozenSet, PyInt, PyList, PyMapping, PySet, PyString, PyTuple,
};

use crate::errors::{Result, shown, wrong_type};

/// Python's or NumPy's. It is equal to 0 or 1, but does not stand for that node.
pub(crate) fn is_truth_value(object: &Bound<'_, PyAny>) -> bool {
    !object.is_exact_instance_of::<PyInt>()
        && !object.is_instance_of::<PyString>()
        && object
            .get_type()
            .name()
            .is_ok_and(|name| name == "bool" || name == "bool_")
}

/// A switch. Any text would pass for true, even "no".
pub(crate) fn flag(value: &Bound<'_, PyAny>, what: &str) -> Result<bool> {
    if is_text(value) {
        return Err(wrong_type(format!(
            "{what} is True or False, not {}",
            shown(value)
        )));
    }
    Ok(value.is_truthy()?)
}

fn is_text(object: &Bound<'_, PyAny>) -> bool {
    object.is_instance_of::<PyString>() || object.is_instance_of::<PyBytes>()
}

/// Whether its order is an accident.
pub(crate) fn is_unordered(collection: &Bound<'_, PyAny>) -> bool {
    (collection.is_instance_of::<PySet>() || collection.is_instance_of::<PyFrozenSet>())
        && collection.len().is_ok_and(|count| count > 1)
}

/// Text is one value, and not its letters.
pub(crate) fn is_collection(object: &Bound<'_, PyAny>) -> bool {
    !is_text(object) && object.try_iter().is_ok()
}

/// The items of a collection. One is refused if iterating would leave out part of what it says.
pub(crate) fn items<'py>(
    collection: &Bound<'py, PyAny>,
    what: &str,
) -> Result<Vec<Bound<'py, PyAny>>> {
    let all = |items: &Bound<'py, PyAny>| Ok(items.try_iter()?.collect::<PyResult<_>>()?);
    let refuse = |why: &str| Err(wrong_type(format!("{what} takes a list, not {why}")));
    if collection.is_instance_of::<PyList>() || collection.is_instance_of::<PyTuple>() {
        all(collection)
    } else if !is_collection(collection) {
        refuse(&shown(collection))
    } else if collection.hasattr("columns")? {
        refuse("a table; give one of its columns, or a list of its rows")
    } else if collection.hasattr("to_pylist")? {
        // Arrow's items are wrapped.
        all(&collection.call_method0("to_pylist")?)
    } else if has_telling_values(collection)? {
        refuse("a mapping, whose values would be dropped; give a list of its keys or of its values")
    } else {
        all(collection)
    }
}

/// Whether it is a mapping that is more than a set of keys, as NetworkX's views and `dict.fromkeys` are.
fn has_telling_values(collection: &Bound<'_, PyAny>) -> PyResult<bool> {
    let Ok(mapping) = collection.cast::<PyMapping>() else {
        return Ok(false);
    };
    let yes = PyBool::new(collection.py(), true);
    let is_silent = |value: Bound<'_, PyAny>| {
        value.is_none() || value.is(yes) || value.cast::<PyMapping>().is_ok()
    };
    Ok(!mapping.values()?.iter().all(is_silent))
}

/// The pairs of a mapping.
pub(crate) fn entries<'py>(
    mapping: &Bound<'py, PyAny>,
    what: &str,
) -> Result<Vec<(Bound<'py, PyAny>, Bound<'py, PyAny>)>> {
    if let Ok(dict) = mapping.cast::<PyDict>() {
        return Ok(dict.iter().collect());
    }
    let pairs = mapping
        .call_method0("items")
        .map_err(|_| wrong_type(format!("{what} takes a mapping, not {}", shown(mapping))))?;
    Ok(pairs
        .try_iter()?
        .map(|pair| pair?.extract())
        .collect::<PyResult<_>>()?)
}
