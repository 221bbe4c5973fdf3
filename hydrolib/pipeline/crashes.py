"""Keep one station's crash from stopping the others."""

import logging
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True)
class Crash:
    reason: str


def attempt(step: Callable[..., Result], *arguments: Any) -> Result | Crash:
    """The step's result; or the crash, if it has one or is handed one."""
    for argument in arguments:
        if isinstance(argument, Crash):
            return argument
    try:
        return step(*arguments)
    except Exception as error:
        logging.getLogger(__name__).debug("a step crashed", exc_info=True)
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        return Crash(
            f"Floodline crashed, which is a fault to report: {type(error).__name__}: {error} ({place})"
        )
