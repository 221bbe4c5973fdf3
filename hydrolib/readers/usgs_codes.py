"""USGS qualifiers in one spelling: the peak codes of RDB files, separated by commas."""

import re

import numpy as np
import pandas as pd

from hydrolib.numerics import Array

# The Water Data API writes words. Those with no code are kept as they are.
_CODES = {
    "MAXDAILYMEAN": "1",
    "DAMFAILURE": "3",
    "LESSTHAN": "4",
    "UNKNOWNREGULATION": "5",
    "REGULATED": "6",
    "HISTORIC": "7",
    "GREATERTHAN": "8",
    "EVENT": "9",
    "YEARUNKNOWN": "A",
    "MONTHUNKNOWN": "Bm",
    "DAYUNKNOWN": "Bd",
    "URBAN": "C",
    "OPPORTUNISTIC": "O",
    "OTHERAGENCY": "F",
}
_PEAKS_ONLY = {"ESTIMATED": "2", "REVISED": "R"}


def normalise_codes(cells: pd.Series, peaks: bool = False) -> Array:
    """
    >>> normalise_codes(pd.Series(["6, C", "['DAYUNKNOWN', 'HISTORIC']", "7.0", "A:e"])).tolist()
    ['6,C', 'Bd,7', '7', 'A,e']
    """
    words = _CODES | _PEAKS_ONLY if peaks else _CODES
    where, distinct = pd.factorize(cells)
    split = (re.findall(r"[^\s,;:|\[\]'\"]+", re.sub(r"\.0\b", "", text)) for text in distinct)
    return np.array([",".join(words.get(code, code) for code in codes) for codes in split], object)[
        where
    ]
