"""The survival form of a copula: that of (1 - U, 1 - V), which swaps its two tails."""

from hydrolib.copulas.family import COPULAS, CopulaFamily
from hydrolib.numerics import Array


class Survival(CopulaFamily):
    def __init__(self, base: CopulaFamily) -> None:
        self.base, self.name = base, f"survival_{base.name}"
        self.parameters, self.limits = base.parameters, base.limits
        self.box, self.typical = base.box, base.typical
        self.contains = tuple((name, at, f"survival_{other}") for name, at, other in base.contains)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        return u + v - 1 + self.base.cdf(1 - u, 1 - v, p)

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        return 1 - self.base.conditional(1 - u, 1 - v, p)

    def conditional_ppf(self, u: Array, w: Array, p: Array) -> Array:
        return 1 - self.base.conditional_ppf(1 - u, 1 - w, p)

    def prepare(self, u: Array) -> Array:
        return self.base.prepare(1 - u)

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        return self.base.log_density(a, b, p)

    def at(self, point: Array) -> Array:
        return self.base.at(point)

    def tails(self, p: Array) -> tuple[Array, Array]:
        lower, upper = self.base.tails(p)
        return upper, lower

    def tau(self, p: Array) -> Array:
        return self.base.tau(p)

    def with_tau(self, tau: Array, other: Array) -> Array:
        return self.base.with_tau(tau, other)

    @property
    def tau_range(self) -> tuple[float, float]:
        return self.base.tau_range


def with_survival_form(unit: type[CopulaFamily]) -> type[CopulaFamily]:
    """Class decorator for a family whose tails differ: register it and its survival form."""
    COPULAS.add(Survival(unit()))
    return COPULAS.register(unit)
