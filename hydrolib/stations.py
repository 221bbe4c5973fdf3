"""Gather records into stations: settle each one's source and id, and merge its files."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from hydrolib.merging import amended, merged
from hydrolib.project import Project
from hydrolib.records import Record, usgs_id
from hydrolib.settings import Settings

Key = tuple[str, str]
"""(source, station)."""


@dataclass(frozen=True, eq=False)
class Station:
    source: str
    id: str
    records: Mapping[str, Record]
    """By kind, each in order of time."""
    settings: Settings
    name: str | None = None
    area_km2: float | None = None
    unmatched: tuple[str, ...] = ()
    """Years and dates of `exclude` and `correct` that fit no value."""

    @property
    def key(self) -> Key:
        return self.source, self.id

    @property
    def files(self) -> list[str]:
        return sorted({name for record in self.records.values() for name in record.files})

    @property
    def input_hash(self) -> str:
        """Of the values, their times and their codes, whatever files they came in."""
        digest = hashlib.sha256()
        for kind, record in sorted(self.records.items()):
            digest.update(
                repr(
                    (kind, record.unit, record.threshold, record.record_years, record.history)
                ).encode()
            )
            for numbers in (record.values, record.volumes, record.years):
                digest.update(np.nan_to_num(numbers, nan=-np.inf).tobytes())
            digest.update(record.dates.tobytes() + "|".join(record.codes).encode())
        return digest.hexdigest()[:32]


def gather(
    records: Iterable[Record], project: Project, stored: Collection[Key] = ()
) -> list[Station]:
    """One station for each key, in order of first appearance.

    A record with no source joins the one agency station with its id, among these records or else
    among the `stored` ones. With none, or with several, its source is "other".
    """
    aliases = project.aliases()
    named = [replace(r, station=aliases[r.station]) if r.station in aliases else r for r in records]
    known: list[Collection[Key]] = [{(r.source, r.station) for r in named if r.source}, set(stored)]
    groups: dict[Key, list[Record]] = defaultdict(list)
    for record in named:
        groups[
            (record.source, record.station) if record.source else home(record.station, *known)
        ].append(record)
    return [_station(key, group, project) for key, group in groups.items()]


def home(station: str, *known: Collection[Key]) -> Key:
    """The key of a station whose source is not stated."""
    for keys in known:
        matches = [
            key
            for key in (("usgs", usgs_id(station)), ("dsi", station), ("danube", station))
            if key in keys
        ]
        if matches:
            return matches[0] if len(matches) == 1 else ("other", station)
    return "other", station


def _station(key: Key, group: list[Record], project: Project) -> Station:
    entry = project.entry(*key)
    records, matched = {}, set()
    for kind in dict.fromkeys(record.kind for record in group):
        whole = merged([record for record in group if record.kind == kind], entry.settings)
        records[kind], used = amended(replace(whole, station=key[1]), entry.settings)
        matched |= used
    stated = {name: value for record in group for name, value in record.settings.items()}
    unset = stated.keys() - entry.settings.model_fields_set
    return Station(
        *key,
        records,
        entry.settings.model_copy(update={name: stated[name] for name in unset}),
        entry.facts.name or next((r.name for r in reversed(group) if r.name), None),
        entry.facts.area_km2 or next((r.area_km2 for r in reversed(group) if r.area_km2), None),
        tuple(sorted({*entry.settings.exclude, *entry.settings.correct} - matched)),
    )
