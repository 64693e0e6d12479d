"""The arcs of square matrices: NumPy's, SciPy's, or DataFrames with the nodes as labels."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable, Mapping, Sequence
from math import inf
from types import EllipsisType
from typing import TYPE_CHECKING, Any

from ._arcs import Arcs
from ._columns import as_frame, as_list, is_frame, is_shuffled_range, values_of

if TYPE_CHECKING:
    from ._native import _Values

#: A matrix counts as full if at most one in so many entries off its diagonal is zero.
_ENTRIES_PER_ZERO = 20
#: In a smaller one, that is too little to go by.
_LEAST_FULL_SIZE = 10


def of_matrices(matrices: Mapping[str, Any], nonedge: float | EllipsisType | None) -> Arcs:
    """One is named `cost`. None stands for one of zeros, and `...` for a `nonedge` that was not given."""
    import numpy as np

    if matrices["cost"] is None:
        raise TypeError("the cost must be a matrix, not None")
    if isinstance(nonedge, str):
        raise TypeError(f"nonedge is {nonedge!r}, which is not a number")
    labels, plain = _aligned({name: as_frame(matrix) for name, matrix in matrices.items() if matrix is not None})
    given = {name: _matrix(matrix, name) for name, matrix in plain.items()}
    size = given["cost"].shape[0]
    for name, matrix in given.items():
        if matrix.shape != (size, size):
            raise ValueError(f"`{name}` has the shape {matrix.shape}, not {(size, size)}")
    nodes = range(size) if labels is None else labels
    tails, heads = np.divmod(_Grid(given, nodes).arcs(nonedge), max(size, 1))

    def column(name: str) -> _Values | None:
        return values_of(_at(given[name], tails, heads), name) if name in given else None

    def describe(at: int) -> str:
        return f"entry {(nodes[tails[at]], nodes[heads[at]])!r}"

    ends = values_of(tails, "rows"), values_of(heads, "columns")
    return Arcs(nodes, ends, len(tails), True, (True, None), describe, column, lambda: list(given))


def _aligned(matrices: dict[str, Any]) -> tuple[list[Hashable] | None, dict[str, Any]]:
    """The first DataFrame's row labels, and the matrices with their rows and columns in that order."""
    frames = {name: matrix for name, matrix in matrices.items() if is_frame(matrix)}
    if not frames:
        return None, matrices
    nodes = as_list(next(iter(frames.values())).index)
    plain, in_order = dict(matrices), list(range(len(nodes)))
    for name, frame in frames.items():
        rows, columns = (_order(nodes, as_list(axis), name) for axis in frame.axes)
        if len(frames) < len(matrices) and (not rows == columns == in_order or is_shuffled_range(nodes)):
            raise ValueError(
                f"the labels of `{name}` have several orders, and a matrix without labels could follow any; "
                "give each as a DataFrame to go by label, or each as to_numpy() to go by position"
            )
        frame = frame if rows == columns == in_order else frame.iloc[rows, columns]
        plain[name] = frame.to_numpy()
        if plain[name].dtype == object or (frame.dtypes.nunique() > 1 and _may_be_rounded(plain[name])):
            plain[name] = frame.to_numpy(object, na_value=float("nan"))
    return nodes, plain


def _order(nodes: list[Any], labels: list[Any], name: str) -> list[int]:
    """Where each node is among the labels, which may be the nodes' text, as in the header of a CSV file."""
    for wanted, found in [(nodes, labels), ([*map(str, nodes)], [*map(str, labels)])]:
        position = {label: at for at, label in enumerate(found)}
        if len(position) == len(found) == len(wanted) and position.keys() == set(wanted):
            return [position[node] for node in wanted]
    raise ValueError(
        f"the rows and the columns of the DataFrame `{name}` must have each node once as their labels, but "
        f"{reprlib.repr(labels)} are not {reprlib.repr(nodes)}; reindex it, or give to_numpy() to go by position"
    )


def _matrix(matrix: Any, name: str) -> Any:
    import numpy as np

    if hasattr(matrix, "tocsr"):
        matrix = _sparse(matrix, name)
    elif hasattr(matrix, "__array__"):
        matrix = np.asanyarray(matrix)
    else:
        rows, matrix = matrix, np.asarray(matrix)
        if _may_be_rounded(matrix):
            matrix = np.array(rows, dtype=object)
    if len(matrix.shape) != 2:
        raise ValueError(f"`{name}` must be a square matrix, but its shape is {matrix.shape}")
    return matrix


def _may_be_rounded(matrix: Any) -> bool:
    """NumPy makes floats of large integers if a float is among them."""
    return matrix.dtype.kind == "f" and bool(((abs(matrix) >= 2**53) & (abs(matrix) < inf)).any())


def _sparse(matrix: Any, name: str) -> Any:
    # This adds up the repeated entries of a list of coordinates, as all of SciPy does.
    rows = matrix.tocsr()
    if getattr(matrix, "blocksize", (1, 1)) != (1, 1) and not rows.data.all():
        raise ValueError(
            f"the blocks of `{name}` hold zeros, which may be arcs or padding; "
            "give its tocsr() for arcs, after eliminate_zeros() for padding"
        )
    if not rows.has_canonical_format:
        stored, rows = rows.nnz, rows.copy()
        rows.sum_duplicates()
        if rows.nnz < stored:
            raise ValueError(
                f"`{name}` stores an entry twice, which is a sum to scipy.sparse and parallel arcs to its csgraph; "
                "call sum_duplicates() for the sum, or use from_arrays for parallel arcs"
            )
    return rows


def _at(matrix: Any, tails: Any, heads: Any) -> Any:
    import numpy as np

    return np.asarray(matrix[tails, heads]).ravel() if len(tails) else np.empty(0, np.int64)


def _equals(values: Any, mark: float) -> Any:
    return values != values if mark != mark else values == mark


class _Grid:
    """Decides which pairs of nodes have an arc. A place is a position in a matrix's rows laid end to end."""

    def __init__(self, matrices: dict[str, Any], nodes: Sequence[Hashable]) -> None:
        self._matrices, self._nodes = matrices, nodes
        self._cost, self._size = matrices["cost"], len(nodes)
        self._pairs = self._size * (self._size - 1)

    def arcs(self, nonedge: float | EllipsisType | None) -> Any:
        """Their places, in ascending order."""
        import numpy as np

        mark = 0 if nonedge is ... else nonedge
        entries = {name: self._entries(name, mark) for name in self._matrices}
        # Each is sorted already, so this takes a fraction of the time of `np.unique`.
        places = np.sort(np.concatenate([*entries.values()]), kind="stable")
        places = self._unmasked(places[np.diff(places, prepend=-1) > 0])
        if nonedge is ...:
            self._refuse_doubtful_zeros(places)
        if mark not in (None, 0, inf):
            places = self._without_marks(places, mark)
        if mark == 0 or (mark is not None and hasattr(self._cost, "tocoo")):
            self._refuse_doubtful_free_arcs(places, entries)
        return places

    def _entries(self, name: str, mark: float | None) -> Any:
        """Where a matrix tells of an arc. A resource's `inf` can only close one."""
        import numpy as np

        matrix = self._matrices[name]
        stored = matrix.tocoo() if hasattr(matrix, "tocoo") else None
        values = np.asarray(matrix).ravel() if stored is None else stored.data
        is_entry = np.ones(values.size, bool)
        if mark is not None and (stored is None or mark != 0):
            is_entry = ~_equals(values, mark)
        if name != "cost" and mark is not None:
            is_entry &= values != inf
        if stored is None:
            return np.flatnonzero(is_entry)
        return (stored.row.astype(np.int64) * self._size + stored.col)[is_entry]

    def _unmasked(self, places: Any) -> Any:
        import numpy as np

        for matrix in filter(np.ma.is_masked, self._matrices.values()):
            places = places[~np.asarray(matrix.mask).ravel()[places]]
        return places

    def _off_diagonal(self, places: Any) -> Any:
        return places[places % (self._size + 1) != 0]

    def _entry(self, place: int) -> str:
        return f"entry {tuple(self._nodes[end] for end in divmod(place, self._size))!r}"

    def _without_marks(self, places: Any, mark: float) -> Any:
        """Unlike 0 and `inf`, another `nonedge` is no amount that an arc could have."""
        places = places[~_equals(_at(self._cost, *divmod(places, self._size)), mark)]
        for name, matrix in self._matrices.items():
            marked = places[_equals(_at(matrix, *divmod(places, self._size)), mark)]
            if marked.size:
                raise ValueError(
                    f"{self._entry(marked[0])}: `{name}` is the nonedge {mark}, yet there is a cost; "
                    "make the cost inf if there is no arc, or choose another nonedge if that is the amount"
                )
        return places

    def _refuse_doubtful_zeros(self, places: Any) -> None:
        """Zeros stand for missing arcs, unless a mask does that, or hardly any are missing."""
        import numpy as np

        is_masked, is_small = np.ma.is_masked(self._cost), self._size < _LEAST_FULL_SIZE
        if hasattr(self._cost, "tocoo") or self._cost.dtype == bool or (is_small and not is_masked):
            return
        is_lost = np.asarray(self._cost).ravel() == 0
        is_lost[places] = is_lost[:: self._size + 1] = False
        kind = "has a mask" if is_masked else "is nearly full"
        if is_masked or np.count_nonzero(is_lost) * _ENTRIES_PER_ZERO <= self._pairs:
            lost = self._unmasked(np.flatnonzero(is_lost))
            if lost.size:
                raise ValueError(
                    f"{self._entry(lost[0])} is zero in a matrix that {kind}; "
                    "give nonedge=None if it is an arc that costs nothing, or nonedge=0 if it is no arc"
                )

    def _refuse_doubtful_free_arcs(self, places: Any, entries: dict[str, Any]) -> None:
        """An arc that only a resource has is free. But a full matrix may just give that resource for every pair."""
        import numpy as np

        for name, own in entries.items():
            if name != "cost" and self._size > 2 and len(own) >= self._pairs == len(self._off_diagonal(own)):
                free = self._off_diagonal(np.setdiff1d(places, entries["cost"], assume_unique=True))
                if free.size * _ENTRIES_PER_ZERO > self._pairs:
                    raise ValueError(
                        f"{self._entry(free[0])}: the cost has no entry, but `{name}` has one for every pair; give "
                        f"nonedge=None if such an arc costs nothing, or make `{name}` inf where there is no arc"
                    )
