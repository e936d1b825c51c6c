"""Source code with a method's inputs in braces, and its text for one case."""

import re
import string
from collections.abc import Callable, Collection
from typing import Any

from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.errors import InputError
from exact.registry.inputs import Inputs
from exact.registry.method import Method

AS_ROWS = "[[{x1}, {y1}], [{x2}, {y2}]]"
AS_COLUMNS = "[[{x1}, {x2}], [{y1}, {y2}]]"
AS_GROUPS = "{x1}, {n1}, {x2}, {n2}"
R_TWO_BY_TWO = "rbind(c({x1}, {y1}), c({x2}, {y2}))"
R_MATRIX = "do.call(rbind, {table})"
R_SIDE = "alternative = {alternative}"
R_LEVEL = "conf.level = {level}"
# A string, or a name that is no attribute, no keyword of a call and no function.
_TOKEN = r"""("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|(?<![\w.$@:])([A-Za-z_]%s*+)(?!\s*(?:=(?!=)|\())"""


# What a call's source may name besides the method's inputs, and the inputs that each needs.
DERIVED: dict[str, tuple[tuple[str, ...], Callable[..., Any]]] = {
    "y1": (("n1", "x1"), lambda n, x: n - x),
    "y2": (("n2", "x2"), lambda n, x: n - x),
    "failures": (("population", "successes"), lambda n, x: n - x),
    "opposite": (("alternative",), lambda side: {"less": "greater", "greater": "less"}.get(side, side)),
    "first_only": (("table",), lambda table: table[0][1]),
    "second_only": (("table",), lambda table: table[1][0]),
    "alpha": (("level",), lambda level: 1 - level),
}


class Template:
    """`inputs` are those of the method that it uses."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._names = [name for _, name, _, _ in string.Formatter().parse(text) if name]
        self.inputs = {each for name in self._names for each in DERIVED.get(name, [[name]])[0]}

    @classmethod
    def of_call(cls, code: str, method: Method, is_r: bool) -> "Template":
        """From a user's code, in which the inputs stand by their names. `table` has the groups as rows."""
        words = {name: f"{{{name}}}" for name in method.inputs}
        if TWO_BINOMIALS in method.designs:
            words["table"] = R_TWO_BY_TWO if is_r else AS_ROWS
        elif is_r and "table" in words:
            words["table"] = R_MATRIX
        pattern = _TOKEN % (r"[\w.]" if is_r else r"\w")
        escaped = code.replace("{", "{{").replace("}", "}}")

        def filled(match: re.Match[str]) -> str:
            word = words.get(match[2], match[0])
            # A negative number or a fraction must not bind to an operator beside it.
            is_operand = match[2] in words and match.string[match.end() :].lstrip().startswith(
                ("^", "**", ".")
            )
            return f"({word})" if is_operand else word

        return cls(re.sub(pattern, filled, escaped))

    def fits(self, values: Inputs) -> bool:
        return all(values[name] is not None for name in self.inputs)

    def filled(self, values: Inputs, literal: Callable[[Any], str]) -> str:
        def value(name: str) -> Any:
            inputs, derive = DERIVED.get(name, ((name,), lambda value: value))
            return derive(*(values[each] for each in inputs))

        return self.text.format_map({name: literal(value(name)) for name in self._names})


def require_inputs(call: Template, method: Method, held: Collection[str]) -> None:
    if missing := method.missing({*call.inputs, *held}):
        raise InputError(
            f"--call does not use {', '.join(missing)}. The inputs of {method.name} are {', '.join(method.inputs)}."
        )
