"""The questions that a network answers, prepared or not."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native, _queries
from ._answers import PathSet, Solution, answer_of, record_of_error
from ._columns import as_frame, is_frame, names_in, names_of
from ._frames import frame_of
from ._progress import reporting
from ._rules import ON_TOTALS
from ._types import Ends, File, Number, Options, Progress

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray
    from typing_extensions import Unpack

    from ._network import Network

#: How many paths are listed unless `k` says. Exponentially many can be below a cost.
_PATHS = 100


class Questions(ABC):
    """The methods of `Network` and `Prepared`. `Options` lists the keyword arguments that all of them take."""

    cost: str
    """The name of the cost."""
    resources: tuple[str, ...]
    """The names of the resources."""

    @abstractmethod
    def _solver(self, name: str | None) -> _native.Solver: ...

    @abstractmethod
    def _whole(self) -> Network: ...

    def solve(
        self,
        source: Ends = None,
        target: Ends = None,
        *,
        tour: bool = False,
        solver: str | None = None,
        **options: Unpack[Options],
    ) -> Solution:
        """Finds the cheapest path within the limits.

        Either end may be a list, set or array, for the cheapest from or to any of its nodes. With `tour` there is no
        target, and the path leads through at least one other node and back.
        Without ends, a file's own query is asked.

        `solver` is `auto` (the default), `labeling`, `lagrange`, `larac`, `revtree` or `index`.
        """
        own = self._solver(solver)
        solution: Solution = answer_of(own.name, self.cost, own.solve(source, target, tour, None, options), None)
        return solution

    def k_cheapest(
        self,
        source: Ends = None,
        target: Ends = None,
        k: int = _PATHS,
        *,
        below: Number | None = None,
        tour: bool = False,
        solver: str | None = None,
        **options: Unpack[Options],
    ) -> PathSet:
        """Lists the `k` cheapest paths within the limits, of those that cost less than `below`."""
        return self._list((source, target, tour), (None, k, below), solver, options)

    def pareto_front(
        self,
        source: Ends = None,
        target: Ends = None,
        resources: str | Iterable[str] | None = None,
        *,
        epsilon: float = 0.0,
        tour: bool = False,
        solver: str | None = None,
        **options: Unpack[Options],
    ) -> PathSet:
        """Lists the paths that no other beats in both the cost and `resources`, by default all of them.

        With an `epsilon`, fewer paths cover that front within a factor of 1 + epsilon.
        """
        goal = self._axes(self.resources if resources is None else resources), epsilon, None
        return self._list((source, target, tour), goal, solver, options)

    def solve_to_all(
        self, source: Hashable, *, totals_only: bool = False, solver: str | None = None, **options: Unpack[Options]
    ) -> dict[Any, Solution]:
        """Answers for every target in one search. With `totals_only`, a solution has no nodes or edges."""
        own = self._solver(solver)
        solutions = (
            answer_of(own.name, self.cost, record, None)
            for record in _native.solve_to_all(own, source, totals_only, options)
        )
        return {solution.target: solution for solution in solutions}

    def reachable(self, source: Hashable, *, solver: str | None = None, **options: Unpack[Options]) -> dict[Any, Any]:
        """Maps each node that a feasible path reaches to its least cost. A limit may be on the cost.

        Raises `TimeoutError` or `MemoryError` if the search is stopped, since a part could pass for the whole.
        """
        return _native.reachable(self._solver(solver), source, options)

    def cost_matrix(
        self,
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        *,
        solver: str | None = None,
        threads: int | None = None,
        progress: Progress = False,
        **options: Unpack[Options],
    ) -> NDArray[np.float64]:
        """The least costs, with a row for each source: `inf` where there is no path, NaN where nothing was proved."""
        import numpy as np

        with reporting(progress, "solving") as report:
            floats, shape = _native.cost_matrix(self._solver(solver), sources, targets, options, (threads, report))
        return np.frombuffer(floats, np.float64).reshape(shape)

    def solve_matrix(
        self,
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        *,
        totals_only: bool = False,
        solver: str | None = None,
        threads: int | None = None,
        progress: Progress = False,
        **options: Unpack[Options],
    ) -> dict[Any, dict[Any, Solution]]:
        """Answers from each source to each target, sharing the work. The result is read as `[source][target]`."""
        own = self._solver(solver)
        with reporting(progress, "solving") as report:
            records = _native.solve_matrix(own, sources, targets, totals_only, options, (threads, report))
        rows: dict[Any, dict[Any, Solution]] = {}
        for record in records:
            solution = answer_of(own.name, self.cost, record, None)
            rows.setdefault(solution.source, {})[solution.target] = solution
        return rows

    @overload
    def solve_batch(self, queries: pd.DataFrame, **options: Any) -> pd.DataFrame: ...
    @overload
    def solve_batch(self, queries: File | Iterable[Mapping[str, Any]], **options: Any) -> list[Any]: ...
    def solve_batch(
        self,
        queries: _queries.QueryTable,
        *,
        k: int | None = None,
        below: Number | None = None,
        pareto: str | Iterable[str] | None = None,
        epsilon: float | None = None,
        errors: Literal["record", "raise"] = "record",
        solver: str | None = None,
        threads: int | None = None,
        progress: Progress = False,
        **options: Any,
    ) -> pd.DataFrame | list[Any]:
        """Answers a query table on all cores, one answer for each row and in their order.

        The table has `source`, `target`, an optional `id`, a column of limits for each resource, and any of
        `COLUMN_each_at_least`, `COLUMN_each_at_most` and the options that are limits or rules, such as `avoid_nodes`.
        Each may be a level of the index. The `options` go with every row, and so do a file's own other limits.

        A DataFrame gets a DataFrame with the same index. A file, or mappings with those keys, get a list of solutions.
        With `k` or `below`, or with `pareto` for the resources of a front, each answer has several paths.

        A bad row gets the status `error` and a message in `error`, unless `errors` is "raise".
        """
        if errors not in ("record", "raise"):
            raise ValueError(f'errors is "record" or "raise", not {errors!r}')
        own, network, goal = self._solver(solver), self._whole(), self._goal(k, below, pareto, epsilon)
        queries = as_frame(queries)
        read = _queries.read(network, queries, options)
        with reporting(progress, "solving") as report:
            outcomes = _native.solve_batch(own, read.rows, goal, options, (threads, report))
        records, messages = _split_off_errors(outcomes, read.rows, queries, errors == "raise")
        if not is_frame(queries):
            answers = [answer_of(own.name, self.cost, record, goal) for record in records]
            for answer, row_id, message in zip(answers, read.ids, messages, strict=True):
                answer.id, answer.error = row_id, message
            return answers
        bounded = [name for option in ON_TOTALS for name in names_in(options.get(option))]
        axes = () if goal is None else goal[0] or ()
        totals = [*network.resources, *read.limited, *map(network._native.column, bounded), *axes]
        extras = ["paths"] * (goal is not None) + ["reasons"] * bool(options.get("explain"))
        return frame_of(records, messages, queries, network._native, names_of(totals), extras)

    def _axes(self, resources: str | Iterable[str]) -> list[str]:
        return names_of(map(self._whole()._native.column, names_of(resources)))

    def _goal(
        self, k: int | None, below: Number | None, pareto: str | Iterable[str] | None, epsilon: float | None
    ) -> _native._ListGoal | None:
        is_ranked = k is not None or below is not None
        if pareto is not None and is_ranked:
            raise TypeError("pareto does not go with k or below")
        if pareto is not None:
            return self._axes(pareto), epsilon or 0.0, None
        if epsilon is not None:
            raise TypeError("epsilon goes with pareto")
        return (None, _PATHS if k is None else k, below) if is_ranked else None

    def _list(
        self, ends: tuple[Ends, Ends, bool], goal: _native._ListGoal, solver: str | None, options: Options
    ) -> PathSet:
        own = self._solver(solver)
        paths: PathSet = answer_of(own.name, self.cost, own.solve(*ends, goal, options), goal)
        return paths


def _split_off_errors(
    outcomes: list[_native._Record | Exception], rows: list[_native._Row], queries: object, raises: bool
) -> tuple[list[_native._Record], list[str | None]]:
    """A record for each row, and what is wrong with it."""
    records: list[_native._Record] = []
    messages: list[str | None] = [None] * len(rows)
    for at, outcome in enumerate(outcomes):
        if isinstance(outcome, Exception):
            # A KeyError's own text has quotes around it.
            messages[at] = str(outcome.args[0] if isinstance(outcome, KeyError) and outcome.args else outcome)
            if raises:
                label = queries.index[at : at + 1].tolist()[0] if is_frame(queries) else at
                outcome.args = (f"row {label!r}: {messages[at]}",)
                raise outcome
            outcome = record_of_error(*rows[at][:2])
        records.append(outcome)
    return records, messages
