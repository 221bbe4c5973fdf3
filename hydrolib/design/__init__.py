"""Design values: floods by return period, peak-volume isolines, design events and hydrographs."""
