"""A number as a spreadsheet shows it. The cell's format, and not the stored double, is what was claimed."""

import operator
import re
from decimal import ROUND_HALF_UP, Decimal, localcontext

_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])+')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d*\.?\d+(?:[eE][+-]?\d{1,3})?)\]")
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[[^\]]*\]|[_*].|(?P<general>(?i:general)|@)'
    r"|(?P<figures>(?=\.?[0#?])[0#?,]*(?:\.(?P<places>[0#?]*))?(?P<exponent>[eE][+-][0#]+)?)|(?P<literal>.)"
)
_HOLDS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


def shown(value: float, number_format: str) -> str:
    """The text of a numeric cell, with a decimal point and no marks between thousands.

    >>> [shown(0.05, each) for each in ["General", "0.000", "0.0%", "0.00E+00", '[<0.1]"<.1";0.00']]
    ['0.05', '0.050', '5.0%', '5.00e-2', '<.1']
    """
    section, has_own_sign = _section_for(value, number_format)
    tokens = list(_TOKEN.finditer(section))
    if sum(bool(token["figures"] or token["general"]) for token in tokens) > 1:
        return _general(value)  # A fraction, or a pattern such as a telephone number's.
    value = abs(value) if has_own_sign else value
    percent = any(token["literal"] == "%" for token in tokens)
    return "".join(_written(token, value, percent) for token in tokens).strip() or _general(value)


def _section_for(value: float, number_format: str) -> tuple[str, bool]:
    sections = _SECTION.findall(number_format)[:3] or ["General"]
    if _CONDITION.search(number_format):
        for section in sections:
            condition = _CONDITION.search(section)
            if not condition or _HOLDS[condition[1]](value, float(condition[2])):
                return section, value < 0 and "-" in _CONDITION.sub("", section).partition("0")[0]
        return "General", False
    if value < 0 and len(sections) > 1:
        # Brackets or red ink may be all that marks it as negative.
        return (sections[1], True) if re.match(r"[^0#]*[-−]", sections[1]) else (sections[0], False)
    return sections[2 if value == 0 and len(sections) > 2 else 0], False


def _written(token: re.Match[str], value: float, percent: bool) -> str:
    if token["general"]:
        return _general(value)
    if not token["figures"]:
        return token["quoted"] or token["escaped"] or token["literal"] or ""
    # A spreadsheet rounds the first 15 digits, and halves go away from zero.
    with localcontext(rounding=ROUND_HALF_UP, prec=28):
        number = Decimal(f"{value:.15g}" if isinstance(value, float) else value).scaleb(2 * percent)
        return format(number, f".{len(token['places'] or '')}{'e' if token['exponent'] else 'f'}")


def _general(value: float) -> str:
    return str(int(value)) if value % 1 == 0 and abs(value) < 2**63 else f"{value:.10g}"
