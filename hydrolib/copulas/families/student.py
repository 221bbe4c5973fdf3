"""Student: the copula of a bivariate t with correlation ρ and 2 ≤ ν ≤ 50. Both tails are tied."""

import numpy as np
from numpy.polynomial import chebyshev
from scipy import special

from hydrolib.copulas.families.gaussian import LARGEST_RHO
from hydrolib.copulas.family import COPULAS, CopulaFamily
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box

# A search needs the t quantile of the same ranks at many ν, and that function is slow. So `prepare`
# gives a Chebyshev series in 1/ν for its asinh.
_TERMS, _MIDDLE, _HALF = 14, 0.26, 0.24
_NODES = chebyshev.chebpts1(_TERMS)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _TERMS - 1))
_ALONG, _WEIGHTS = special.roots_sh_legendre(28)


def _log_density(x: Array, y: Array, p: Array) -> Array:
    rho, nu = p
    rest = 1 - rho**2
    constant = np.log(nu / 2) + 2 * (special.gammaln(nu / 2) - special.gammaln((nu + 1) / 2))
    joint = np.log1p((x * x + (y - rho * x) ** 2 / rest) / nu)
    margins = np.log((1 + x * x / nu) * (1 + y * y / nu))
    return constant - 0.5 * np.log(rest) - (nu + 2) / 2 * joint + (nu + 1) / 2 * margins


def _spread(x: Array, p: Array) -> Array:
    """The scale of Y given X = x."""
    rho, nu = p
    return np.sqrt((nu + x * x) * (1 - rho**2) / (nu + 1))


@COPULAS.register
class Student(CopulaFamily):
    name = "student"
    parameters = ("rho", "nu")
    limits = ((-LARGEST_RHO, LARGEST_RHO), (2.0, 50.0))
    box = Box((-4.5, 0.02), (4.5, 0.5), (1.0, 1.0))
    typical = (0.7, 4.0)
    contains = (("nu", 50.0, "gaussian"),)

    def at(self, point: Array) -> Array:
        return np.array([np.tanh(point[0]), 1 / point[1]])

    def with_tau(self, tau: Array, other: Array) -> Array:
        return np.array([np.sin(np.pi * tau / 2), 1 / (0.02 + 0.48 * other)])

    def prepare(self, u: Array) -> Array:
        distinct, where = np.unique(u, return_inverse=True)
        quantiles = special.stdtrit(1 / (_MIDDLE + _HALF * _NODES[:, None]), distinct)
        return np.einsum("jk,kn->jn", _TO_SERIES, np.arcsinh(quantiles))[:, where]

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        terms = chebyshev.chebvander((1 / p[1, :, 0] - _MIDDLE) / _HALF, _TERMS - 1)
        x, y = (np.sinh(np.einsum("rk,krn->rn", terms, series)) for series in (a, b))
        return _log_density(x, y, p)

    def logpdf(self, u: Array, v: Array, p: Array) -> Array:
        return _log_density(special.stdtrit(p[1], u), special.stdtrit(p[1], v), p)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        """By integrating ∂C/∂ρ from the nearer Fréchet bound, over the angle acos ρ (Genz 2004).

        The integrand rises within a layer about |x - y| wide, so the nodes crowd in by that much.
        """
        rho, nu = p
        x, y = special.stdtrit(nu, u), np.copysign(1, rho) * special.stdtrit(nu, v)
        span = np.arccos(np.abs(rho))
        layer = np.clip(np.abs(x - y) / np.sqrt(4 + x * x), 1e-10, 1)
        depth = np.arcsinh(span / layer)
        stretched = np.sinh(depth[..., None] * _ALONG)
        angle = layer[..., None] * stretched
        square = ((x - y) ** 2)[..., None] / np.sin(angle) ** 2 + (2 * x * y)[..., None] / (
            1 + np.cos(angle)
        )
        heights = (1 + square / nu[..., None]) ** (-nu[..., None] / 2) * np.sqrt(1 + stretched**2)
        gap = layer * depth * np.einsum("...k,k->...", heights, _WEIGHTS) / (2 * np.pi)
        return np.where(np.signbit(rho), np.maximum(u + v - 1, 0) + gap, np.minimum(u, v) - gap)

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        x, y = special.stdtrit(p[1], u), special.stdtrit(p[1], v)
        return special.stdtr(p[1] + 1, (y - p[0] * x) / _spread(x, p))

    def conditional_ppf(self, u: Array, w: Array, p: Array) -> Array:
        x = special.stdtrit(p[1], u)
        return special.stdtr(p[1], p[0] * x + _spread(x, p) * special.stdtrit(p[1] + 1, w))

    def tau(self, p: Array) -> Array:
        return 2 / np.pi * np.arcsin(p[0])

    def tails(self, p: Array) -> tuple[Array, Array]:
        rho, nu = p
        both = 2 * special.stdtr(nu + 1, -np.sqrt((nu + 1) * (1 - rho) / (1 + rho)))
        return both, both
