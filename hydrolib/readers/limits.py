"""The largest inputs that are read. A century of 15-minute flows is 3.5 million rows."""

FILE_BYTES = 500 * 2**20
UNPACKED_BYTES = 2**30
ROWS = 10_000_000
CELLS = 100_000_000
