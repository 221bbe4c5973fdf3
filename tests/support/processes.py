"""Start the real programs on loopback, and wait for what they do."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import pandas as pd

QUICK_FLAGS = (
    "--set=bootstrap=0",
    "--set=families=gumbel,gev,lognormal",
    "--set=method=ml",
    "--no-report",
)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def started(program, *arguments, cwd, env=None):
    """In a process group of its own, which is ended afterwards. Its output is in `process.log`."""
    log = Path(cwd) / f"{program}-{time.monotonic_ns()}.log"
    with log.open("wb") as output:
        process = subprocess.Popen(
            [Path(sys.executable).with_name(program), *map(str, arguments)],
            cwd=cwd,
            env=os.environ | (env or {}),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
            # A job that a shell put in the background would inherit a deaf ear for Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    process.log = log
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def until(condition, seconds=240, step=0.2, watching=None):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        told = watching.log.read_text()[-3000:] if watching else ""
        assert not watching or watching.poll() is None, f"it ended early: {told}"
        assert time.monotonic() < deadline, f"nothing happened in {seconds} s: {told}"
        time.sleep(step)
    return found


def answers(url):
    with suppress(httpx.HTTPError):
        return httpx.get(f"{url}/health", trust_env=False).is_success
    return False


def ask(url, what, **body):
    return httpx.post(f"{url}/{what}/filter", json=body, trust_env=False, timeout=60).json()


def stored(results, name):
    """Empty until the table has a file."""
    return (
        pd.read_parquet(results / name)
        if any((results / name).rglob("*.parquet"))
        else pd.DataFrame()
    )
