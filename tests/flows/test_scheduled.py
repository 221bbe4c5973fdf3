"""Schedules that fire: prefect.yaml on a real server and worker, and `floodline serve`."""

import os
import signal

import numpy as np
import pytest
import yaml

from flows.runs import LARGE_CHANGE
from support import ROOT, command, gumbel_peaks, peaks_csv
from support.processes import answers, ask, free_port, started, stored, until

PEAKS = {"A": gumbel_peaks(seed=1), "B": gumbel_peaks(seed=2)}
PROJECT = """bootstrap = 0
families = ["gumbel"]
[[inputs]]
path = "gauges"
[schedule]
update = 15
"""


@pytest.fixture
def project(write, tmp_path):
    write("gauges/peaks.csv", peaks_csv(PEAKS))
    write("floodline.toml", PROJECT)
    return tmp_path


def only_the_longer_station_is_refitted(project, url, process):
    results = project / "results"

    def fitting_runs():
        runs = stored(results, "runs")
        return (
            []
            if runs.empty
            else runs.query("status == 'completed' and refitted > 0").to_dict("records")
        )

    (first,) = until(fitting_runs, watching=process)
    assert first["refitted"] == 2
    (project / "new").write_text(peaks_csv(PEAKS | {"A": np.append(PEAKS["A"], 1500)}))
    (project / "new").replace(project / "gauges/peaks.csv")
    (second,) = until(lambda: fitting_runs()[1:], watching=process)
    assert (second["refitted"], second["unchanged"], second["large_changes"]) == (1, 1, 1)
    floods = stored(results, "design_floods").groupby("station")["run_id"].unique().map(list)
    assert floods.to_dict() == {"A": [second["run_id"]], "B": [first["run_id"]]}
    changes = stored(results, "changes")[["station", "cause", "detail"]].drop_duplicates()
    assert changes.to_numpy().tolist() == [["A", "new years", "added 1990"]]

    wanted = {"id": {"any_": [second["run_id"]]}}
    (flow_run,) = until(
        lambda: ask(
            url, "flow_runs", flow_runs=wanted | {"state": {"type": {"any_": ["COMPLETED"]}}}
        )
    )
    assert flow_run["auto_scheduled"]
    (artifact,) = ask(url, "artifacts", flow_runs=wanted)
    assert "Large changes" in artifact["data"]
    (event,) = until(
        lambda: ask(url, "events", filter={"event": {"name": [LARGE_CHANGE]}})["events"]
    )
    assert event["resource"]["prefect.resource.id"] == "floodline.station.other.A"
    assert event["payload"]["cause"] == "new years"


def test_prefect_yaml_deploys_and_its_schedule_fires(project, prefect):
    deployments = yaml.safe_load((ROOT / "prefect.yaml").read_text())
    nightly, weekly = deployments["deployments"]
    nightly["schedules"] = [{"interval": 15}]  # so that it need not wait for the night
    weekly["schedules"][0]["active"] = False
    (project / "prefect.yaml").write_text(yaml.safe_dump(deployments))
    url, flags = (
        prefect["PREFECT_API_URL"],
        ("--pool", "floodline", "--type", "process", "--install-policy", "never"),
    )
    with started("prefect", "worker", "start", *flags, cwd=project, env=prefect) as worker:
        until(lambda: ask(url, "work_pools"), watching=worker)
        done = command(
            "deploy", "--all", "--no-prompt", program="prefect", cwd=project, env=prefect
        )
        assert {each["name"] for each in ask(url, "deployments")} == {"nightly", "weekly"}, (
            done.stdout
        )
        only_the_longer_station_is_refitted(project, url, worker)
        command(
            "deployment",
            "schedule",
            "clear",
            "update stations/nightly",
            "-y",
            program="prefect",
            cwd=project,
            env=prefect,
        )
        command(
            "deployment",
            "run",
            "regional analysis/weekly",
            program="prefect",
            cwd=project,
            env=prefect,
        )
        until(lambda: len(stored(project / "results", "regions")), watching=worker)


def test_serve_needs_nothing_else(project):
    port = free_port()
    url = f"http://127.0.0.1:{port}/api"
    env = {"PREFECT_RUNNER_POLL_FREQUENCY": "2"}
    with started("floodline", "serve", "--port", port, cwd=project, env=env) as served:
        only_the_longer_station_is_refitted(project, url, served)
        os.killpg(served.pid, signal.SIGINT)
        served.wait(60)
        until(lambda: not answers(url), 60)


@pytest.mark.parametrize(
    ("schedule", "told"),
    [
        ("", "needs [[inputs]] and a schedule"),
        ('update = "nightly"', "not a cron line"),
        ('timezone = "Mars"', "not a time zone"),
    ],
)
def test_serve_says_what_is_wrong_with_a_schedule(project, write, prefect, schedule, told):
    write("floodline.toml", PROJECT.replace("update = 15", schedule))
    done = command("serve", cwd=project, env=prefect)
    assert done.returncode == 2
    assert told in done.stderr
