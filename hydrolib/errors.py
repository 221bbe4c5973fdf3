"""The errors that a user can mend. Anything else that is raised is a fault in Floodline."""

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

__all__ = ["FitError", "FitWarning", "FloodlineError", "InputError", "SettingsError", "StoreError"]


class FloodlineError(ValueError):
    """A problem whose message names the cause and the remedy."""


class InputError(FloodlineError):
    """An input that cannot be read."""

    @classmethod
    def at(cls, path: Path | str, cause: str, remedy: str, line: int | None = None) -> "InputError":
        place = f"{path}, line {line}" if line is not None else str(path)
        return cls(f"{place}: {cause}. {remedy}.")


class SettingsError(FloodlineError):
    """A setting, an option or a project file that cannot be used."""


class StoreError(FloodlineError):
    """A results folder that cannot be read or written."""


class FitError(FloodlineError):
    """A distribution or a copula that cannot be built from what was given."""


class FitWarning(UserWarning):
    """A fit that has parameters but should not be relied on."""


def unknown(what: str, name: str, choices: Iterable[str]) -> str:
    """Say that `name` is not one of `choices`, with the nearest one if there is one.

    >>> unknown("family", "gumble", ["gev", "gumbel"])
    "unknown family 'gumble'; did you mean 'gumbel'?"
    """
    known = list(choices)
    near = get_close_matches(name.lower(), known, n=1)
    advice = f"did you mean {near[0]!r}?" if near else f"choose from {', '.join(known)}"
    return f"unknown {what} {name!r}; {advice}"
