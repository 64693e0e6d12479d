"""From arcs and the tables of nodes and turns to the compiled part's data."""

from __future__ import annotations

from collections.abc import Hashable

from . import _native
from ._arcs import HOPS, Arcs
from ._tables import WINDOW, Columns

_AT_NODES = ("", *WINDOW)


def build(
    arcs: Arcs, names: list[str], attributes: list[str], at_nodes: Columns, turns: Columns | None, decimals: bool
) -> _native.Data:
    """Takes the columns of these `names`, and the `attributes`."""
    at_turns = turns or {}
    for kind, table, suffixes in [("node", at_nodes, _AT_NODES), ("turn", at_turns, ("",))]:
        for name in table:
            if not any(name == own + suffix for own in names for suffix in suffixes):
                raise KeyError(f"the {kind} table's `{name}` is not about the cost or a resource")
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
    for name in dict.fromkeys([*names, *attributes, *arcs.paired]):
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
        columns.append((name, values, by_position, amounts, name in attributes))
    turn_nodes = None if turns is None else [three_nodes(turn) for turn in listed]
    ends = (*arcs.ends, not arcs.directed)
    return _native.from_arrays(len(arcs.nodes), ends, arcs.table, columns, turn_nodes, decimals, describe)
