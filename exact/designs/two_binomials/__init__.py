"""Successes in two groups of fixed size."""
