"""Values as rationals or algebraic numbers, and a test's size as a polynomial."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpz_poly
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import DEFAULT_BITS, precision, rising_precisions, to_fraction
from exact.arith.decide import rational_enclosure
from exact.arith.real import Real
from exact.catalogue.lookup import lookup
from exact.certificates import checker
from exact.distributions.event import Event
from exact.errors import InputError, LimitError, UndecidedError
from exact.registry.results import Result
from exact.solve.roots import real_roots

if TYPE_CHECKING:
    import sympy


class Algebraic(NamedTuple):
    """The only root, between `low` and `high`, of an irreducible polynomial of degree 2 or more."""

    polynomial: fmpz_poly
    low: Fraction
    high: Fraction


class ClosedForms(NamedTuple):
    """A field's form is a Real if it is rational or infinite, and None if no form is known."""

    size: Event | None
    fields: dict[str, Real | Algebraic | None]


def closed_form(value: Real) -> "sympy.Expr":
    """A field of a result as a SymPy number: a rational, ±∞, a quadratic surd or a `CRootOf`.

    >>> import exact
    >>> exact.closed_form(exact.barnard(1, 1, 2, 3).statistic)
    2/3
    >>> exact.closed_form(exact.barnard(0, 1, 1, 1).statistic)
    -sqrt(2)
    """
    import sympy

    if not isinstance(value, Real):
        raise InputError("a closed form is of one field of a result, as in closed_form(result.pvalue).")
    form = _form(value)
    if form is None:
        raise InputError(
            "no closed form is known for this value. It is not known to be algebraic, or it is a supremum "
            f"with n1 + n2 past {limits.RESULTANT_DEGREE.value}. {limits.RESULTANT_DEGREE.remedy}"
        )
    if isinstance(form, Real):
        return sympy.Rational(form.rational) if form.is_finite else sympy.oo * form.compare(0)
    coefficients = [int(each) for each in reversed(form.polynomial.coeffs())]
    index = _rank(value, form.polynomial)
    return sympy.CRootOf(sympy.Poly(coefficients, sympy.Symbol("x")), index, radicals=len(coefficients) == 3)


def size_polynomial(result: Result) -> "sympy.Expr":
    """The probability of an unconditional test's region when p1 = p2 = p, as a SymPy polynomial in `p`.

    Its maximum on [0, 1] is the p-value; two-sided `boschloo` with `rule=central` doubles it, up to 1.

    >>> import exact
    >>> exact.size_polynomial(exact.barnard(0, 1, 1, 1, alternative="less"))
    -p**2 + p
    """
    import sympy

    size = _size(result) if isinstance(result, Result) else None
    if size is None:
        raise InputError("only the result of a test that maximises over all of [0, 1] has a size polynomial.")
    return sympy.Poly(
        [int(each) for each in reversed(size.polynomial().coeffs())], sympy.Symbol("p")
    ).as_expr()


def closed_forms(result: Result) -> ClosedForms:
    if "nuisance" in result.fields and result.pvalue.rational is None:
        limits.RESULTANT_DEGREE.require(result.n1 + result.n2, "for a closed form, n1 + n2")
    forms = {name: _form(value) for name, value in result.fields.items()}
    if all(form is None for form in forms.values()):
        raise InputError(
            f"no closed form is known for this result of {result.method}. Leave out --closed-form."
        )
    return ClosedForms(_size(result), forms)


def _size(result: Result) -> Event | None:
    if "nuisance" not in result.fields:
        return None
    try:
        truth = checker.true_fields(result.method, lookup(result.method).write(result.inputs))["pvalue"]
    except checker.Oversized as error:
        raise LimitError(f"no size polynomial: {error}. Ask for a smaller case.") from None
    except checker.Malformed:
        return None
    return Event(truth.counts)


def _form(value: Real) -> Real | Algebraic | None:
    if value.status == "exact":
        return value
    polynomial = value.polynomial()
    if polynomial is None:
        return None
    limits.ALGEBRA_DEGREE.require(polynomial.degree(), "the degree of a polynomial to be factored")
    factors = [factor for factor, _ in polynomial.factor()[1]]
    digits = 1
    while True:
        low, high = map(to_fraction, rational_enclosure(value, digits))
        found = [factor for factor in factors for _ in real_roots(factor, low, high)]
        if len(found) == 1:
            break
        digits *= 2
    minimal = found[0] if found[0].leading_coefficient() > 0 else -found[0]
    if minimal.degree() == 1:
        return Real(mpq(-int(minimal[0]), int(minimal[1])))
    return Algebraic(minimal, low, high)


def _rank(value: Real, minimal: fmpz_poly) -> int:
    """How many real roots of its minimal polynomial lie below the value."""
    for bits in rising_precisions(DEFAULT_BITS):
        with precision(bits):
            found: list[Any] = minimal.complex_roots()
            roots = [root.real for root, _ in found if root.imag.is_zero()]
            if sum(root.overlaps(value.ball(bits)) for root in roots) == 1:
                return sum(root < value.ball(bits) for root in roots)
    raise UndecidedError(f"undecided: which root the value is. {limits.GUARD_BITS.remedy}")
