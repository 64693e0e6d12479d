"""A network, and the ways to make one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from copy import copy
from os import PathLike
from os.path import realpath
from types import EllipsisType
from typing import TYPE_CHECKING, Any, Literal

from . import _arcs, _comparison, _directions, _graphs, _matrices, _native, _pickles, _tables
from ._arcs import HOPS
from ._building import build
from ._cached import cached
from ._columns import in_order, names_of, type_name
from ._edges import EdgeNames
from ._prepared import Prepared
from ._questions import Questions
from ._types import File, Number, Options, Progress, public

if TYPE_CHECKING:
    import networkx as nx
    import numpy.typing as npt
    import pandas as pd
    from typing_extensions import Unpack

    from ._directions import Directions
    from ._queries import QueryTable
    from ._tables import Table

    Format = Literal["csv", "dimacs", "edgelist", "graphml", "orlib", "solomon", "spprclib", "tntp", "tsplib"]


@public
class Network(Questions):
    """Nodes and arcs with a cost and resources. It is a copy, which later changes to its source do not reach.

    Make one with `from_networkx`, `from_pandas`, `from_arrays`, `from_matrix` or `read`. They share these arguments:

    - `cost` and `resources` name attributes or columns. `hops`, which is 1 on every arc, is always there.
    - `attributes` are columns such as a bandwidth, only for `each_at_least` and `each_at_most`. They have no totals.
    - `nodes` is a table with `node` and any of `COLUMN`, `COLUMN_earliest` and `COLUMN_latest`: amounts and windows.
    - `turns` is a table with `from`, `via`, `to` and any `COLUMN`: what a turn adds, or `inf` to forbid it.
    - `ordinary_table` takes tables at face value: each row is one arc, and a -1 among turns is an amount, and no ban.
    - `decimals` reads each float as the decimal that prints it, adds those exactly and returns `Decimal`s.

    Either table is a DataFrame, or for each column a mapping from nodes or `(from, via, to)` to numbers.
    """

    attributes: tuple[str, ...]
    """The names of the columns that only thresholds read."""

    _data: _native.Data
    _nodes: Sequence[Hashable]
    _edges: EdgeNames
    _origin: str
    _reading: dict[str, Any]
    _is_from_file: bool
    _decimals: bool
    _files: Sequence[str] = ()
    _solvers: dict[str | None, _native.Solver]

    def __init__(self, *arguments: object, **keywords: object) -> None:
        raise TypeError("make a Network with from_networkx, from_pandas, from_arrays, from_matrix or read")

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph[Any],
        cost: str | Callable[[Any, Any, dict[str, Any]], Number | None] | None = "weight",
        resources: str | Iterable[str] = (),
        *,
        attributes: str | Iterable[str] = (),
        nodes: Table | None = None,
        turns: Table | None = None,
        decimals: bool = False,
        ordinary_table: bool = False,
    ) -> Network:
        """Takes a Graph, DiGraph, MultiGraph or MultiDiGraph, whose edges must all have the attributes.

        `cost` may also be None for `hops`, or a function of an edge's two nodes, in the direction of travel, and its
        attributes. That hides the edge by returning None. In a multigraph it gets one edge at a time.

        The nodes' attributes `COLUMN_earliest` and `COLUMN_latest` are windows, and a resource that only nodes have is
        added at each visit. A column of `nodes` replaces the attribute of its name, so an empty one leaves that out.
        """
        resources = names_of(resources, may_be_limits=True)
        arcs, name = _graphs.of_graph(graph, cost, resources)
        names = [name, *resources]
        nodes, added = _graphs.at_nodes(graph, arcs, cost, names, _tables.of_nodes(nodes, names))
        return cls._of(
            arcs,
            name,
            (resources + added, names_of(attributes)),
            (nodes, turns, ordinary_table),
            decimals,
            "a NetworkX graph",
        )

    @classmethod
    def from_pandas(
        cls,
        arcs: pd.DataFrame,
        cost: str = "cost",
        resources: str | Iterable[str] = (),
        *,
        attributes: str | Iterable[str] = (),
        source: Hashable = "source",
        target: Hashable = "target",
        directed: bool = True,
        nodes: Table | None = None,
        turns: Table | None = None,
        decimals: bool = False,
        ordinary_table: bool = False,
        **directions: Unpack[Directions],
    ) -> Network:
        """Takes a row for each arc. `source` and `target` name its ends, in columns or in levels of the index.

        Columns such as `reverse_cost` and `oneway` say where a row leads, as they do in a file. `rcsp.Directions`
        describes any others, and `ordinary_table` makes each row one arc. A table may also be one of Polars or Arrow.
        """
        resources, attributes = names_of(resources, may_be_limits=True), names_of(attributes)
        reading = _directions.as_text(directions) | {"directed": directed, "ordinary_table": ordinary_table}
        read = _arcs.of_table(arcs, source, target, names_of([cost, *resources, *attributes]), reading)
        return cls._of(read, cost, (resources, attributes), (nodes, turns, ordinary_table), decimals, "a pandas table")

    @classmethod
    def from_arrays(
        cls,
        sources: Sequence[Hashable] | npt.NDArray[Any],
        targets: Sequence[Hashable] | npt.NDArray[Any],
        cost: Sequence[Number] | npt.NDArray[Any],
        resources: Mapping[str, Sequence[Number] | npt.NDArray[Any] | None] | None = None,
        *,
        attributes: Mapping[str, Sequence[Number] | npt.NDArray[Any]] | None = None,
        directed: bool = True,
        nodes: Table | None = None,
        turns: Table | None = None,
        decimals: bool = False,
        ordinary_table: bool = False,
    ) -> Network:
        """Takes lists, arrays or Series with an item for each arc. A resource that only nodes or turns have is None."""
        arcs = _arcs.of_arrays(sources, targets, _by_name(cost, resources, attributes), directed)
        names = list(resources or ()), list(attributes or ())
        return cls._of(arcs, "cost", names, (nodes, turns, ordinary_table), decimals, "arrays")

    @classmethod
    def from_matrix(
        cls,
        cost: Any,
        resources: Mapping[str, Any] | None = None,
        *,
        attributes: Mapping[str, Any] | None = None,
        nonedge: float | EllipsisType | None = ...,
        nodes: Table | None = None,
        turns: Table | None = None,
        decimals: bool = False,
        ordinary_table: bool = False,
    ) -> Network:
        """Takes square NumPy arrays, SciPy sparse matrices or DataFrames, where `[u, v]` is for the arc from u to v.

        There is an arc wherever any of them has an entry: one that is not `nonedge`, by default 0, or a zero that a
        sparse matrix stores. With None for that, every entry of a dense matrix is an arc. A cost of `inf` or of a
        `nonedge` other than 0, or a masked entry, means that there is none. Where a zero could as well be an arc, in a
        matrix that is masked or nearly full, `nonedge` must be given.

        A DataFrame's labels are the nodes. A resource that only nodes or turns have is None.
        """
        arcs = _matrices.of_matrices(_by_name(cost, resources, attributes), nonedge)
        names = list(resources or ()), list(attributes or ())
        return cls._of(arcs, "cost", names, (nodes, turns, ordinary_table), decimals, "matrices")

    @classmethod
    def read(
        cls,
        files: File | Iterable[File],
        cost: str | None = None,
        resources: str | Iterable[str] | None = None,
        *,
        attributes: str | Iterable[str] = (),
        source: str | int | None = None,
        target: str | int | None = None,
        directed: bool = True,
        nodes: File | None = None,
        turns: File | None = None,
        decimals: bool = False,
        format: Format | None = None,
        decimal_mark: Literal[".", ","] | None = None,
        encoding: str | None = None,
        rounding: Literal["nearest", "down", "up", "tenths", "none"] | None = None,
        skip_lines: int = 0,
        ordinary_table: bool = False,
        exact_names: bool = False,
        node_amounts: bool = False,
        allow_floats: bool = False,
        **directions: Unpack[Directions],
    ) -> Network:
        """Reads any file that the command line does, an index among them, or DIMACS files with one weight each.

        The cost is by default the format's usual one, and the resources are its other weights. Nodes are integers if
        all their names are, and otherwise text. A file's decimals are always added exactly, so `decimals` only says
        whether totals come back as `Decimal`s or as the nearest floats.

        `rounding` is that of distances between coordinates. The arguments after it settle what a file leaves open, as
        the command line's flags of those names do, and an error says which one is needed.
        """
        paths = [files] if isinstance(files, str | PathLike) else list(in_order(files, "files"))
        if not paths:
            raise ValueError("there is no file to read")
        reading: dict[str, object] = {"source": source, "target": target, "decimal": decimal_mark, "encoding": encoding}
        of_arcs = _directions.as_text(directions) | {
            "format": format,
            "directed": directed,
            "rounding": rounding,
            "skip_lines": skip_lines,
            "ordinary_table": ordinary_table,
            "exact_names": exact_names,
            "node_amounts": node_amounts,
            "allow_floats": allow_floats,
        }
        attributes = names_of(attributes)
        data, labels = _native.read(paths, nodes, turns, reading | of_arcs, decimals, attributes)
        network = cls.__new__(cls)
        network._reading, network._is_from_file, network._origin = reading, True, ", ".join(map(str, paths))
        network._decimals = decimals
        network._files = [realpath(path) for path in [*paths, nodes, turns] if path is not None]
        names = None if resources is None else names_of(resources, may_be_limits=True)
        network._start(data, cost, names, attributes, labels, (False, None))
        return network

    @classmethod
    def _of(
        cls,
        arcs: _arcs.Arcs,
        cost: str,
        columns: tuple[list[str], list[str]],
        tables: tuple[Table | None, Table | None, bool],
        decimals: bool,
        origin: str,
    ) -> Network:
        """`columns` are the resources and the attributes.

        `tables` are those of nodes and turns, and whether a -1 among the turns is an amount.
        """
        (resources, attributes), network = map(names_of, columns), cls.__new__(cls)
        names, (nodes, turns, is_ordinary) = names_of([cost, *resources]), tables
        at_nodes, at_turns = _tables.of_nodes(nodes, names), _tables.of_turns(turns, names, is_ordinary)
        data = build(arcs, names, attributes, at_nodes, at_turns, decimals)
        network._reading, network._is_from_file, network._origin = {}, False, origin
        network._decimals = decimals
        network._start(data, cost, resources, attributes, arcs.nodes, arcs.edges, arcs.ways_back)
        return network

    def _start(
        self,
        data: _native.Data,
        cost: str | None,
        resources: Sequence[str] | None,
        attributes: Sequence[str],
        nodes: Sequence[Hashable],
        edges: tuple[bool, Sequence[Hashable] | None],
        ways_back: int = 0,
    ) -> None:
        self._data, self._solvers = data, {}
        self._nodes = nodes if isinstance(nodes, range) else tuple(nodes)
        self._edges = EdgeNames(data, self._nodes, edges, ways_back)
        self._native = _native.Network(data, cost, resources, attributes, self._nodes, self._edges, self._is_from_file)
        self.cost, self.resources = self._native.cost, tuple(self._native.resources)
        self.attributes = tuple(self._native.attributes)

    @property
    def nodes(self) -> Sequence[Any]:
        """The nodes, in the order that an array of dual values has."""
        return self._nodes

    @property
    def edges(self) -> Sequence[Any]:
        """The edges as a path's `edges` name them, in the order in which they were given."""
        return self._edges.names

    def updated(self, column: str, values: Mapping[Any, Number]) -> Network:
        """A new network, in which some edges have these `values` in one `column`. This one stays as it is.

        An edge is named as a path's `edges` name it, and gets its value in both directions. `inf` closes it, as it does
        in the network's source, and a finite value opens it again.
        """
        return self._updated(column, values)[0]

    def _updated(self, column: str, values: Mapping[Any, Number]) -> tuple[Network, _native.Update]:
        if not hasattr(values, "items"):
            raise TypeError(f"updated takes a mapping from edges to their values, not a {type_name(values)}")
        update = _native.Update(self._native, column, self._edges.by_arc(values, "updated"), self._decimals)
        new = type(self).__new__(type(self))
        new.__dict__.update(self.__dict__)
        new._edges = copy(self._edges)
        new._data = new._edges.data = update.data
        new._native = self._native.updated(update, new._edges)
        named = [(name, own) for name, own in self._solvers.copy().items() if name is not None]
        new._solvers = {name: own.updated(new._native, update) for name, own in named}
        return new, update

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
        names = self.resources if resources is None else names_of(resources, may_be_limits=True)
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

    @cached
    def _by_text(self) -> dict[str, object]:
        """A text that several nodes have stands for itself, and so for none of them."""
        by_text: dict[str, object] = {}
        for node in self._nodes:
            text = str(node)
            by_text[text] = text if text in by_text else node
        return by_text

    def __repr__(self) -> str:
        sizes = f"{len(self._nodes):,} nodes and {len(self._edges):,} edges"
        return f"<Network of {sizes}, cost {self.cost!r}, resources {list(self.resources)}>"

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": _pickles.VERSION,
            "data": self._data.to_bytes(),
            "columns": (self.cost, self.resources),
            "attributes": self.attributes,
            "labels": (self._nodes, self._edges.labels),
            "ways_back": self._edges.ways_back,
            "origin": (self._reading, self._is_from_file, self._origin),
            "files": self._files,
            "decimals": self._decimals,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickles.check(state)
        self._reading, self._is_from_file, self._origin = state["origin"]
        self._files, self._decimals = state.get("files", ()), state.get("decimals", False)
        (cost, resources), (nodes, edges) = state["columns"], state["labels"]
        stored, kinds = state["data"]
        data = _native.Data.from_bytes(stored, kinds, [cost, *resources])
        self._start(data, cost, resources, state.get("attributes", ()), nodes, edges, state.get("ways_back", 0))


def _by_name(
    cost: object, resources: Mapping[str, object] | None, attributes: Mapping[str, object] | None
) -> dict[str, object]:
    for argument, columns in [("resources", resources), ("attributes", attributes)]:
        if not isinstance(columns, Mapping | None):
            raise TypeError(f"{argument} takes a mapping from each name to its numbers")
    if "cost" in (resources or {}):
        raise ValueError("the cost has the name `cost`, so no resource can")
    return {"cost": cost, **(resources or {}), **(attributes or {})}
