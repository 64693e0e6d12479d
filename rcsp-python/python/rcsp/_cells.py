"""The cells of a query table. Reading CSV, and Dask, can turn any of them into its text."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING, Any

from ._columns import is_missing

if TYPE_CHECKING:
    from ._network import Network

#: Text in quotes, the start of a NumPy scalar, a word or number, or any other sign.
_TOKEN = re.compile(r"""b?'(?:\\.|[^'\\])*'|b?"(?:\\.|[^"\\])*"|np\.\w+\(|[\w.+-]+|\S""")
_SPELLED_OTHERWISE = {"inf": "1e999", "-inf": "-1e999"}


def is_empty(cell: object) -> bool:
    return is_missing(cell) or (isinstance(cell, str) and not cell.strip())


def number(cell: object) -> object:
    """One word in a column makes text of all its numbers, and they should still count."""
    try:
        return Decimal(cell) if isinstance(cell, str) else cell
    except InvalidOperation:
        return cell


def switch(cell: object) -> object:
    return {"true": True, "false": False}.get(cell.strip().lower(), cell) if isinstance(cell, str) else cell


def collection(cell: Any) -> Any:
    """The list, tuple, set, dict or array that a text prints. Any other cell stays as it is."""
    if not (isinstance(cell, str) and cell.startswith(("[", "(", "{"))):
        return cell
    source = [","]
    for token in _TOKEN.findall(cell):
        if token == "...":
            # NumPy has left out the middle of a long array.
            return cell
        # An array prints without commas, and Python would join 'A' 'B' into 'AB'.
        if source[-1] not in "([{,:" and token not in ")]},:":
            source.append(",")
        source.append("(" if token.startswith("np.") else _SPELLED_OTHERWISE.get(token, token))
    try:
        value = ast.literal_eval("".join(source[1:]))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return cell
    return value if isinstance(value, list | tuple | set | dict) else cell


def node(network: Network, cell: object) -> object:
    """A node, or a collection of them."""
    if not isinstance(cell, str) or network._native.has_node(cell):
        return cell
    for text in (cell, cell.removesuffix(".0")):
        # One gap in a column of integers makes floats of them.
        found = network._by_text.get(text, text)
        if not isinstance(found, str):
            return found
    return collection(cell)


def nodes(network: Network, cell: object) -> Iterable[Any]:
    """A cell holds a node, a collection of nodes, or their names joined by `|`."""
    cell = node(network, cell)
    if network._native.has_node(cell) or not isinstance(cell, Iterable):
        return [cell]
    if isinstance(cell, str):
        return [node(network, name.strip()) for name in cell.split("|") if name.strip()]
    return cell


def edges(network: Network, cell: object) -> object:
    """A cell holds an edge, a collection of edges, or their labels joined by `|`."""

    def label(text: str) -> object:
        return int(text) if text not in network._edges and re.fullmatch(r"-?\d+", text) else text

    if not (isinstance(cell, str) and cell in network._edges):
        cell = collection(cell)
    if isinstance(cell, str) and cell not in network._edges:
        return [label(text.strip().removesuffix(".0")) for text in cell.split("|") if text.strip()]
    is_one = isinstance(cell, str) or (isinstance(cell, tuple) and cell in network._edges)
    return cell if isinstance(cell, Iterable) and not is_one else [cell]
