"""The product's default answer for one sample of annual peaks, without the tables around it."""

import numpy as np

from hydrolib.design.floods import average_value
from hydrolib.pipeline.marginals import fit_series
from hydrolib.randomness import Streams
from hydrolib.records import Record
from hydrolib.samples.tabled import tabled_series
from hydrolib.settings import Settings

AEP = np.array([0.01])


def hundred_year(name: str, peaks: np.ndarray) -> dict[str, float]:
    settings = Settings()
    fitted = fit_series(
        tabled_series(Record(name, "peak", peaks), 10), settings, Streams(settings.seed, (name,))
    )
    assert fitted.margin and fitted.uncertainty
    selected = fitted.margin.design_value(AEP)[0]
    lower, upper = fitted.uncertainty.limits(AEP, settings.confidence)[:, 0]
    return {
        "selected": selected,
        "average": average_value(fitted.selection, fitted.series.occurrence, AEP)[0],
        "predictive": fitted.uncertainty.predictive(AEP)[0],
        "lower": min(lower, selected),
        "upper": max(upper, selected),
    }
