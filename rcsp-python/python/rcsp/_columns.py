"""Single columns of the caller's data: lists, and the arrays of NumPy, pandas, Arrow and Polars."""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from numbers import Number
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import TypeIs

    from ._native import _Values


def is_frame(table: object) -> TypeIs[pd.DataFrame]:
    """Whoever holds a DataFrame has imported pandas, so this need not."""
    return isinstance(table, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_series(column: object) -> TypeIs[pd.Series[Any]]:
    return isinstance(column, getattr(sys.modules.get("pandas"), "Series", ()))


def as_frame(table: Any) -> Any:
    """A table of Polars, Arrow or xarray as pandas has it. Anything else stays as it is."""
    return table.to_pandas() if hasattr(type(table), "to_pandas") and len(getattr(table, "shape", ())) == 2 else table


def type_name(value: object) -> str:
    """With its package, since many have a `Graph` or a `DataFrame`."""
    return f"{type(value).__module__.partition('.')[0]}.{type(value).__name__}".removeprefix("builtins.")


def is_missing(cell: object) -> bool:
    """Whether a cell is None, NaN, NaT or pandas's NA."""
    if isinstance(cell, Decimal):
        return cell.is_nan()
    if isinstance(cell, float) or type(cell).__name__ in ("float32", "float16", "datetime64"):
        return bool(cell != cell)
    return cell is None or type(cell).__name__ in ("NAType", "NaTType")


def is_shuffled_range(labels: Sequence[Hashable]) -> bool:
    """Whether they are 0 to n - 1 in another order, so that a number could be a label or a position."""
    numbers = range(len(labels))
    return labels != numbers and list(labels) != list(numbers) and set(labels) == set(numbers)


def key_of(name: object) -> str:
    """What two spellings of a column's name share: letter case and the kind of word gap do not count."""
    return str(name).strip().lower().replace(" ", "_").replace("-", "_")


def names_of(names: str | Iterable[str], may_be_limits: bool = False) -> list[str]:
    """One name, or several without repeats. Where no query is asked, those of the `limits` to come will do."""
    if not isinstance(names, list) and isinstance(names, Mapping):
        for name, value in names.items():
            if not (value is None or (may_be_limits and isinstance(value, Number))):
                raise TypeError(f"expected a list of names, not a mapping: its {value!r} for `{name}` would be lost")
    distinct = [names] if isinstance(names, str) else list(dict.fromkeys(names))
    for name in distinct:
        if not isinstance(name, str):
            raise TypeError(f"the name of a column must be text, not {name!r}")
    return distinct


def names_in(option: Any) -> list[Any]:
    """The keys of an option such as `limits`. What is no mapping has none, and is refused later."""
    return list(option.keys()) if hasattr(option, "keys") else []


def reusable(value: Any) -> Any:
    """An argument for more than one call, of which the first would use up an iterator."""
    if isinstance(value, Iterator):
        return list(map(reusable, value))
    return {key: reusable(item) for key, item in value.items()} if isinstance(value, dict) else value


def as_list(values: Any) -> list[Any]:
    """With Python's own numbers in place of NumPy's."""
    # NumPy would list its times as bare integers.
    is_time = getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M")
    return list(values.tolist() if hasattr(values, "tolist") and not is_time else values)


def as_numbers(column: pd.Series[Any] | pd.Index[Any]) -> list[Any]:
    """The same, but a float32 stays one, since a cast would turn 0.1 into 0.10000000149."""
    is_narrow = column.dtype.kind == "f" and getattr(column.dtype, "itemsize", 8) < 8
    return list(column.to_numpy()) if is_narrow else as_list(column)


def as_dict(mapping: Any, what: str) -> dict[Any, Any]:
    """Of a mapping or a Series, which could have a label twice."""
    if isinstance(mapping, defaultdict) and mapping.default_factory and (default := mapping.default_factory()):
        raise TypeError(f"{what} is a defaultdict, whose {default!r} would be lost; give a dict with each of its keys")
    if not is_series(mapping):
        return dict(mapping.items())
    if mapping.index.has_duplicates:
        raise ValueError(f"{what} has the label {as_list(mapping.index[mapping.index.duplicated()])[0]!r} twice")
    return dict(zip(as_list(mapping.index), as_numbers(mapping), strict=True))


def in_order(values: Any, name: str) -> Any:
    """A column as a sequence, a NumPy array or one of pandas."""
    # NetworkX's views of nodes and edges are both mappings and sets, in a fixed order.
    if isinstance(values, set | frozenset) or (isinstance(values, Mapping) and not isinstance(values, Set)):
        raise TypeError(f"`{name}` goes by position, so it must be a list or an array, not a {type_name(values)}")
    if hasattr(type(values), "columns"):
        raise TypeError(f"`{name}` must be one column, not a {type_name(values)}")
    if hasattr(values, "to_pylist") and values.null_count:
        return values.to_pylist()
    if hasattr(values, "__array__"):
        import numpy as np

        return values if hasattr(type(values), "hasnans") else np.asanyarray(values)
    if not isinstance(values, Iterable):
        raise TypeError(f"`{name}` must be an array or a list, not {values!r}")
    return values if isinstance(values, Sequence) else list(values)


def values_of(values: Any, name: str) -> _Values:
    """A column of numbers as the compiled part takes it."""
    values = in_order(values, name)
    if isinstance(values, str | bytes):
        raise TypeError(f"`{name}` must be an array or a list, not {values!r}")
    if isinstance(values, Sequence):
        return list(values)
    import numpy as np

    array = np.asanyarray(values)
    if array.ndim != 1:
        raise ValueError(f"`{name}` must have one dimension, but its shape is {array.shape}")
    kind = array.dtype.kind
    if kind in "mM":
        raise TypeError(f"`{name}` holds {array.dtype}; give it as numbers, such as seconds")
    if kind not in "biuf" or np.ma.is_masked(array) or (kind == "u" and array.size and int(array.max()) >= 2**63):
        return as_list(array)
    if kind == "f" and array.itemsize == 2:
        return list(array)
    code = "q" if kind != "f" else "f" if array.itemsize == 4 else "d"
    return code, array.astype(code, copy=False).tobytes()
