"""Which stored rows a run's results replace, and which they leave."""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from hydrolib.stations import Key
from hydrolib.store.parquet import Change, Store
from hydrolib.store.tables import TABLES

WITH_RESULTS = ("ok", "warning", "stale")
Row = dict[str, Any]


def stored_stations(store: Store) -> dict[Key, Row]:
    return _by_key(store.read("stations"))


def publish(store: Store, tables: Mapping[str, pa.Table]) -> list[Row]:
    """Replace these stations' rows in every table, and return their rows of `stations`.

    A station that was rejected or failed keeps its earlier results, if it has any, and is marked stale.
    Its `run_id` stays that of those results.
    """
    with store.locked():
        stored, fresh = stored_stations(store), _by_key(tables["stations"])
        stale = {
            key: stored[key]
            | {"status": "stale", "reason": f"earlier results were kept: {row['reason']}"}
            for key, row in fresh.items()
            if row["status"] not in WITH_RESULTS and stored.get(key, row)["status"] in WITH_RESULTS
        }
        replaced = (fresh.keys() - stale.keys()) | _superseded(stored, fresh)
        rows = list((fresh | stale).values())
        changes = {name: Change(tables[name], replaced) for name in TABLES}
        changes["stations"] = Change(TABLES["stations"].build(rows), replaced | stale.keys())
        store.apply(changes)
    return rows


def files_of(row: Row) -> set[str]:
    return set((row["inputs"] or "").splitlines())


def _by_key(stations: pa.Table) -> dict[Key, Row]:
    return {(row["source"], row["station"]): row for row in stations.to_pylist()}


def _superseded(stored: Mapping[Key, Row], fresh: Mapping[Key, Row]) -> set[Key]:
    """Stations that now go by another source, and the rows that stood for files now readable."""
    read = [row for row in fresh.values() if row["input_hash"]]
    files = {name for row in read for name in files_of(row)}
    now: dict[str, list[Row]] = {}
    for row in read:
        if row["status"] in WITH_RESULTS:
            now.setdefault(row["station"].lstrip("0"), []).append(row)

    def moved(old: Row) -> bool:
        return any(
            files_of(old) & files_of(new) or old["input_hash"] == new["input_hash"]
            for new in now.get(old["station"].lstrip("0"), [])
        )

    return {
        key
        for key, old in stored.items()
        if key not in fresh and (moved(old) if old["input_hash"] else files_of(old) <= files)
    }
