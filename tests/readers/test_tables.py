"""Plain tables, as people and spreadsheets save them."""

import gzip

import numpy as np
import pandas as pd
import pytest

from hydrolib.errors import InputError, SettingsError
from hydrolib.readers import read
from support import CFS

DAYS = ["2001-03-12", "2001-03-13", "2001-03-14"]
FLOWS = [1234.5, 980.25, 0.0]
CLEAN = "date,discharge_m3s\n2001-03-12,1234.5\n2001-03-13,980.25\n2001-03-14,0\n"


def assert_is_clean(records):
    (record,) = records
    assert (record.station, record.kind, record.values.tolist()) == ("river", "daily", FLOWS)
    assert record.dates.astype("datetime64[D]").astype(str).tolist() == DAYS


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.upper().replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", "    "),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "```csv\n" + CLEAN + "```\n",
        "Daily flow, River X\nStation: here\n\n"
        + CLEAN.replace("\n", "\n,\n")
        + "Mean,738.25\nSource: the agency\n",
        "# a comment\n" + CLEAN.replace("\n", ",,\n"),
        "Date,Flow\n,(m³/s)\n" + CLEAN.partition("\n")[2],
        CLEAN.replace("m3s\n", "m3s\n,-\n"),
        CLEAN.replace("2001-03-14", "date,discharge_m3s\n2001-03-14"),
        "Datum;Abfluss [m³/s]\n12.03.2001;1.234,5\n13.03.2001;980,25\n14.03.2001;0\n",
        "TARİH;AKIM (m3/sn)\n12 Mart 2001;1 234,5\n13 Mart 2001;980,25\n14 Mart 2001;KURU\n",
        'Date,Q (cms)\n3/12/2001 12:00 AM,"1,234.50"\n3/13/2001 12:00 AM,980.25\n3/14/2001 12:00 AM,0\n',
        'Date,Q (cms)\n"Mar 12, 2001",1.2345e3\n13-Mar-2001,980.25\n14. März 2001,0\n',
        "time,flow_m3s\n2001-03-12T09:00:00+01:00,1234.5\n2001-03-13T09:00:00+01:00,980.25\n2001-03-14T09:00:00+01:00,0\n",
        "date,flow_m3s\n20010312,1234.5\n20010313,980.25\n20010314,0\n",
        "date,flow_m3s\n36962,1234.5\n36963,980.25\n36964,0\n",
        ",year,month,day,stage_m,precip,q_m3s\n0,2001,3,12,1.1,0,1234.5\n1,2001,3,13,1.2,4,980.25\n2,2001,3,14,1,0,0\n",
        "date,variable,value,unit\n2001-03-12,Q,1234500,l/s\n2001-03-12,stage,3,m\n2001-03-13,Q,980250,l/s\n2001-03-14,Q,0,m3/s\n",
    ],
)
def test_other_spellings_give_the_clean_result(write, text):
    assert_is_clean(read(write("river.csv", text)))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]
)
def test_encodings(write, encoding):
    assert_is_clean(read(write("river.csv", CLEAN.replace("_m3s", " [m³/s]"), encoding)))


def test_containers(write, tmp_path):
    frame = pd.DataFrame({"date": pd.to_datetime(DAYS), "discharge_m3s": FLOWS})
    frame.to_excel(tmp_path / "river.xlsx", index=False)
    frame.set_index("date").to_parquet(tmp_path / "river.parquet")
    for path in (
        tmp_path / "river.xlsx",
        tmp_path / "river.parquet",
        write("river.csv.gz", gzip.compress(CLEAN.encode())),
    ):
        assert_is_clean(read(path))


def test_a_typed_number_is_never_ambiguous(tmp_path):
    pd.DataFrame({"year": [1990, 1991], "peak_m3s": [1.234, 980.0]}).to_excel(
        tmp_path / "a.xlsx", index=False
    )
    assert read(tmp_path / "a.xlsx")[0].values.tolist() == [1.234, 980]


def test_a_folder_is_read_without_its_clutter(write, tmp_path):
    for name in (
        "README.txt",
        ".hidden",
        "floodline.toml",
        "results/.floodline.lock",
        "results/a/part-00.parquet",
    ):
        write(name, "not a gauge")
    write("deep/river.csv", CLEAN)
    assert_is_clean(read(tmp_path))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (
            "station,water_year,peak_m3s\n007,1990,1\nB,1990,2\n007,1991,3\n",
            {},
            {"007": [1, 3], "B": [2]},
        ),
        (
            "İstasyon;Su Yılı;Pik debi (m3/s)\nA;1989/90;1\n;1990/91;2\nB;1989/90;3\n",
            {},
            {"A": [1, 2], "B": [3]},
        ),
        ("Jahr;Passau (m3/s);Q_Wien_m3s\n1990;1;\n1991;2;3\n", {}, {"Passau": [1, 2], "Wien": [3]}),
        (
            "year,1434000,1438500\n1990,1,2\n1991,3,4\n",
            {"source": "usgs", "units": "m3/s"},
            {"01434000": [1, 3], "01438500": [2, 4]},
        ),
        ("12,5\n1990\n7,25\n", {"units": "m3/s"}, {"x": [12.5, 1990, 7.25]}),
        ("value\n1995\n2001\n2010\n", {"units": "m3/s", "station": "S"}, {"S": [1995, 2001, 2010]}),
        ("1990,15\n1991,17\n1992,16\n", {"units": "m3/s"}, {"x": [15, 17, 16]}),
        ("year;peak_m3s\n1990;1.234\n1991;980\n", {"decimal": "comma"}, {"x": [1234, 980]}),
        ("year;peak_m3s\n1990;1.234\n1991;980\n", {"decimal": "point"}, {"x": [1.234, 980]}),
        ("year,max_m3s,peak_m3s\n1990,1,2\n", {"column": "peak_m3s"}, {"x": [2]}),
    ],
)
def test_annual_layouts(write, text, options, expected):
    records = read(write("x.csv", text), **options)
    assert {record.station: record.values.tolist() for record in records} == expected
    assert {record.kind for record in records} == {"peak"}


@pytest.mark.parametrize(
    ("name", "heading", "units", "factor"),
    [
        ("a_m3s.csv", "peak_cfs", "l/s", CFS),
        ("a_m3s.csv", "peak", "cfs", CFS),
        ("a_cfs.csv", "peak", None, CFS),
        ("a.csv", "peak (1000 cfs)", None, 1000 * CFS),
    ],
)
def test_the_unit_comes_from_the_content_then_the_user_then_the_name(
    write, name, heading, units, factor
):
    assert read(write(name, f"year,{heading}\n1990,1\n"), units=units)[0].values[
        0
    ] == pytest.approx(factor)


def test_a_bare_column_says_how_it_was_read(write):
    assert "read as annual peaks" in read(write("a_m3s.csv", "5\n7\n9\n"))[0].notes[0]


def test_peaks_of_calendar_years_are_all_kept(write):
    (record,) = read(write("a.csv", "date,peak_m3s\n1990-11-03,5\n1991-03-14,7\n1992-04-01,6\n"))
    assert record.water_years().tolist() == [1990, 1991, 1992]


def test_monthly_and_hourly_tables_keep_their_kind(write):
    months = "year,month,flow_m3s\n" + "".join(f"1990,{month},5\n" for month in range(1, 13))
    hours = "date,time,flow_m3s\n" + "".join(f"1990-01-01,{hour}:00,5\n" for hour in range(9))
    assert [read(write("a.csv", text))[0].kind for text in (months, hours)] == [
        "monthly",
        "subdaily",
    ]


def test_a_missing_value_is_not_a_zero(write):
    text = "year,peak_m3s\n" + "".join(
        f"{1990 + n},{mark}\n" for n, mark in enumerate(["0", "", "n/a", "-", "#DIV/0!", "NaN"])
    )
    assert np.isnan(read(write("a.csv", text))[0].values).tolist() == [False, *[True] * 5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,peak\n1990,5\n", "--units"),
        ("year,peak (gal/min)\n1990,5\n", "'gal/min' is not known"),
        (
            "year;peak_m3s\n1990;980\n1991;1.234\n",
            r"line 3: '1.234' could be 1.234 or 1234.*--decimal",
        ),
        ("year,peak_m3s\n1990,980\n1991,1.234\n", "--decimal"),
        ("year;peak_m3s\n1990;9,5\n1991;8,5\n1992;7.5\n", "line 4: '7.5' has another decimal mark"),
        ("year,peak_m3s\n1990,980\n1991,1,234\n", "line 3: the row has more cells"),
        ("date,peak_m3s\n01/02/1990,5\n03/04/1991,6\n", r"line 2: .*--date-order"),
        ("date,peak_m3s\n18.03.36,5\n19.04.37,6\n", "two-digit year"),
        ("date,flow_m3s\n1990-02-28,5\n1990-02-30,6\n", "line 3: '1990-02-30' is not a date"),
        ("year,peak_m3s\n1990,5\n1991,<0.5\n", "line 3: '<0.5' is not a number"),
        ("year,peak_m3s\n1990,5\n1991,２２\n", "line 3: '２２' is not a number"),
        ("year,peak_m3s\n1990,5\n1991,inf\n", "line 3: 'inf' is not a number"),
        ("year,peak_m3s\n1990,5\n,6\n", "line 3: the row has no year"),
        ("year,max_m3s,mean_m3s\n1990,5,1\n", "--column"),
        ("year,mean_flow_m3s\n1990,5\n", "but not peaks"),
        ("year,peak_m3s\n" + "".join(f"{1990 + n // 3},{n}\n" for n in range(12)), "`threshold`"),
        ("year,peak_m3s,volume\n1990,5,6\n", "what unit its volumes"),
        ("station,page\nA,466\nA,467\n", "no column of flows"),
        ('year,peak_m3s\n1990,"5\n1991,6\n', "line 2: its quotation marks"),
        ("year,peak_m3s\n", "headings, but no rows"),
        ("", "empty"),
    ],
)
def test_what_cannot_be_read_one_way_is_refused(write, text, message):
    with pytest.raises(InputError, match=rf"a\.csv.*{message}"):
        read(write("a.csv", text))


def test_date_order_settles_a_date(write):
    path = write("a.csv", "date,peak_m3s\n01/02/1990,5\n03/04/1991,6\n")
    assert [str(read(path, date_order=order)[0].dates[0])[:10] for order in ("dmy", "mdy")] == [
        "1990-02-01",
        "1990-01-02",
    ]


def test_a_guessed_code_page_is_said_and_a_doubtful_one_is_refused(write):
    text = "station,year,peak_m3s\nŞile,1990,5\n"
    (turkish,) = read(write("a.csv", text, "cp1254"))
    assert (turkish.station, "--encoding" in turkish.notes[0]) == ("Şile", True)
    with pytest.raises(InputError, match="--encoding cp1250"):
        read(write("a.csv", text, "cp1250"))
    assert read(write("a.csv", text, "cp1250"), encoding="cp1250")[0].station == "Şile"
    with pytest.raises(InputError, match="--encoding"):  # with a byte that the Turkish page lacks
        read(write("a.csv", text.replace("Şile", "鷺漬表"), "cp932"))
    joined = text.encode() + "Köy,1990,6\n".encode("cp1254")
    assert [record.station for record in read(write("a.csv", joined))] == ["Şile", "Köy"]


def test_options_are_checked(write):
    path = write("a.csv", "station,peak_m3s\nA,5\n")
    with pytest.raises(SettingsError, match="did you mean 'units'"):
        read(path, unit="cfs")
    with pytest.raises(InputError, match="record_years"):
        read(path, threshold=1)
    with pytest.raises(InputError, match="no station 'B'"):
        read(path, stations=["A", "B"])
