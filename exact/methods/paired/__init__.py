"""Methods for pairs."""
