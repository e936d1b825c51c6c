"""Methods for 2×2 tables in strata."""
