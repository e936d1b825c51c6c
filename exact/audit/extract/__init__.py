"""From the tables and sentences of an article to comparisons. Nothing here computes a test."""
