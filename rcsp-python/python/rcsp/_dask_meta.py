"""What Dask is told of a batch's answers before there are any."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from dask.dataframe.dispatch import meta_nonempty

if TYPE_CHECKING:
    from ._network import Network

_TEXT = dict.fromkeys(["status", "stop", "error"], pd.StringDtype("pyarrow"))
#: Arrow gives it a type that holds 38 digits on either side of the point.
_WIDEST_NUMBER = Decimal(f"{'9' * 38}.{'9' * 38}")
#: The key in a table's `attrs` of an example for each column of lists, and None for each of numbers. Arrow wants
#: JSON there.
_EXAMPLES = "rcsp.examples"
_make_up_rows = meta_nonempty.dispatch(pd.DataFrame)


def _make_up_rows_by_example(meta: pd.DataFrame) -> Any:
    """Dask derives a Parquet file's schema from rows that it makes up, and the dtype `object` says nothing of lists.

    A subclass of DataFrame could have a function of its own, but then the answers would have to be of that class.
    """
    rows = _make_up_rows(meta)
    for name, example in meta.attrs.get(_EXAMPLES, {}).items():
        if list(rows.columns).count(name) == 1 and rows[name].dtype == object:
            rows[name] = pd.Series([example or _WIDEST_NUMBER] * len(rows), rows.index, object)
    return rows


meta_nonempty.register(pd.DataFrame, _make_up_rows_by_example)


def with_text(answers: pd.DataFrame) -> pd.DataFrame:
    """With text in the dtype that Dask has for it."""
    return answers.astype(_TEXT)


def declared(empty: pd.DataFrame, network: Network) -> pd.DataFrame:
    """`empty` are the answers to no queries."""
    node, (are_pairs, labels) = next(iter(network.nodes), 0), network._edges.labels
    label = next(iter(labels or [0]))
    node, label = (each.item() if isinstance(each, np.generic) else each for each in (node, label))
    edge = label if not are_pairs else (node, node) if labels is None else (node, node, label)
    numbers = [name for name in empty.columns if name not in ("id", "source", "target", "nodes", "edges", "paths")]
    lists = {"nodes": [node], "edges": [edge]} if _is_plain(node) and _is_plain(edge) else {}
    empty.attrs[_EXAMPLES] = dict.fromkeys(numbers) | lists | {"reasons": [""]}
    return empty


def _is_plain(label: object) -> bool:
    return all(map(_is_plain, label)) if isinstance(label, tuple) else isinstance(label, int | float | str)
