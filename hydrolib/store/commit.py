"""Replace many files as one: a writer that dies leaves work that the next one finishes or discards.

Every new file is first written beside the old one, under a name that starts with a dot, which neither
pandas nor a DuckDB glob sees. Then a journal lists them, and only then are they swapped in. The
caller holds the store's lock.
"""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

JOURNAL = ".floodline.commit"


def commit(root: Path, files: Iterable[tuple[Path, bytes]]) -> None:
    """Write these contents to these paths under `root`, and swap them in, in this order."""
    paths = []
    try:
        for path, content in files:
            paths.append(path)
            _write(_staged(path), content)
        for folder in {path.parent for path in paths}:
            _sync(folder)
        listing = "\n".join(path.relative_to(root).as_posix() for path in paths)
        _write(_staged(root / JOURNAL), listing.encode())
        _staged(root / JOURNAL).replace(root / JOURNAL)
        _sync(root)
    finally:
        _swap(root)
        _discard(map(_staged, [*paths, root / JOURNAL]))


def recover(root: Path) -> None:
    """Finish a commit that had its journal, and discard the files of one that had none."""
    _swap(root)
    _discard([*root.glob("*/.part-*.tmp"), *root.glob("*/source=*/.part-*.tmp")])


def _swap(root: Path) -> None:
    journal = root / JOURNAL
    if not journal.exists():
        return
    paths = [root / line for line in journal.read_text().splitlines()]
    for path in paths:
        with suppress(FileNotFoundError):  # it was swapped in before the writer died
            _staged(path).replace(path)
    for folder in {path.parent for path in paths}:
        _sync(folder)
    journal.unlink()


def _discard(staged: Iterable[Path]) -> None:
    for path in staged:
        with suppress(OSError):
            path.unlink()


def _staged(path: Path) -> Path:
    return path.with_name(f".{path.name}.tmp")


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _sync(folder: Path) -> None:
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
