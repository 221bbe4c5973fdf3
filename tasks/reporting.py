"""Write the report."""

from pathlib import Path

from tasks.options import step


@step("report")
def report(out: str) -> str:
    from hydrolib.report.site import write_report  # matplotlib is slow to load, and large

    return str(write_report(Path(out)))
