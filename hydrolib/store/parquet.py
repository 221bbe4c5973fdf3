"""The results folder: `<table>/source=<source>/part-NN.parquet`, each file replaced atomically."""

import os
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from filelock import FileLock

from hydrolib.errors import StoreError
from hydrolib.stations import Key
from hydrolib.store.tables import TABLES

FORMAT_VERSION = 1
VERSION_KEY = b"floodline.format"
PARTS = 16
LOCK_FILE = ".floodline.lock"


@dataclass(frozen=True)
class Change:
    """New rows for one table, and the stations whose stored rows go."""

    rows: pa.Table
    replaced: Collection[Key]


@dataclass(frozen=True)
class Store:
    root: Path

    def read(self, table: str, station: str | None = None) -> pa.Table:
        """All the rows of a table, or those of the stations with this id."""
        pattern = "part-*.parquet" if station is None else _part_name(station)
        with self._explained("read"):
            parts = [
                _read_part(path, table)
                for path in sorted((self.root / table).glob(f"source=*/{pattern}"))
            ]
        rows = pa.concat_tables([TABLES[table].schema.empty_table(), *parts])
        return rows if station is None else rows.filter(pc.field("station") == station)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """One writer at a time. Readers need no lock."""
        with self._explained("written"):
            self.root.mkdir(parents=True, exist_ok=True)
            lock = FileLock(self.root / LOCK_FILE)
            lock.acquire()
        try:
            yield
        finally:
            lock.release()

    def apply(self, changes: Mapping[str, Change]) -> None:
        """Write every new file beside the old one, and only then swap them in, `stations` last.

        So a full disk leaves the old results whole. Names that start with a dot are seen by neither
        pandas nor a DuckDB glob. A part with no rows is still written, so that every table opens.
        """
        staged: dict[Path, Path] = {}
        with self._explained("written"):
            try:
                for table in TABLES:
                    for path, rows in self._parts(table, changes[table]):
                        staged[path] = path.with_name(f".{path.name}.tmp")
                        _write(staged[path], rows)
                for path, temporary in staged.items():
                    temporary.replace(path)
                for folder in {path.parent for path in staged}:
                    _sync_folder(folder)
            finally:
                for temporary in staged.values():
                    temporary.unlink(missing_ok=True)

    def _parts(self, table: str, change: Change) -> Iterator[tuple[Path, pa.Table]]:
        groups: dict[tuple[str, str], list[str]] = defaultdict(list)
        for source, station in change.replaced:
            groups[source, _part_name(station)].append(station)
        for (source, name), stations in groups.items():
            path = self.root / table / f"source={source}" / name
            mine = pc.field("station").isin(stations) & (pc.field("source") == source)
            parts = [_read_part(path, table).filter(~mine)] if path.exists() else []
            yield path, pa.concat_tables([*parts, change.rows.filter(mine)]).sort_by("station")

    @contextmanager
    def _explained(self, verb: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise StoreError(
                f"{self.root} cannot be {verb}: {error.strerror or error}. Check that it is a folder that "
                "you may use, and that the disk has room. Earlier results are as they were."
            ) from None


def _part_name(station: str) -> str:
    return f"part-{zlib.crc32(station.encode()) % PARTS:02d}.parquet"


def _read_part(path: Path, table: str) -> pa.Table:
    try:
        with pq.ParquetFile(path) as file:
            rows = file.read()
    except pa.ArrowInvalid as error:
        raise StoreError(
            f"{path} is damaged ({error}). Restore it, or delete it and run its stations again."
        ) from None
    version = (rows.schema.metadata or {}).get(VERSION_KEY)
    if version is None:
        raise StoreError(f"{path} was not written by Floodline. Choose another folder with --out.")
    if int(version) > FORMAT_VERSION:
        raise StoreError(
            f"{path} has format {int(version)}, and this Floodline knows {FORMAT_VERSION}. "
            "Upgrade Floodline, or choose another folder with --out."
        )
    schema = TABLES[table].schema
    rows = rows.append_column(
        "source", pa.repeat(path.parent.name.removeprefix("source="), len(rows))
    )
    return rows.select(schema.names).cast(schema)


def _write(path: Path, rows: pa.Table) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    marked = rows.drop_columns("source").replace_schema_metadata({VERSION_KEY: str(FORMAT_VERSION)})
    with path.open("wb") as file:
        pq.write_table(marked, file, compression="zstd")
        file.flush()
        os.fsync(file.fileno())


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
