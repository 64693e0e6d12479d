"""Resource-constrained shortest paths: the cheapest path whose totals stay within limits.

`shortest_path` answers one question on a NetworkX graph. For more, make a `Network`.
"""

from . import _native
from ._answers import Path, PathSet, Solution
from ._comparison import Comparison
from ._directions import Directions
from ._network import Network
from ._prepared import Prepared
from ._pricer import Pricer
from ._shortest_path import shortest_path
from ._types import Options

__all__ = [
    "Comparison",
    "Directions",
    "Network",
    "Options",
    "Path",
    "PathSet",
    "Prepared",
    "Pricer",
    "Solution",
    "shortest_path",
]
__version__: str = _native.VERSION
