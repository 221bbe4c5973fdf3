"""One file a distribution family. Each registers itself in `FAMILIES`."""
