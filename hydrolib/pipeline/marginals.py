"""Choose a model for each of a station's variables."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hydrolib.design.floods import Margin, Uncertainty
from hydrolib.marginals.candidates import Rules
from hydrolib.marginals.family import METHODS
from hydrolib.marginals.selection import Selection, select
from hydrolib.marginals.uncertainty import plausible_curves
from hydrolib.pipeline.preparation import Prepared
from hydrolib.randomness import Streams
from hydrolib.samples.series import Series
from hydrolib.settings import Settings


@dataclass(frozen=True)
class Fitted:
    series: Series
    selection: Selection
    uncertainty: Uncertainty | None

    @property
    def margin(self) -> Margin | None:
        chosen = self.selection.selected
        return Margin(chosen.fit, self.series.occurrence) if chosen else None


def fit_marginals(prepared: Prepared) -> dict[str, Fitted]:
    settings = prepared.station.settings
    return {
        name: fit_series(series, settings, prepared.streams)
        for name, series in prepared.fit_series.items()
    }


def fit_series(series: Series, settings: Settings, streams: Streams) -> Fitted:
    """The values are sorted first, so that their order in a file changes nothing."""
    streams = streams.under(series.variable)
    selection = select(np.sort(series.fitted), _rules(series, settings), streams)
    if not settings.bootstrap or not selection.selected:
        return Fitted(series, selection, None)
    curves = plausible_curves(selection, settings.bootstrap, streams.rng("curves"))
    rates = series.occurrence.plausible_rates(len(curves), streams.rng("rates"))
    enough = len(curves) >= settings.bootstrap / 2
    return Fitted(
        series, selection, Uncertainty(curves, rates, series.occurrence) if enough else None
    )


def _rules(series: Series, settings: Settings) -> Rules:
    options: dict[tuple[str, str], dict[str, Any]] = {}
    if settings.cs_cv is not None:
        options = {("kritsky_menkel", method): {"cs_cv": settings.cs_cv} for method in METHODS}
    if settings.preset == "dsi":
        options["gumbel", "moments"] = {"small_sample": True}
        options["lognormal3", "moments"] = {"corrected_skew": False}
    return Rules(
        series.kind,
        series.lower_tail,
        settings.family_names,
        settings.method,
        settings.criterion or ("aicc" if settings.method in (None, "ml") else "ks"),
        settings.screen,
        settings.weights,
        settings.tail_prior,
        options,
    )
