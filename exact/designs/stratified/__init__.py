"""A 2×2 table for each stratum."""
