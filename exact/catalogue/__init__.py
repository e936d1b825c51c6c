"""The one lookup, and the conventions between methods."""
