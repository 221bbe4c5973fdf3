"""Every published table, in the order in which a run replaces them: `stations` is last."""

from hydrolib.store.tables import historical, joint, marginal, station

TABLES = {
    table.name: table
    for table in (
        station.CHECKS,
        marginal.SERIES,
        marginal.SAMPLES,
        historical.FLOW_INTERVALS,
        historical.BULLETIN17C,
        marginal.MARGINAL_FITS,
        marginal.CANDIDATE_FLOODS,
        marginal.DESIGN_FLOODS,
        joint.EVENTS,
        joint.COPULA_FITS,
        joint.ISOLINES,
        joint.DESIGN_EVENTS,
        joint.HYDROGRAPHS,
        joint.EXPECTED_VOLUMES,
        station.STATIONS,
    )
}
