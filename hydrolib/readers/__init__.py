"""Read gauge records from the files that agencies and people make."""

from hydrolib.readers.reading import read
from hydrolib.records import Record

__all__ = ["Record", "read"]
