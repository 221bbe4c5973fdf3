"""How a flow tells whoever started it how far it has come. A flow's parameters cannot carry this."""

from collections.abc import Callable
from contextvars import ContextVar

Watcher = Callable[[str, int, int], None]
"""(what is being done, how many are done, out of how many)."""

WATCHER: ContextVar[Watcher] = ContextVar("watcher", default=lambda doing, done, total: None)


def report(doing: str, done: int = 0, total: int = 0) -> None:
    WATCHER.get()(doing, done, total)
