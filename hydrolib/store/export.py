"""Stored hydrographs as plain CSV files, one for each design event."""

import re
import zlib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from hydrolib.errors import StoreError
from hydrolib.store.lookup import joint_stations
from hydrolib.store.parquet import Store


def write_hydrographs(
    results: Path, out: Path, station: str | None, periods: Sequence[float]
) -> list[Path]:
    """Each goes to `out/<source>_<station>/<kind>_T<years>_<event>.csv`, as `hour,discharge_m3s`."""
    written = []
    keys = joint_stations(results, station)
    for key, folder in zip(keys, safe_names(["_".join(key) for key in keys]), strict=True):
        rows = Store(results).read("hydrographs", [key]).to_pandas()
        rows = rows[rows["return_period"].isin(periods)] if periods else rows
        for (kind, period, event), graph in rows.groupby(["kind", "return_period", "event"]):
            path = out / folder / f"{kind}_T{period:g}_{event}.csv"
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                graph.sort_values("hour")[["hour", "discharge_m3s"]].to_csv(
                    path, index=False, float_format="%.7g"
                )
            except OSError as error:
                raise StoreError(
                    f"{path}: {error.strerror}. Choose another folder with --out."
                ) from None
            written.append(path)
    if not written:
        raise StoreError(
            f"{results} has no hydrograph of that return period. Add it to return_periods and run again."
        )
    return written


def safe_names(texts: Sequence[str]) -> list[str]:
    """Each text as one harmless file name, and no two alike even where letter case is ignored.

    >>> safe_names(["usgs_01134500", "a/../b", "Q", "q"])
    ['usgs_01134500', 'a_b_f2654e77', 'Q_ce6e8eef', 'q_f500ae27']
    """
    plain = [re.sub(r"[^A-Za-z0-9_-]+", "_", text)[:80] for text in texts]
    uses = Counter(name.lower() for name in plain)
    return [
        name
        if name == text and uses[name.lower()] == 1
        else f"{name}_{zlib.crc32(text.encode()):08x}"
        for name, text in zip(plain, texts, strict=True)
    ]
