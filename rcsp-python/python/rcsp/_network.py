"""A network, and the ways to make one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from os import PathLike
from os.path import realpath
from typing import TYPE_CHECKING, Any, Literal

from . import _arcs, _comparison, _native, _pickles
from ._building import HOPS, build
from ._columns import names_of
from ._prepared import Prepared
from ._questions import Questions
from ._types import File, Number, Options, Progress, public

if TYPE_CHECKING:
    import networkx as nx
    import numpy.typing as npt
    import pandas as pd
    from typing_extensions import Unpack

    from ._building import Table
    from ._queries import QueryTable

_READING = dict.fromkeys(["format", "source", "target", "decimal", "encoding"]) | {
    "directed": True,
    "ordinary_table": False,
}


@public
class Network(Questions):
    """Nodes and arcs with a cost and resources. It is a copy, which later changes to its source do not reach.

    Make one with `from_networkx`, `from_pandas`, `from_arrays`, `from_matrix` or `read`. They share these arguments:

    - `cost` and `resources` name attributes or columns. `hops`, which is 1 on every arc, is always there.
    - `nodes` is a table with `node` and any of `COLUMN`, `COLUMN_earliest` and `COLUMN_latest`: amounts and windows.
    - `turns` is a table with `from`, `via`, `to` and any `COLUMN`: what a turn adds, or `inf` to forbid it.
    - `decimals` reads each float as the decimal that prints it, adds those exactly and returns `Decimal`s.

    Either table is a DataFrame, or for each column a mapping from nodes or `(from, via, to)` to numbers.
    """

    _data: _native.Data
    _nodes: Sequence[Hashable]
    _edges: tuple[bool, Sequence[Hashable] | None]
    _origin: str
    _reading: dict[str, Any]
    _is_from_file: bool
    _files: Sequence[str] = ()
    _solvers: dict[str | None, _native.Solver]

    def __init__(self, *arguments: object, **keywords: object) -> None:
        raise TypeError("make a Network with from_networkx, from_pandas, from_arrays, from_matrix or read")

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph[Any],
        cost: str | Callable[[Any, Any, dict[str, Any]], Number] | None = "weight",
        resources: str | Iterable[str] = (),
        *,
        nodes: Table | None = None,
        turns: Table | None = None,
        decimals: bool = False,
    ) -> Network:
        """Takes a Graph, DiGraph, MultiGraph or MultiDiGraph, whose edges must all have the attributes.

        `cost` may also be None for `hops`, or a function of an edge's two nodes and its attributes.
        """
        name, functions = ("cost", {"cost": cost}) if callable(cost) else (HOPS if cost is None else cost, {})
        if functions and name in (resources := names_of(resources)):
            raise ValueError("a cost that is a function has the name `cost`, so no resource can")
        arcs = _arcs.of_graph(graph, functions)
        return cls._of(arcs, name, resources, (nodes, turns), decimals, "a NetworkX graph")

    @classmethod
    def from_pandas(
        cls,
        arcs: pd.DataFrame,
        cost: str = "cost",
        resources: str | Iterable[str] = (),
        *,
        source: Hashable = "source",
        target: Hashable = "target",
        directed: bool = True,
        nodes: Table | None = None,
        turns: Table | None = None,
        decimals: bool = False,
    ) -> Network:
        """Takes a row for each arc. `source` and `target` name its ends, in columns or in levels of the index."""
        read = _arcs.of_table(arcs, source, target, directed, decimals)
        return cls._of(read, cost, resources, (nodes, turns), decimals, "a pandas table")

    @classmethod
    def from_arrays(
        cls,
        sources: Sequence[Hashable] | npt.NDArray[Any],
        targets: Sequence[Hashable] | npt.NDArray[Any],
        cost: Sequence[Number] | npt.NDArray[Any],
        resources: Mapping[str, Sequence[Number] | npt.NDArray[Any] | None] | None = None,
        *,
        directed: bool = True,
        nodes: Table | None = None,
        turns: Table | None = None,
        decimals: bool = False,
    ) -> Network:
        """Takes lists or NumPy arrays with an item for each arc. A resource that only nodes or turns have is None."""
        arcs = _arcs.of_arrays(sources, targets, _by_name(cost, resources), directed, decimals)
        return cls._of(arcs, "cost", resources or (), (nodes, turns), decimals, "arrays")

    @classmethod
    def from_matrix(
        cls,
        cost: Any,
        resources: Mapping[str, Any] | None = None,
        *,
        nonedge: float | None = 0,
        nodes: Table | None = None,
        turns: Table | None = None,
        decimals: bool = False,
    ) -> Network:
        """Takes square NumPy arrays or SciPy sparse matrices, where entry `[u, v]` is for the arc from u to v.

        There is an arc wherever any of them has an entry: one that a sparse matrix stores, even a zero, or one of a
        dense matrix that is not `nonedge`. With None for that, every pair of nodes has an arc. A cost of `inf`, or a
        masked entry, means that there is none. A resource that only nodes or turns have is None.
        """
        arcs = _arcs.of_matrices(_by_name(cost, resources), nonedge, decimals)
        return cls._of(arcs, "cost", resources or (), (nodes, turns), decimals, "matrices")

    @classmethod
    def read(
        cls,
        files: File | Iterable[File],
        cost: str | None = None,
        resources: str | Iterable[str] | None = None,
        *,
        source: str | None = None,
        target: str | None = None,
        directed: bool = True,
        nodes: File | None = None,
        turns: File | None = None,
        decimals: bool = False,
        format: Literal["csv", "dimacs", "edgelist", "graphml", "orlib", "spprclib", "tntp", "tsplib"] | None = None,
        decimal_mark: Literal[".", ","] | None = None,
        encoding: str | None = None,
        ordinary_table: bool = False,
    ) -> Network:
        """Reads any file that the command line does, an index among them, or DIMACS files with one weight each.

        The cost is by default the format's usual one, and the resources are its other weights. Nodes are integers if
        all their names are, and otherwise text. A file's decimals are always added exactly, so `decimals` only says
        whether totals come back as `Decimal`s or as the nearest floats.
        """
        paths = [files] if isinstance(files, str | PathLike) else list(files)
        if not paths:
            raise ValueError("there is no file to read")
        reading = _READING | {"source": source, "target": target, "decimal": decimal_mark, "encoding": encoding}
        of_arcs = {"format": format, "directed": directed, "ordinary_table": ordinary_table}
        data, labels = _native.read(paths, nodes, turns, reading | of_arcs, decimals)
        network = cls.__new__(cls)
        network._reading, network._is_from_file, network._origin = reading, True, ", ".join(map(str, paths))
        network._files = [realpath(path) for path in [*paths, nodes, turns] if path is not None]
        network._start(data, cost, None if resources is None else names_of(resources), labels, (False, None))
        return network

    @classmethod
    def _of(
        cls,
        arcs: _arcs.Arcs,
        cost: str,
        resources: str | Iterable[str],
        tables: tuple[Table | None, Table | None],
        decimals: bool,
        origin: str,
    ) -> Network:
        names, network = names_of(resources), cls.__new__(cls)
        data = build(arcs, names_of([cost, *names]), *tables, decimals)
        network._reading, network._is_from_file, network._origin = _READING, False, origin
        network._start(data, cost, names, arcs.nodes, arcs.edges)
        return network

    def _start(
        self,
        data: _native.Data,
        cost: str | None,
        resources: Sequence[str] | None,
        nodes: Sequence[Hashable],
        edges: tuple[bool, Sequence[Hashable] | None],
    ) -> None:
        self._data, self._edges, self._solvers = data, edges, {}
        self._nodes = nodes if isinstance(nodes, range) else tuple(nodes)
        self._native = _native.Network(data, cost, resources, nodes, edges, self._is_from_file)
        self.cost, self.resources = self._native.cost, tuple(self._native.resources)

    @property
    def nodes(self) -> Sequence[Any]:
        """The nodes, in the order that an array of dual values has."""
        return self._nodes

    def prepare(
        self,
        resources: str | Iterable[str] | None = None,
        *,
        index: bool = False,
        solver: str = "auto",
        threads: int | None = None,
        progress: Progress = False,
    ) -> Prepared:
        """Builds what speeds up many queries that limit `resources`, by default all of them.

        An `index` takes longer to build, and pays over thousands of queries on a road-like network. A network that was
        read from an index file takes that one.
        """
        names = self.resources if resources is None else names_of(resources)
        return Prepared._build(self, f"{solver}:index" if index else solver, names, None, threads, progress)

    def load_index(self, file: File, *, solver: str = "auto") -> Prepared:
        """Takes an index that `Prepared.save` stored for this very network, in place of `prepare(index=True)`."""
        return Prepared._build(self, f"{solver}:index", (), file, None, False)

    def limit_ranges(self, source: Hashable, target: Hashable) -> dict[str, tuple[Any, Any]]:
        """For each resource, the least that any path uses and the least that a cheapest path uses.

        A limit below the first is infeasible; from the second up, it changes nothing. Either is None if it was not
        found in a few seconds, and the result is empty if no path leads there.
        """
        return self._native.limit_ranges(source, target)

    def compare(
        self,
        queries: QueryTable | None = None,
        *,
        solvers: str | Iterable[str] = ("auto", "labeling", "lagrange", "larac", "revtree", "baseline"),
        random: int = 100,
        tightness: Iterable[float] = (0.1, 0.3, 0.5, 0.7, 0.9),
        resources: str | Iterable[str] | None = None,
        seed: int = 1,
        repeats: int = 1,
        threads: int | None = None,
        progress: Progress = False,
        **options: Unpack[Options],
    ) -> _comparison.Comparison:
        """Runs `solvers` on the same queries, each for at most 10 s unless `time_limit` says, and checks them.

        Without a query table, `random` queries are drawn that limit `resources`, by default all of them. A tightness
        of 0 is the least that any path uses, and 1 is what the cheapest path uses. Each query is timed `repeats` times.
        """
        limited = names_of((self.resources or HOPS) if resources is None else resources)
        drawn = random, [float(value) for value in tightness], seed, limited
        return _comparison.compare(self, queries, drawn, names_of(solvers), repeats, options, (threads, progress))

    def _solver(self, name: str | None) -> _native.Solver:
        if name not in self._solvers:
            self._solvers[name] = self._solver("auto") if name is None else _native.Solver(self._native, name)
        return self._solvers[name]

    def _whole(self) -> Network:
        return self

    def _node_in_table(self, cell: object) -> object:
        """Reading CSV, and Dask, can turn a table's nodes into their text."""
        return self._by_text.get(cell, cell) if isinstance(cell, str) and not self._native.has_node(cell) else cell

    @cached_property
    def _by_text(self) -> dict[str, object]:
        """A text that several nodes have stands for itself, and so for none of them."""
        by_text: dict[str, object] = {}
        for node in self._nodes:
            text = str(node)
            by_text[text] = text if text in by_text else node
        return by_text

    def __repr__(self) -> str:
        sizes = f"{len(self._nodes):,} nodes and {self._native.arc_count:,} edges"
        return f"<Network of {sizes}, cost {self.cost!r}, resources {list(self.resources)}>"

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": _pickles.VERSION,
            "data": self._data.to_bytes(),
            "columns": (self.cost, self.resources),
            "labels": (self._nodes, self._edges),
            "origin": (self._reading, self._is_from_file, self._origin),
            "files": self._files,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickles.check(state)
        self._reading, self._is_from_file, self._origin = state["origin"]
        self._files = state.get("files", ())
        (cost, resources), (nodes, edges) = state["columns"], state["labels"]
        self._start(_native.Data.from_bytes(*state["data"]), cost, resources, nodes, edges)


def _by_name(cost: object, resources: Mapping[str, object] | None) -> dict[str, object]:
    if not isinstance(resources, Mapping | None):
        raise TypeError("resources takes a mapping from each name to its numbers")
    if "cost" in (resources or {}):
        raise ValueError("the cost has the name `cost`, so no resource can")
    return {"cost": cost, **(resources or {})}
