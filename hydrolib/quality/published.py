"""Check result tables against their declarations, before they replace the stored ones."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
import pyarrow as pa

from hydrolib.numerics import Array
from hydrolib.quality.expectations import Expect, between, failing_rows
from hydrolib.stations import Key
from hydrolib.store.columns import PARAMETERS, Table
from hydrolib.store.tables import TABLES


def broken_stations(tables: Mapping[str, pa.Table]) -> dict[Key, str]:
    """The stations with a row that breaks its table's contract, and how."""
    broken: dict[Key, str] = {}
    for name, rows in tables.items():
        declared = TABLES[name]
        frame = rows.select([c.name for c in declared.columns if c.type != PARAMETERS]).to_pandas()
        rules = dict(_rules(declared))
        if name == "design_floods":
            frame["in_order"] = _in_order(frame)
            rules["a curve turns back, or a value is outside its limits"] = between(
                "in_order", 1, None
            )
        for problem, failing in zip(
            rules, failing_rows(name, frame, list(rules.values())), strict=True
        ):
            for source, station in (
                frame.iloc[failing][["source", "station"]].drop_duplicates().to_numpy()
            ):
                broken.setdefault(
                    (source, station), f"its {name} failed the check before publishing: {problem}"
                )
    return broken


def _rules(table: Table) -> Iterator[tuple[str, Expect]]:
    yield "a key is repeated", Expect("ExpectCompoundColumnsToBeUnique", {"column_list": table.key})
    for column in table.own_columns:
        if column.key or column.required:
            yield (
                f"{column.name} is missing",
                Expect("ExpectColumnValuesToNotBeNull", {"column": column.name}),
            )
        if column.range:
            yield f"{column.name} is out of range", between(column.name, *column.range)
        if column.choices:
            choices = {"column": column.name, "value_set": list(column.choices)}
            yield (
                f"{column.name} has an unknown value",
                Expect("ExpectColumnValuesToBeInSet", choices),
            )


def _in_order(floods: pd.DataFrame) -> Array:
    curves = floods.sort_values("return_period").groupby(
        ["source", "station", "variable", "model"]
    )["value"]
    rises = curves.diff().sort_index()
    steps = rises.where(rises.abs() > 1e-9 * floods["value"], 0).groupby(curves.ngroup())
    turns = (steps.transform("min") < 0) & (steps.transform("max") > 0)
    outside = (floods["value"] < floods["lower"]) | (floods["value"] > floods["upper"])
    return np.asarray(~(turns | outside), float)
