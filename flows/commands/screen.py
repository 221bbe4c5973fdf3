"""Tables, messages and the progress bar. Results go to stdout, and all else to stderr."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table

from flows.progress import WATCHER


def _console(stderr: bool = False) -> Console:
    """Station names are text, never markup; and a pipe has no width to squeeze a table into."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else 400
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def say(text: str = "", style: str = "") -> None:
    _console().print(text, style=style, soft_wrap=True)


def tell(label: str, text: str) -> None:
    _console(stderr=True).print(f"{label}: {text}", style="yellow", soft_wrap=True)


def show(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A heading that starts with ">" is of a column of numbers."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in headings:
        table.add_column(
            heading.lstrip(">"), justify="right" if heading[:1] == ">" else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*row)
    _console().print(table)


@contextmanager
def progress_bar(first: str) -> Iterator[None]:
    """Shows what `flows.progress.report` is told, on a terminal."""
    columns = TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
    with Progress(
        *columns, console=_console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task(first, total=None)

        def watch(doing: str, done: int, total: int) -> None:
            if total:
                bar.update(
                    task,
                    description=f"{doing} {done}/{total} stations",
                    completed=done,
                    total=total + 1,
                )
            else:
                bar.update(task, description=doing)

        token = WATCHER.set(watch)
        try:
            yield
        finally:
            WATCHER.reset(token)
