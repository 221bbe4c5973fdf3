"""`floodline run`: start the flow, and sum it up."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import pyarrow.compute as pc

from flows.commands.request import Request
from flows.commands.screen import figure, progress_bar, say, show, tell, unit_name
from flows.commands.troubles import tell_troubles
from flows.outcome import IncompleteRun, Outcome, Row
from flows.server import prepare_prefect

MOST_SHOWN = 30
HEADLINE_PERIOD = 100.0


def run_flow(request: Request, out: Path, jobs: int | None, force: bool) -> int:
    with progress_bar("Starting Prefect"):
        prepare_prefect()
        from prefect.task_runners import ThreadPoolTaskRunner

        from flows.update import JOBS, update_stations

        flow = update_stations.with_options(
            task_runner=ThreadPoolTaskRunner(max_workers=jobs or JOBS)
        )
        try:
            config = str(request.config) if request.config else None
            outcome = flow(
                request.inputs, str(out), config, request.settings, request.options, force
            )
        except IncompleteRun as incomplete:
            outcome = incomplete.outcome
    if outcome.analysed:
        _summarise(outcome, request.project.settings.return_periods)
    code = tell_troubles(outcome)
    say(f"Results are in {out}, a folder of Parquet files for each table.")
    return code


def _summarise(outcome: Outcome, periods: tuple[float, ...]) -> None:
    period = min(periods, key=lambda t: abs(t - HEADLINE_PERIOD))
    shown = outcome.analysed[:MOST_SHOWN]
    show(
        ["Station", "Variable", ">Years", "Model", f">{period:,g}-year", "", "Warnings"],
        _lines(outcome, shown, period),
    )
    if len(outcome.analysed) > len(shown):
        say(f"... and {len(outcome.analysed) - len(shown)} more stations.")
    counts = Counter(row["status"] for row in outcome.analysed)
    tally = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
    hint = " The table `checks` explains each warning." if counts["warning"] else ""
    say(f"\nStations: {tally}.{hint}")
    notes = outcome.by_station("checks", pc.field("check") == "reader_notes")
    for note, count in Counter(row["detail"] for rows in notes.values() for row in rows).items():
        tell(f"Note on {count} record{'s' * (count > 1)}", note)


def _lines(outcome: Outcome, stations: list[Row], period: float) -> Iterator[list[str]]:
    series = outcome.by_station("series")
    floods = outcome.by_station(
        "design_floods", (pc.field("model") == "selected") & (pc.field("return_period") == period)
    )
    concerns = outcome.by_station("checks", ~pc.field("passed") & (pc.field("severity") != "note"))
    for station in stations:
        key = station["source"], station["station"]
        variables = [sample["variable"] for sample in series[key]]
        if station["status"] not in ("ok", "warning"):
            years = f"{series[key][0]['years']:.0f}" if variables else "-"
            yield [key[1], "".join(variables[:1]), years, "-", "-", "", station["status"]]
            continue
        for index, sample in enumerate(series[key]):
            variable = sample["variable"]
            flood = next((row for row in floods[key] if row["variable"] == variable), {})
            own = {
                row["check"]
                for row in concerns[key]
                if row["kind"] == variable or (index == 0 and row["kind"] not in variables)
            }
            yield [
                "" if index else key[1],
                variable + " (low)" * (sample["tail"] == "lower" and bool(sample["month"])),
                f"{sample['years']:.0f}",
                flood.get("family", "-"),
                figure(flood.get("value")),
                unit_name(sample["unit"]),
                ", ".join(sorted(own)),
            ]
