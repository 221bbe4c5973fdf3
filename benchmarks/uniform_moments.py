"""How far the uniform-moments estimator puts the 1% peak, on samples of 85 from the Budapest model."""

import numpy as np

from hydrolib.joint import fit_uniform_moments
from hydrolib.marginals import fit_many
from hydrolib.validation.sources.ciuiu import BUDAPEST

SAMPLES = 200


def main() -> None:
    rng = np.random.default_rng(2026)
    pairs = [BUDAPEST.sample(85, rng) for _ in range(SAMPLES)]
    found = [fit_uniform_moments(*pair, "gpd", "gpd", "frank", rng) for pair in pairs]
    floods = {
        "uniform moments": np.array([each.model.peak.ppf(0.99) for each in found]),
        "likelihood": fit_many([peaks for peaks, _ in pairs], "gpd").ppf(0.99),
    }
    print(f"median objective {np.median([each.objective for each in found]):.1e}")
    for name, values in floods.items():
        low, median, high = np.quantile(values / BUDAPEST.peak.ppf(0.99) - 1, [0.05, 0.5, 0.95])
        print(f"{name}: median error {median:+.1%}; 90% of samples from {low:+.1%} to {high:+.1%}")


if __name__ == "__main__":
    main()
