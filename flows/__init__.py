"""Prefect flows and the command line."""

from hydrolib import telemetry

telemetry.switch_off()
