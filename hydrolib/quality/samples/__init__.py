"""Checks on the samples that are to be fitted. Each registers itself in `SAMPLE_CHECKS`."""
