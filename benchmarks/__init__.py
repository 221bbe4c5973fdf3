"""Measurements of speed and of statistical skill. Run each with `python -m benchmarks.<name>`."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
