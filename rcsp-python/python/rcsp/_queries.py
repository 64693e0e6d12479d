"""The rows of a query table, as the compiled part takes them."""

from __future__ import annotations

import ast
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from numbers import Number
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._columns import as_list, is_frame, is_missing

if TYPE_CHECKING:
    import pandas as pd

    from ._network import Network
    from ._types import File

    QueryTable: TypeAlias = pd.DataFrame | File | Iterable[Mapping[str, Any]]

_THRESHOLDS = ("each_at_least", "each_at_most")
_NODE_LISTS = ("avoid_nodes", "via_nodes")


@dataclass
class Queries:
    rows: list[_native._Row]
    ids: list[Any]
    limited: list[str]
    """The columns on which the rows have limits."""


def read(network: Network, table: QueryTable, shared: Mapping[str, Any]) -> Queries:
    """`shared` are the options that go with every row."""
    if isinstance(table, str | PathLike):
        found = _native.read_queries(network._native, table, network._reading)
        limited = [network._native.column(name) for row in found[:1] for name in row[3]["limits"]]
        queries = Queries([row[1:] for row in found], [row[0] for row in found], limited)
    else:
        queries = _of_columns(network, _columns(table))
    for name in shared.get("limits") or ():
        if network._native.column(name) in queries.limited:
            raise ValueError(f"`{name}` is limited twice, in the table and in limits; keep one")
    return queries


def _columns(table: pd.DataFrame | Iterable[Mapping[str, Any]]) -> dict[Any, list[Any]]:
    if is_frame(table):
        if table.columns.has_duplicates:
            raise ValueError(f"the queries have several columns `{table.columns[table.columns.duplicated()][0]}`")
        return {name: as_list(table[name]) for name in table.columns}
    rows = list(table)
    if not all(isinstance(row, Mapping) for row in rows):
        raise TypeError("queries are a DataFrame, a file, or mappings with a source, a target and limits")
    names = dict.fromkeys(["source", "target", *(name for row in rows for name in row)])
    return {name: [row.get(name) for row in rows] for name in names}


def _of_columns(network: Network, columns: dict[Any, list[Any]]) -> Queries:
    for end in ("source", "target"):
        if end not in columns:
            raise KeyError(f"the queries have no column `{end}`")
    node = network._node_in_table
    ends = zip(columns.pop("source"), columns.pop("target"), strict=True)
    rows: list[_native._Row] = [(node(source), node(target), {}) for source, target in ends]
    queries = Queries(rows, columns.pop("id", [None] * len(rows)), [])
    for name, cells in columns.items():
        options = [row[2] for row in rows]
        if name in _NODE_LISTS:
            for own, cell in zip(options, cells, strict=True):
                own[name] = _nodes(cell, network._native.has_node, node)
        elif (meaning := _meaning(network, str(name), cells)) is not None:
            option, column = meaning
            if option == "limits":
                if column in queries.limited:
                    raise ValueError(f"the queries limit `{column}` twice; keep one of the columns")
                queries.limited.append(column)
            for own, cell in zip(options, cells, strict=True):
                # An empty limit is a fault of its row, but an empty threshold is none at all.
                if option == "limits" or not (is_missing(cell) or (isinstance(cell, str) and not cell.strip())):
                    own.setdefault(option, {})[column] = _number(cell)
    return queries


def _meaning(network: Network, name: str, cells: list[Any]) -> tuple[str, str] | None:
    """The option that a column of the table sets, and on which of the network's. None for remarks."""
    try:
        return "limits", network._native.column(name)
    except KeyError as unknown:
        for option in _THRESHOLDS:
            if name.endswith(f"_{option}"):
                return option, network._native.column(name.removesuffix(f"_{option}"))
        if any(isinstance(_number(cell), Number) and not is_missing(cell) for cell in cells):
            raise
        if cells:
            warnings.warn(f"a column of the queries is ignored: {unknown.args[0]}", stacklevel=5)
        return None


def _number(cell: object) -> object:
    """One word in a column makes text of all its numbers, and they should still count."""
    try:
        return Decimal(cell) if isinstance(cell, str) else cell
    except InvalidOperation:
        return cell


def _nodes(cell: Any, has_node: Callable[[object], bool], node: Callable[[object], object]) -> object:
    """A cell holds a node, a collection of nodes, or their names joined by `|`."""
    if is_missing(cell):
        return None
    if has_node(node(cell)):
        return [node(cell)]
    if isinstance(cell, str):
        try:
            # Dask turns lists into their text.
            listed = ast.literal_eval(cell) if cell.startswith("[") else None
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            listed = None
        return listed if listed is not None else [node(name.strip()) for name in cell.split("|") if name.strip()]
    return as_list(cell) if isinstance(cell, Iterable) else [cell]
