"""The arcs of any source in one form, and those of a table or of arrays."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import nan
from typing import TYPE_CHECKING, Any

from . import _native
from ._columns import as_frame, in_order, is_frame, is_series, type_name, values_of
from ._numbering import number_nodes

if TYPE_CHECKING:
    import pandas as pd

    from ._native import _Table, _Values

HOPS = "hops"


@dataclass
class Arcs:
    nodes: Sequence[Hashable]
    ends: tuple[_Values, _Values]
    """Positions among the nodes."""
    count: int
    directed: bool
    edges: tuple[bool, Sequence[Hashable] | None]
    """Whether a path's edges are pairs of nodes, and then their keys, or else their labels."""
    describe: Callable[[int], str]
    """Names the arc at a position, for an error."""
    column: Callable[[str], _Values | None]
    """The values of that name; None if no arc has any."""
    known: Callable[[], list[object]]
    """The names that there are."""
    ways_back: int = 0
    """So many arcs at the end are the ways back along undirected edges: one for each but the loops, in order."""
    table: _Table | None = None
    """What says where the rows lead, if the arcs are a table's."""
    paired: Sequence[str] = ()
    """The columns that are needed for a way forward and its way back."""


def of_table(
    table: pd.DataFrame, source: Hashable, target: Hashable, weights: list[str], reading: dict[str, object]
) -> Arcs:
    """`weights` are the cost and the resources, and `reading` has the arguments that say where the rows lead."""
    table = as_frame(table)
    if not is_frame(table):
        raise TypeError(
            f"expected a DataFrame of pandas, Polars or Arrow, not a {type_name(table)}; "
            "compute or collect a lazy one, or give its columns to from_arrays"
        )
    import pandas as pd

    def series(name: Any) -> Any:
        if list(table.columns).count(name) > 1:
            raise ValueError(f"the table has several columns `{name}`")
        if name in table.columns:
            return table[name]
        return table.index.get_level_values(name) if name in table.index.names else None

    def end(name: Hashable, argument: str) -> Any:
        if (found := series(name)) is None:
            raise KeyError(f"the table has no column `{name}`; name the right one with {argument}=")
        return found

    def describe(at: int) -> str:
        return f"row {labels[at]!r}"

    def column(name: str) -> _Values | None:
        if (found := series(labels_by_text.get(name, name))) is None:
            return None
        # A way that a row lacks needs no number, and the compiled part knows such a gap as NaN.
        has_gaps = name in paired and found.hasnans
        return values_of(found.to_numpy(float, na_value=nan) if has_gaps else found, name)

    def texts(name: str) -> tuple[list[str], _Values]:
        cells = series(labels_by_text[name])
        positions, distinct = pd.factorize(cells.map(str) if cells.dtype == object else cells)
        return list(map(str, distinct)), values_of(positions, name)

    index = table.index
    labels = range(index.start, index.stop, index.step) if isinstance(index, pd.RangeIndex) else index.tolist()
    nodes, ends = number_nodes(end(source, "source"), end(target, "target"), describe)
    labels_by_text = {str(name): name for name in [*index.names, *table.columns] if name is not None}
    names = list(labels_by_text)
    header = names, (names.index(str(source)), names.index(str(target))), weights, reading
    watched, paired = _native.needs_of_table(header)
    directed, edges = bool(reading["directed"]), (False, labels)
    arcs = Arcs(nodes, ends, len(table), directed, edges, describe, column, lambda: list(table.columns))
    arcs.table, arcs.paired = (header, {name: texts(name) for name in watched}), paired
    return arcs


def of_arrays(sources: Any, targets: Any, columns: Mapping[str, Any], directed: bool) -> Arcs:
    def column(name: str) -> _Values | None:
        return None if columns.get(name) is None else values_of(columns[name], name)

    _refuse_other_orders([("sources", sources), ("targets", targets), *columns.items()])
    describe, sources = "arc {}".format, in_order(sources, "sources")
    nodes, ends = number_nodes(sources, in_order(targets, "targets"), describe)
    return Arcs(nodes, ends, len(sources), directed, (False, None), describe, column, lambda: list(columns))


def _refuse_other_orders(columns: list[tuple[str, Any]]) -> None:
    """Arrays go by position, but pandas would match Series by label."""
    indexes = [(name, column.index) for name, column in columns if is_series(column)]
    for (first, labels), (second, others) in combinations(indexes, 2):
        if not labels.equals(others) and set(labels) == set(others):
            raise ValueError(
                f"the Series `{first}` and `{second}` have their labels in different orders; give their to_numpy() "
                "to go by position, or put them in a DataFrame for from_pandas to go by label"
            )
