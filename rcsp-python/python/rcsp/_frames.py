"""The answers to a batch as a DataFrame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ._answers import Answer

if TYPE_CHECKING:
    import pandas as pd

    from ._native import Network


def frame_of(
    answers: Sequence[Answer], queries: pd.DataFrame, network: Network, totals: Sequence[str], extras: Sequence[str]
) -> pd.DataFrame:
    """The dtypes depend on the network alone, so that the parts of a batch fit together.

    `extras` are any of `paths` and `reasons`.
    """
    import pandas as pd

    def series(values: list[Any], dtype: Any = object) -> Any:
        try:
            return pd.Series(values, dtype=dtype).array
        except (OverflowError, TypeError):
            # An integer total is infinite where a path takes an arc that only a limit would have closed.
            return pd.Series(values, dtype=object).array

    paths = [answer._paths[0] if answer._paths else None for answer in answers]
    cost = network.dtype(network.cost)
    first = {name: queries[name].array for name in ("id", "source", "target") if name in queries.columns} | {
        "status": series([answer.status for answer in answers]),
        "cost": series([None if path is None else path.cost for path in paths], cost),
        "lower_bound": series([answer.lower_bound for answer in answers], cost),
    }
    last = {
        "nodes": series([[] if path is None else path.nodes for path in paths]),
        "edges": series([[] if path is None else path.edges for path in paths]),
        **{
            name: series([answer._paths if name == "paths" else answer.reasons for answer in answers])
            for name in extras
        },
        "seconds": series([answer.seconds for answer in answers], "float64"),
        "stop": series([answer.stop for answer in answers]),
        "error": series([answer.error for answer in answers]),
    }
    for column in totals:
        name = column
        while name in first or name in last:
            name = f"total_{name}"
        values = [None if path is None else path.totals.get(column) for path in paths]
        first[name] = series(values, network.dtype(column))
    frame = pd.DataFrame({name: pd.Series(values, dtype=values.dtype) for name, values in (first | last).items()})
    return frame.set_axis(queries.index)
