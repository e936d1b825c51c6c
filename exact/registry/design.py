"""What every design offers. With it, operating characteristics, checks and audits are written once."""

import contextlib
import itertools
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from random import Random
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from exact import limits
from exact.arith.real import Real
from exact.errors import ExactError, InputError
from exact.registry.inputs import Input, Inputs, Integer

if TYPE_CHECKING:
    from exact.registry.method import Method

# The values of a design's `data`, in order.
Outcome = tuple[Any, ...]
Given = Mapping[str, object]

SWAPPED = "swapped groups"

_BY_NAME = {"level": ("0.9", "0.99", "0.999999"), "alpha": ("0.05", "0.01", "0.1")}
_NUMBERS = ("0.25", "0.1", "0.5", "2", "-0.2", "0.001", "0", "1")


class Design:
    """A kind of experiment. Each part has a default, or else refuses when it is needed.

    `data` are the inputs that an outcome gives to a method, and `counts` maps those that count successes to the
    input that bounds them. Power and coverage ask for the sizes in `plan`, and for the true `parameters`.
    """

    name = "plain numbers"
    data: tuple[str, ...] = ()
    counts: Mapping[str, str] = MappingProxyType({})
    plan: Sequence[Input] = ()
    parameters: Sequence[Input] = ()
    # The size of a test has a nuisance in [0, 1] unless this is false, and takes these further inputs.
    has_nuisance = True
    null_inputs: Sequence[Input] = ()
    outcome_limit = limits.OUTCOMES
    # Whether an input `table` can stand for the data, in a method that has no such input of its own.
    takes_table = False

    def spelled_out(self, table: object) -> Given:
        """The `data` that a table stands for, if the design `takes_table`."""
        raise NotImplementedError

    def holds(self, values: Inputs) -> bool:
        """Whether these inputs give an outcome of this design."""
        return all(values.get(name) is not None for name in self.data)

    def plan_of(self, truth: Inputs) -> Inputs:
        """What the outcomes depend on, out of the sizes and the parameters."""
        return {each.name: truth[each.name] for each in self.plan}

    def plan_at(self, n: int, parameters: Inputs) -> Inputs:
        """The sizes, with n in every group."""
        return {each.name: n for each in self.plan}

    def count(self, plan: Inputs) -> int:
        """How many outcomes there are."""
        raise self._lacks("count of its outcomes")

    def outcomes(self, plan: Inputs) -> Iterable[Outcome]:
        raise self._lacks("outcomes")

    def probability(self, outcome: Outcome, parameters: Inputs) -> Any:
        """A formula that serves for fractions and, under the null hypothesis, for polynomials."""
        raise self._lacks("probability")

    def null(self, nuisance: Any, test: Inputs) -> Inputs:
        """The parameters that meet a test's null hypothesis, as one nuisance runs over [0, 1]."""
        raise self._lacks("null hypothesis")

    def distribution(self, truth: Inputs) -> Mapping[Outcome, Real]:
        """The outcomes that can occur under the plan and the parameters, with their probabilities."""
        return {each: Real(p) for each in self.outcomes(truth) if (p := self.probability(each, truth))}

    def probability_of(self, outcomes: Collection[Outcome], truth: Inputs) -> Real:
        return Real(sum(self.probability(each, truth) for each in outcomes))

    def side_of(self, values: Inputs) -> str | None:
        """`less` or `greater`, if the data show a direction by themselves."""
        return None

    def misreadings(self, method: "Method", values: Inputs) -> Iterator[tuple[str, Given]]:
        """Other ways in which the same data are taken, each with the inputs that it changes."""
        if isinstance(values.get("p"), Fraction):
            yield "p and 1 − p exchanged", {"p": 1 - values["p"]}

    def smaller(self, values: Inputs) -> Iterator[Given]:
        """Changes that shrink a case: of each number, of a count with its bound, and of all at once."""
        numbers = {
            name: value
            for name, value in values.items()
            if type(value) is int or (isinstance(value, Fraction) and value >= 2)
        }
        for names in [*((name,) for name in numbers), *self.together, tuple(numbers)]:
            if set(names) <= set(numbers):
                for reduce in (_to_power_of_ten, lambda x: x // 2, lambda x: x * 3 // 4, lambda x: x - 1):
                    yield {name: reduce(numbers[name]) for name in names}

    @property
    def together(self) -> Sequence[tuple[str, ...]]:
        """The inputs that shrink as one."""
        return [*self.counts.items(), self.data]

    def small_cases(self, method: "Method", size: int) -> Iterable[Given]:
        """Every case of this size. It need not give options, and a case that is invalid is dropped."""
        for form in _forms(method):
            values = [
                range(size + 1) if isinstance(each.kind, Integer) else samples(each)[:3] for each in form
            ]
            for chosen in itertools.product(*values):
                yield {each.name: value for each, value in zip(form, chosen, strict=True)}

    def hard_cases(self, method: "Method", random: Random) -> Iterable[Given]:
        """Cases that break float code, the most telling first."""
        for scale, form in itertools.product((12, 30, 100, 1000) * 20, _forms(method)):
            yield {
                each.name: random.randint(1, scale)
                if isinstance(each.kind, Integer)
                else random.choice(samples(each))
                for each in form
            }

    def _lacks(self, what: str) -> InputError:
        return InputError(
            f"this needs a sum over outcomes, and the design of {self.name} declares no {what}."
        )


# The design of a method that takes no data, such as a critical value.
NO_DESIGN = Design()


def samples(each: Input) -> Sequence[object]:
    """A few values that the input's kind allows."""
    allowed = []
    for text in _BY_NAME.get(each.name, _NUMBERS):
        with contextlib.suppress(ExactError):
            allowed.append(each.kind.read(each.name, text))
    return allowed


def _forms(method: "Method") -> Iterator[Sequence[Input]]:
    """The required inputs, alone and with each pair of those that may be left out."""
    required = [each for each in method.inputs.values() if each.is_required]
    optional = [each for each in method.inputs.values() if each.default is None]
    yield required
    yield from ([*required, *pair] for pair in itertools.combinations(optional, 2))


def _to_power_of_ten(number: Any) -> int:
    """The greatest one below the number."""
    return int(10 ** (len(str(int(number) - 1)) - 1)) if number > 1 else 0
