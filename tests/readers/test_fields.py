import pandas as pd
import pytest

from hydrolib.readers.fields import fields

EVEN = ['1; "a" ;NA', "2;;x", "3;ş;"]


@pytest.mark.parametrize("lines", [EVEN, [*EVEN, "4"], [*EVEN, ""]], ids=["even", "short", "empty"])
def test_lines_are_split_alike_whether_or_not_they_are_even(lines):
    numbered = pd.Series(lines, range(7, 7 + len(lines)), "str")
    last, middle = fields(numbered, ";", [2, 1])
    assert (last.tolist()[:3], middle.tolist()[:3]) == (["NA", "x", ""], ["a", "", "ş"])
    assert last.index.equals(numbered.index)
    assert fields(numbered, ";", [9])[0].tolist() == [""] * len(lines)
