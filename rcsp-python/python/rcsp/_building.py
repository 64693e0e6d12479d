"""From arcs and the tables of nodes and turns to the compiled part's data."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._arcs import Arcs
from ._columns import as_list, is_frame, is_missing

if TYPE_CHECKING:
    import pandas as pd

    #: A DataFrame, or for each column a mapping from nodes or turns to numbers.
    Table: TypeAlias = pd.DataFrame | Mapping[str, Mapping[Any, Any]]

HOPS = "hops"
_AT_NODES = ("", "_earliest", "_latest")


def build(arcs: Arcs, names: list[str], nodes: Table | None, turns: Table | None, decimals: bool) -> _native.Data:
    """Takes the columns of these `names`."""
    at_nodes = _columns(nodes, ["node"], [name + suffix for name in names for suffix in _AT_NODES], "node")
    at_turns = _columns(turns, ["from", "via", "to"], names, "turn")
    listed = list(dict.fromkeys(turn for column in at_turns.values() for turn in column))
    positions = {node: at for at, node in enumerate(arcs.nodes)} if at_nodes or listed else {}

    def position(node: Hashable, table: str) -> int:
        if node not in positions:
            raise KeyError(f"there is no node {node!r}, which the {table} table names")
        return positions[node]

    def three_nodes(turn: object) -> list[int]:
        if not (isinstance(turn, tuple) and len(turn) == 3):
            raise TypeError(f"a turn is three nodes, not {turn!r}")
        return [position(node, "turn") for node in turn]

    def describe(kind: str, at: int) -> str:
        return arcs.describe(at) if kind == "arc" else f"{kind} {(arcs.nodes if kind == 'node' else listed)[at]!r}"

    columns = []
    for name in names:
        fields = [{} if suffix and name + suffix in names else at_nodes.get(name + suffix, {}) for suffix in _AT_NODES]
        values = arcs.column(name)
        if values is None and name == HOPS:
            values = [1] * arcs.count
        elif values is None and (name in at_nodes or name in at_turns):
            values = [0] * arcs.count
        elif values is None:
            raise KeyError(f"the edges have no `{name}`; they have {arcs.known()}")
        by_position = [[(position(node, "node"), value) for node, value in field.items()] for field in fields]
        amounts = [at_turns[name].get(turn, 0) for turn in listed] if name in at_turns else []
        columns.append((name, values, by_position, amounts))
    turn_nodes = None if turns is None else [three_nodes(turn) for turn in listed]
    return _native.from_arrays(len(arcs.nodes), arcs.ends, not arcs.directed, columns, turn_nodes, decimals, describe)


def _columns(table: Table | None, keys: list[str], allowed: list[str], kind: str) -> dict[str, dict[Any, Any]]:
    if table is None:
        return {}
    if is_frame(table):
        columns = _of_frame(table, keys, kind)
    elif isinstance(table, Mapping) and all(hasattr(column, "items") for column in table.values()):
        columns = {name: dict(column.items()) for name, column in table.items()}
    else:
        raise TypeError(f"{kind}s= takes a DataFrame, or for each column a mapping from {kind}s to numbers")
    for name in columns:
        if name not in allowed:
            raise KeyError(f"the {kind} table's `{name}` is not about the cost or a resource")
    return columns


def _of_frame(table: pd.DataFrame, keys: list[str], kind: str) -> dict[str, dict[Any, Any]]:
    """The `keys` are columns, or else the index. An empty cell sets nothing."""
    if all(key in table.columns for key in keys):
        table = table.set_index(keys)
    elif table.index.nlevels != len(keys):
        raise KeyError(f"the {kind} table needs the columns {keys}")
    if table.index.has_duplicates:
        raise ValueError(f"{kind} {as_list(table.index[table.index.duplicated()])[0]!r} has several rows; keep one")
    if table.columns.has_duplicates:
        raise ValueError(f"the {kind} table has several columns `{table.columns[table.columns.duplicated()][0]}`")
    columns = {}
    for name in table.columns:
        cells = dict(zip(as_list(table.index), as_list(table[name]), strict=True))
        filled = {key: cell for key, cell in cells.items() if not is_missing(cell)}
        # One gap makes pandas hold integers as floats.
        if len(filled) < len(cells) and all(isinstance(cell, float) and cell.is_integer() for cell in filled.values()):
            filled = {key: int(cell) for key, cell in filled.items()}
        columns[name] = filled
    return columns
