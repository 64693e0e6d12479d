"""The version of what a pickle holds."""

from typing import Any

#: A change to the state that an earlier release would misread must raise this, and go on reading the earlier ones.
VERSION = 1


def check(state: dict[str, Any]) -> None:
    if state["version"] > VERSION:
        raise ValueError(f"this pickle has version {state['version']}, which needs a later rcsp")
