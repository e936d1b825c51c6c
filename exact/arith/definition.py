"""What stands behind a `Real` that is not a plain rational."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from typing import NamedTuple

import gmpy2
from flint import arb, fmpz_poly
from gmpy2 import mpq


class Scaled(NamedTuple):
    """The identity of scale·x + shift, where x has the identity `key`."""

    scale: mpq
    shift: mpq
    key: Hashable


class Definition(ABC):
    """A finite real number. Balls settle nearly everything; the other methods settle ties."""

    @abstractmethod
    def ball(self, bits: int) -> arb:
        """A ball that holds the number, and shrinks to it as `bits` grows.

        It is called with the working precision set to `bits`. At a low one it may be wide or not finite.
        """

    def ready_ball(self) -> arb | None:
        """The ball at hand, if a narrower one costs so much that it should be computed only when asked for."""
        return None

    def rational(self) -> mpq | None:
        """The number, if it can be shown to be rational at little cost."""
        return None

    def settle(self) -> mpq | None:
        """The number, if it can be shown to be rational within the limits."""
        return self.rational()

    def compare(self, other: mpq) -> int | None:
        """The sign of the number minus `other`, if exact algebra can tell."""
        value = self.settle()
        return None if value is None else int(gmpy2.sign(value - other))

    def polynomial(self) -> fmpz_poly | None:
        """A nonzero polynomial that has the number as a root, if one can be had."""
        value = self.settle()
        return None if value is None else linear_polynomial(value)

    def identity(self) -> Hashable | None:
        """A key that only equal numbers share."""
        return None


class Balls(Definition):
    """A number given by its balls and, if it is rational, by a way to compute it in full."""

    def __init__(
        self,
        ball: Callable[[int], arb],
        exact: Callable[[], mpq | None] | None,
        cheap: bool,
        identity: Hashable | None,
    ) -> None:
        self._ball, self._exact, self._cheap, self._identity = ball, exact, cheap, identity
        self._value: mpq | None = None

    def ball(self, bits: int) -> arb:
        return self._ball(bits)

    def rational(self) -> mpq | None:
        return self.settle() if self._cheap else None

    def settle(self) -> mpq | None:
        if self._exact is not None:
            value, self._exact = self._exact(), None
            self._value = None if value is None else mpq(value)
        return self._value

    def identity(self) -> Hashable | None:
        return self._identity


def linear_polynomial(root: mpq) -> fmpz_poly:
    return fmpz_poly([-int(root.numerator), int(root.denominator)])
