"""The jobs as Python functions. The commands call them."""
