"""From a project's inputs to its stations, with each file that cannot be read kept apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from hydrolib.errors import InputError
from hydrolib.pipeline.crashes import Crash, attempt
from hydrolib.project import Input, Project
from hydrolib.readers.reading import files_at, read_file
from hydrolib.records import Record
from hydrolib.stations import Key, Station, gather, home


@dataclass(frozen=True)
class Unread:
    path: Path
    reason: str


@dataclass(frozen=True)
class Gathered:
    stations: list[Station]
    unread: list[Unread]
    strays: list[str]
    """Stations that the project file describes and that no input has."""


def each_file(inputs: Sequence[Input]) -> list[Input]:
    """Folders are opened, and a file that is named twice in the same way is read once."""
    found: dict[object, Input] = {}
    for entry in inputs:
        try:
            files = files_at(Path(entry.path))
        except InputError:
            files = [Path(entry.path)]
        for file in files:
            found.setdefault((file.resolve(), entry.options), Input(str(file), entry.options))
    return list(found.values())


def read_input(entry: Input) -> list[Record] | Unread:
    path = Path(entry.path)

    def read() -> list[Record] | Unread:
        try:
            return [record for file in files_at(path) for record in read_file(file, entry.options)]
        except InputError as error:
            return Unread(path, str(error))

    outcome = attempt(read)
    return Unread(path, f"{path}: {outcome.reason}") if isinstance(outcome, Crash) else outcome


def gather_inputs(
    outcomes: Sequence[list[Record] | Unread], project: Project, stored: Sequence[Key] = ()
) -> Gathered:
    records = [record for outcome in outcomes if isinstance(outcome, list) for record in outcome]
    stations = gather(records, project, stored)
    strays = project.stations.keys() - {project.key(*station.key) for station in stations}
    unread = dict.fromkeys(outcome for outcome in outcomes if isinstance(outcome, Unread))
    return Gathered(stations, list(unread), sorted(strays))


def owners(unread: Unread, stored: Mapping[Key, set[str]]) -> list[Key]:
    """The stored stations that came from an unreadable file; else one that is named for its stem."""
    file = str(unread.path.resolve())
    stem = Path(unread.path.name.removesuffix(".gz")).stem or file
    return [key for key, files in stored.items() if file in files] or [home(stem, stored)]
