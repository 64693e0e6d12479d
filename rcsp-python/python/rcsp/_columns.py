"""Single columns of the caller's data: lists, NumPy arrays and pandas series."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import TypeIs

    from ._native import _Values


def is_frame(table: object) -> TypeIs[pd.DataFrame]:
    """Whoever holds a DataFrame has imported pandas, so this need not."""
    return isinstance(table, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_missing(cell: object) -> bool:
    """Whether a cell is None, NaN or pandas's NA."""
    if isinstance(cell, Decimal):
        return cell.is_nan()
    return cell is None or (isinstance(cell, float) and cell != cell) or type(cell).__name__ in ("NAType", "NaTType")


def names_of(names: str | Iterable[str]) -> list[str]:
    """One name, or several without repeats."""
    distinct = [names] if isinstance(names, str) else list(dict.fromkeys(names))
    for name in distinct:
        if not isinstance(name, str):
            raise TypeError(f"the name of a column must be text, not {name!r}")
    return distinct


def reusable(options: Mapping[str, Any]) -> dict[str, Any]:
    """Options for more than one call, of which the first would use up an iterator."""
    return {name: list(value) if isinstance(value, Iterator) else value for name, value in options.items()}


def as_list(values: Any) -> list[Any]:
    """With Python's own numbers in place of NumPy's."""
    # NumPy would list its times as bare integers.
    is_time = getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M")
    return list(values.tolist() if hasattr(values, "tolist") and not is_time else values)


def values_of(values: Any, name: str, decimals: bool = False) -> _Values:
    """A column of numbers as the compiled part takes it."""
    if not hasattr(values, "__array__"):
        if isinstance(values, str | bytes) or not isinstance(values, Iterable):
            raise TypeError(f"`{name}` must be an array or a list, not {values!r}")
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
    if kind == "f" and decimals and array.itemsize < 8:
        # Widening would turn 0.1 into 0.10000000149.
        array = array.astype(str)
    return kind == "f", array.astype(np.float64 if kind == "f" else np.int64, copy=False).tobytes()


def number_nodes(
    sources: Any, targets: Any, describe: Callable[[int], str]
) -> tuple[Sequence[Hashable], tuple[_Values, _Values]]:
    """The nodes, and the positions among them of each arc's two ends. Integers come in ascending order."""
    if len(sources) != len(targets):
        raise ValueError(f"there are {len(sources)} sources and {len(targets)} targets")
    if all(_is_of_integers(ends) for ends in (sources, targets)) and len(sources):
        return _number_integers(sources, targets)
    if all(_is_of_text(ends) for ends in (sources, targets)):
        return _number_text(sources, targets)
    ends = as_list(sources) + as_list(targets)
    try:
        nodes = list(dict.fromkeys(ends))
    except TypeError:
        at = next(at for at, node in enumerate(ends) if not _is_hashable(node))
        raise TypeError(f"{describe(at % len(sources))}: {ends[at]!r} is not hashable, so it is no node") from None
    if any(is_missing(node) for node in nodes if type(node) is not str):
        at = next(at for at, node in enumerate(ends) if is_missing(node))
        raise ValueError(f"{describe(at % len(sources))}: an end is {ends[at]!r}")
    if all(type(node) is int for node in nodes):
        nodes.sort()
    positions = list(map({node: at for at, node in enumerate(nodes)}.__getitem__, ends))
    return nodes, (positions[: len(sources)], positions[len(sources) :])


def _is_hashable(node: object) -> bool:
    try:
        hash(node)
    except TypeError:
        return False
    return True


def _is_of_integers(ends: Any) -> bool:
    if getattr(getattr(ends, "dtype", None), "kind", "") not in ("i", "u"):
        return False
    import numpy as np

    array = np.asanyarray(ends)
    return array.ndim == 1 and np.can_cast(array.dtype, np.int64) and not np.ma.is_masked(array)


def _number_integers(sources: Any, targets: Any) -> tuple[Sequence[Hashable], tuple[_Values, _Values]]:
    import numpy as np

    ends = np.concatenate([np.asarray(sources), np.asarray(targets)], dtype=np.int64)
    least, most = int(ends.min()), int(ends.max())
    # Most networks number their nodes without a gap, and then nothing needs sorting.
    if most - least < len(ends) and np.bincount(ends - least).all():
        nodes: Sequence[Hashable] = range(least, most + 1)
        positions = ends - least
    else:
        distinct, positions = np.unique(ends, return_inverse=True)
        nodes = distinct.tolist()
    return nodes, _halves(positions)


def _is_of_text(ends: Any) -> bool:
    """Whether pandas holds it, and it is all text."""
    infer = sys.modules["pandas"].api.types.infer_dtype if hasattr(ends, "hasnans") else None
    return infer is not None and infer(ends, skipna=False) == "string" and not ends.hasnans


def _number_text(sources: Any, targets: Any) -> tuple[Sequence[Hashable], tuple[_Values, _Values]]:
    import pandas as pd

    positions, nodes = pd.concat([pd.Series(sources), pd.Series(targets)], ignore_index=True).factorize()
    return nodes.tolist(), _halves(positions)


def _halves(positions: Any) -> tuple[_Values, _Values]:
    count = len(positions) // 2
    return values_of(positions[:count], "sources"), values_of(positions[count:], "targets")
