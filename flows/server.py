"""Set Prefect up for a run from the command line. This must come before Prefect is imported."""

import os
from pathlib import Path

from hydrolib.caches import cache_root
from hydrolib.errors import FloodlineError

_QUIET = {
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
    "PREFECT_SILENCE_API_URL_MISCONFIGURATION": "true",
}
_EMBEDDED = {
    "PREFECT_SERVER_EPHEMERAL_ENABLED": "true",
    "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "180",
    # The embedded server is stopped in mid-thought at exit, and would fill the screen saying so.
    "PREFECT_SERVER_LOGGING_LEVEL": "CRITICAL",
    "PREFECT_LOGGING_TO_API_ENABLED": "false",
}


def prepare_prefect() -> None:
    """Use the server at PREFECT_API_URL, or else an embedded one. The user's own variables stand.

    The embedded server has a home of its own, so a Prefect profile that points at some other server
    is not picked up, and that installation's database is not migrated.
    """
    url = os.environ.get("PREFECT_API_URL")
    embedded = _EMBEDDED | {"PREFECT_HOME": str(cache_root() / "prefect")}
    for name, value in (_QUIET if url else _QUIET | embedded).items():
        os.environ.setdefault(name, value)
    if url:
        _reach(url)
        return
    home = Path(os.environ["PREFECT_HOME"])
    try:
        home.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FloodlineError(
            f"{home}: {error.strerror}. Set PREFECT_HOME to a folder that you may write to."
        ) from None


def _reach(url: str) -> None:
    from prefect.client.orchestration import get_client

    try:
        with get_client(sync_client=True) as client:
            problem = client.api_healthcheck()
    except Exception as error:  # a malformed address fails in many ways
        problem = error
    if problem:
        raise FloodlineError(
            f"the Prefect server at {url} does not answer ({problem}). "
            "Start it, or unset PREFECT_API_URL to use the embedded one."
        )
