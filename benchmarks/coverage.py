"""How often the 90% limits of the 100-year flood hold the truth, with 40 years from four parents."""

import argparse
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd

from benchmarks.common import Verdicts
from benchmarks.trial import hundred_year
from hydrolib.marginals import distribution

PARENTS = {
    "GEV, ξ 0.1": distribution("gev", location=1, scale=0.35, shape=0.1),
    "GEV, ξ 0.25": distribution("gev", location=1, scale=0.35, shape=0.25),
    "GLO, ξ 0.2": distribution("glo", location=1, scale=0.22, shape=0.2),
    "log-Pearson III": distribution(
        "log_pearson3", mean_log10=0, sd_log10=0.6 / np.log(10), skew_log10=-0.3
    ),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=400)
    count = parser.parse_args().samples
    verdicts, shares, rng = Verdicts(), [], np.random.default_rng(2026)
    with ProcessPoolExecutor() as pool:
        for name, parent in PARENTS.items():
            names = [f"{name}/{index}" for index in range(count)]
            found = pd.DataFrame(
                pool.map(hundred_year, names, parent.sample((count, 40), rng), chunksize=10)
            )
            found /= parent.ppf(0.99)
            too_low, too_high = (found["upper"] < 1).mean(), (found["lower"] > 1).mean()
            shares.append(1 - too_low - too_high)
            measured = (
                f"{shares[-1]:.1%}; truth above the limits {too_low:.1%}, below {too_high:.1%}; "
                f"median width {(found['upper'] - found['lower']).median():.2f} of the truth"
            )
            verdicts.add(name, measured, "80%", shares[-1] >= 0.8)
    verdicts.add("average coverage", f"{np.mean(shares):.1%}", "85%", bool(np.mean(shares) >= 0.85))
    verdicts.exit()


if __name__ == "__main__":
    main()
