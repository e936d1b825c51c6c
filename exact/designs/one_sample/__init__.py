"""One count from a family of distributions."""
