"""Inputs such as `usgs:01134500`, fetched from the USGS Water Data API and kept in a cache."""

PREFIX = "usgs:"


def is_live(path: object) -> bool:
    return isinstance(path, str) and path.lower().startswith(PREFIX)
