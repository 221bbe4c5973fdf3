"""One file for each paper or program whose figures are recomputed."""
