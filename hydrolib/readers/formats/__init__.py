"""One file an agency format. Each registers itself in `READERS`."""
