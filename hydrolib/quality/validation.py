"""Run the registered checks on a batch of stations: one frame and one suite for them all."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from hydrolib.numerics import Array
from hydrolib.quality.check import RECORD_CHECKS, SAMPLE_CHECKS, Check, Finding, Subject
from hydrolib.quality.expectations import between, failing_rows
from hydrolib.records import setting_aside
from hydrolib.samples.series import Series
from hydrolib.stations import Station


def check_records(stations: Sequence[Station]) -> list[tuple[Station, list[Finding]]]:
    """Each station with its impossible values set aside, and what the checks found."""
    subjects = [(station, record) for station in stations for record in station.records.values()]
    records = {station: dict(station.records) for station in stations}
    findings: dict[Station, list[Finding]] = {station: [] for station in stations}
    for station, record, check, rows in _run("records", list(RECORD_CHECKS.values()), subjects):
        findings[station].append(_finding(record.kind, check, record, rows, station))
        if check.sets_aside and len(rows):
            records[station][record.kind] = setting_aside(
                records[station][record.kind], rows, check.sets_aside
            )
    return [(replace(station, records=records[station]), findings[station]) for station in stations]


def check_samples(subjects: Sequence[tuple[Station, Series]]) -> dict[Station, list[Finding]]:
    findings: dict[Station, list[Finding]] = {station: [] for station, _ in subjects}
    for station, series, check, rows in _run("samples", list(SAMPLE_CHECKS.values()), subjects):
        findings[station].append(_finding(series.variable, check, series, rows, station))
    return findings


def _finding(
    kind: str, check: Check[Subject], subject: Subject, rows: Array, station: Station
) -> Finding:
    detail = check.describe(subject, rows, station) if len(rows) else None
    return Finding(kind, check.name, check.severity, not len(rows), detail)


def _run(
    suite: str, checks: list[Check[Subject]], subjects: Sequence[tuple[Station, Subject]]
) -> Iterator[tuple[Station, Subject, Check[Subject], Array]]:
    """Each check that applies to each subject, with the subject's offending rows.

    The frame has a row for each value and a column for each check. A measure of a whole subject
    stands in its first row.
    """
    edges = np.cumsum([0, *(max(len(subject.values), 1) for _, subject in subjects)])
    columns: dict[str, Array] = {}
    applied: dict[str, list[int]] = {}
    with np.errstate(all="ignore"):
        for check in checks:
            for index, (station, subject) in enumerate(subjects):
                if (measured := check.measure(subject, station)) is not None:
                    if check.name not in columns:
                        columns[check.name], applied[check.name] = np.full(edges[-1], np.nan), []
                    columns[check.name][edges[index] : edges[index] + np.size(measured)] = measured
                    applied[check.name].append(index)
    active = [check for check in checks if check.name in columns]
    expectations = [between(check.name, check.low, check.high) for check in active]
    for check, rows in zip(
        active, failing_rows(suite, pd.DataFrame(columns), expectations), strict=True
    ):
        for index in applied[check.name]:
            first, end = np.searchsorted(rows, edges[index : index + 2])
            station, subject = subjects[index]
            yield station, subject, check, rows[first:end] - edges[index]
