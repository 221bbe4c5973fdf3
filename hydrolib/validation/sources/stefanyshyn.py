"""Stefanyshyn (2018), on the Gumbel distribution. Its series are not available, only their moments."""

from collections.abc import Iterator
from pathlib import Path

from scipy import special

from hydrolib.marginals import from_moments
from hydrolib.validation.figure import SOURCES, Figure, Source, near, unmatched

_DRAWN = "the paper draws the curve; this is from its equations 2 and 3"
# Table 2: χ², the degrees of freedom that its validity implies, and that validity.
_VALIDITIES = [
    (23.141, 13, 0.0418),
    (20.499, 13, 0.0865),
    (18.425, 13, 0.1491),
    (23.074, 13, 0.0425),
    (19.088, 13, 0.1256),
    (15.353, 13, 0.2874),
    (15.066, 14, 0.3752),
    (12.949, 13, 0.4530),
]


@SOURCES.register
class Stefanyshyn(Source):
    name = "stefanyshyn"
    title = "Stefanyshyn: Gumbel floods of the Dnieper and the Stryi"

    def figures(self, data: Path) -> Iterator[Figure]:
        dnieper, stryi = (
            from_moments("gumbel", 4692, 2632, n=213),
            from_moments("gumbel", 755.4, 466.5),
        )
        for name, curve, floods in (
            ("Dnieper", dnieper, (12948, 17682)),
            ("Stryi", stryi, (2219, 3058)),
        ):
            for percent, flood in zip((1, 0.1), floods, strict=True):
                yield near(
                    f"{name} {percent}% flood, m³/s", flood, curve.ppf(1 - percent / 100), 1, _DRAWN
                )
        errors = dnieper.standard_errors
        for name, published, digit in (("mean", 180, 0.5), ("sd", 128, 0.5), ("skew", 0.17, 0.005)):
            yield near(f"Dnieper: standard error of the {name}", published, errors[name], digit)
        yield unmatched(
            "Dnieper: standard error of Cv", 0.06, errors["cv"], "not what the usual formula gives"
        )
        for model, (chi2, freedom, validity) in enumerate(_VALIDITIES, 1):
            remark = f"{freedom} degrees of freedom, inferred"
            yield near(
                f"validity of model {model}", validity, special.chdtrc(freedom, chi2), 0.01, remark
            )
