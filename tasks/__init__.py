"""Thin Prefect tasks around `hydrolib`: batching, retries and logging, no statistics."""
