"""One file a copula family. Each registers itself in `COPULAS`."""
