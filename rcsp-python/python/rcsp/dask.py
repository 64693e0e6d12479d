"""Batches on a Dask cluster."""

from __future__ import annotations

import pickle
import threading
import uuid
from typing import Any, SupportsIndex
from weakref import WeakKeyDictionary

import dask
import dask.dataframe as dd
import pandas as pd
from dask.delayed import delayed

from ._columns import reusable
from ._prepared import Prepared

__all__ = ["solve_batch"]

#: The future of each prepared network that is on a cluster.
_SENT: WeakKeyDictionary[Prepared, Any] = WeakKeyDictionary()


def solve_batch(prepared: Prepared, queries: dd.DataFrame, *, threads: int = 1, **options: Any) -> dd.DataFrame:
    """`prepared.solve_batch` on each partition of `queries`, as a lazy Dask DataFrame.

    What was prepared travels once to each worker, and stays on the cluster for later batches. A bad row gets
    its error in its own row. Each partition takes `threads` threads. The `options` are those of `solve_batch`.
    """
    if not isinstance(prepared, Prepared):
        raise TypeError(f"expected what Network.prepare returns, not a {type(prepared).__name__}")
    if not isinstance(queries, dd.DataFrame):
        raise TypeError(f"expected a Dask DataFrame, not a {type(queries).__name__}")
    options = reusable(options) | {"threads": threads}
    # This refuses an unknown column or option now, rather than on the cluster.
    prepared.solve_batch(_bad_row(queries), **{**options, "errors": "record", "progress": False})
    meta = prepared.solve_batch(queries._meta, **options)
    answers: dd.DataFrame = queries.map_partitions(
        _Partitions(options), _send(prepared), meta=meta, enforce_metadata=False
    )
    return answers


def _bad_row(queries: dd.DataFrame) -> list[dict[str, object]]:
    """A row with the table's numbers, but no ends to search between."""
    numeric = [name for name, dtype in queries.dtypes.items() if pd.api.types.is_numeric_dtype(dtype)]
    return [dict.fromkeys(numeric, 0) | {"source": None, "target": None}]


class _Parcel:
    """A prepared network that travels as bytes, which the scheduler and the workers pass on without opening them."""

    def __init__(self, contents: Prepared | bytes | pickle.PickleBuffer) -> None:
        self._contents, self._lock = contents, threading.Lock()
        self._opened: Prepared | None = None

    def open(self) -> Prepared:
        if isinstance(self._contents, Prepared):
            return self._contents
        with self._lock:
            if self._opened is None:
                self._opened = pickle.loads(self._contents)
            return self._opened

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        contents = _pickled(self._contents) if isinstance(self._contents, Prepared) else self._contents
        # Dask sends such a buffer without copying it.
        return _Parcel, (pickle.PickleBuffer(contents) if int(protocol) >= 5 else bytes(contents),)


class _Partitions:
    """Holds the options, in which Dask would otherwise take tuples and text for tasks and keys."""

    def __init__(self, options: dict[str, Any]) -> None:
        self._options = options

    def __call__(self, queries: pd.DataFrame, parcel: _Parcel) -> pd.DataFrame:
        return parcel.open().solve_batch(queries, **self._options)


def _send(prepared: Prepared) -> Any:
    """One task, on which all partitions depend.

    Scattered data would be lost with the last worker that holds it, whereas the scheduler can run a task again.
    """
    key = f"rcsp-{uuid.uuid4().hex}"
    try:
        from distributed import get_client

        client = get_client()
    except (ImportError, ValueError):
        return delayed(_Parcel(prepared), name=key, traverse=False)
    sent = _SENT.get(prepared)
    if sent is None or sent.client is not client or sent.status not in ("pending", "finished"):
        # Sent now, it is not part of the graph of each later `compute`. That it is large is no mistake.
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 PB"}):
            sent = _SENT[prepared] = client.submit(_identity, _Parcel(_pickled(prepared)), key=key)
    return sent


def _pickled(prepared: Prepared) -> pickle.PickleBuffer:
    return pickle.PickleBuffer(pickle.dumps(prepared, pickle.HIGHEST_PROTOCOL))


def _identity(parcel: _Parcel) -> _Parcel:
    return parcel
