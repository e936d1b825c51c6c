"""The parts of a test: rules, orderings, treatments of the nuisance, and inversion."""
