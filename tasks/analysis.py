"""The steps of the analysis, each on a batch of stations."""

from hydrolib.pipeline import copulas, marginals, preparation, release, tabulation
from hydrolib.pipeline.crashes import Crash, attempt
from hydrolib.stations import Station
from tasks.options import Sealed, step

Prepared = Sealed[list[preparation.Prepared | Crash]]
Marginals = Sealed[list[dict[str, marginals.Fitted] | Crash]]
Copulas = Sealed[list[copulas.Dependence | Crash | None]]


@step("check and sample")
def check(stations: Sealed[list[Station]]) -> Prepared:
    return Sealed(preparation.prepare(stations.content))


@step("fit marginals")
def fit_marginals(prepared: Prepared) -> Marginals:
    return Sealed([attempt(marginals.fit_marginals, each) for each in prepared.content])


@step("fit copulas")
def fit_copulas(prepared: Prepared) -> Copulas:
    return Sealed([attempt(copulas.fit_copulas, each) for each in prepared.content])


@step("design values")
def design(
    stations: Sealed[list[Station]],
    prepared: Prepared,
    fits: Marginals,
    dependence: Copulas,
    run_id: str,
) -> Sealed[tabulation.Tables]:
    return Sealed(
        tabulation.tabulate(
            stations.content, prepared.content, fits.content, dependence.content, run_id
        )
    )


@step("check tables")
def verify(tables: Sealed[tabulation.Tables], run_id: str) -> Sealed[tabulation.Tables]:
    return Sealed(release.verified(tables.content, run_id))
