"""The report: static HTML, made from a results folder alone."""
