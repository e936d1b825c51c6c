"""What may have given a number that does not hold. All of it is guesswork, and is shown as such."""

from exact.arith.real import Real
from exact.audit.printed import Printed

_POWERS_OF_TEN = [Real(text) for text in ("10", "0.1", "100", "0.01")]


def is_off_by_one(printed: Printed, right: Real) -> bool:
    """Whether the last digit is one too high or too low."""
    corrected = printed.corrected(right)
    return (
        corrected is not None
        and corrected.exponent == printed.exponent
        and abs(corrected.figures - printed.figures) == 1
    )


def slip_of_the_pen(printed: Printed, right: Real) -> str:
    """The one slip in copying, if any, that turns the true value into the printed one."""
    corrected = printed.corrected(right)
    if corrected is None or abs(printed.figures) < 10:
        return ""
    if printed.holds_for(-right):
        return "the wrong sign"
    if any(printed.holds_for(right * power) for power in _POWERS_OF_TEN):
        return "a wrong power of ten"
    if corrected.exponent != printed.exponent or corrected.figures * printed.figures < 0:
        return ""
    if is_off_by_one(printed, right):
        return "rounded the wrong way, or rounded twice"
    width = len(str(max(abs(printed.figures), abs(corrected.figures))))
    got, due = (str(abs(each.figures)).zfill(width) for each in (printed, corrected))
    places = [place for place in range(width) if got[place] != due[place]]
    if len(places) == 1:
        return "one digit changed"
    if len(places) == 2 and got[places[0] : places[1] + 1] == due[places[1]] + due[places[0]]:
        return "two digits transposed"
    return ""
