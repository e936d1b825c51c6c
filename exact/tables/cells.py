"""The cells of one row of a table."""

from collections.abc import Mapping

from exact.arith.real import Real
from exact.errors import ExactError, InputError, UndefinedError
from exact.registry.inputs import write_words
from exact.registry.method import Method
from exact.registry.results import IntervalResult, Result


def value_columns(method: Method) -> list[str]:
    return [*method.fields, *(["pieces"] if issubclass(method.result, IntervalResult) else [])]


def compute(method: Method, inputs: Mapping[str, str], digits: int) -> tuple[Result | None, dict[str, str]]:
    """The result, and its cells by column. They are empty where the statistic is undefined."""
    cells = dict.fromkeys(value_columns(method), "")
    try:
        result = method(**inputs)
        for name, value in result.fields.items():
            if not isinstance(value, Real):
                raise InputError("the value is simulated, and a table holds only proved ones.")
            cells[name] = value.digits(digits)
        if isinstance(result, IntervalResult) and len(result.pieces) > 1:
            cells["pieces"] = ";".join(
                f"{low.digits(digits)} {high.digits(digits)}" for low, high in result.pieces
            )
    except UndefinedError:
        return None, cells
    except ExactError as error:
        raise type(error)(f"at {write_words(inputs)}: {error}") from None
    return result, cells
