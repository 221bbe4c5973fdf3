"""Records from a plain table."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hydrolib.numerics import Array
from hydrolib.readers.document import Document
from hydrolib.readers.numbers import NUMBER_LIKE, decimal_mark, parse_numbers, plain_numbers
from hydrolib.readers.reader import in_si
from hydrolib.readers.tables.headings import Heading
from hydrolib.readers.tables.kinds import described
from hydrolib.readers.tables.layout import Table, find_table, looks_like
from hydrolib.readers.tables.timing import Timing, read_timing
from hydrolib.readers.usgs_codes import normalise_codes
from hydrolib.records import Record
from hydrolib.units import CFS, SQUARE_MILE, Unit, fold, parse_unit

_NOT_DISCHARGE = r"(?i)0*65|.*(stage|height|level|temp|precip|wasserstand|seviye).*"
_LENGTH = r"(?i)ft|feet|m|cm"


def read_table(document: Document) -> list[Record]:
    table = _discharge_rows(find_table(document))
    columns, notes = _flow_columns(document, table)
    numeric = columns + table.having("volume")
    decimal = decimal_mark(document, pd.concat([table.rows[index] for index in numeric]))
    table = _without_blank_rows(table, numeric)
    reading = _Reading(document, table, read_timing(document, table), decimal, table.notes + notes)
    return [record for index in columns for record in reading.column(index, wide=len(columns) > 1)]


@dataclass(frozen=True)
class _Reading:
    document: Document
    table: Table
    timing: Timing
    decimal: str
    notes: tuple[str, ...]

    def column(self, index: int, wide: bool) -> list[Record]:
        """A record for each station and kind in one column of values."""
        table, heading = self.table, self.table.headings[index]
        values = parse_numbers(self.document, table.rows[index], self.decimal)
        keys = pd.DataFrame({"station": self._stations(heading, wide), "kind": self._text("kind")})
        codes = normalise_codes(self._text("codes"))
        volumes, units = self._volumes(index), self._text("unit")
        records = []
        for (station, kind), rows in keys.groupby(["station", "kind"], sort=False).indices.items():
            if not self.document.options.wants(station):
                records.append(
                    Record(station, kind, np.empty(0))
                )  # so that its name can be offered
                continue
            rows = rows[~np.isnan(values[rows])] if wide else rows
            unit, factors = self._unit(heading, units.iloc[rows])
            record = in_si(
                station,
                kind,
                values[rows] * factors,
                unit,
                dates=self.timing.dates[rows],
                years=self.timing.years[rows],
                codes=codes[rows],
                volumes=volumes[rows],
                source="usgs" if self._is_usgs else None,
                notes=self.notes + self.document.doubts_about(station),
                **({} if wide else self._facts(rows)),
            )
            records.append(described(self.document, record, heading, self.timing.months[rows]))
        return records

    @property
    def _is_usgs(self) -> bool:
        headings = {fold(heading.text) for heading in self.table.headings}
        own = {"peak_va", "usgs_id", "monitoring_location_id", "site_no"}
        return bool(headings & own) or bool(
            self._text("agency").iloc[:1].str.upper().eq("USGS").any()
        )

    def _text(self, role: str) -> pd.Series:
        column = self.table.first(role)
        return pd.Series("", self.table.rows.index, "str") if column is None else column

    def _stations(self, heading: Heading, wide: bool) -> pd.Series | str:
        ids = self.table.first("station")
        ids = self.table.first("name") if ids is None else ids
        if ids is None or wide:
            named = wide or (heading.role == "unknown" and heading.text)
            own = None if wide else self.document.options.station
            return own or (heading.station if named else self.document.stem)
        # A spreadsheet often names each station once, at the top of its rows.
        filled = ids.replace("", None).ffill()
        if filled.isna().any() or ((ids == "").any() and ids[ids != ""].duplicated().any()):
            line = ids.index[ids == ""][0]
            raise self.document.error("the row has no station", "Fill it in", line)
        return filled.str.replace(r"^(\d+)\.0$", r"\1", regex=True).str.lstrip("'")

    def _unit(self, heading: Heading, cells: pd.Series) -> tuple[Unit, Array | float]:
        """The record's unit, and each row's factor to it where a unit column mixes several."""
        stated = {text: parse_unit(text) for text in cells.unique() if text}
        strange = [text for text, unit in stated.items() if unit is None] or [heading.strange_unit]
        if strange[0] and not self.document.options.units:
            raise self.document.error(
                f"the unit {strange[0]!r} is not known", "Convert the values, or give --units"
            )
        known = [unit for unit in stated.values() if unit]
        if len({unit.si for unit in known}) > 1:
            raise self.document.error(
                "one station mixes flows and volumes", "Put them in two columns"
            )
        usgs_column = fold(heading.text) == "peak_va" or heading.says("00060")
        in_file = (known[0] if known else None) or heading.unit or self.table.title_unit
        unit = self.document.unit(CFS if usgs_column and not in_file else in_file)
        if len(set(known)) < 2:
            return unit, 1.0
        return unit, cells.map(
            lambda text: (stated.get(text) or unit).factor / unit.factor
        ).to_numpy(float)

    def _volumes(self, flow: int) -> Array:
        columns = [index for index in self.table.having("volume") if index != flow]
        if not columns:
            return np.full(len(self.table.rows), np.nan)
        heading = self.table.headings[columns[0]]
        if heading.unit is None or heading.unit.si != "hm3":
            raise self.document.error(
                f"the column {heading.text!r} does not say what unit its volumes are in",
                "End its heading in _hm3, _m3 or _acre_ft",
            )
        return (
            parse_numbers(self.document, self.table.rows[columns[0]], self.decimal)
            * heading.unit.factor
        )

    def _facts(self, rows: Array) -> dict[str, object]:
        facts: dict[str, object] = {}
        if len(rows) and self.table.having("name"):
            facts["name"] = self._text("name").iloc[rows[0]] or None
        for index in self.table.having("area")[: len(rows)]:
            text = fold(self.table.headings[index].text)
            factor = 1.0 if "km" in text else SQUARE_MILE if "mi" in text else np.nan
            cell = self.table.rows[index].iloc[rows[:1]]
            area = (
                plain_numbers(cell.str.replace(",", "." if self.decimal == "comma" else ""))[0]
                * factor
            )
            facts["area_km2"] = float(area) if area > 0 else None
        return facts


def _discharge_rows(table: Table) -> Table:
    """A long table can mix discharge with stage or other quantities, and means with extremes."""
    keep = pd.Series(True, table.rows.index)
    for role, pattern in (
        ("quantity", _NOT_DISCHARGE),
        ("unit", _LENGTH),
        ("statistic", r"0*[12]"),
    ):
        if (column := table.first(role)) is not None:
            keep &= ~column.str.fullmatch(pattern)
    if (codes := table.first("quantity")) is not None:
        keep &= ~codes.str.fullmatch(r"\d+") | codes.str.fullmatch(r"0*60")
    if keep.all():
        return table
    note = f"{(~keep).sum()} rows of other quantities than discharge were not read"
    headings = table.headings if keep.any() else [replace(h, role="stage") for h in table.headings]
    return replace(table, headings=headings, rows=table.rows[keep], notes=(*table.notes, note))


def _without_blank_rows(table: Table, numeric: list[int]) -> Table:
    """Rows with neither a time nor a value say nothing."""
    said = table.rows[sorted({*numeric, *table.having("date", "year")})]
    return replace(table, rows=table.rows[(said != "").any(axis=1)])


def _flow_columns(document: Document, table: Table) -> tuple[list[int], tuple[str, ...]]:
    """One column of values, or in a wide table one a station; and a note on any numbers left unread."""
    headings = table.headings
    if wanted := document.options.column:
        chosen = [
            index for index, heading in enumerate(headings) if fold(heading.text) == fold(wanted)
        ]
        if not chosen:
            raise document.no_records(
                f"it has no column {wanted!r}", f"Choose from {_named(table, range(len(headings)))}"
            )
        return chosen[:1], ()
    flows = table.having("flow")
    unknown = [index for index in table.having("unknown") if _holds_numbers(table.rows[index])]
    if any(headings[index].text for index in flows + unknown):
        unknown = [index for index in unknown if headings[index].text]
    long, timed = table.first("station") is not None, table.having("date", "year")
    general = [index for index in flows if not headings[index].own_words]
    if not long and not general and (timed or len(flows + unknown) == 1) and flows + unknown:
        _refuse_unnamed_or_twins(document, [headings[index] for index in flows + unknown])
        return sorted(flows + unknown), ()
    candidates = (
        general
        or flows
        or [index for index in unknown if headings[index].unit]
        or table.having("volume")
    )
    if len(candidates) > 1:
        raise document.error(
            f"it has several columns of flows: {_named(table, candidates)}",
            "Name one with --column",
        )
    if not candidates and table.having("stage"):
        raise document.stage()
    if not candidates:
        raise document.no_records(
            "no column of flows was found",
            "Head the columns like date,discharge_m3s or station,water_year,peak_cfs, or give --column",
        )
    unread = [index for index in flows + unknown if index not in candidates]
    return candidates, (f"the columns {_named(table, unread)} were not read",) * bool(unread)


def _holds_numbers(cells: pd.Series) -> bool:
    return looks_like(cells[cells.str.contains(r"\d")], NUMBER_LIKE) and bool(
        cells.str.contains(r"\d").any()
    )


def _refuse_unnamed_or_twins(document: Document, headings: list[Heading]) -> None:
    names = [heading.station for heading in headings]
    if len(names) > 1 and ("" in names or len(set(names)) < len(names)):
        raise document.error(
            "its columns of flows do not each have a name of their own",
            "Head each with its station",
        )


def _named(table: Table, columns: "list[int] | range") -> str:
    return ", ".join(repr(table.headings[index].text) for index in list(columns)[:12])
