"""How a method behaves: its size, power, coverage and sample size, by summing over the outcomes."""
