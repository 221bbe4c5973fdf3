"""Read inputs."""

from prefect import get_run_logger

from hydrolib.pipeline.inputs import Unread, read_input
from hydrolib.project import Input
from hydrolib.records import Record
from tasks.options import Sealed, step


@step("read")
def read(inputs: Sealed[list[Input]]) -> Sealed[list[list[Record] | Unread]]:
    outcomes = [read_input(entry) for entry in inputs.content]
    for outcome in outcomes:
        if isinstance(outcome, Unread):
            get_run_logger().error(outcome.reason)
    return Sealed(outcomes)
