"""Saf's (2015) experiment: a passed test does not identify the parent distribution."""
