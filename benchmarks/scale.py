"""The real command on the USGS corpus: time, memory, two jobs against one, and ten times the stations."""

import argparse
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import psutil

from benchmarks.common import Verdicts, shared

CORPUS = "data/corpus/usgs_annual_peaks.csv"


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float
    """The peak of all the processes' resident memory together, Prefect's server included."""
    refitted: int


def run(peaks: Path, out: Path, *flags: str) -> Cost:
    command = [Path(sys.executable).with_name("floodline"), "run", peaks, "--source", "usgs"]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(
        [*command, "--out", out, *flags], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.25)
    if process.returncode:
        sys.exit(f"floodline run {peaks} {' '.join(flags)} ended with {process.returncode}")
    last = pd.read_parquet(out / "runs").iloc[-1]
    cost = Cost(time.perf_counter() - start, peak / 1e9, int(last["refitted"]))
    print(
        f"        {out.name}: {cost.seconds:.0f} s, {cost.gigabytes:.2f} GB, {cost.refitted} fitted",
        flush=True,
    )
    return cost


def corpus(folder: Path, verdicts: Verdicts) -> None:
    two = run(shared(CORPUS), folder / "two_jobs", "--jobs", "2")
    verdicts.add("the corpus on two cores", f"{two.seconds:.0f} s", "240", two.seconds <= 240)
    verdicts.add("its memory", f"{two.gigabytes:.2f} GB", "2", two.gigabytes <= 2)
    again = run(shared(CORPUS), folder / "two_jobs", "--jobs", "2")
    measured = f"{again.seconds:.0f} s, {again.refitted} refitted"
    verdicts.add("an unchanged rerun", measured, "20, 0", again.seconds < 20 and not again.refitted)
    gain = run(shared(CORPUS), folder / "one_job", "--jobs", "1").seconds / two.seconds
    verdicts.add("two jobs against one", f"{gain:.2f} times as fast", "1.6", gain >= 1.6)


def tenfold(folder: Path, verdicts: Verdicts) -> None:
    peaks = pd.read_csv(shared(CORPUS), dtype={"station": str})
    copies = [peaks.assign(station=peaks["station"] + str(digit)) for digit in range(10)]
    pd.concat(copies).to_csv(folder / "tenfold.csv", index=False)
    flags = ("--jobs", "2", "--set", "bootstrap=0")
    once = run(shared(CORPUS), folder / "once", *flags)
    tenfold = run(folder / "tenfold.csv", folder / "tenfold", *flags)
    for what, ratio, most in (
        ("time", tenfold.seconds / once.seconds, 11),
        ("memory", tenfold.gigabytes / once.gigabytes, 2),
    ):
        verdicts.add(
            f"{what} for ten times the stations", f"{ratio:.2f} times", f"{most}", ratio <= most
        )
    start = time.perf_counter()
    rows = len(pd.read_parquet(folder / "tenfold/design_floods"))
    taken = time.perf_counter() - start
    verdicts.add(f"pandas reads their {rows:,} design floods", f"{taken:.2f} s", "1", taken < 1)


def main() -> None:
    parts = {"corpus": corpus, "tenfold": tenfold}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only, verdicts = parser.parse_args().only, Verdicts()
    with tempfile.TemporaryDirectory() as folder:
        for name in [only] if only else parts:
            parts[name](Path(folder), verdicts)
    verdicts.exit()


if __name__ == "__main__":
    main()
