from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeAlias, final

from typing_extensions import Self

from ._edges import EdgeNames
from ._types import Ends, File, Number

__all__ = [
    "VERSION",
    "Data",
    "Network",
    "Pricer",
    "Solver",
    "Update",
    "compare",
    "cost_matrix",
    "from_arrays",
    "needs_of_table",
    "pareto_svg",
    "reachable",
    "read",
    "read_queries",
    "rules",
    "solve_batch",
    "solve_matrix",
    "solve_to_all",
]

VERSION: str

# Numbers, or an array's code in the module `struct` and its bytes.
_Values: TypeAlias = list[Any] | tuple[str, bytes]
# A name, the numbers on arcs, at nodes (amounts, earliest, latest) and at turns, and whether it is an attribute.
_Column: TypeAlias = tuple[str, _Values, Sequence[Sequence[tuple[int, Any]]], Sequence[Any], bool]
# The names of a table's columns, the positions of its ends, the names of its weights, and how to read it.
_Header: TypeAlias = tuple[Sequence[str], tuple[int, int], Sequence[str], dict[str, object]]
# With that, some columns' different texts and each row's position among them.
_Table: TypeAlias = tuple[_Header, dict[str, tuple[list[str], _Values]]]
# A front's resources, its epsilon and None; or None, k and what the k cost less than.
_ListGoal: TypeAlias = tuple[Sequence[str] | None, Number, Number | None]
# Threads, and whom to tell of progress.
_Work: TypeAlias = tuple[int | None, Callable[[int, int], object] | None]
_Row: TypeAlias = tuple[Any, Any, dict[str, Any]]
_Record: TypeAlias = tuple[Any, ...]

@final
class Data:
    @staticmethod
    def from_bytes(bytes: bytes, kinds: Sequence[str], used: Sequence[str]) -> Data: ...
    @property
    def arc_count(self) -> int: ...
    @property
    def has_undirected_edges(self) -> bool: ...
    def arc_ends(self) -> list[tuple[int, int]]: ...
    def to_bytes(self) -> tuple[bytes, list[str]]: ...

@final
class Network:
    def __new__(
        cls,
        data: Data,
        cost: str | None,
        resources: Sequence[str] | None,
        attributes: Sequence[str],
        nodes: Sequence[Hashable],
        edge_names: EdgeNames,
        is_from_file: bool,
    ) -> Self: ...
    @property
    def cost(self) -> str: ...
    @property
    def resources(self) -> list[str]: ...
    @property
    def attributes(self) -> list[str]: ...
    def updated(self, update: Update, edge_names: EdgeNames) -> Network: ...
    def has_node(self, node: object) -> bool: ...
    def column(self, name: str) -> str: ...
    def dtype(self, name: str) -> str: ...
    def limit_ranges(self, source: Hashable, target: Hashable) -> dict[str, tuple[Any, Any]]: ...

@final
class Update:
    def __new__(cls, network: Network, column: str, values: Sequence[tuple[int, Number]], decimals: bool) -> Self: ...
    @property
    def data(self) -> Data: ...

@final
class Solver:
    def __new__(cls, network: Network, solver: str) -> Self: ...
    @staticmethod
    def prepare(
        network: Network, solver: str, resources: Sequence[str], stored: bytes | File | None, work: _Work
    ) -> Solver: ...
    @property
    def name(self) -> str: ...
    @property
    def has_index(self) -> bool: ...
    @property
    def resources(self) -> list[str]: ...
    def updated(self, network: Network, update: Update) -> Solver: ...
    def to_bytes(self) -> bytes | None: ...
    def save(self, file: File, inputs: Sequence[File]) -> None: ...
    def solve(
        self, source: Ends, target: Ends, tour: bool, list: _ListGoal | None, options: Mapping[str, object]
    ) -> _Record: ...

@final
class Pricer:
    def __new__(cls, network: Network, ng_size: int | None, ng_neighbourhoods: object) -> Self: ...
    def price(
        self,
        ends: tuple[Ends, Ends, bool],
        duals: tuple[dict[Any, Any] | _Values, _Values | None, Sequence[tuple[object, object]]],
        list: _ListGoal | None,
        options: Mapping[str, object],
    ) -> _Record: ...

def from_arrays(
    node_count: int,
    arcs: tuple[_Values, _Values, bool],
    table: _Table | None,
    columns: Sequence[_Column],
    turns: Sequence[Sequence[int]] | None,
    decimals: bool,
    describe: Callable[[str, int], str],
) -> Data: ...
def needs_of_table(header: _Header) -> tuple[list[str], list[str]]: ...
def read(
    paths: Sequence[File],
    nodes: File | None,
    turns: File | None,
    reading: dict[str, object],
    decimals: bool,
    attributes: Sequence[str],
) -> tuple[Data, Sequence[Hashable]]: ...
def rules() -> list[tuple[str, str, bool, str]]: ...
def read_queries(
    network: Network, path: File, reading: dict[str, object]
) -> list[tuple[str | None, Any, Any, dict[str, Any]]]: ...
def compare(
    network: Network,
    origin: str,
    asked: tuple[int, Sequence[float], int, Sequence[str]] | list[_Row],
    solvers: Sequence[str],
    repeats: int,
    options: Mapping[str, object],
    work: _Work,
) -> dict[str, Any]: ...
def pareto_svg(points: Sequence[tuple[float, float]], resource: str, cost: str) -> str: ...
def solve_to_all(own: Solver, source: Hashable, totals_only: bool, options: Mapping[str, object]) -> list[_Record]: ...
def solve_matrix(
    own: Solver, sources: object, targets: object, totals_only: bool, options: Mapping[str, object], work: _Work
) -> list[_Record]: ...
def reachable(own: Solver, source: Hashable, options: Mapping[str, object]) -> dict[Any, Any]: ...
def cost_matrix(
    own: Solver, sources: object, targets: object, options: Mapping[str, object], work: _Work
) -> tuple[bytearray, list[int]]: ...
def solve_batch(
    own: Solver, rows: Sequence[_Row], list: _ListGoal | None, options: Mapping[str, object], work: _Work
) -> list[_Record | Exception]: ...
