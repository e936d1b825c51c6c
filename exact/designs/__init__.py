"""What is observed, how probable it is, and what is estimated."""
