"""Numerical routines that solve a whole batch of small problems at once.

Points have shape (parameters, rows) and data has shape (rows, values). A row's answer never
depends on the other rows.
"""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
