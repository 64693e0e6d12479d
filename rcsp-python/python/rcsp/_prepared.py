"""A network that is ready for many queries."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _native, _pickles
from ._progress import reporting
from ._questions import Questions
from ._types import File, Number, Progress, public

if TYPE_CHECKING:
    from ._network import Network


@public
class Prepared(Questions):
    """One solver, ready for many queries on one network; made by `Network.prepare`. Threads may share it.

    It answers what a `Network` does, with limits only on the `resources` that it was prepared for.
    """

    network: Network
    _choice: str
    _own: _native.Solver

    def __init__(self, *arguments: object, **keywords: object) -> None:
        raise TypeError("make one with Network.prepare or Network.load_index")

    @classmethod
    def _build(
        cls,
        network: Network,
        solver: str,
        resources: Sequence[str],
        stored: bytes | File | None,
        threads: int | None,
        progress: Progress,
    ) -> Prepared:
        prepared = cls.__new__(cls)
        with reporting(progress, "indexing") as report:
            own = _native.Solver.prepare(network._native, solver, resources, stored, (threads, report))
        prepared.network, prepared._choice, prepared._own = network, solver, own
        prepared.cost, prepared.resources = network.cost, tuple(own.resources)
        return prepared

    def updated(self, column: str, values: Mapping[Any, Number]) -> Prepared:
        """As `Network.updated`. What was prepared is repaired, which for a few edges is far faster than preparing.

        A value with more decimals or digits than the column had, or a float among integers, means preparing again.
        """
        new = type(self).__new__(type(self))
        new.__dict__.update(self.__dict__)
        new.network, update = self.network._updated(column, values)
        new._own = self._own.updated(new.network._native, update)
        return new

    def save(self, file: File) -> None:
        """Stores the index and its network, for `Network.read`, `Network.load_index` and the command line.

        The file has each node as its text, and each edge as its position. An old one is replaced only at the end, and
        keeps its mode, owner, group and access list. A file that the network was read from is a `ValueError`.
        """
        self._own.save(file, self.network._files)

    def _solver(self, name: str | None) -> _native.Solver:
        if name not in (None, self._choice, self._own.name) and not (name == "index" and self._own.has_index):
            raise ValueError(f"this network was prepared for the solver {self._own.name}, not {name}")
        return self._own

    def _whole(self) -> Network:
        return self.network

    def __repr__(self) -> str:
        index = " with an index" if self._own.has_index else ""
        return f"<Prepared for {self._own.name}{index}, limits on {list(self.resources)}, {self.network!r}>"

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": _pickles.VERSION,
            "network": self.network,
            "solver": self._choice,
            "resources": self.resources,
            "structures": self._own.to_bytes(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickles.check(state)
        built = self._build(state["network"], state["solver"], state["resources"], state["structures"], None, False)
        self.__dict__.update(built.__dict__)
