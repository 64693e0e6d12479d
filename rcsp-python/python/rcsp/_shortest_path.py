"""One call from a NetworkX graph to a path."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ._answers import Path
from ._columns import names_in
from ._network import Network
from ._rules import ON_COLUMNS
from ._types import Ends, Number, Options

if TYPE_CHECKING:
    import networkx as nx
    from typing_extensions import Unpack

    from ._tables import Table


def shortest_path(
    graph: nx.Graph[Any],
    source: Ends,
    target: Ends,
    weight: str | Callable[[Any, Any, dict[str, Any]], Number | None] | None = "weight",
    *,
    nodes: Table | None = None,
    decimals: bool = False,
    solver: str = "auto",
    **options: Unpack[Options],
) -> Path:
    """The cheapest path within the limits, as a list of nodes that also has `cost`, `edges` and `totals`.

    `weight`, `nodes` and `decimals` are as in `Network.from_networkx`.

    Each call converts the graph, so for more than one make a `Network`. That also gives the best path so far where this
    raises: `networkx.NetworkXNoPath` if it is proven that there is none, `networkx.NetworkXUnbounded` if there is no
    cheapest, `TimeoutError` or `MemoryError` if a limit stops the search, and `RuntimeError` if an approximate solver
    finds neither a path nor a proof.
    """
    resources = [name for option in ON_COLUMNS if option in options for name in names_in(options.get(option))]
    network = Network.from_networkx(graph, weight, resources, nodes=nodes, decimals=decimals)
    solution = network.solve(source, target, solver=solver, **options)
    between = f"from {source!r} to {target!r}"
    if solution.status in ("infeasible", "unbounded"):
        import networkx as nx

        if solution.status == "unbounded":
            raise nx.NetworkXUnbounded(f"the paths {between} get ever cheaper")
        raise nx.NetworkXNoPath("; ".join([f"no path {between} is within the limits", *solution.reasons]))
    if solution.status != "optimal" and solution.stop != "finished":
        error, limit = (MemoryError, "memory") if solution.stop == "memory_limit" else (TimeoutError, "time")
        raise error(f"the search {between} reached its {limit} limit")
    if solution.path is None:
        raise RuntimeError(f"{solver} found no path {between}, and no proof that there is none")
    return solution.path
