"""What a search returns. Pickles hold these classes' fields by name."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, overload

from . import _html, _native
from ._types import public

#: A notebook shows this many paths of a list, and plots this many.
_SHOWN_PATHS = 30
_PLOTTED_PATHS = 5000

#: What the compiled part gives for an answer. Each of the paths is the arguments of `Path`.
RECORD = (
    "source",
    "target",
    "status",
    "lower_bound",
    "stop",
    "seconds",
    "counters",
    "epsilon",
    "multipliers",
    "reasons",
    "paths",
)


@public
class Path(list[Any]):
    """A path: the list of its nodes, as in NetworkX, with its cost, edges and totals.

    An edge is `(u, v)` in the direction of travel in a graph or matrix, `(u, v, key)` in a multigraph, a row's label
    in a table, and a position from 0 in arrays and files.
    """

    def __init__(self, nodes: list[Any], cost: Any, edges: list[Any], totals: dict[str, Any]) -> None:
        self.extend(nodes)
        self.cost = cost
        self.edges = edges
        self.totals = totals

    @property
    def nodes(self) -> list[Any]:
        return list(self)

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) is True and (not isinstance(other, Path) or self.edges == other.edges)

    def __ne__(self, other: object) -> bool:
        return not self == other


@dataclass(repr=False)
class Answer:
    """What a `Solution` and a `PathSet` have in common."""

    solver: str
    cost_column: str
    source: Any
    target: Any
    status: Literal["optimal", "feasible", "infeasible", "unbounded", "unknown", "error"]
    """Only `optimal` and `infeasible` are proven. `error` marks a bad row of a batch."""
    lower_bound: Any = None
    """No path costs less, if this is not None."""
    stop: Literal["finished", "time_limit", "memory_limit"] | None = None
    seconds: float = field(default=0.0, compare=False)
    _counters: tuple[int, int, int, int] = field(default=(0, 0, 0, 0), compare=False)
    epsilon: float | None = None
    """RevTree's guarantee, or within which factor a front is covered."""
    multipliers: dict[str, float] = field(default_factory=dict)
    """The Lagrangian multipliers, in cost for a unit of each resource."""
    reasons: list[str] = field(default_factory=list)
    """With `explain=True`, why there is no path."""
    _paths: list[Path] = field(default_factory=list)
    id: Any = None
    """That of its row in a batch."""
    error: str | None = None
    """What is wrong with that row."""

    @property
    def counters(self) -> dict[str, int]:
        """The work that the search did."""
        return dict(zip(("trees", "nodes_scanned", "labels_created", "labels_expanded"), self._counters, strict=True))

    def _headline(self) -> str:
        stopped = f" (stopped: {self.stop})" if self.stop not in ("finished", None) else ""
        return f"{self.source} to {self.target}: {self.status}{stopped}"

    def _remarks(self) -> list[str]:
        is_open = self.lower_bound is not None and self.status != "optimal"
        bound = [f"no path has a {self.cost_column} below {self.lower_bound}"] if is_open else []
        return [*self.reasons, *bound, *filter(None, [self.error])]

    def _figures(self, path: Path) -> list[tuple[str, Any]]:
        """The cost, and then the totals that are not the same."""
        totals = [
            (name, total) for name, total in path.totals.items() if (name, total) != (self.cost_column, path.cost)
        ]
        is_reduced = any(name == self.cost_column for name, _ in totals)
        return [("reduced cost" if is_reduced else self.cost_column, path.cost), *totals]


@public
@dataclass(repr=False)
class Solution(Answer):
    """The best path that was found, and what is proven of it."""

    @property
    def path(self) -> Path | None:
        return self._paths[0] if self._paths else None

    @property
    def cost(self) -> Any:
        """None without a path."""
        return self._paths[0].cost if self._paths else None

    @property
    def nodes(self) -> list[Any]:
        return self._paths[0].nodes if self._paths else []

    @property
    def edges(self) -> list[Any]:
        return self._paths[0].edges if self._paths else []

    @property
    def totals(self) -> dict[str, Any]:
        return self._paths[0].totals if self._paths else {}

    def _rows(self) -> list[tuple[str, Any]]:
        rows = [row for path in self._paths for row in self._figures(path)]
        return rows + [("path", _html.route(path)) for path in self._paths if path]

    def __repr__(self) -> str:
        parts = [self._headline(), *(f"{name} {value}" for name, value in self._rows()), *self._remarks()]
        return _printable(f"<Solution {', '.join(parts)}>")

    def _repr_html_(self) -> str:
        return _html.table(self._headline(), (), [*self._rows(), *(("", remark) for remark in self._remarks())])


@public
@dataclass(repr=False)
class PathSet(Answer, Sequence[Path]):
    """A sequence of paths, cheapest first. With status `optimal` it holds all that were asked for."""

    _axes: Sequence[str] = ()

    def __len__(self) -> int:
        return len(self._paths)

    def __iter__(self) -> Iterator[Path]:
        return iter(self._paths)

    @overload
    def __getitem__(self, rank: int) -> Path: ...
    @overload
    def __getitem__(self, rank: slice) -> list[Path]: ...
    def __getitem__(self, rank: int | slice) -> Path | list[Path]:
        return self._paths[rank]

    @property
    def plots(self) -> dict[str, str]:
        """For each resource of a Pareto front, the cost against it as SVG."""
        shown = self._paths[:: len(self) // _PLOTTED_PATHS + 1] + self._paths[-1:] * (len(self) >= _PLOTTED_PATHS)
        points = {axis: [(float(path.totals[axis]), float(path.cost)) for path in shown] for axis in self._axes}
        return {axis: _native.pareto_svg(points[axis], axis, self.cost_column) for axis in points if shown}

    def _headline(self) -> str:
        return ", ".join([super()._headline(), f"{len(self)} path{'s' * (len(self) != 1)}", *self._remarks()])

    def __repr__(self) -> str:
        return _printable(f"<PathSet {self._headline()}>")

    def _repr_html_(self) -> str:
        shown = self._paths[:_SHOWN_PATHS]
        header = [name for name, _ in self._figures(shown[0])] if shown else []
        rows = [[path.cost, *(path.totals[name] for name in header[1:]), _html.route(path)] for path in shown]
        caption = self._headline() + (f"; the first {len(shown)}" if len(shown) < len(self) else "")
        return "".join(self.plots.values()) + _html.table(caption, [*header, "path"] if shown else (), rows)


def _printable(text: str) -> str:
    """Spells out whatever in a name could steer a terminal, as `repr` does."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def record_of_error(source: object, target: object) -> tuple[Any, ...]:
    return source, target, "error", None, None, 0.0, (0, 0, 0, 0), None, {}, [], []


def answer_of(
    solver: str, cost: str, record: tuple[Any, ...], goal: tuple[Sequence[str] | None, object, object] | None
) -> Any:
    """A `Solution`, or a `PathSet` if there is a `goal` that asks for a list."""
    answer = (Solution if goal is None else PathSet)(solver, cost, *record)
    # Until here they are the record's tuples.
    answer._paths = [Path(*path) for path in answer._paths]
    if isinstance(answer, PathSet) and goal is not None:
        answer._axes = tuple(goal[0] or ())
    return answer
