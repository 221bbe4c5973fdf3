"""Publish results."""

from pathlib import Path

from prefect import get_run_logger

from hydrolib.pipeline.tabulation import Tables
from hydrolib.store import publishing
from hydrolib.store.parquet import Store
from tasks.options import Sealed, step


@step("publish")
def publish(out: str, tables: Sealed[Tables]) -> Sealed[list[publishing.Row]]:
    stations = publishing.publish(Store(Path(out)), tables.content)
    for row in stations:
        if row["status"] not in ("ok", "warning"):
            get_run_logger().warning("%s %s: %s", row["station"], row["status"], row["reason"])
    return Sealed(stations)
