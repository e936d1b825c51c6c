"""Writing a result's certificate: the claim from the engine, and the hints that the checker needs.

Nothing here has to be trusted. Each certificate is put to the checker before it is handed out.
"""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from flint import fmpz_poly

from exact.arith.balls import to_fraction
from exact.arith.decide import require_digits, round_significant
from exact.arith.reading import write_rational
from exact.arith.real import Real
from exact.arith.rounding import Rounded, round_rational
from exact.catalogue.lookup import lookup
from exact.certificates import checker
from exact.distributions.event import Event
from exact.errors import ExactError, InputError, LimitError
from exact.registry.results import Result
from exact.solve.roots import real_roots

_EXTRA_DIGITS = 5
_LONGEST_FRACTION = 200
_MOST_CUTS = checker.MOST_PARTS // 2


class DisagreementError(ExactError):
    """The checker does not confirm the engine's result, so one of the two has a bug."""

    exit_status = 1


def has_certificate(method_name: str) -> bool:
    return method_name in checker.METHODS


def require_certificate(method_name: str) -> None:
    if not has_certificate(method_name):
        raise InputError(
            f"{method_name} has no certificate. `exact methods` marks the methods that have one."
        )


def certificate(result: Result, digits: int = 30) -> dict[str, Any]:
    """A proof of a result's digits that needs none of this package, as a JSON document.

    >>> import exact
    >>> exact.certificate(exact.barnard(1, 1, 2, 3))["claim"]["fields"]["pvalue"]
    {'value': '0.875', 'enclosure': ['7/8', '7/8']}
    """
    if not isinstance(result, Result):
        raise InputError("a certificate is of a whole result, as in certificate(fisher(3, 4, 1, 4)).")
    require_certificate(result.method)
    require_digits(digits)
    if digits > checker.MOST_DIGITS:
        raise LimitError(f"a certificate has at most {checker.MOST_DIGITS:,} digits. Ask for fewer.")
    method = lookup(result.method)
    inputs = method.write(result.inputs)
    if any(method.inputs[name].kind.is_source for name in inputs):
        raise InputError("a certificate must hold its counts, and cannot point to a file. Type them in.")
    if not all(isinstance(value, Real) for value in result.fields.values()):
        raise InputError("a simulated value has no certificate. Leave out runs and seed.")
    with _translated(result.method):
        truths = checker.true_fields(result.method, inputs)
        document = draft(result, inputs, digits, truths)
        parts = sum(map(json.dumps(document).count, "[{,"))
        checker.require(parts <= checker.MOST_PARTS, "its file would have too many parts", checker.Oversized)
        for name, field in document["claim"]["fields"].items():
            checker.check_field(name, field, digits, truths[name], document["hints"].get(name))
    return document


def certificate_text(document: Mapping[str, Any]) -> str:
    return json.dumps(document, indent=2) + "\n"


def draft(result: Result, inputs: Mapping[str, str], digits: int, truths: checker.Fields) -> dict[str, Any]:
    """The certificate of whatever the engine says, not yet checked."""
    fields, hints = {}, {}
    for name, truth in truths.items():
        value = result.fields[name]
        ends, places = _enclosure(value, digits)
        fields[name] = {"value": value.digits(digits), "enclosure": ends}
        if isinstance(truth, checker.Supremum):
            is_given = "nuisance" in result.fields
            peak = result.nuisance if is_given else _peak(truth, Fraction(ends[0]), places)
            hints[name] = _hints(truth, ends, peak, places)
    claim = {"method": result.method, "inputs": dict(inputs), "digits": digits, "fields": fields}
    return {"format": checker.FORMAT, "version": checker.VERSION, "claim": claim, "hints": hints}


@contextmanager
def _translated(method_name: str) -> Iterator[None]:
    try:
        yield
    except checker.Oversized as error:
        raise LimitError(f"no certificate: {error}. Ask for a smaller case, or for fewer digits.") from None
    except checker.Malformed as error:
        raise InputError(f"{method_name} has no certificate with these inputs: {error}.") from None
    except checker.Rejected as error:
        raise DisagreementError(
            f"the checker does not confirm this result ({error}). This is a bug; please report the command."
        ) from None


def _enclosure(value: Real, digits: int) -> tuple[list[str], int]:
    """Two ends that round alike, and their number of digits. Unless equal, each keeps clear of the value."""
    places, rational = digits + _EXTRA_DIGITS, value.known_rational()
    if not value.is_finite:
        return [value.digits(digits)] * 2, places
    if rational is not None and len(str(rational)) <= _LONGEST_FRACTION:
        return [str(rational)] * 2, places
    while places < checker.MOST_CHARACTERS - 100:
        centre = round_significant(value, places)
        checker.require(
            abs(centre.exponent) < 10**5 - places, "the value is too far from 1", checker.Oversized
        )
        ends = [Rounded(centre.figures + step, centre.exponent) for step in (-1, 1)]
        low, high = (round_rational(end.rational, digits) for end in ends)
        if rational == centre.rational or (low != high and value == Real(centre.rational)):
            return [centre.text(trim=True)] * 2, places
        if low == high:
            return [end.text() for end in ends], places
        places += places // 2
    raise checker.Oversized("the value is too near a rounding boundary")


def _peak(size: checker.Supremum, low: Fraction, places: int) -> Real:
    """Where the maximum is, among the ends and the turning points. If only a factor can prove it, the first such."""
    slope = Event(size.counts).polynomial().derivative()
    points = [Real(0), *(real_roots(slope, 0, 1) if slope else ()), Real(1)]
    heights = []
    for point in points:
        a, b = checker.odds_of(_witness(point, places))
        heights.append(size.times * checker.evaluate(size.counts, a, b) / (a + b) ** (len(size.counts) - 1))
    top = max(heights)
    enough = top if top >= low else top - top / 10**places
    return next(point for point, height in zip(points, heights, strict=True) if height >= enough)


def _witness(peak: Real, places: int) -> Fraction:
    """A point that is not below the peak, so that a factor which vanishes at the peak has changed sign."""
    if (rational := peak.rational) is not None:
        return rational
    near = round_significant(peak, places + 10)
    return min(Fraction(1), to_fraction(Rounded(near.figures + 1, near.exponent).rational))


def _hints(size: checker.Supremum, ends: list[str], peak: Real, places: int) -> dict[str, Any]:
    low, high = map(Fraction, ends)
    witness, margin = _witness(peak, places), size.margin(high)
    factor = _square_part(margin) if low == high and (high < 1 or peak.rational is None) else [1]
    rest = checker.divided(checker.divided(margin, factor), factor)
    peaks = [] if low == high else [witness, 1 - witness] if size.counts == size.counts[::-1] else [witness]
    cover = [Fraction(0), Fraction(1)] if high >= 1 else _cover(rest, peaks)
    return {
        "witness": write_rational(witness),
        "factor": [str(coefficient) for coefficient in factor],
        "cover": [write_rational(cut) for cut in cover],
    }


def _square_part(margin: list[int]) -> list[int]:
    """The largest polynomial whose square divides this one, and which is not 0 at 0."""
    root = fmpz_poly([1])
    for factor, power in fmpz_poly(margin).factor_squarefree()[1]:
        root *= (factor if factor[0] else factor.right_shift(1)) ** (power // 2)
    return [int(coefficient) for coefficient in root.coeffs()]


def _cover(polynomial: list[int], peaks: list[Fraction]) -> list[Fraction]:
    """Cuts from 0 to 1 with no negative Bernstein coefficient between them, if there are such."""
    cuts, waiting = [Fraction(0)], [(Fraction(1), checker.bernstein(polynomial))]
    while waiting:
        left, (right, row) = cuts[-1], waiting.pop()
        # An end's coefficient is the value there, which no cutting will raise.
        if min(row) >= 0 or min(row[0], row[-1]) < 0:
            cuts.append(right)
            continue
        pieces = len(cuts) + len(waiting) + 2
        checker.require(pieces < _MOST_CUTS, "the cover needs too many pieces", checker.Oversized)
        checker.afford(pieces * len(row) ** 2 // 10, polynomial[0].bit_length())
        cut = next((peak for peak in peaks if left < peak < right), None) or _short_middle(left, right)
        first, rest = checker.split(row, (cut - left) / (right - left))
        waiting += [(right, rest), (cut, first)]
    return cuts


def _short_middle(left: Fraction, right: Fraction) -> Fraction:
    """A decimal of few digits near the middle."""
    places = len(str(int(4 / (right - left))))
    return round((left + right) / 2, places)
