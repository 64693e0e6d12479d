"""From the two ends of each arc to nodes with positions."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Sequence
from numbers import Number
from typing import TYPE_CHECKING, Any

from ._columns import as_list, is_missing, values_of

if TYPE_CHECKING:
    from ._native import _Values


def number_nodes(
    sources: Any, targets: Any, describe: Callable[[int], str]
) -> tuple[Sequence[Hashable], tuple[_Values, _Values]]:
    """The nodes, and the positions among them of each arc's two ends. Integers come in ascending order."""
    if len(sources) != len(targets):
        raise ValueError(f"there are {len(sources)} sources and {len(targets)} targets")
    if all(_is_of_integers(ends) for ends in (sources, targets)) and len(sources):
        return _number_integers(sources, targets)
    if all(_is_of_text(ends) for ends in (sources, targets)):
        return _number_text(sources, targets)
    ends = as_list(sources) + as_list(targets)
    try:
        nodes = list(dict.fromkeys(ends))
    except TypeError:
        at = next(at for at, node in enumerate(ends) if not _is_hashable(node))
        raise TypeError(f"{describe(at % len(sources))}: {ends[at]!r} is not hashable, so it is no node") from None
    types = set(map(type, nodes))
    if not types <= {int, str} and any(map(is_missing, nodes)):
        at = next(at for at, node in enumerate(ends) if is_missing(node))
        raise ValueError(f"{describe(at % len(sources))}: an end is {ends[at]!r}")
    if types == {int}:
        nodes.sort()
    elif len(types) > 1 and (twins := _twins(nodes)):
        first, second = (describe(ends.index(node) % len(sources)) for node in twins)
        raise ValueError(
            f"{first} has the end {twins[0]!r} and {second} has {twins[1]!r}, which differ only in type; "
            "give all ends one type if those are one node, or use from_networkx if they are two nodes"
        )
    elif any(issubclass(kind, float) for kind in types):
        for node in nodes:
            if isinstance(node, float) and 2**53 <= abs(node) < 2**64:
                raise ValueError(
                    f"{describe(ends.index(node) % len(sources))}: the end {node!r} is a float, which cannot tell "
                    "such large ids apart; give them as integers or text"
                )
    positions = list(map({node: at for at, node in enumerate(nodes)}.__getitem__, ends))
    return nodes, (positions[: len(sources)], positions[len(sources) :])


def _twins(nodes: list[Any]) -> tuple[Any, Any] | None:
    """A node, and a text that spells it."""
    texts = {node.strip(): node for node in nodes if isinstance(node, str)}
    for node in nodes if texts else ():
        if isinstance(node, str):
            continue
        spellings = [node.decode(errors="replace") if isinstance(node, bytes) else str(node)]
        spellings += [spellings[0].removesuffix(".0"), f"{spellings[0]}.0"] if isinstance(node, Number) else []
        for spelling in spellings:
            if spelling in texts:
                return node, texts[spelling]
    return None


def _is_hashable(node: object) -> bool:
    try:
        hash(node)
    except TypeError:
        return False
    return True


def _is_of_integers(ends: Any) -> bool:
    if getattr(getattr(ends, "dtype", None), "kind", "") not in ("i", "u"):
        return False
    import numpy as np

    array = np.asanyarray(ends)
    return array.ndim == 1 and np.can_cast(array.dtype, np.int64) and not np.ma.is_masked(array)


def _number_integers(sources: Any, targets: Any) -> tuple[Sequence[Hashable], tuple[_Values, _Values]]:
    import numpy as np

    ends = np.concatenate([np.asarray(sources), np.asarray(targets)], dtype=np.int64)
    least, most = int(ends.min()), int(ends.max())
    # Most networks number their nodes without a gap, and then nothing needs sorting.
    if most - least < len(ends) and np.bincount(ends - least).all():
        nodes: Sequence[Hashable] = range(least, most + 1)
        positions = ends - least
    else:
        distinct, positions = np.unique(ends, return_inverse=True)
        nodes = distinct.tolist()
    return nodes, _halves(positions)


def _is_of_text(ends: Any) -> bool:
    """Whether pandas holds it, and it is all text."""
    infer = sys.modules["pandas"].api.types.infer_dtype if hasattr(type(ends), "hasnans") else None
    return infer is not None and infer(ends, skipna=False) == "string" and not ends.hasnans


def _number_text(sources: Any, targets: Any) -> tuple[Sequence[Hashable], tuple[_Values, _Values]]:
    import pandas as pd

    positions, nodes = pd.concat([pd.Series(sources), pd.Series(targets)], ignore_index=True).factorize()
    return nodes.tolist(), _halves(positions)


def _halves(positions: Any) -> tuple[_Values, _Values]:
    count = len(positions) // 2
    return values_of(positions[:count], "sources"), values_of(positions[count:], "targets")
