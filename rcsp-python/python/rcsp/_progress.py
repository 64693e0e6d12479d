"""The line that shows how far a long call has come."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ._types import Progress


@contextmanager
def reporting(progress: Progress, task: str) -> Iterator[Callable[[int, int], object] | None]:
    if callable(progress) or not progress:
        yield progress if callable(progress) else None
        return
    is_begun = False

    def show(done: int, total: int) -> None:
        nonlocal is_begun
        is_begun = True
        print(f"\r{task}: {done:,} of {total:,}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if is_begun:
            print(file=sys.stderr)
