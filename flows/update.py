"""The main flow: read, check, fit and publish a project's stations."""

from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from prefect import flow
from prefect.futures import PrefectFuture
from prefect.runtime import flow_run
from prefect.task_runners import ThreadPoolTaskRunner

from flows import progress
from flows.outcome import IncompleteRun, Outcome
from flows.projects import open_project
from hydrolib.pipeline.inputs import gather_inputs, input_batches
from hydrolib.pipeline.release import without_half_read
from hydrolib.pipeline.tabulation import Tables, failed_stations, joined
from hydrolib.stations import Station
from hydrolib.store.parquet import Store
from hydrolib.store.publishing import stored_stations
from tasks import analysis, publishing, reading
from tasks.options import Sealed

JOBS = 2
# A task costs Prefect up to 0.1 s, so a batch holds a few seconds of work. These are weights.
BATCH_WORK, DAILY_WORK = 12, 6
BATCHES_AHEAD = 3


@flow(
    name="update stations", task_runner=ThreadPoolTaskRunner(max_workers=JOBS), persist_result=False
)
def update_stations(
    inputs: list[str] | None = None,
    out: str = "results",
    config: str | None = None,
    settings: dict[str, Any] | None = None,
    options: dict[str, Any] | None = None,
    force: bool = False,
) -> Outcome:
    """Publish the design floods of these inputs, or of the project file's, to the folder `out`.

    `settings` are those of the project file, and `options` those of an input's entry. `force`
    fetches USGS stations whole, whatever is cached. If an input
    cannot be read or a station crashes, the rest is published and the run then fails.
    """
    project = open_project(config, inputs or [], settings or {}, options or {})
    store, run_id = Store(Path(out)), str(flow_run.id)
    with store.locked():
        stored = stored_stations(store)

    progress.report("Reading")
    url = project.settings.usgs_base_url
    reads = [
        reading.read.submit(Sealed(batch), url, force) for batch in input_batches(project.inputs)
    ]
    outcomes = [outcome for future in reads for outcome in future.result().content]
    gathered, unreadable = without_half_read(gather_inputs(outcomes, project, list(stored)), stored)

    tables = joined([*_analysed(gathered.stations, run_id), failed_stations(unreadable, run_id)])
    progress.report("Publishing")
    checked = analysis.verify(Sealed(tables), run_id)
    stations = publishing.publish(out, checked).content
    outcome = Outcome(checked.content, gathered, stations)
    if outcome.problems:
        raise IncompleteRun(outcome)
    return outcome


def _analysed(stations: Sequence[Station], run_id: str) -> Iterator[Tables]:
    """Only a few batches are under way at a time, so their working data does not pile up."""
    waiting: deque[PrefectFuture[Sealed[Tables]]] = deque()
    done = 0
    progress.report("Analysing", done, len(stations))
    batches = deque(_batches(stations))
    while batches or waiting:
        while batches and len(waiting) < BATCHES_AHEAD:
            waiting.append(_submit(Sealed(batches.popleft()), run_id))
        tables = waiting.popleft().result().content
        done += len(tables["stations"])
        progress.report("Analysing", done, len(stations))
        yield tables


def _submit(batch: Sealed[list[Station]], run_id: str) -> PrefectFuture[Sealed[Tables]]:
    prepared: Any = analysis.check.submit(batch)
    marginals: Any = analysis.fit_marginals.submit(prepared)
    copulas: Any = analysis.fit_copulas.submit(prepared)
    return analysis.design.submit(batch, prepared, marginals, copulas, run_id)


def _batches(stations: Sequence[Station]) -> Iterator[list[Station]]:
    batch: list[Station] = []
    work = 0
    for station in stations:
        batch.append(station)
        work += DAILY_WORK if any(len(record) > 1000 for record in station.records.values()) else 1
        if work >= BATCH_WORK:
            yield batch
            batch, work = [], 0
    if batch:
        yield batch
