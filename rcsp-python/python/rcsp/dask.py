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
from dask.dataframe.utils import pyarrow_strings_enabled
from dask.delayed import Delayed, delayed

from ._columns import reusable
from ._dask_meta import declared, with_text
from ._network import Network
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
    _refuse_nodes_of_one_text(prepared.network, queries)
    meta = declared(with_text(prepared.solve_batch(queries._meta, **options)), prepared.network)
    answers: dd.DataFrame = queries.map_partitions(
        _Partitions(options), _send(prepared), meta=meta, enforce_metadata=False
    )
    return answers


def _bad_row(queries: dd.DataFrame) -> list[dict[str, object]]:
    """A row with the table's numbers, but no ends to search between."""
    numeric = [name for name, dtype in queries.dtypes.items() if pd.api.types.is_numeric_dtype(dtype)]
    return [dict.fromkeys(numeric, 0) | {"source": None, "target": None}]


def _refuse_nodes_of_one_text(network: Network, queries: dd.DataFrame) -> None:
    """Dask turns a column of objects into their text, in which the node 1 is the node "1"."""
    has_text = any(isinstance(dtype, pd.StringDtype) for dtype in queries.dtypes)
    if has_text and pyarrow_strings_enabled() and len(set(map(type, network.nodes))) > 1:
        for node in network.nodes:
            if not isinstance(node, str) and network._native.has_node(str(node)):
                raise ValueError(
                    f"Dask gives the nodes {node!r} and {str(node)!r} one text; "
                    'make the queries and the batch with its setting "dataframe.convert-string" off'
                )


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
        return with_text(parcel.open().solve_batch(queries, **self._options))


class _Sent(Delayed):
    """A parcel in this process, which a graph on its way to the cluster has as the future that is there already."""

    __slots__ = ("_future",)

    def __init__(self, parcel: _Parcel, future: Any) -> None:
        local = delayed(parcel, name=future.key[0], traverse=False)
        Delayed.__init__(self, local.key, local.dask)
        self._future = future

    def __reduce__(self) -> tuple[Any, ...]:
        is_there = self._future.client is _client() and self._future.status in ("pending", "finished")
        return Delayed, (self.key, {self.key: self._future} if is_there else self.dask)


def _client() -> Any:
    try:
        from distributed import get_client

        return get_client()
    except (ImportError, ValueError):
        return None


def _send(prepared: Prepared) -> Any:
    """One task, on which all partitions depend.

    Scattered data would be lost with the last worker that holds it, whereas the scheduler can run a task again.
    """
    name, client = f"rcsp-{uuid.uuid4().hex}", _client()
    if client is None:
        return delayed(_Parcel(prepared), name=name, traverse=False)
    sent = _SENT.get(prepared)
    if sent is None or sent.client is not client or sent.status not in ("pending", "finished"):
        # Sent now, it is not part of the graph of each later `compute`. That it is large is no mistake.
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 PB"}):
            # This is the key that a DataFrame gives to a `Delayed` of that name, so no task stands between them.
            sent = _SENT[prepared] = client.submit(_identity, _Parcel(_pickled(prepared)), key=(name, 0))
    return _Sent(_Parcel(prepared), sent)


def _pickled(prepared: Prepared) -> pickle.PickleBuffer:
    return pickle.PickleBuffer(pickle.dumps(prepared, pickle.HIGHEST_PROTOCOL))


def _identity(parcel: _Parcel) -> _Parcel:
    return parcel
