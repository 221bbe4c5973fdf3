"""Units as people write them, and their factors to m³/s, hm³ and km²."""

import re
import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    name: str
    factor: float
    si: str
    pattern: str
    """How it is spelt, in folded text."""


_PER_SECOND = r"(?:\s*(?:/|_|_?per_?)?\s*(?:second|sec|sek|sn|s)(?:\s*\^?-1)?)"
CFS = Unit("ft3/s", 0.3048**3, "m3/s", rf"cfs|cusecs?|ft\^?3{_PER_SECOND}|cubic feet per second")
CUMECS = Unit("m3/s", 1.0, "m3/s", rf"cms|cumecs?|m\^?3{_PER_SECOND}|cubic met\w+ per second")
HM3 = Unit("hm3", 1.0, "hm3", r"hm\^?3|mcm|(?:mil\w*|mio|10\^?6)[\s._]*m\^?3")
SQUARE_MILE = 2.589988110336  # km²

_UNITS = (
    Unit("kcfs", 1000 * CFS.factor, "m3/s", rf"kcfs|1,?000\s*(?:{CFS.pattern})"),
    CFS,
    CUMECS,
    Unit("l/s", 1e-3, "m3/s", r"(?:l|lt|lit(?:er|re)s?)\s*/\s*(?:sec|sn|s)|lps"),
    Unit("Ml/d", 1e3 / 86400, "m3/s", r"ml\s*/\s*d(?:ay)?"),
    Unit("m3/d", 1 / 86400, "m3/s", r"m\^?3\s*/\s*(?:day|d|gun|tag)"),
    Unit("m3/h", 1 / 3600, "m3/s", r"m\^?3\s*/\s*(?:hour|hr|h|saat)"),
    HM3,
    Unit("km3", 1e3, "hm3", r"km\^?3"),
    Unit("acre-ft", 43560 * CFS.factor / 1e6, "hm3", r"acre[\s_-]*f(?:ee)?t|ac[_-]?ft"),
    Unit("m3", 1e-6, "hm3", r"m\^?3"),
)
NAMES = tuple(unit.name for unit in _UNITS)
_FINDERS = [(re.compile(rf"(?<![a-z0-9^/])(?:{u.pattern})(?![a-z0-9]|\s*/)"), u) for u in _UNITS]
# Ġ and ġ are how one DSİ yearbook's text layer spells İ and Ş.
_LETTERS = str.maketrans({"ı": "i", "Ġ": "i", "ġ": "s", "−": "-", "·": " "})


def fold(text: str) -> str:
    """Lower case with no accents, so that spellings compare equal.

    >>> fold("Akım (m³/sn), YAĞIŞ")
    'akim (m3/sn), yagis'
    """
    if text.isascii():
        return text.lower()
    plain = unicodedata.normalize("NFKD", text.translate(_LETTERS)).translate(_LETTERS)
    return "".join(letter for letter in plain if not unicodedata.combining(letter)).lower()


def split_unit(text: str) -> tuple[str, Unit | None]:
    """The folded text without the unit that it names, and that unit.

    >>> rest, unit = split_unit("Peak_CFS")
    >>> rest, unit.name
    ('peak_', 'ft3/s')
    """
    folded = fold(text)
    for finder, unit in _FINDERS:
        if finder.search(folded):
            return finder.sub("", folded), unit
    return folded, None


def factor_of(name: str) -> float:
    """From a record's `source_unit` to SI."""
    unit = parse_unit(name)
    return unit.factor if unit else 1.0


def parse_unit(text: str) -> Unit | None:
    """The unit, if `text` is one and nothing more, brackets aside."""
    rest, unit = split_unit(text)
    return None if rest.strip(" ()[].") else unit
