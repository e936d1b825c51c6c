"""Confidence intervals for two proportions."""
