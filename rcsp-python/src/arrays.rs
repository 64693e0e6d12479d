//! A dataset from the lists and arrays that the package has made of a graph, a table or a matrix.

use std::collections::HashMap;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};
use rcsp_frontend::memory;
use rcsp_io::internal::{Arrays, ColumnArrays, EXACT_FLOATS, OnArcs, Place, Table};

use crate::errors::{Result, invalid};
use crate::network::Data;
use crate::numbers::{Kind, Value, widened};
use crate::reading::Reading;

/// What an end or a number of an arc takes while it is copied.
const BYTES_PER_VALUE: u64 = 16;

/// A list of any numbers, or an array's code in the module `struct` and its bytes: `q`, `d`, or `f` for singles.
#[derive(FromPyObject)]
pub(crate) enum Values<'py> {
    List(Bound<'py, PyList>),
    Packed(char, Bound<'py, PyBytes>),
}

type AtNodes<'py> = Vec<(u32, Bound<'py, PyAny>)>;
/// A name, the numbers on the arcs, at the nodes and at the turns, and whether it is an attribute.
type Given<'py> = (
    String,
    Values<'py>,
    [AtNodes<'py>; 3],
    Vec<Bound<'py, PyAny>>,
    bool,
);

fn unpack<T, const BYTES: usize>(
    bytes: &Bound<'_, PyBytes>,
    of: impl Fn([u8; BYTES]) -> T,
) -> Vec<T> {
    bytes
        .as_bytes()
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(of)
        .collect()
}

impl Values<'_> {
    /// Anything but a position becomes one that nothing has.
    fn positions(&self) -> PyResult<Vec<u32>> {
        match self {
            Self::List(list) => list.extract(),
            Self::Packed(_, bytes) => Ok(unpack(bytes, |bytes| {
                i64::from_ne_bytes(bytes).try_into().unwrap_or(u32::MAX)
            })),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::List(list) => list.len(),
            Self::Packed('f', bytes) => bytes.as_bytes().len() / 4,
            Self::Packed(_, bytes) => bytes.as_bytes().len() / 8,
        }
    }

    /// The numbers, their kind, and whether floats hold them exactly. `value` reads a list's item at a position.
    pub(crate) fn read(
        &self,
        value: impl Fn(&Bound<'_, PyAny>, usize) -> Result<Value>,
    ) -> Result<(OnArcs, Kind, bool)> {
        let of_integers = |integers: Vec<i64>| {
            let fits_floats = integers
                .iter()
                .all(|&integer| is_float(&Value::Small(integer)));
            Ok((OnArcs::Integers(integers), Kind::Int, fits_floats))
        };
        let list = match self {
            Self::List(list) => list,
            Self::Packed('f', bytes) => {
                let floats = unpack(bytes, |bytes| widened(f32::from_ne_bytes(bytes)));
                return Ok((OnArcs::Floats(floats), Kind::Single, true));
            }
            Self::Packed('d', bytes) => {
                return Ok((
                    OnArcs::Floats(unpack(bytes, f64::from_ne_bytes)),
                    Kind::Float,
                    true,
                ));
            }
            Self::Packed(_, bytes) => return of_integers(unpack(bytes, i64::from_ne_bytes)),
        };
        if let Ok(integers) = list.iter().map(|value| value.extract()).collect() {
            return of_integers(integers);
        }
        let values = list
            .iter()
            .enumerate()
            .map(|(position, item)| value(&item, position));
        let values = values.collect::<Result<Vec<_>>>()?;
        let fits_floats = values.iter().all(is_float);
        let on_arcs = if fits_floats {
            OnArcs::Floats(values.iter().map(|value| value.float()).collect())
        } else {
            OnArcs::Numbers(values.iter().map(|value| value.number()).collect())
        };
        Ok((on_arcs, kind_of(&values), fits_floats))
    }
}

/// Whether a float holds it exactly.
fn is_float(value: &Value) -> bool {
    match *value {
        Value::Small(small) => i128::from(small).abs() < EXACT_FLOATS,
        Value::Single(_) | Value::Float(_) => true,
        Value::Exact(..) => false,
    }
}

fn kind_of(values: &[Value]) -> Kind {
    values
        .iter()
        .map(|value| value.kind())
        .max()
        .unwrap_or(Kind::Int)
}

fn column(
    (name, on_arcs, at_nodes, at_turns, is_attribute): Given<'_>,
    decimals: bool,
    describe: &dyn Fn(Place) -> String,
) -> Result<(ColumnArrays, Kind)> {
    let what = |place| format!("{}: `{name}`", describe(place));
    let (on_arcs, kind, fits_floats) =
        on_arcs.read(|item, arc| Value::term(item, || what(Place::Arc(arc))))?;
    let [amounts, earliest, latest] = at_nodes.map(|given| {
        let value = |(node, value): &(u32, _)| {
            Ok((
                *node,
                Value::term(value, || what(Place::Node(*node as usize)))?,
            ))
        };
        given.iter().map(value).collect::<Result<Vec<_>>>()
    });
    let at_nodes = [amounts?, earliest?, latest?];
    let at_turns = at_turns
        .iter()
        .enumerate()
        .map(|(turn, value)| Value::term(value, || what(Place::Turn(turn))));
    let at_turns = at_turns.collect::<Result<Vec<_>>>()?;
    // The end of a window is never part of a total.
    let terms = Vec::from_iter(
        at_nodes[..2]
            .iter()
            .flatten()
            .map(|&(_, value)| value)
            .chain(at_turns.iter().copied()),
    );
    let kind = match kind.max(kind_of(&terms)) {
        kind if kind.is_float() && decimals => Kind::Decimal,
        kind => kind,
    };
    let column = ColumnArrays {
        is_binary: kind.is_float() && fits_floats && terms.iter().all(is_float),
        is_attribute,
        on_arcs,
        at_nodes: at_nodes.map(|values| {
            values
                .into_iter()
                .map(|(node, value)| (node, value.number()))
                .collect()
        }),
        at_turns: at_turns.into_iter().map(Value::number).collect(),
        name,
    };
    Ok((column, kind))
}

/// The names of a table's columns, the positions of its two ends, the names of its weights, and how to read it.
#[derive(FromPyObject)]
pub(crate) struct Header<'py>(Vec<String>, [usize; 2], Vec<String>, Reading<'py>);

impl Header<'_> {
    fn table(self) -> Result<Table> {
        Ok(Table::new(&self.0, &self.1, self.2, &self.3.options()?)?)
    }
}

/// For each column whose text is needed, its different texts and each row's position among those.
type Texts<'py> = HashMap<String, (Vec<String>, Values<'py>)>;

/// The columns whose text says where a table's rows lead, and those whose numbers are needed as part of a pair.
#[pyfunction]
pub(crate) fn needs_of_table(header: Header<'_>) -> Result<(Vec<String>, Vec<String>)> {
    let table = header.table()?;
    let owned = |names: Vec<&str>| names.into_iter().map(String::from).collect();
    Ok((owned(table.watched()), owned(table.pairs().concat())))
}

/// A way back with fractions gives them to its column's totals.
fn share_kinds(table: &Table, columns: &[ColumnArrays], kinds: &mut [Kind]) {
    let position = |name| columns.iter().position(|column| column.name == name);
    for [forward, backward] in table.pairs() {
        if let Some((forward, backward)) = position(forward).zip(position(backward)) {
            kinds[forward] = kinds[forward].max(kinds[backward]);
        }
    }
}

/// `arcs` are the tails, the heads, and whether they are undirected. `describe` is told "arc", "node" or "turn" and a position, and says where that is in the caller's data.
#[pyfunction]
pub(crate) fn from_arrays(
    node_count: usize,
    arcs: (Values<'_>, Values<'_>, bool),
    table: Option<(Header<'_>, Texts<'_>)>,
    columns: Vec<Given<'_>>,
    turns: Option<Vec<[u32; 3]>>,
    decimals: bool,
    describe: &Bound<'_, PyAny>,
) -> Result<Data> {
    let describe = |place| {
        let (kind, position) = match place {
            Place::Arc(position) => ("arc", position),
            Place::Node(position) => ("node", position),
            Place::Turn(position) => ("turn", position),
        };
        let told = describe
            .call1((kind, position))
            .and_then(|text| text.extract());
        told.unwrap_or_else(|_| format!("{kind} {position}"))
    };
    let values = (2 + columns.len()) * arcs.0.len();
    memory::require_room("copying the arcs", BYTES_PER_VALUE * values as u64)?;
    let (tails, heads) = (arcs.0.positions()?, arcs.1.positions()?);
    if tails.len() != heads.len() {
        return Err(invalid(format!(
            "there are {} sources and {} targets",
            tails.len(),
            heads.len()
        )));
    }
    let columns = columns
        .into_iter()
        .map(|given| column(given, decimals, &describe));
    let (columns, mut kinds) = columns.collect::<Result<(Vec<_>, Vec<_>)>>()?;
    let table = table.map(|(header, texts)| {
        let mut table = header.table()?;
        for (name, (texts, positions)) in texts {
            table.texts.insert(name, (texts, positions.positions()?));
        }
        share_kinds(&table, &columns, &mut kinds);
        Result::Ok(table)
    });
    let arrays = Arrays {
        node_count,
        ends: tails.into_iter().zip(heads).map(<[u32; 2]>::from).collect(),
        is_undirected: arcs.2,
        columns,
        turns,
        table: table.transpose()?,
    };
    Ok(Data::new(
        rcsp_io::internal::from_arrays(arrays, &describe)?,
        kinds,
    ))
}
