"""Checks on records, on samples and on published tables, run by Great Expectations."""
