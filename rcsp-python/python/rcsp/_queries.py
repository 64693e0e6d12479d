"""The rows of a query table, as the compiled part takes them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, time
from difflib import get_close_matches
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _cells, _native
from ._columns import as_frame, as_list, as_numbers, is_frame, key_of, names_in, type_name
from ._rules import BY_SUFFIX, ON_TOTALS, TAKES

if TYPE_CHECKING:
    import pandas as pd

    from ._network import Network
    from ._types import File

    QueryTable: TypeAlias = pd.DataFrame | File | Iterable[Mapping[str, Any]]

#: The options that a row may have, under each of their names.
_OPTIONS = {option: option for option in TAKES} | {"avoid": "avoid_nodes", "via": "via_nodes"}
_NOT_FOR_ONE_ROW = re.compile("allow_revisits|below|epsilon|explain|k|pareto|solver|(memory|time)_limit")
#: A column with such a word in its name is no mere remark.
_RULE_WORD = re.compile(
    "avoid.*|via|exclud.*|forbid.*|ban(ned)?|blocked|closed|skip|waypoints?|through|must|limits?|m(ax|in)(imum)?|"
    "most|least|budget|capacity|deadline|earliest|latest|revisits|direct(ed|ion)"
)


@dataclass
class Queries:
    rows: list[_native._Row]
    ids: list[Any]
    limited: list[str] = field(default_factory=list)
    """The network's columns for which the table has a column of limits."""


def read(network: Network, table: QueryTable, shared: Mapping[str, Any]) -> Queries:
    """`shared` are the options that go with every row."""
    if isinstance(table, str | PathLike):
        found = _native.read_queries(network._native, table, network._reading)
        limited = [network._native.column(name) for row in found[:1] for name in row[3].get("limits", ())]
        queries = Queries([row[1:] for row in found], [row[0] for row in found], limited)
    else:
        table = as_frame(table)
        queries = _of_columns(network, _of_frame(network, table) if is_frame(table) else _of_mappings(table))
    for option in ON_TOTALS:
        for name in names_in(shared.get(option)):
            column = key_of(network._native.column(name))
            if any(column in map(key_of, names_in(row[2].get(option))) for row in queries.rows):
                raise ValueError(f"`{name}` is limited twice, in the table and in {option}; keep one")
    return queries


def _of_mappings(table: Iterable[Any]) -> dict[Any, list[Any]]:
    if hasattr(type(table), "columns"):
        raise TypeError(f"compute or collect the queries' {type_name(table)}, or give Dask's to rcsp.dask.solve_batch")
    rows = list(table)
    if not all(isinstance(row, Mapping) for row in rows):
        raise TypeError("queries are a DataFrame, a file, or mappings with a source, a target and limits")
    names = dict.fromkeys(["source", "target", *(name for row in rows for name in row)])
    return {name: [row.get(name) for row in rows] for name in names}


def _of_frame(network: Network, table: pd.DataFrame) -> dict[Any, list[Any]]:
    """Its columns, and the levels of its index that are more than labels."""

    def cells(name: object, column: Any) -> list[Any]:
        return as_list(column) if name in ("source", "target", "id") else as_numbers(column)

    if table.columns.has_duplicates:
        raise ValueError(f"the queries have several columns `{table.columns[table.columns.duplicated()][0]}`")
    columns: dict[Any, list[Any]] = {name: cells(name, table[name]) for name in table.columns}
    for at, name in enumerate(table.index.names):
        is_end = name in ("source", "target")
        if is_end or (name == "id" and name not in columns) or _meaning(network, name) or _is_telling(network, name):
            level = cells(name, table.index.get_level_values(at))
            if list(map(repr, columns.setdefault(name, level))) != list(map(repr, level)):
                raise ValueError(f"the queries have `{name}` in the index and as a column that differs; keep one")
    return columns


def _of_columns(network: Network, columns: dict[Any, list[Any]]) -> Queries:
    for end in ("source", "target"):
        if end not in columns:
            raise KeyError(f"the queries have no column `{end}`")
    ends = zip(columns.pop("source"), columns.pop("target"), strict=True)
    rows: list[_native._Row] = [(_cells.node(network, start), _cells.node(network, end), {}) for start, end in ends]
    queries = Queries(rows, columns.pop("id", [None] * len(rows)))
    names: dict[tuple[str, str | None], Any] = {}
    for name, cells in columns.items():
        if (meaning := _meaning(network, name)) is None:
            _refuse_unless_remarks(network, name, cells)
        elif names.setdefault(meaning, name) != name:
            raise ValueError(f"the queries say the same twice, in `{names[meaning]}` and `{name}`; keep one of them")
    # Whole options come last, to be joined with the numbers that have columns of their own.
    for (option, column), name in sorted(names.items(), key=lambda named: named[0][1] is None):
        is_limit = option == "limits" and column is not None
        queries.limited += [str(column)] * is_limit
        for (_, _, own), cell in zip(rows, columns[name], strict=True):
            # An empty limit is a fault of its row, but an empty rule is none at all.
            if not is_limit and _cells.is_empty(cell):
                continue
            if column is None:
                own[option] = _option(network, option, cell, own.get(option))
            else:
                own.setdefault(option, {})[column] = _cells.number(cell)
    return queries


def _meaning(network: Network, name: object) -> tuple[str, str | None] | None:
    """The option that a column of the table sets, and on which of the network's columns unless it sets all of it."""
    key = key_of(name)
    if name is None:
        return None
    with suppress(KeyError, ValueError):
        return "limits", network._native.column(str(name))
    for suffix, option in BY_SUFFIX.items():
        if key.endswith(f"_{suffix}"):
            return option, network._native.column(key.removesuffix(f"_{suffix}"))
    return (_OPTIONS[key], None) if key in _OPTIONS else None


def _option(network: Network, option: str, cell: object, numbers: dict[str, Any] | None) -> object:
    """`numbers` are those that the row has for this option already."""
    if TAKES[option] == "nodes":
        return _cells.nodes(network, cell)
    if TAKES[option] == "edges":
        return _cells.edges(network, cell)
    value: Any = _cells.switch(cell) if TAKES[option] == "switch" else _cells.collection(cell)
    if not (numbers and hasattr(value, "keys")):
        return value
    for name in numbers.keys() & names_in(value):
        raise ValueError(f"`{name}` is limited twice, in a column of its own and in `{option}`; keep one")
    return numbers | dict(value)


def _is_telling(network: Network, name: object) -> bool:
    """Whether a name that means nothing as it stands speaks of a limit or a rule."""
    if not isinstance(name, str):
        return False
    words = [key_of(name), *(word.lower() for word in re.findall(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+", name))]
    resources = [key_of(resource) for resource in network.resources]
    is_like_resource = any(get_close_matches(word, resources, cutoff=0.8) for word in words)
    return is_like_resource or any(map(_RULE_WORD.fullmatch, words))


def _refuse_unless_remarks(network: Network, name: object, cells: list[Any]) -> None:
    """Remarks are dates, or text that is neither numbers nor nodes, under a name that does not speak of a rule."""
    filled = [cell for cell in cells if not _cells.is_empty(cell)]
    if not filled:
        return
    if _NOT_FOR_ONE_ROW.fullmatch(key_of(name)):
        raise ValueError(f"the queries have `{name}`, which one row cannot set; give it as an argument, for all rows")
    is_text = all(isinstance(_cells.collection(_cells.number(cell)), str | date | time) for cell in filled)
    has_node = network._native.has_node
    are_nodes = is_text and all(all(map(has_node, _cells.nodes(network, cell))) for cell in filled)
    if is_text and not are_nodes and not _is_telling(network, name):
        return
    try:
        network._native.column(str(name))
    except KeyError as unknown:
        raise KeyError(
            f"the queries have `{name}`, in a column or the index, which may be a limit or a rule; rename it for a "
            f"resource or for an option such as `avoid_nodes`, or drop it if it is a remark ({unknown.args[0]})"
        ) from None
