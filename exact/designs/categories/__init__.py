"""One sample that falls into several categories."""
