"""A comparison of solvers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _html, _native, _queries
from ._progress import reporting
from ._types import Options, Progress, public

if TYPE_CHECKING:
    from ._network import Network

#: The seconds that each run may take unless the caller says, since one solver that is lost would hold up all.
_TIME_LIMIT = 10


@public
@dataclass(repr=False)
class Comparison:
    """What `Network.compare` found. It prints as tables, and a notebook shows the whole report."""

    text: str
    """The tables."""
    html: str
    """The report, as one self-contained page."""
    plots: dict[str, str]
    """Its plots as SVG, by name."""
    contradictions: list[str]
    """Where the answers cannot all be right."""
    runs: list[dict[str, Any]]
    """One for each query and solver; `pandas.DataFrame(runs)` makes a table of them."""

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return _html.frame(self.html)


def compare(
    network: Network,
    queries: _queries.QueryTable | None,
    drawn: tuple[int, list[float], int, list[str]],
    solvers: Sequence[str],
    repeats: int,
    options: Options,
    work: tuple[int | None, Progress],
) -> Comparison:
    """`drawn` is the number, tightness, seed and resources of random queries."""
    if queries is None and (rules := sorted(options.keys() - {"time_limit", "memory_limit"})):
        raise TypeError(f"{rules[0]} needs queries; random ones take resources and tightness")
    for name, count, least in [("random", drawn[0], 1), ("repeats", repeats, 1), ("seed", drawn[2], 0)]:
        if not (hasattr(count, "__index__") and least <= count < 2**63):
            raise ValueError(f"{name} must be a whole number, at least {least}, not {count!r}")
    if not solvers:
        raise ValueError("there are no solvers to compare")
    asked = drawn if queries is None else _queries.read(network, queries, options).rows
    shared = {"time_limit": _TIME_LIMIT, **options}
    with reporting(work[1], "comparing") as report:
        found = _native.compare(network._native, network._origin, asked, solvers, repeats, shared, (work[0], report))
    found["plots"] = dict(found["plots"])
    return Comparison(**found)
