"""The definitions that the tests of certificates use."""

from proofs.definitions.two_groups import barnard, boschloo

__all__ = ["barnard", "boschloo"]
