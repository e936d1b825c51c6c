"""A result's closed forms, as JSON and as lines for a terminal."""

from typing import Any

from flint import fmpz_poly

from exact.arith.reading import write_rational
from exact.arith.real import Real
from exact.certificates.closed_forms import Algebraic, ClosedForms
from exact.report.columns import aligned


def closed_forms_json(forms: ClosedForms) -> dict[str, Any]:
    """A polynomial is the list of its coefficients, from the constant up."""
    size = {} if forms.size is None else {"size_polynomial": _coefficients(forms.size.polynomial())}
    return size | {"fields": {name: _form_json(form) for name, form in forms.fields.items()}}


def closed_forms_lines(forms: ClosedForms) -> list[str]:
    rows = {} if forms.size is None else {"size": _polynomial_text(forms.size.polynomial(), "p")}
    rows |= {name: _form_text(form) for name, form in forms.fields.items()}
    return ["Closed forms", *aligned(list(rows.items()), "  ")]


def _form_json(form: Real | Algebraic | None) -> dict[str, Any] | None:
    if isinstance(form, Algebraic):
        interval = [write_rational(form.low), write_rational(form.high)]
        return {"minimal_polynomial": _coefficients(form.polynomial), "interval": interval}
    return None if form is None else {"rational": _form_text(form)}


def _form_text(form: Real | Algebraic | None) -> str:
    if isinstance(form, Algebraic):
        ends = f"[{write_rational(form.low)}, {write_rational(form.high)}]"
        return f"the root in {ends} of {_polynomial_text(form.polynomial, 'x')}"
    return "none known" if form is None else str(form.known_rational() if form.is_finite else form)


def _coefficients(polynomial: fmpz_poly) -> list[str]:
    return [str(coefficient) for coefficient in polynomial.coeffs()]


def _polynomial_text(polynomial: fmpz_poly, variable: str) -> str:
    terms = []
    for power, coefficient in reversed(list(enumerate(polynomial.coeffs()))):
        if coefficient:
            factors = [str(abs(coefficient))] if abs(coefficient) > 1 or not power else []
            factors += [variable if power == 1 else f"{variable}^{power}"] if power else []
            terms += ["-" if coefficient < 0 else "+", "*".join(factors)]
    return ("-" if terms[0] == "-" else "") + " ".join(terms[1:])
