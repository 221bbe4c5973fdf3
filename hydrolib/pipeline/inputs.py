"""From a project's inputs to its stations, with each input that cannot be read kept apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from hydrolib.errors import InputError
from hydrolib.pipeline.crashes import Crash, attempt
from hydrolib.project import Input, Project
from hydrolib.readers.reading import files_at, read_file, unmet_wait
from hydrolib.readers.usgs_service import PREFIX, is_live
from hydrolib.readers.usgs_service.fetch import fetch
from hydrolib.records import PEAK, Record, usgs_id
from hydrolib.stations import Key, Station, gather, home

INPUTS_IN_BATCH = 20


@dataclass(frozen=True)
class Unread:
    path: str
    reason: str

    @property
    def origin(self) -> str:
        """As a record's `files` would have it."""
        return _origin(self.path)


@dataclass(frozen=True)
class Gathered:
    stations: list[Station]
    unread: list[Unread]
    strays: list[str]
    """Stations that the project file describes and that no input has."""


def input_batches(inputs: Sequence[Input]) -> list[list[Input]]:
    """Folders are opened, and what is named twice in the same way is read once."""
    found: dict[object, Input] = {}
    for entry in inputs:
        try:
            paths = [entry.path] if is_live(entry.path) else map(str, files_at(Path(entry.path)))
        except InputError:
            paths = [entry.path]  # reading it will say what is wrong
        for path in paths:
            found.setdefault((_origin(path), entry.options), Input(path, entry.options))
    entries = list(found.values())
    return [
        entries[first : first + INPUTS_IN_BATCH]
        for first in range(0, len(entries), INPUTS_IN_BATCH)
    ]


def read_batch(
    inputs: Sequence[Input], base_url: str | None, force: bool = False
) -> list[list[Record] | Unread]:
    """Each input's records. The `usgs:` inputs of a batch share their requests."""
    live = [entry.path for entry in inputs if is_live(entry.path)]
    fetched = attempt(fetch, live, base_url, force)
    outcomes: list[list[Record] | Unread] = []
    for entry in inputs:
        if not is_live(entry.path):
            outcome = attempt(_read, entry)
        else:
            outcome = fetched if isinstance(fetched, Crash) else fetched[entry.path]
        if isinstance(outcome, Crash):
            outcome = InputError(f"{entry.path}: {outcome.reason}")
        outcomes.append(
            Unread(entry.path, str(outcome)) if isinstance(outcome, InputError) else outcome
        )
    return outcomes


def gather_inputs(
    outcomes: Sequence[list[Record] | Unread], project: Project, stored: Sequence[Key] = ()
) -> Gathered:
    read = [outcome for outcome in outcomes if isinstance(outcome, list)]
    with_peaks = {r.station for found in read for r in found if r.kind == PEAK and not r.awaits}
    waits = [unmet_wait(found, with_peaks) for found in read]
    outcomes = [
        *outcomes,
        *(Unread(f[0].files[0], w) for f, w in zip(read, waits, strict=True) if w),
    ]
    records = [r for found, wait in zip(read, waits, strict=True) if not wait for r in found]
    stations = gather(records, project, stored)
    strays = project.stations.keys() - {project.key(*station.key) for station in stations}
    unread = dict.fromkeys(outcome for outcome in outcomes if isinstance(outcome, Unread))
    return Gathered(stations, list(unread), [] if project.in_part else sorted(strays))


def owners(unread: Unread, stored: Mapping[Key, set[str]]) -> list[Key]:
    """The stored stations that came from an unreadable input; else one that is named for it."""
    origin = unread.origin
    if is_live(origin):
        return [("usgs", origin.removeprefix(PREFIX) or origin)]
    stem = Path(Path(origin).name.removesuffix(".gz")).stem or origin
    return [key for key, files in stored.items() if origin in files] or [home(stem, stored)]


def _origin(path: str) -> str:
    return PREFIX + usgs_id(path[len(PREFIX) :]) if is_live(path) else str(Path(path).resolve())


def _read(entry: Input) -> list[Record] | InputError:
    try:
        return [
            record
            for file in files_at(Path(entry.path))
            for record in read_file(file, entry.options)
        ]
    except InputError as error:
        return error
