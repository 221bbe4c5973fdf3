import pytest

from support.processes import answers, free_port, started, until


@pytest.fixture(scope="session")
def prefect(tmp_path_factory):
    """The environment of a real Prefect server on loopback."""
    home, port = tmp_path_factory.mktemp("prefect"), free_port()
    env = {
        "PREFECT_HOME": str(home),
        "PREFECT_API_URL": f"http://127.0.0.1:{port}/api",
        "PREFECT_SERVER_UI_ENABLED": "false",
        "PREFECT_WORKER_QUERY_SECONDS": "2",
    }
    flags = ("--host", "127.0.0.1", "--port", port)
    with started("prefect", "server", "start", *flags, cwd=home, env=env) as server:
        until(lambda: answers(env["PREFECT_API_URL"]), watching=server)
        yield env
