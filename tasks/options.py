"""How every task is declared, and how it is handed its data."""

from collections.abc import Callable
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


def step(
    name: str, **options: Any
) -> Callable[[Callable[Arguments, Result]], Task[Arguments, Result]]:
    """A task whose arguments are not hashed and whose result is not stored: both are large."""
    return task(name=name, cache_policy=NO_CACHE, persist_result=False, **options)
