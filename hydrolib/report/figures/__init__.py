"""The report's plots. Each function returns a matplotlib figure."""
