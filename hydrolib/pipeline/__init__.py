"""The steps of the analysis, which Prefect tasks run side by side and `analyse` runs in turn.

    prepare -> fit_marginals and fit_copulas -> tabulate

A station that crashes in a step becomes a `Crash`, and the others go on.
"""
