"""Tests of two proportions."""
