"""Pricing for column generation."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._answers import PathSet, Solution, answer_of
from ._columns import reusable, values_of
from ._network import Network
from ._types import Ends, Options, public

if TYPE_CHECKING:
    import numpy.typing as npt
    from typing_extensions import Unpack

    Duals: TypeAlias = Sequence[float] | npt.NDArray[Any]
    Cuts: TypeAlias = Iterable[tuple[Iterable[Hashable], float]]


@public
class Pricer:
    """Finds columns for a master problem, round after round, with the same ends and options as `Network.solve`.

    It remembers recent paths and which cycles were worth forbidding, but no bound, so no change between rounds can make
    it wrong. Paths are elementary, unless ng-routes are asked for: with `ng_size`, a node's neighbourhood is itself and
    its nearest nodes, and `ng_neighbourhoods` gives your own.

    A path's `cost` is its reduced cost, a float. Its own cost is among its `totals`.
    """

    def __init__(
        self,
        network: Network,
        source: Ends = None,
        target: Ends = None,
        *,
        tour: bool = False,
        ng_size: int | None = None,
        ng_neighbourhoods: Mapping[Any, Iterable[Hashable]] | None = None,
        **options: Unpack[Options],
    ) -> None:
        if not isinstance(network, Network):
            raise TypeError(f"a Pricer takes a Network, not a {type(network).__name__}")
        self._native = _native.Pricer(network._native, ng_size, ng_neighbourhoods)
        self._cost, self._ends = network.cost, (source, target, tour)
        self._options = reusable(options)

    def columns(
        self,
        duals: Duals | Mapping[Any, float],
        k: int = 20,
        *,
        below: float = -1e-6,
        arc_duals: Duals | None = None,
        cuts: Cuts = (),
        **options: Unpack[Options],
    ) -> PathSet:
        """Up to `k` cheap and varied paths whose reduced cost is less than `below`, as soon as there are some.

        The status `infeasible` proves that there is none. `below` must be beyond the master's own tolerance.

        `duals` are taken off the cost of each visit: an array in the order of `network.nodes`, or a mapping or Series
        for some nodes. `arc_duals` are taken off the edges, in the order in which those were given. Each of `cuts` is
        the nodes of a subset-row cut, and the penalty for every second visit to them. Any `options`, such as
        `avoid_arcs` for branching, replace those of the same name for this round.
        """
        columns: PathSet = self._price(duals, arc_duals, cuts, (None, k, below), options)
        return columns

    def cheapest(
        self,
        duals: Duals | Mapping[Any, float],
        *,
        arc_duals: Duals | None = None,
        cuts: Cuts = (),
        **options: Unpack[Options],
    ) -> Solution:
        """The path of least reduced cost, which gives a master its Lagrangian bound."""
        solution: Solution = self._price(duals, arc_duals, cuts, None, options)
        return solution

    def _price(
        self, duals: Any, arc_duals: Duals | None, cuts: Cuts, goal: _native._ListGoal | None, options: Options
    ) -> Any:
        at_nodes = dict(duals.items()) if hasattr(duals, "items") else values_of(duals, "duals")
        on_arcs = None if arc_duals is None else values_of(arc_duals, "arc_duals")
        given = at_nodes, on_arcs, [(nodes, penalty) for nodes, penalty in cuts]
        record = self._native.price(self._ends, given, goal, {**self._options, **options})
        return answer_of("pricer", self._cost, record, goal)
