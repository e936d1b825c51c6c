"""Two Poisson counts, each over its own exposure."""
