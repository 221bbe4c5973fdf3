"""Say plainly what became of the inputs and stations that gave no results."""

from flows.commands.screen import tell
from flows.outcome import Outcome

MOST_TOLD = 20


def tell_troubles(outcome: Outcome) -> int:
    """Returns the exit code."""
    for reason in outcome.unread:
        tell("Not read", reason)
    for status in ("failed", "rejected"):
        rows = [row for row in outcome.analysed if row["status"] == status]
        for row in rows[:MOST_TOLD]:
            tell(f"{status.capitalize()} {row['station']}", row["reason"])
        if len(rows) > MOST_TOLD:
            tell(status.capitalize(), f"{len(rows) - MOST_TOLD} more stations")
    if outcome.stale:
        tell("Earlier results kept, and marked stale", ", ".join(outcome.stale))
    if outcome.strays:
        tell("In the project file but in no input", ", ".join(outcome.strays))
    if not len(outcome.tables["design_floods"]):
        tell("Error", "no station could be analysed")
    return int(bool(outcome.problems))
