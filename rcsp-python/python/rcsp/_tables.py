"""The tables of nodes and of turns, from DataFrames or mappings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from ._columns import as_dict, as_frame, as_list, as_numbers, is_frame, is_missing, key_of

if TYPE_CHECKING:
    import pandas as pd

    #: A DataFrame, or for each column a mapping from nodes or turns to numbers.
    Table: TypeAlias = pd.DataFrame | Mapping[str, Mapping[Any, Any]]

#: For each column, its number at some nodes or turns.
Columns: TypeAlias = dict[str, dict[Any, Any]]

#: What follows a column's name in the names of the two ends of its windows.
WINDOW = ("_earliest", "_latest")
_KEYS = {"node": ["node"], "turn": ["from", "via", "to"]}


def of_nodes(table: Table | None, names: Sequence[str]) -> Columns:
    """`names` are those of the cost and the resources."""
    return {} if table is None else _columns(as_frame(table), names, "node")


def of_turns(table: Table | None, names: Sequence[str], is_ordinary: bool) -> Columns | None:
    if table is None:
        return None
    table = as_frame(table)
    columns = _columns(table, names, "turn")
    if is_frame(table) and len(table) and not columns:
        raise ValueError(
            "the turn table has no amounts, so its turns may be forbidden or free; "
            f"add a column `{names[0]}`, with inf to forbid a turn or 0 to allow it"
        )
    for name, column in columns.items() if is_frame(table) and not is_ordinary else ():
        for turn, amount in column.items():
            if amount == -1:
                raise ValueError(
                    f"turn {turn!r}: `{name}` is -1, which forbids a turn in some programs; "
                    "write inf to forbid it, or give ordinary_table=True if it is an amount"
                )
    return columns


def _columns(table: object, names: Sequence[str], kind: str) -> Columns:
    if is_frame(table):
        return _of_frame(table, names, kind)
    if isinstance(table, Mapping) and all(hasattr(column, "items") for column in table.values()):
        return {name: as_dict(column, f"the {kind} table's `{name}`") for name, column in table.items()}
    raise TypeError(f"{kind}s= takes a DataFrame, or for each column a mapping from {kind}s to numbers")


def _of_frame(table: pd.DataFrame, names: Sequence[str], kind: str) -> Columns:
    """The nodes are in columns or levels of the index that are so named, or else are the whole index."""
    keys, own = _KEYS[kind], set(map(key_of, names))
    levels = [level for level in table.index.names if isinstance(level, str) and level not in table.columns]
    # Any other level just labels the rows.
    counted = [level for level in levels if level in keys or key_of(level) in own or key_of(level).endswith(WINDOW)]
    is_misplaced = [level in counted and level != key for level, key in zip(table.index.names, keys, strict=False)]
    if all(key in table.columns or key in levels for key in keys):
        table = (table.reset_index(counted) if counted else table).set_index(keys)
    elif table.index.nlevels != len(keys) or any(is_misplaced):
        raise KeyError(f"the {kind} table needs the columns {keys}")
    if table.index.has_duplicates:
        raise ValueError(f"{kind} {as_list(table.index[table.index.duplicated()])[0]!r} has several rows; keep one")
    if table.columns.has_duplicates:
        raise ValueError(f"the {kind} table has several columns `{table.columns[table.columns.duplicated()][0]}`")
    columns = {}
    for name in table.columns:
        cells = dict(zip(as_list(table.index), as_numbers(table[name]), strict=True))
        # An empty cell sets nothing.
        filled = {key: cell for key, cell in cells.items() if not is_missing(cell)}
        # One gap makes pandas hold integers as floats.
        if len(filled) < len(cells) and all(isinstance(cell, float) and cell.is_integer() for cell in filled.values()):
            filled = {key: int(cell) for key, cell in filled.items()}
        columns[name] = filled
    return columns
