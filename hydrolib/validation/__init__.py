"""Published figures, recomputed. `floodline validate` prints them, and the tests hold them."""
