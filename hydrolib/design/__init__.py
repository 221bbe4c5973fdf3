"""Design values of one variable, by return period."""
