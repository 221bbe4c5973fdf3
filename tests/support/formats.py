"""Small made-up files in each agency's layout."""

import json

RDB_PEAKS = (
    "# Sites in this file include:\r\n#  USGS 01000001 TEST RIVER AT HERE, VT\r\n"
    "agency_cd\tsite_no\tpeak_dt\tpeak_tm\tpeak_va\tpeak_cd\tgage_ht\r\n5s\t15s\t10d\t6s\t8s\t33s\t8s\r\n"
    "USGS\t01000001\t1869-07\t\t\t7\t42.3\r\n"
    "USGS\t01000001\t1927-11-00\t\t9000\t7,Bd\r\n"
    "USGS\t01000001\t1947-00-00\t\t0.00\tBm\t\r\n"
    "USGS\t01000001\t1950-12-05\t14:30\t1560\t6,C\t8.8\r\n"
)
RDB_DAILY = (
    "agency_cd\tsite_no\tdatetime\t7_00065_00003\t7_00065_00003_cd\t9_00060_00003\t9_00060_00003_cd\n"
    "5s\t15s\t20d\t14n\t10s\t14n\t10s\n"
    "USGS\t01000001\t2020-01-01\t3.1\tA\t100\tA:e\nUSGS\t01000001\t2020-01-02\t3.2\tA\tIce\tP\n#\n"
    "agency_cd\tsite_no\tdatetime\t12_00060_00003\t12_00060_00003_cd\n5s\t15s\t20d\t14n\t10s\n"
    "USGS\t01000002\t2020-01-01\t250\tA\n"
)
WATSTORE = (
    "H01000001       3720041215354000606085SW18050003100\nN01000001       TEST RIVER\n"
    "301000001       19301105   43306               7.64\n301000001       1932       0.006Bm\n"
)


def _series(parameter, values):
    points = [
        {"value": value, "qualifiers": ["P"], "dateTime": f"2020-02-0{n + 1}T00:00:00.000"}
        for n, value in enumerate(values)
    ]
    return {
        "name": f"USGS:01000001:{parameter}:00003",
        "sourceInfo": {"siteName": "Test"},
        "variable": {"unit": {"unitCode": "ft3/s"}},
        "values": [{"value": points}],
    }


def peak_row(station, year, value, **more):
    row = {
        "monitoring_location_id": f"USGS-{station}",
        "time_series_id": "p",
        "parameter_code": "00060",
    }
    row |= {
        "value": str(value),
        "unit_of_measure": "ft^3/s",
        "time": f"{year}-03-01",
        "qualifier": None,
    }
    return (
        row
        | {
            "water_year": year,
            "year": year,
            "month": 3,
            "day": 1,
            "last_modified": "2026-05-06T08:56:37.4+00:00",
        }
        | more
    )


WATERML = json.dumps(
    {"value": {"timeSeries": [_series("00010", ["4"]), _series("00060", ["466", "-999999"])]}},
    indent=1,
)
_PEAKS = [
    peak_row("01000001", 1950, 900),
    peak_row("01000001", 1897, 2500, day=None, qualifier=["DAYUNKNOWN", "HISTORIC", "ICE"]),
]
_PEAKS.append(peak_row("01000001", 1950, 12.5, parameter_code="00065", time_series_id="s"))
FEATURES = json.dumps({"features": [{"properties": row} for row in _PEAKS], "links": []}, indent=1)

_GRDC = "# Title: GRDC STATION DATA FILE\n# GRDC-No.: 6000001\n# Catchment area (km²): 500.0\n# Data Set Content: {}\n"
_GRDC += "# Unit: m³/s\n# Data lines: 3\n# DATA\n"
GRDC_DAILY = _GRDC.format("MEAN DAILY DISCHARGE (Q)") + "YYYY-MM-DD;hh:mm; Value\n"
GRDC_DAILY += "1980-11-01;--:--;  563.000\n1980-11-02;--:--; -999.000\n1980-11-03;--:--;  481.000\n"
GRDC_OLD = (
    _GRDC.format("MEAN DAILY DISCHARGE (Q)") + "YYYY-MM-DD;hh:mm; Original; Calculated; Flag\n"
)
GRDC_OLD += "1980-11-01;--:--; 563.000; -999.000; -999\n1980-11-02;--:--; 5190.000; 519.000; 1\n1980-11-03;--:--; -999.000; -999.000; -999\n"
GRDC_MONTHLY = (
    _GRDC.format("MEAN MONTHLY DISCHARGE (MQ)") + "YYYY-MM-DD;hh:mm; Original; Calculated; Flag\n"
)
GRDC_MONTHLY += "1980-11-01;--:--; 483.067; -999.000; 0\n1980-12-01;--:--; -999.000; 580.000; 100\n1981-01-01;--:--; -999.000; -999.000; 0\n"


def ehyd(stamps, series="Abfluss,I,Mit,T", unit="[m³/s]"):
    head = f"Messstelle: ;Ort\nHZB-Nummer: ;0207001\norogr.Einzugsgebiet [km²]: ;89,20\nExportzeitreihe: ;({series})\nEinheit: ;{unit}\n"
    values = ["1,574", "Lücke", *["2,5"] * (len(stamps) - 3), "Lücke"]
    return (
        head
        + "Werte:\n"
        + "".join(f"{stamp};  {value}\r\n" for stamp, value in zip(stamps, values, strict=True))
    )


EHYD_DAILY = ehyd([f"0{day}.01.2011 00:00:00" for day in range(1, 5)])
EHYD_HOURLY = ehyd([f"01.01.2011 0{hour}:00:00" for hour in range(4)])
EHYD_MAXIMA = ehyd(
    [f"{day}.2011 07:15:00" for day in ("20.01", "03.02", "28.03", "01.04")], "Abfluss,I,Max,M"
)
GKD = (
    'Messstellen-Name:;Ort\nMessstellen-Nr.:;15000001\n\n"Tageswerte Abfluss [m³/s]"\nDatum;Mittelwert;Maximum;Minimum;Prüfstatus\n'
    "1978-11-01;1,320;2,1;0,31;Geprueft\n1978-11-02;0;;;\n1978-11-03;0,24;0,27;0,22;Rohdaten\n"
)
ZRXP = (
    "#SANR10000001|*|SNAMEOrt|*|CNAMEW|*|CUNITcm|*|\n20080101000000 310\n20080102000000 320\n"
    "## a comment\n#SANR10000001|*|CUNITm3/s|*|RINVAL-777|*|\n#LAYOUT(timestamp,value,status,remark)|*|\n"
    '200801011200 160.5 200 "a remark"\n200801021200 -777.0 255\n200801030000 145 200\n'
)
LAMAH = "YYYY;MM;DD;qobs;ckhs;qceq;qcol\n1981;1;1;12.5;1;0;0\n1981;1;2;-999;1;0;0\n1981;1;3;11.25;1;0;0\n"

MONTHS = [
    "Ekim",
    "Kasım",
    "Aralık",
    "Ocak",
    "Şubat",
    "Mart",
    "Nisan",
    "Mayıs",
    "Haziran",
    "Temmuz",
    "Ağustos",
    "Eylül",
]
_LENGTHS = [31, 30, 31, 31, 28, 31, 30, 31, 30, 31, 31, 30]


def day_rows(absent="------"):
    """Each flow is its day, then its column in hundredths. September is dry."""
    return [
        [
            f"{day:02d}",
            *(
                absent if day > length else "KURU" if column == 11 else f"{day}.{column:02d}"
                for column, length in enumerate(_LENGTHS)
            ),
        ]
        for day in range(1, 32)
    ]


def yearbook_page(code="D01A001", year=2014, peak="210.", grid_year=None):
    lines = [
        f"      {code} DENEME Ç. KÖY",
        "YAĞIġ ALANI : 19.97  km2     YAKLAŞIK KOT : 2260 m",
        f"ANLIK EN ÇOK VE EN AZ AKIMLAR: {year} Su yılında anlık  ençok akım :  {peak}  m3/sn  10.11.{year - 1}",
        f"   {year} Su yılında anlık enaz akım :  KURU  m3/sn  19.09.{year}",
        "   Gözlem süresinde anlık ençok akım :  999.  m3/sn  11.12.1971",
        "   15  0.016  25  0.368  35  1.3  45  2.4",
        f"   Akımlar 01 Ekim {(grid_year or year) - 1} 'den 30 Eylül {grid_year or year}' a kadar m3/sn olarak",
        "   ".join(["Gün", *MONTHS]),
        *("   ".join(row) for row in day_rows()),
        "Maks.  " + "  31.0" * 12,
        f"SU YILI  ( {year} )  YILLIK TOPLAM AKIM  19.39 MĠLYON M3",
    ]
    return "\n".join(lines) + "\n"


YAMA = (
    "Köprü;;Baraj;\nE15A001;;D03A002;\nYA:15581,6 km2;;YA:96 km2;\nYıllar;YAMA;Yıllar;YAMA\n;(m3/s);;(m3/s)\n"
    "2020;;2020;139\n2019;51,5;2019;444\n2018;62;;\nN (yıl);2;N (yıl);2\nUDF;LN2;UDF;G\n2;329,18;2;515,2\n1000;900;1000;950\n"
)
MONTH_GRID = "D01A001 Aylık toplam akımlar (hm3)\n" + ";".join(["Yıl", *MONTHS, "Yıllık"]) + "\n"
MONTH_GRID += (
    "".join(f"{year};" + ";".join(f"{n},5" for n in range(12)) + ";72\n" for year in (1990, 1991))
    + "Ortalama"
    + ";1" * 13
    + "\n"
)
DAY_GRID = "D01A001\n2014 Su Yılı\n" + "".join(
    ";".join(row) + "\n" for row in [["Gün", *MONTHS], *day_rows(""), ["Maks.", *"9" * 12]]
)
TABLE = "Annual peaks\n\nstation,date,peak_cfs,codes\nA,3/18/1936,128000,\nA,4/8/1937,47500,2\nB,4/8/1937,12.5,\n"

ALL = {
    name: text
    for name, text in globals().items()
    if name.isupper() and name[0] != "_" and isinstance(text, str)
}
ALL["YEARBOOK"] = yearbook_page()
