"""The answers to a batch as a DataFrame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ._answers import RECORD, Path

if TYPE_CHECKING:
    import pandas as pd

    from ._native import Network, _Record


def frame_of(
    records: Sequence[_Record],
    errors: Sequence[str | None],
    queries: pd.DataFrame,
    network: Network,
    totals: Sequence[str],
    extras: Sequence[str],
) -> pd.DataFrame:
    """The dtypes depend on the network alone, so that the parts of a batch fit together.

    `extras` are any of `paths` and `reasons`.
    """
    import pandas as pd

    def series(values: Any, dtype: Any = object) -> Any:
        return pd.Series(values, dtype=dtype)

    fields = {name: [record[at] for record in records] for at, name in enumerate(RECORD)}
    cheapest: list[tuple[Any, ...]] = [paths[0] if paths else ([], None, [], {}) for paths in fields["paths"]]
    nodes, costs, edges, sums = ([path[at] for path in cheapest] for at in range(4))
    if "paths" in extras:
        fields["paths"] = [[Path(*path) for path in paths] for paths in fields["paths"]]
    dtype = network.dtype(network.cost)
    first = {name: queries[name].reset_index(drop=True) for name in ("id", "source", "target") if name in queries} | {
        "status": series(fields["status"]),
        "cost": series(costs, dtype),
        "lower_bound": series(fields["lower_bound"], dtype),
    }
    last = {
        "nodes": series(nodes),
        "edges": series(edges),
        **{name: series(fields[name]) for name in extras},
        "seconds": series(fields["seconds"], "float64"),
        "stop": series(fields["stop"]),
        "error": series(errors),
    }
    for column in totals:
        name = column
        while name in first or name in last:
            name = f"total_{name}"
        first[name] = series([own.get(column) for own in sums], network.dtype(column))
    return pd.DataFrame(first | last).set_axis(queries.index)
