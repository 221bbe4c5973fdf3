"""What stands between a run's results and the store."""

from functools import reduce
from operator import or_
from pathlib import Path

import pyarrow.compute as pc

from hydrolib.pipeline.inputs import Gathered, owners
from hydrolib.pipeline.tabulation import Tables, failed_stations, joined
from hydrolib.quality.published import broken_stations
from hydrolib.stations import Key
from hydrolib.store.publishing import Row, files_of


def verified(tables: Tables, run_id: str) -> Tables:
    """With each station whose rows break the contract turned into a failed one."""
    broken = broken_stations(tables)
    if not broken:
        return tables
    theirs = reduce(
        or_,
        ((pc.field("source") == source) & (pc.field("station") == name) for source, name in broken),
    )
    rows = {
        (row["source"], row["station"]): row
        for row in tables["stations"].filter(theirs).to_pylist()
    }
    failed = failed_stations(
        {key: row | {"reason": broken[key]} for key, row in rows.items()}, run_id
    )
    return joined([{name: table.filter(~theirs) for name, table in tables.items()}, failed])


def without_half_read(
    gathered: Gathered, stored: dict[Key, Row]
) -> tuple[Gathered, dict[Key, Row]]:
    """The stations to analyse, and the `failed` rows that stand for the unreadable files.

    A stored station that has lost one of its files is not refitted from the others: that would
    replace its results with fewer.
    """
    files = {key: files_of(row) for key, row in stored.items()}
    present = {station.key for station in gathered.stations}
    failed: dict[Key, Row] = {}
    for unread in gathered.unread:
        path = unread.origin
        for key in owners(unread, files):
            if key in present and not (path in files.get(key, ()) and stored[key]["input_hash"]):
                key = ("other", Path(path).name)
            failed[key] = {"reason": unread.reason, "inputs": path}
    kept = [station for station in gathered.stations if station.key not in failed]
    return Gathered(kept, gathered.unread, gathered.strays), failed
