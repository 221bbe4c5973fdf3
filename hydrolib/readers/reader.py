"""What a reader is, the registry of readers, and the helpers that they share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from hydrolib.numerics import Array
from hydrolib.readers.document import Document
from hydrolib.records import DAILY, MONTHLY, PEAK, SUBDAILY, Record
from hydrolib.registry import Registry
from hydrolib.units import Unit

DAY = 86_400


class Reader(ABC):
    """One file format. A document that no reader recognises is read as a plain table."""

    name: str

    @abstractmethod
    def recognises(self, document: Document) -> bool:
        """Judge by the content, never by the file's name."""

    @abstractmethod
    def read(self, document: Document) -> list[Record]: ...


READERS: Registry[Reader] = Registry("format", "hydrolib.readers.formats")


def in_si(station: str, kind: str, values: Array, unit: Unit, **fields: Any) -> Record:
    """A record from values in the source's unit."""
    return Record(
        station, kind, values * unit.factor, unit=unit.si, source_unit=unit.name, **fields
    )


def fields(lines: pd.Series, separator: str | None, wanted: Sequence[int]) -> list[pd.Series]:
    """Some columns of unquoted lines, trimmed; a short line's are empty. None splits at blanks."""
    text = pa.table({"line": lines})["line"].combine_chunks()
    rows = (
        pc.split_pattern(text, separator)
        if separator
        else pc.utf8_split_whitespace(pc.utf8_trim_whitespace(text))
    )
    edges, cells = rows.offsets.to_numpy(), rows.values
    columns = []
    for index in wanted:
        places = edges[:-1] + index
        column = cells.take(pa.array(places, mask=places >= edges[1:])).fill_null("")
        columns.append(pd.Series(pd.array(pc.utf8_trim(column, ' \t"'), "str"), index=lines.index))
    return columns


def kind_by_spacing(dates: Array) -> str | None:
    """What values at these dates are, by the usual gap between them; None if they are irregular."""
    moments = np.unique(dates[~np.isnat(dates)])
    if len(moments) < 2:
        return None
    gap = np.median(np.diff(moments).astype(float)) / DAY
    if gap < 1.5:
        return SUBDAILY if gap < 0.75 else DAILY
    if 28 <= gap <= 31 and len(np.unique(moments.astype("datetime64[M]"))) > 0.9 * len(moments):
        return MONTHLY
    # Peaks of two water years can fall in one calendar year, so count the years both ways.
    months = moments.astype("datetime64[M]").astype(int)
    years = max(len(np.unique((months + shift) // 12)) for shift in (0, 2, 3))
    return PEAK if len(moments) <= 1.25 * years else None
