"""Checks on the values as they were read. Each registers itself in `RECORD_CHECKS`."""
