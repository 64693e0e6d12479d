"""The edges of a network by the names that paths give them."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any, TypeVar

from . import _native
from ._cached import cached
from ._columns import as_dict

T = TypeVar("T")


class EdgeNames:
    """`labels` tells whether edges are pairs of nodes, and then has their keys, or else their labels.

    `ways_back` is as `Arcs` has it.
    """

    def __init__(
        self,
        data: _native.Data,
        nodes: Sequence[Hashable],
        labels: tuple[bool, Sequence[Hashable] | None],
        ways_back: int,
    ) -> None:
        self.data, self._nodes, self.labels, self.ways_back = data, nodes, labels, ways_back

    def __len__(self) -> int:
        return self.data.arc_count - self.ways_back

    @cached
    def names(self) -> Sequence[Any]:
        """In the order in which they were given."""
        (are_pairs, labels), nodes, count = self.labels, self._nodes, len(self)
        if not are_pairs:
            return range(count) if labels is None else labels if isinstance(labels, range) else tuple(labels)
        pairs = ((nodes[tail], nodes[head]) for tail, head in self.data.arc_ends()[:count])
        return tuple(pairs if labels is None else ((*pair, key) for pair, key in zip(pairs, labels, strict=False)))

    def __contains__(self, edge: object) -> bool:
        return bool(self._positions_of(edge))

    def position(self, edge: object, what: str) -> int:
        """`what` is the argument that names the edge."""
        found = self._positions_of(edge)
        if not found:
            raise KeyError(f"{what}: there is no edge {edge!r}; name each as a path's `edges` do")
        if len(found) > 1:
            raise ValueError(f"{what}: several rows have the label {edge!r}; give the table an index without repeats")
        return found[0]

    def arcs(self, position: int) -> list[int]:
        """The positions of an edge and of its way back, if that is an arc of its own."""
        return [position, self.backs[position]] if position in self.backs else [position]

    def all_arcs(self, edges: list[object], what: str, given: object) -> list[int]:
        """The arcs of the `edges`, which are the items of what was `given`."""
        if isinstance(given, tuple) and given in self:
            raise TypeError(f"{what} takes a list, and {given!r} is an edge; give [{given!r}]")
        return [arc for edge in edges for arc in self.arcs(self.position(edge, what))]

    def by_arc(self, values: Mapping[Any, T], what: str) -> list[tuple[int, T]]:
        """The value of each arc of the edges that a mapping or Series has."""
        found: dict[int, T] = {}
        for edge, value in as_dict(values, what).items():
            at = self.position(edge, what)
            if found.setdefault(at, value) is not value and found[at] != value:
                raise ValueError(f"{what}: the undirected edge {edge!r} has two values; make the graph directed")
        return [(arc, value) for at, value in found.items() for arc in self.arcs(at)]

    @cached
    def backs(self) -> dict[int, int]:
        """For each edge whose way back is an arc of its own, the position of that."""
        if not self.ways_back:
            return {}
        ways = [at for at, (tail, head) in enumerate(self.data.arc_ends()[: len(self)]) if tail != head]
        return {at: back for back, at in enumerate(ways, len(self))}

    def _positions_of(self, edge: Any) -> Sequence[int]:
        names = self.names
        # True is equal to 1, but a mask does not name edges.
        if type(edge).__name__ in ("bool", "bool_"):
            return ()
        if isinstance(names, range):
            is_whole = isinstance(edge, Integral) or (isinstance(edge, float) and edge.is_integer())
            return (names.index(int(edge)),) if is_whole and int(edge) in names else ()
        # JSON and NumPy have no tuples.
        edge = edge.tolist() if getattr(edge, "ndim", 0) == 1 else edge
        return self._positions.get(tuple(edge) if isinstance(edge, list) else edge, ())

    @cached
    def _positions(self) -> dict[Hashable, tuple[int, ...]]:
        """Of the edges that share a label, it has two."""
        positions: dict[Hashable, tuple[int, ...]] = {}
        for at, edge in enumerate(self.names):
            positions[edge] = (at, *positions.get(edge, ())[:1])
        if self.labels[0] and (self.ways_back or self.data.has_undirected_edges):
            positions |= {(head, tail, *key): (at,) for at, (tail, head, *key) in enumerate(self.names)}
        return positions
