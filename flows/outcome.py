"""What a run has to say for itself."""

from collections import defaultdict
from typing import Any

import pyarrow.compute as pc

from hydrolib.pipeline.inputs import Gathered
from hydrolib.pipeline.tabulation import Tables

Row = dict[str, Any]


class Outcome:
    """A plain class, since Prefect would walk through a dataclass's every row."""

    def __init__(
        self, tables: Tables, gathered: Gathered, stations: list[Row] | None = None
    ) -> None:
        """`stations` are the rows as published, where some may have become stale."""
        self.tables = tables
        self.analysed = [row for row in tables["stations"].to_pylist() if row["input_hash"]]
        self.stale = [row["station"] for row in stations or [] if row["status"] == "stale"]
        self.unread = [unread.reason for unread in gathered.unread]
        self.strays = gathered.strays

    @property
    def problems(self) -> list[str]:
        """What makes the run incomplete. A station that the checks reject does not, unless all are."""
        crashes = [
            f"{row['station']}: {row['reason']}"
            for row in self.analysed
            if row["status"] == "failed"
        ]
        nothing = not len(self.tables["design_floods"]) and not self.unread and not crashes
        return self.unread + crashes + ["no station could be analysed"] * nothing

    def by_station(
        self, table: str, where: pc.Expression | None = None
    ) -> dict[tuple[str, str], list[Row]]:
        grouped = defaultdict(list)
        rows = self.tables[table]
        for row in (rows if where is None else rows.filter(where)).to_pylist():
            grouped[row["source"], row["station"]].append(row)
        return grouped


class IncompleteRun(Exception):
    """Raised after publishing, so that the flow run fails and someone is told."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__("; ".join(outcome.problems[:10]))
        self.outcome = outcome
