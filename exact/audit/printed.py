"""A printed number is a text that stands for a range of values."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from gmpy2 import mpq, mpz

from exact import limits
from exact.arith.decide import round_significant
from exact.arith.reading import read_rational
from exact.arith.real import INFINITY, Real
from exact.documents.cells import Mark, plain_number, tidy
from exact.errors import InputError, quoted

Relation = Literal["=", "<", "<=", ">", ">="]

_RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(["<=", "=<", "≤", "⩽", "≦"], "<="),
    **dict.fromkeys([">=", "=>", "≥", "⩾", "≧"], ">="),
    **dict.fromkeys(["<<", "≪", "<"], "<"),
    ">": ">",
    **dict.fromkeys(["=", "≈", "~", ":", ""], "="),
}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺–", "0123456789-+-")
_NOT_SIGNIFICANT = r"n\.?[ ]?s\.?|no[nt][ -]?significant"
_FOOTNOTE = r"(?:[ ]|,?[*∗†‡§¶#ᵃᵇᶜᵈᵉᶠ⁰¹²³⁴-⁹])"
_TIMES = r"[ ]?[×x*·⋅∙][ ]?10"
_POWER = r"[⁻⁺]?[⁰¹²³⁴-⁹]+ | (?:\^|\*\*)[({]?[-+–]?\d+[)}]? | [ ]?[-–]\d+"
_PRINTED = re.compile(
    rf"""(?:(?:p(?:[ -]?value)?|OR|RR|RD|z|t|G|[χX][²2]) [ ]* (?=[^\w\s.,·+-]))?
    (?P<relation>{"|".join(_RELATIONS)}) [ ]* (?P<sign>[-+–]?) [ ]?
    (?: (?P<infinite>∞|inf(?:inity)?)
      | (?P<fraction>\d+/\d+)
      | (?P<figures>[.,·]?\d(?:[.,·'’]?\d|[ ](?=\d{{3}}))*\.?)
        (?: [ ]?e(?P<power>[-+–]?\d+) | {_TIMES}(?P<raised>{_POWER}) )?
        [ ]?(?P<percent>%)? )
    (?:{_FOOTNOTE} | [(\[]?(?:{_NOT_SIGNIFICANT}|[a-d])[)\]]?$)*+""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)

_INTERVAL = re.compile(
    r"(?:(?:(?:OR|RR|RD)[ =:]*)?(?P<estimate>[^(\[]+)?[(\[])?(?:(?:\d\d(?:\.\d+)? ?% ?)?CI[ ,:=]*)?"
    rf"(?P<ends>[^()\[\]]+)(?:[)\]]{_FOOTNOTE}*)?"
)
_BETWEEN = re.compile(r"to|[;,~—]|\.\.+|[-–]")


@dataclass(frozen=True)
class Printed:
    """The claim that a value stands in `relation` to `value`, which is given in units of 10^`exponent`.

    With no exponent it is meant exactly, as a fraction and ∞ are.
    """

    relation: Relation
    value: Real
    exponent: int | None = None
    is_scientific: bool = False
    is_percent: bool = False

    @cached_property
    def figures(self) -> mpz:
        """The digits as an integer: 45 for 0.045. It is 0 where there are none to count."""
        return mpz(0) if self.exponent is None else mpz(self._rational / self.unit)

    @cached_property
    def unit(self) -> mpq:
        return mpq(0) if self.exponent is None else mpq(10) ** self.exponent

    def holds_for(self, right: Real, slack: Real | None = None) -> bool:
        """Whether the true value gives this text, or one within `slack` of it does. Halves go either way."""
        if self.relation == "=" and self.exponent is not None:
            low, high = self._range
            if slack is None:
                return right.compare(low) >= 0 >= right.compare(high)
            return (right + slack).compare(low) >= 0 >= (right - slack).compare(high)
        if slack is not None and right.is_finite and self.value.is_finite:
            if self.relation == "=":
                return abs(right - self.value) <= slack
            right = right - slack if "<" in self.relation else right + slack
        return "=><"[right.compare(self.value)] in self.relation

    def is_cut_from(self, right: Real) -> bool:
        """Whether these are the true value's first digits, with the rest dropped."""
        if self.relation != "=" or self.exponent is None:
            return False
        value = self._rational
        if value >= 0 and right >= value and right < value + self.unit:
            return True
        return bool(value <= 0 and right <= value and right > value - self.unit)

    def corrected(self, right: Real) -> "Printed | None":
        """The true value at the printed precision, if this is a number that has one."""
        if self.relation != "=" or self.exponent is None or not right.is_finite:
            return None
        if not self.is_scientific:
            return replace(self, value=Real(round(right, -self.exponent)))
        rounded = round_significant(right, len(str(abs(self.figures))))
        return (
            replace(self, value=Real(rounded.rational), exponent=rounded.exponent)
            if rounded.is_moderate
            else None
        )

    def right_text(self, right: Real) -> str:
        """What should have been printed. Beside a bound, it has the digits that tell the two apart."""
        if corrected := self.corrected(right):
            return corrected.text
        count = 3
        while right.is_finite and self.value.is_finite and self._looks_like(right, count):
            count *= 2
        return right.digits(count)

    @cached_property
    def text(self) -> str:
        """In plain ASCII, with a decimal point."""
        prefix = "" if self.relation == "=" else self.relation
        if self.exponent is None:
            return prefix + (str(self.value.known_rational()) if self.value.is_finite else str(self.value))
        digits, exponent = str(abs(self.figures)), self.exponent + 2 * self.is_percent
        power = exponent + len(digits) - 1 if self.is_scientific else 0
        places = power - exponent
        digits = digits.rjust(places + 1, "0") + "0" * -places
        text = f"{digits[:-places]}.{digits[-places:]}" if places > 0 else digits
        suffix = (f"e{power}" if self.is_scientific else "") + "%" * self.is_percent
        return prefix + "-" * (self.value < 0) + text + suffix

    @property
    def _rational(self) -> mpq:
        return mpq(self.value.known_rational())

    def _looks_like(self, right: Real, count: int) -> bool:
        return round_significant(right, count) == round_significant(self.value, count) and right != self.value

    @cached_property
    def _range(self) -> tuple[mpq, mpq]:
        value, half = self._rational, self.unit / 2
        if self.is_scientific and str(abs(self.figures)).rstrip("0") == "1":
            # Just below a power of ten the digits are ten times finer: 9.6e-6 does not print as 1.0e-5.
            return (value - half / 10, value + half) if value > 0 else (value - half, value + half / 10)
        return value - half, value + half


def read_printed(text: str, decimal: Mark | None = ".", in_percent: bool = False) -> Printed:
    """The claim that a cell makes. `in_percent` is for a column whose heading holds the % sign.

    >>> [read_printed(text).text for text in ["0·050*", "P < .001", "1.3 × 10⁻⁵", "−4,2 %"]]
    ['0.050', '<0.001', '1.3e-5', '-4.2%']
    """
    limits.NUMBER_LENGTH.require(len(text), "the length of a printed number")
    match = _PRINTED.fullmatch(_with_usual_power(tidy(text)))
    if not match:
        raise InputError(f"{quoted(text)} is not a number." if text else "the cell is empty.")
    relation, sign = _RELATIONS[match["relation"]], -1 if match["sign"] in ("-", "–") else 1
    if not match["figures"]:
        return Printed(
            relation, sign * (INFINITY if match["infinite"] else Real(read_rational(match["fraction"])))
        )
    power = (match["power"] or match["raised"] or "").translate(_SUPERSCRIPTS).strip("^*(){} ")
    whole, _, places = _plain_figures(match["figures"], decimal, bool(power)).partition(".")
    if not (whole + places).isdecimal():
        raise InputError(f"{quoted(text)} is not a number.")
    is_percent = in_percent or bool(match["percent"])
    exponent = int(power or 0) - len(places) - 2 * is_percent
    limits.EXPONENT.require(abs(exponent), "a printed number's power of ten")
    value = sign * mpz(whole + places) * mpq(10) ** exponent
    return Printed(relation, Real(value), exponent, bool(power and value), is_percent)


def read_pvalue(text: str, alpha: Real, in_percent: bool = False) -> Printed:
    """As `read_printed`, for a number that cannot exceed 1. NS claims that it is above alpha."""
    if re.fullmatch(rf"(?:p ?= ?)?(?:{_NOT_SIGNIFICANT}){_FOOTNOTE}*", tidy(text), re.IGNORECASE):
        return Printed(">", alpha)
    # No p-value is in the thousands, so 1,000 is 1.
    printed = read_printed(text, "," if "," in text else ".", in_percent)
    # Taken at its word, a bare 0 would stand for anything up to a half.
    is_bare = printed.exponent == 0 and printed.relation == "=" and not printed.is_scientific
    return replace(printed, exponent=-2) if is_bare else printed


def split_interval(text: str, decimal: Mark | None) -> dict[str, str]:
    """The texts of `lower`, `upper` and, if there is one, `estimate`.

    >>> split_interval("−0.41 to 0.88", "."), split_interval("5,9 (0,85–40,4)", ",")
    ({'lower': '-0.41', 'upper': '0.88'}, {'estimate': '5,9', 'lower': '0,85', 'upper': '40,4'})
    """
    limits.NUMBER_LENGTH.require(len(text), "the length of a printed interval")
    parts = _INTERVAL.fullmatch(tidy(text))
    if parts:
        inner = parts["ends"].strip()
        cuts = [
            (inner[: cut.start()].strip(), inner[cut.end() :].strip()) for cut in _BETWEEN.finditer(inner)
        ]
        ends = [pair for pair in cuts[:12] if all(_PRINTED.fullmatch(_with_usual_power(end)) for end in pair)]
        # A comma between digits parts the ends only if nothing else can.
        ends = [pair for pair in ends if ",".join(pair) != inner] or ends
        if len(ends) > 1 and decimal == ",":
            ends = [pair for pair in ends if all("," in end for end in pair)]
        if len(ends) == 1:
            estimate = {"estimate": parts["estimate"].strip()} if parts["estimate"] else {}
            return {**estimate, "lower": ends[0][0], "upper": ends[0][1]}
    raise InputError(f"{quoted(text)} is not an interval such as (0.85, 40.4) or 0.85 to 40.4.")


def _with_usual_power(text: str) -> str:
    """10⁻⁵ and 2·10⁻⁵ as 1×10⁻⁵ and 2×10⁻⁵."""
    if "10" not in text:
        return text
    text = re.sub(r"·(?=10(?:⁻|\^|[-–]\d))|(?<=[.,]\d)·(?=10)", "×", text)
    return re.sub(r"^([^\d.,·]*)10(?=[⁻⁺⁰¹²³⁴-⁹^]|\*\*-)", r"\g<1>1×10", text)


def _plain_figures(figures: str, decimal: Mark | None, is_mantissa: bool) -> str:
    # Tables of old set their decimals in groups: 0.01321 95920.
    if re.match(r"0?[.,·]", figures) or is_mantissa:
        return re.sub("[,·]", ".", figures).replace(" ", "")
    return plain_number(figures, decimal)
