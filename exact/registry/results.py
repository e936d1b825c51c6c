"""What methods return: named fields that are Reals."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar, Literal

from exact.arith.real import Real
from exact.notebook import html_table
from exact.solve.pieces import Piece

# A `quantile` is the least outcome whose lower tail reaches q, and an `upper quantile` goes by the other tail.
FieldKind = Literal["probability", "quantile", "upper quantile", "limit", "estimate"]


@dataclass(frozen=True)
class Simulated:
    """A seeded Monte Carlo estimate. It is no `Real`: none of its digits is proved, and it has no order.

    >>> Simulated(0.91237, 0.00283, runs=10_000, seed=1).digits(30)
    '0.9124'
    """

    mean: float
    standard_error: float
    runs: int
    seed: int
    # For a proportion: an exact confidence interval, at `level`, for the probability that it estimates.
    interval: Piece | None = None

    level: ClassVar[str] = "0.99"
    status: ClassVar[str] = "simulated"

    def digits(self, count: int = 30) -> str:
        """At most `count` significant digits, and none past the second of the standard error."""
        last_place = Decimal(max(self.standard_error, 1 / self.runs)).adjusted() - 1
        last_place = max(last_place, Decimal(self.mean).adjusted() + 1 - count)
        return f"{self.mean:.{max(-last_place, 0)}f}"

    def __float__(self) -> float:
        return self.mean

    def __str__(self) -> str:
        return f"{self.digits()} ± {self.standard_error:.2g}"


class Result:
    """A subclass lists its fields as annotations, and is built with keywords.

    A field is a `Real`, or None where it has no value for these inputs. `pieces` and `notes` are not fields.
    A field is `Simulated` only if `runs` asks for that, or in a coverage that is past enumeration.
    The inputs, with their defaults filled in, can be read as attributes too: `result.rule`.
    """

    field_names: ClassVar[tuple[str, ...]] = ()
    # A few words on each field whose name does not explain it.
    meanings: ClassVar[Mapping[str, str]] = {}
    kinds: ClassVar[Mapping[str, FieldKind]] = {"estimate": "estimate"}
    # The fields that are checked unless others are named: by default, the first.
    main: ClassVar[tuple[str, ...]] = ()

    method: str = ""
    inputs: Mapping[str, Any]
    notes: tuple[str, ...]

    def __init_subclass__(cls) -> None:
        skipped = (*cls.field_names, "meanings", "kinds", "main", "pieces")
        cls.field_names += tuple(name for name in cls.__annotations__ if name not in skipped)
        cls.main = cls.main or cls.field_names[:1]
        cls.__doc__ = cls.__doc__ or f"A method's result, with the fields {', '.join(cls.field_names)}."

    def __init__(self, *, notes: tuple[str, ...] = (), **fields: Real | None) -> None:
        if fields.keys() - set(self.field_names):
            raise TypeError(f"{type(self).__name__} has the fields {self.field_names}, not {tuple(fields)}")
        self.inputs, self.notes = {}, notes
        vars(self).update(dict.fromkeys(self.field_names), **fields)

    @property
    def fields(self) -> dict[str, Real]:
        """The fields that have a value, by name."""
        return {name: vars(self)[name] for name in self.field_names if vars(self)[name] is not None}

    def __getattr__(self, name: str) -> Any:
        if name in vars(self).get("inputs", ()):
            return self.inputs[name]
        raise AttributeError(f"this result has no {name}; its fields are {', '.join(self.field_names)}")

    def __repr__(self) -> str:
        options = [f"{name}={value!r}" for name, value in self.inputs.items() if isinstance(value, str)]
        fields = [f"{name}={value} ({value.status})" for name, value in self.fields.items()]
        return f"<{self.method or type(self).__name__}: {', '.join([*fields, *options])}>"

    def _repr_html_(self) -> str:
        rows: list[tuple[str, ...]] = [
            (name, str(value), value.status, self.meanings.get(name, ""))
            for name, value in self.fields.items()
        ]
        pieces = vars(self).get("pieces", ())
        rows += [("piece", f"{lower} to {upper}", "", "") for lower, upper in pieces if len(pieces) > 1]
        inputs = (f"{name}={_shown(value)}" for name, value in self.inputs.items() if value is not None)
        return html_table(
            ("field", "value", "status", ""), rows, " ".join([self.method, *inputs]), self.notes
        )

    def _detached(self) -> "Result":
        """A copy with its usual digits at hand, and without the memory of their computation."""
        light = copy.copy(self)
        vars(light).update(
            {name: each.detached() for name, each in self.fields.items() if isinstance(each, Real)}
        )
        if "pieces" in vars(self):
            vars(light)["pieces"] = tuple(
                (lower.detached(), upper.detached()) for lower, upper in self.pieces
            )
        return light

    def _reals(self) -> list[Real]:
        """Every Real that it holds, in an order that depends on the method and the inputs alone."""
        fields = list(self.fields.values())
        pieces = [*vars(self).get("pieces", ()), *(getattr(each, "interval", None) or () for each in fields)]
        held = [*fields, *(end for piece in pieces for end in piece)]
        return [each for each in held if isinstance(each, Real)]


def _shown(value: object) -> str:
    return str(float(value)) if isinstance(value, Fraction) and 10**6 % value.denominator == 0 else str(value)


class ValueResult(Result):
    value: Real


class TestResult(Result):
    __test__ = False  # Its name would otherwise make pytest collect it.
    kinds: ClassVar[Mapping[str, FieldKind]] = {**Result.kinds, "pvalue": "probability"}

    pvalue: Real


class StatisticResult(TestResult):
    statistic: Real | None


class IntervalResult(Result):
    """A confidence set from `lower` to `upper`. `pieces` lists the ends of its parts: several, if it has holes."""

    kinds: ClassVar[Mapping[str, FieldKind]] = {**Result.kinds, "lower": "limit", "upper": "limit"}
    main = ("lower", "upper")

    lower: Real
    upper: Real
    estimate: Real | None
    pieces: tuple[Piece, ...]

    def __init__(
        self, *, pieces: tuple[Piece, ...] = (), notes: tuple[str, ...] = (), **fields: Real | None
    ) -> None:
        hull = {"lower": pieces[0][0], "upper": pieces[-1][1]} if pieces else {}
        super().__init__(notes=notes, **{**hull, **fields})
        self.pieces = pieces or ((self.lower, self.upper),)

    def __repr__(self) -> str:
        holes = f", with holes: see its {len(self.pieces)} pieces" if len(self.pieces) > 1 else ""
        return f"{super().__repr__()[:-1]}{holes}>"
