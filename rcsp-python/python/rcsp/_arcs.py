"""The arcs of a graph, a table, arrays or matrices, in one form."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from ._columns import as_list, is_frame, number_nodes, values_of

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

    from ._native import _Values


@dataclass
class Arcs:
    nodes: Sequence[Hashable]
    ends: tuple[_Values, _Values]
    """Positions among the nodes."""
    count: int
    directed: bool
    edges: tuple[bool, Sequence[Hashable] | None]
    """Whether a path's edges are pairs of nodes, and then their keys, or else their labels."""
    describe: Callable[[int], str]
    """Names the arc at a position, for an error."""
    column: Callable[[str], _Values | None]
    """The values of that name; None if no arc has any."""
    known: Callable[[], list[object]]
    """The names that there are, for an error."""


def of_graph(graph: nx.Graph[Any], functions: Mapping[str, Callable[..., object]]) -> Arcs:
    """`functions` give the columns that are no attributes."""
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(f"expected a NetworkX graph, not a {type(graph).__name__}")
    nodes = list(graph)
    position = {node: at for at, node in enumerate(nodes)}.__getitem__
    keys = None
    if graph.is_directed() and not graph.is_multigraph():
        # This is the order of `graph.edges`, at several times the speed.
        tails: list[int] = []
        heads: list[int] = []
        attributes: list[Any] = []
        for tail, successors in graph.adjacency():
            tails += [position(tail)] * len(successors)
            heads += map(position, successors)
            attributes += successors.values()
    else:
        keyed: Any = {"keys": True} if graph.is_multigraph() else {}
        edges: list[Any] = [*iter(graph.edges(data=True, **keyed))]
        tails, heads = (list(map(position, map(itemgetter(end), edges))) for end in (0, 1))
        attributes = list(map(itemgetter(-1), edges))
        keys = list(map(itemgetter(2), edges)) if keyed else None

    def describe(at: int) -> str:
        return f"edge {(nodes[tails[at]], nodes[heads[at]], *(keys or [])[at : at + 1])!r}"

    def column(name: str) -> _Values | None:
        if name in functions:
            arcs = zip(tails, heads, attributes, strict=True)
            return [functions[name](nodes[tail], nodes[head], values) for tail, head, values in arcs]
        try:
            return [values[name] for values in attributes]
        except KeyError:
            if not any(name in values for values in attributes):
                return None
            at = next(at for at, values in enumerate(attributes) if name not in values)
            raise KeyError(f"{describe(at)} has no attribute `{name}`") from None

    def known() -> list[object]:
        return list(dict.fromkeys(name for values in attributes for name in values))

    return Arcs(nodes, (tails, heads), len(tails), graph.is_directed(), (True, keys), describe, column, known)


def of_table(table: pd.DataFrame, source: Hashable, target: Hashable, directed: bool, decimals: bool) -> Arcs:
    if not is_frame(table):
        raise TypeError(f"expected a pandas DataFrame, not a {type(table).__name__}")
    import pandas as pd

    def series(name: Any) -> Any:
        if list(table.columns).count(name) > 1:
            raise ValueError(f"the table has several columns `{name}`")
        if name in table.columns:
            return table[name]
        return table.index.get_level_values(name) if name in table.index.names else None

    def end(name: Hashable, argument: str) -> Any:
        if (found := series(name)) is None:
            raise KeyError(f"the table has no column `{name}`; name the right one with {argument}=")
        return found

    def describe(at: int) -> str:
        return f"row {labels[at]!r}"

    def column(name: str) -> _Values | None:
        return None if (found := series(name)) is None else values_of(found, name, decimals)

    index = table.index
    labels = range(index.start, index.stop, index.step) if isinstance(index, pd.RangeIndex) else index.tolist()
    nodes, ends = number_nodes(end(source, "source"), end(target, "target"), describe)
    return Arcs(nodes, ends, len(table), directed, (False, labels), describe, column, lambda: list(table.columns))


def of_arrays(sources: Any, targets: Any, columns: Mapping[str, Any], directed: bool, decimals: bool) -> Arcs:
    def column(name: str) -> _Values | None:
        return None if columns.get(name) is None else values_of(columns[name], name, decimals)

    describe = "arc {}".format
    nodes, ends = number_nodes(sources, targets, describe)
    return Arcs(nodes, ends, len(sources), directed, (False, None), describe, column, lambda: list(columns))


def of_matrices(matrices: Mapping[str, Any], nonedge: float | None, decimals: bool) -> Arcs:
    """The first is the cost's. None stands for one of zeros."""
    import numpy as np

    given = {name: _matrix(matrix, name) for name, matrix in matrices.items() if matrix is not None}
    size = next((matrix.shape[0] for matrix in given.values()), 0)
    has_arc = []
    for name, matrix in given.items():
        if matrix.shape != (size, size):
            raise ValueError(f"`{name}` has the shape {matrix.shape}, not {(size, size)}")
        has_arc.append(_entries(matrix, nonedge))
    tails, heads = np.divmod(np.unique(np.concatenate([np.empty(0, np.int64), *has_arc])), max(size, 1))
    for matrix in given.values():
        if np.ma.is_masked(matrix):
            is_shown = ~matrix.mask[tails, heads]
            tails, heads = tails[is_shown], heads[is_shown]

    def column(name: str) -> _Values | None:
        if name not in given:
            return None
        return values_of(np.asarray(given[name][tails, heads]).ravel(), name, decimals) if len(tails) else []

    def describe(at: int) -> str:
        return f"entry {tuple(as_list(np.array([tails[at], heads[at]])))}"

    ends = values_of(tails, "rows"), values_of(heads, "columns")
    return Arcs(range(size), ends, len(tails), True, (True, None), describe, column, lambda: list(given))


def _matrix(matrix: Any, name: str) -> Any:
    import numpy as np

    # Converting a sparse matrix adds up any repeated entries, as SciPy does whenever it uses one.
    matrix = matrix.tocsr() if hasattr(matrix, "tocsr") else np.asanyarray(matrix)
    if len(matrix.shape) != 2:
        raise ValueError(f"`{name}` must be a square matrix, but its shape is {matrix.shape}")
    return matrix


def _entries(matrix: Any, nonedge: float | None) -> Any:
    """Where a matrix has an arc, as positions in its rows laid end to end."""
    import numpy as np

    if hasattr(matrix, "tocoo"):
        stored = matrix.tocoo()
        return stored.row.astype(np.int64) * matrix.shape[0] + stored.col
    values = np.asarray(matrix).ravel()
    if nonedge is None:
        return np.arange(values.size)
    return np.flatnonzero(values == values if nonedge != nonedge else values != nonedge)
