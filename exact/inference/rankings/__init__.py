"""Orderings of the 2×2 tables, applied to all the tables of a design at once."""
