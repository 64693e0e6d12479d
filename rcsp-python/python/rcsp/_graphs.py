"""The arcs of a NetworkX graph, and what its nodes' attributes say of them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from math import inf
from numbers import Number
from operator import itemgetter
from typing import TYPE_CHECKING, Any, cast

from ._arcs import HOPS, Arcs
from ._columns import is_missing, key_of, type_name
from ._tables import WINDOW, Columns

if TYPE_CHECKING:
    import networkx as nx

    from ._native import _Values

#: The name of a cost that is no attribute.
COST = "cost"


def of_graph(graph: nx.Graph[Any], cost: Callable[..., object] | str | None, resources: list[str]) -> tuple[Arcs, str]:
    """The arcs, and the name of the cost."""
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(
            f"expected a NetworkX graph, not a {type_name(graph)}; "
            "convert it, as igraph's to_networkx() does, or give its edges to Network.from_arrays"
        )
    nodes = list(graph)
    tails, heads, attributes, keys = _edges(graph, nodes)
    edge_count, directed = len(tails), graph.is_directed()
    computed: list[object] | None = None

    def describe(at: int) -> str:
        return f"edge {(nodes[tails[at]], nodes[heads[at]], *(keys or [])[at : at + 1])!r}"

    def costs(function: Callable[..., object], starts: list[int], ends: list[int]) -> list[object]:
        found: list[object] = []
        try:
            # What it has added stays if the function raises, and so tells at which edge.
            found.extend(map(function, map(nodes.__getitem__, starts), map(nodes.__getitem__, ends), attributes))
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            if keys is None:
                raise
            raise (KeyError if isinstance(error, KeyError) else TypeError)(
                f"{describe(len(found))}: the weight function raised {error!r}. In a multigraph it gets the "
                "attributes of one edge at a time, and not those of all parallel edges by key as in NetworkX"
            ) from error
        # None hides an edge, as in NetworkX.
        return [inf if value is None else value for value in found]

    name = cost
    if cost is None:
        # An attribute `hops` that is a resource keeps its name.
        name = COST if HOPS in resources and any(HOPS in values for values in attributes) else HOPS
        computed = [1] * edge_count
    elif callable(cost):
        name, computed = COST, costs(cost, tails, heads)
        if not directed and (back := costs(cost, heads, tails)) != computed:
            # The cost depends on the direction of travel, so each way back is an arc of its own.
            ways = [at for at in range(edge_count) if tails[at] != heads[at]]
            tails, heads = tails + [heads[at] for at in ways], heads + [tails[at] for at in ways]
            attributes, computed = attributes + [attributes[at] for at in ways], computed + [back[at] for at in ways]
            keys, directed = keys and keys + [keys[at] for at in ways], True
    if computed is not None and name == COST and COST in resources:
        raise ValueError("a cost that is no attribute has the name `cost`, so no resource can")

    def column(wanted: str) -> _Values | None:
        if wanted == name and computed is not None:
            return computed
        try:
            return [values[wanted] for values in attributes]
        except KeyError:
            if not any(wanted in values for values in attributes):
                return None
            at = next(at for at, values in enumerate(attributes) if wanted not in values)
            raise KeyError(f"{describe(at)} has no attribute `{wanted}`") from None

    def known() -> list[object]:
        return list(dict.fromkeys(name for values in attributes for name in values))

    arcs = Arcs(nodes, (tails, heads), len(tails), directed, (True, keys), describe, column, known)
    arcs.ways_back = len(tails) - edge_count
    return arcs, cast(str, name)


def _edges(graph: nx.Graph[Any], nodes: list[Any]) -> tuple[list[int], list[int], list[Any], list[Hashable] | None]:
    """Their tails, heads, attributes and, in a multigraph, keys."""
    position = {node: at for at, node in enumerate(nodes)}.__getitem__
    if graph.is_directed() and not graph.is_multigraph():
        # This is the order of `graph.edges`, at several times the speed.
        tails: list[int] = []
        heads: list[int] = []
        attributes: list[Any] = []
        for tail, successors in graph.adjacency():
            tails += [position(tail)] * len(successors)
            heads += map(position, successors)
            attributes += successors.values()
        return tails, heads, attributes, None
    keyed: Any = {"keys": True} if graph.is_multigraph() else {}
    edges: list[Any] = [*iter(graph.edges(data=True, **keyed))]
    tails, heads = (list(map(position, map(itemgetter(end), edges))) for end in (0, 1))
    return tails, heads, list(map(itemgetter(-1), edges)), list(map(itemgetter(2), edges)) if keyed else None


def at_nodes(
    graph: nx.Graph[Any], arcs: Arcs, cost: object, names: Sequence[str], given: Columns
) -> tuple[Columns, list[str]]:
    """The node table that the attributes make with the `given` one, and the resources that its windows add to `names`.

    A given column replaces the attribute of its name, so an empty one leaves that out.
    """
    present = set[Any]().union(*map(itemgetter(1), graph.nodes(data=True)))
    if not present:
        return given, []
    replaced = set(map(key_of, given))
    attributes = sorted(name for name in present if isinstance(name, str) and key_of(name) not in replaced)
    table = {name: column for name, column in given.items() if column or name not in present}
    used = {key_of(name): name for name in names}

    def values(attribute: str) -> dict[Any, Any]:
        return {node: own[attribute] for node, own in graph.nodes(data=True) if not is_missing(own.get(attribute))}

    def doubt(attribute: str, column: dict[Any, Any], what: str, to_count: str) -> ValueError:
        return ValueError(
            f"node {next(iter(column))!r} has the attribute `{attribute}`, {what}; give nodes={{{to_count!r}: "
            f"nx.get_node_attributes(graph, {attribute!r})}} if it counts, or nodes={{{attribute!r}: {{}}}} if not"
        )

    def add(name: str, column: dict[Any, Any]) -> None:
        if table.setdefault(name, column) is not column:
            raise ValueError(f"the nodes have `{name}` in two spellings; rename one")

    for attribute in attributes:
        stem, _, field = key_of(attribute).rpartition("_")
        if f"_{field}" not in (*WINDOW, "_window") or key_of(attribute) in used or not (column := values(attribute)):
            continue
        known = {key_of(name): name for name in [*attributes, *given, *arcs.known(), HOPS] if isinstance(name, str)}
        name = used.get(stem, known.get(stem))
        if name is not None and field != "window":
            used[stem] = name
            add(f"{name}_{field}", column)
        elif name is not None or (field != "window" and all(isinstance(end, Number) for end in column.values())):
            what = "which may be a window, though not named as one on a weight is"
            raise doubt(attribute, column, what, f"COLUMN_{'latest' if field == 'window' else field}")
    for attribute in attributes:
        name = used.get(key_of(attribute))
        # A function has been free to read the attribute itself.
        if name is None or name == HOPS or (name == names[0] and not isinstance(cost, str)):
            continue
        column = values(attribute)
        if name != names[0] and name not in arcs.known():
            add(name, column)
        elif column := {node: value for node, value in column.items() if not (isinstance(value, Number) and not value)}:
            raise doubt(attribute, column, f"which may add to `{name}` at each visit", name)
    return table, [name for name in used.values() if name not in names]
