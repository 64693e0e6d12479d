"""The arguments that say where a table's rows lead."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypedDict

from ._columns import is_missing


class Directions(TypedDict, total=False):
    """Describes a table of no known convention. The first three map a column to one of its values, or to a list."""

    forward_only: Mapping[str, object]
    """Rows with such a value lead only from source to target, and other rows both ways."""
    backward_only: Mapping[str, object]
    """Rows with such a value lead only from target to source, and other rows both ways."""
    closed: Mapping[str, object]
    """Rows with such a value lead nowhere."""
    back_column: Mapping[str, str]
    """For a column, the one that has its numbers for the way back. Rows then lead both ways."""


def as_text(directions: Mapping[str, object]) -> dict[str, object]:
    """Each argument as pairs of a column and the text of a value."""
    pairs: dict[str, object] = {}
    for name, by_column in directions.items():
        if name not in Directions.__annotations__:
            raise TypeError(f"there is no argument `{name}`")
        if by_column is not None and not isinstance(by_column, Mapping):
            raise TypeError(f"{name} takes a mapping from columns, not {by_column!r}")
        pairs[name] = [(str(column), text) for column, values in (by_column or {}).items() for text in _texts(values)]
    return pairs


def _texts(values: object) -> list[str]:
    several = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    return ["" if is_missing(value) else str(value) for value in several]
