"""Stored hydrographs as plain CSV files, one for each design event."""

import re
import zlib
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
    for key in joint_stations(results, station):
        rows = Store(results).read("hydrographs", [key]).to_pandas()
        rows = rows[rows["return_period"].isin(periods)] if periods else rows
        for (kind, period, event), graph in rows.groupby(["kind", "return_period", "event"]):
            path = out / safe_name("_".join(key)) / f"{kind}_T{period:g}_{event}.csv"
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


def safe_name(text: str) -> str:
    """`text` as one harmless file name. A checksum keeps two altered names apart.

    >>> safe_name("usgs_01134500"), safe_name("a/../b")[:4]
    ('usgs_01134500', 'a_b_')
    """
    plain = re.sub(r"[^\w-]+", "_", text)[:80]
    return plain if plain == text else f"{plain}_{zlib.crc32(text.encode()):08x}"
