"""The types of arguments."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import Any, TypeAlias, TypedDict, TypeVar

Number: TypeAlias = int | float | Decimal | Fraction
#: One node, or a list, set or array for the cheapest path from or to any of them.
Ends: TypeAlias = Hashable | Iterable[Any]
File: TypeAlias = str | PathLike[str]
#: True for a line on standard error, or a function that is told the work done and the work in all.
Progress: TypeAlias = bool | Callable[[int, int], object]

_Class = TypeVar("_Class", bound=type)


def public(cls: _Class) -> _Class:
    """Has pickles name a class as users do, so that they outlast the module that defines it."""
    cls.__module__ = "rcsp"
    return cls


class Options(TypedDict, total=False):
    """The keyword arguments that every question takes."""

    limits: Mapping[str, Number] | None
    """The most that a path may use of each resource."""
    at_least: Mapping[str, Number] | None
    """The least that it must use."""
    avoid_nodes: Iterable[Hashable] | None
    """Nodes that it does not touch."""
    avoid_arcs: Iterable[tuple[Hashable, Hashable]] | None
    """It takes no edge from the one node to the other. The way back stays open."""
    avoid_edges: Iterable[Hashable] | None
    """Edges that it takes in neither direction, named as a path's `edges` are."""
    via_nodes: Iterable[Hashable] | None
    """Nodes that it touches."""
    in_order: bool
    """It touches those in the order given."""
    each_at_least: Mapping[str, Number] | None
    """It takes only edges whose own value is at least this, as for a bandwidth."""
    each_at_most: Mapping[str, Number] | None
    """It takes only edges whose own value is at most this, as for a slope."""
    battery: Mapping[str, Number] | None
    """The capacity of a battery that starts full and must never run out. Negative amounts charge it."""
    allow_revisits: bool
    """It may visit a node more than once."""
    time_limit: float | None
    """Seconds after which a search ends with its best path and bound so far."""
    memory_limit: int | None
    """The same in bytes; by default a third of the free memory, and at most 4 GiB."""
    explain: bool
    """An infeasible answer gets its `reasons`, which takes further searches."""
