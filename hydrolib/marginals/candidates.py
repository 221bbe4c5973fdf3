"""The candidate models for a sample, and the rules of the contest between them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from hydrolib.marginals.censored import Censored
from hydrolib.marginals.censored_fit import fit_censored
from hydrolib.marginals.family import FAMILIES, Method, SampleKind
from hydrolib.marginals.fitted import Fit
from hydrolib.marginals.fitting import fit_many
from hydrolib.marginals.measures import Criterion
from hydrolib.numerics import Array

Weighting = Literal["akaike", "validity"]


@dataclass(frozen=True, eq=False)
class Candidate:
    family: str
    method: Method
    options: Mapping[str, Any]

    def fit(self, samples: Array | Censored) -> Fit:
        with np.errstate(all="ignore"):
            if isinstance(samples, Censored):
                return fit_censored(samples, self.family, self.method, **self.options)
            return fit_many(samples, self.family, self.method, **self.options)


@dataclass(frozen=True)
class Rules:
    kind: SampleKind = "maxima"
    lower_tail: bool = False
    families: tuple[str, ...] = field(default_factory=lambda: tuple(FAMILIES))
    method: Method | None = None
    """None for every method that each family has."""
    criterion: Criterion = "aicc"
    screen: bool = True
    weighting: Weighting = "akaike"
    tail_prior: bool = True
    options: Mapping[tuple[str, str], Mapping[str, Any]] = field(default_factory=dict)
    """Estimator options, by family and method."""

    def candidates(self) -> list[Candidate]:
        return [
            Candidate(name, method, self._options(name, method))
            for name in self.families
            for method in FAMILIES[name].methods
            if self.method in (None, method)
        ]

    def _options(self, name: str, method: Method) -> dict[str, Any]:
        return FAMILIES[name].options_for(self.kind) | dict(self.options.get((name, method), {}))
