"""How every task is declared, and how it is handed its data."""

import pickle
from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, ParamSpec, TypeVar

from prefect import Task, task
from prefect.cache_policies import NO_CACHE

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Content = TypeVar("Content")


class Sealed(Generic[Content]):
    """Keeps Prefect from walking through, and rebuilding, every array and record that it passes on."""

    def __init__(self, content: Content) -> None:
        self.content = content

    def __reduce__(self) -> tuple[type, tuple[bytes]]:
        return _Packed, (pickle.dumps(self.content, pickle.HIGHEST_PROTOCOL),)


class _Packed(Sealed[Content]):
    """As it arrives in another process, so that the flow can hand it on without unpickling it."""

    def __init__(self, packed: bytes) -> None:
        self._packed = packed

    @cached_property
    def content(self) -> Content:  # type: ignore[override]
        content: Content = pickle.loads(self._packed)
        return content

    def __reduce__(self) -> tuple[type, tuple[bytes]]:
        return _Packed, (self._packed,)


def step(
    name: str, **options: Any
) -> Callable[[Callable[Arguments, Result]], Task[Arguments, Result]]:
    """A task whose arguments are not hashed and whose result is not stored: both are large."""
    return task(name=name, cache_policy=NO_CACHE, persist_result=False, **options)
