"""Dual values, matched to a network's nodes and edges."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from ._cached import cached
from ._columns import as_dict, as_list, in_order, is_series, is_shuffled_range, values_of

if TYPE_CHECKING:
    from ._native import _Values
    from ._network import Network


class DualReader:
    """A mapping or Series goes by its labels, and a list or array by position."""

    def __init__(self, network: Network) -> None:
        self._network, self._edges = network, network._edges

    def at_nodes(self, duals: Any) -> dict[Any, Any] | _Values:
        if hasattr(duals, "items"):
            return as_dict(duals, "duals")
        if self._has_shuffled_numbers:
            raise ValueError(
                f"the nodes are 0 to {len(self._network.nodes) - 1} in another order, so a list of duals can mean "
                "two things; give dict(enumerate(duals)) if it goes by number, or dict(zip(network.nodes, duals))"
            )
        return values_of(duals, "duals")

    def on_arcs(self, duals: Any) -> _Values:
        if hasattr(duals, "items") and not (is_series(duals) and self._is_in_order(as_list(duals.index))):
            found = dict(self._edges.by_arc(duals, "arc_duals"))
            duals = [found.get(at, 0.0) for at in range(len(self._edges))]
        if self._edges.ways_back:
            duals = as_list(in_order(duals, "arc_duals"))
            if len(duals) != len(self._edges):
                raise ValueError(f"there are {len(duals)} dual values for {len(self._edges)} edges")
            duals += [duals[at] for at in self._edges.backs]
        return values_of(duals, "arc_duals")

    def _is_in_order(self, labels: list[Hashable]) -> bool:
        """Whether a Series has the edges as its labels, or has only the row numbers that pandas gave it."""
        if labels == list(self._edges.names):
            return True
        return labels == list(range(len(self._edges))) and not all(label in self._edges for label in labels)

    @cached
    def _has_shuffled_numbers(self) -> bool:
        return is_shuffled_range(self._network.nodes)
