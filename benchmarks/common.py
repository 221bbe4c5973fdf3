"""What the benchmarks share: reference data, timing and the verdict."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")
SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared(relative: str) -> Path:
    path = SHARED / relative
    if not path.exists():
        sys.exit(f"This benchmark needs {path}, which is not distributed with Floodline.")
    return path


def cpu_time(work: Callable[[], Result], repeats: int = 1) -> tuple[float, Result]:
    """The median CPU time of this process over some calls, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return sorted(times)[repeats // 2], result


class Verdicts:
    def __init__(self) -> None:
        self._missed = 0

    def add(self, what: str, measured: str, target: str, met: bool) -> None:
        print(f"{'met   ' if met else 'MISSED'}  {what}: {measured} (target: {target})", flush=True)
        self._missed += not met

    def exit(self) -> None:
        sys.exit(int(self._missed > 0))
