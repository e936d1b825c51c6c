"""The definitions. A module placed here is found, and its methods registered, unless its name starts with _."""
