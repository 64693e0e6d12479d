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
        self._network = network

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
            duals = self._by_label(as_dict(duals, "arc_duals"))
        if self._network._ways_back:
            duals = as_list(in_order(duals, "arc_duals"))
            if len(duals) != len(self._edges):
                raise ValueError(f"there are {len(duals)} dual values for {len(self._edges)} edges")
            pairs = zip(duals, self._edges, strict=True)
            duals += [dual for dual, edge in pairs if edge[0] != edge[1]]
        return values_of(duals, "arc_duals")

    def _is_in_order(self, labels: list[Hashable]) -> bool:
        """Whether a Series has the edges as its labels, or has only the row numbers that pandas gave it."""
        if labels == self._edges:
            return True
        return labels == list(range(len(self._edges))) and not all(label in self._positions for label in labels)

    def _by_label(self, duals: dict[Any, Any]) -> list[Any]:
        found: dict[int, Any] = {}
        for edge, dual in duals.items():
            if edge not in self._positions:
                raise KeyError(f"arc_duals: there is no edge {edge!r}; name each as a path's `edges` do")
            if (at := self._positions[edge]) is None:
                raise ValueError(f"arc_duals: several rows have the label {edge!r}; give a list in their order")
            if found.setdefault(at, dual) is not dual and found[at] != dual:
                raise ValueError(f"arc_duals: the undirected edge {edge!r} has two values; make the graph directed")
        return [found.get(at, 0.0) for at in range(len(self._edges))]

    @cached
    def _has_shuffled_numbers(self) -> bool:
        return is_shuffled_range(self._network.nodes)

    @cached
    def _edges(self) -> list[Any]:
        """As a path names them, in the order in which they were given."""
        network, nodes = self._network, self._network.nodes
        (are_pairs, labels), count = network._edges, network._native.arc_count - network._ways_back
        if not are_pairs:
            return list(range(count) if labels is None else labels)
        pairs = [(nodes[tail], nodes[head]) for tail, head in network._native.arc_ends()[:count]]
        return pairs if labels is None else [(*pair, key) for pair, key in zip(pairs, labels[:count], strict=True)]

    @cached
    def _positions(self) -> dict[Hashable, int | None]:
        """None for a label that several edges have."""
        network = self._network
        positions: dict[Hashable, int | None] = {}
        for at, edge in enumerate(self._edges):
            positions[edge] = None if edge in positions else at
        if network._edges[0] and (network._ways_back or network._native.has_undirected_edges):
            positions |= {(head, tail, *key): at for at, (tail, head, *key) in enumerate(self._edges)}
        return positions
