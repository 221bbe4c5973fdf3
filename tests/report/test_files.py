import csv
import html

import openpyxl
import pandas as pd
import pytest

from hydrolib.errors import StoreError
from hydrolib.report.site import write_report
from hydrolib.store.parquet import Store
from support import CFS, annual, gumbel_peaks
from support.stores import table, update


def page(reported, name):
    return html.unescape((reported[1].parent / f"stations/{name}.html").read_text(encoding="utf-8"))


def test_no_name_leads_out_of_the_reports_folder(reported):
    store, index = reported
    pages = [path.relative_to(index.parent).parts for path in store.root.parent.rglob("*.html")]
    assert sorted({parts[0] for parts in pages}) == ["index.html", "regions", "rivers", "stations"]
    assert max(map(len, pages)) == 2


def test_pages_say_what_is_wrong_in_plain_words(reported):
    assert "These results are not up to date." in page(reported, "other_lost")
    assert "only 3 years of record" in page(reported, "other_short")
    assert "times the next largest, and used" in page(reported, "other_odd")
    flagged = table(reported[0], "samples").dropna(subset="flags").query("station == 'odd'")
    assert flagged[["value", "flags"]].to_numpy().tolist() == [[9000, "suspect_extreme"]]


def test_the_spreadsheets_hold_every_design_flood_and_no_formula(reported):
    store, folder = reported[0], reported[1].parent
    floods = table(store, "design_floods")
    cells = list(openpyxl.load_workbook(folder / "design_floods.xlsx").active.iter_rows())
    assert not [cell for row in cells for cell in row if cell.data_type == "f"]
    assert {row[1].value for row in cells[1:]} == set(floods["station"])
    assert any(str(row[2].value).startswith("=HYPERLINK") for row in cells)
    with (folder / "design_floods.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not [
            cell
            for row in csv.reader(file)
            for cell in row
            if cell.startswith(("=", "+", "-", "@"))
        ]
    exported = pd.read_csv(folder / "design_floods.csv", dtype={"station": str})
    assert sorted(exported["value"]) == pytest.approx(sorted(floods["value"]), rel=1e-12)
    moose = exported.query("station == '01134500'")
    assert moose["value_in_source_unit"].tolist() == pytest.approx((moose["value"] / CFS).tolist())


def test_only_changed_pages_are_drawn_again_and_a_gone_station_loses_its_page(tmp_path):
    store, drawn = Store(tmp_path), []
    update(store, [annual(gumbel_peaks(), name, files=(f"/{name}.csv",)) for name in "AB"])
    write_report(tmp_path)
    update(store, [annual(gumbel_peaks(41), "B", source="dsi", files=("/B.csv",))])
    write_report(tmp_path, lambda done, total: drawn.append(total))
    assert drawn == [1]
    assert sorted(path.stem for path in tmp_path.glob("report/stations/*")) == ["dsi_B", "other_A"]


def test_a_folder_with_no_results_is_left_as_it_is(tmp_path):
    with pytest.raises(StoreError, match="holds no results"):
        write_report(tmp_path)
    assert not list(tmp_path.iterdir())
