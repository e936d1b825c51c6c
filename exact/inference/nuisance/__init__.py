"""Suprema of a probability over a nuisance parameter."""
