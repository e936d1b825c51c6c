"""What every method for strata shares: the two ways to give them, and the count of those that add nothing."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from exact.arith.real import Real
from exact.designs.stratified.design import STRATIFIED, StrataTables
from exact.designs.two_binomials.table import Table
from exact.errors import InputError
from exact.registry.inputs import Text
from exact.registry.method import Registering, method
from exact.registry.results import Result

R = TypeVar("R", bound=Result)

Strata = list[Table]

_OF_A_FILE = {
    "file": "the path of a table with a row for each stratum, or for each subject",
    "columns": "the file's headings for the stratum, the group and the outcome, with commas between them",
    "group1": "the name of group 1 in the file",
    "success": "the outcome in the file that counts as a success",
}

UNUSED = {"unused": "strata that add nothing"}


def has_both_groups(table: Table) -> bool:
    return bool(table.n1 and table.n2)


def can_vary(table: Table) -> bool:
    """Whether its margins allow more than one table."""
    return has_both_groups(table) and 0 < table.successes < table.n


def stratified(uses: Callable[[Table], bool] = can_vary, **declared: Any) -> Registering:
    """`@method` for a function of the strata that it `uses`. Its result has the field `unused`, which is set here."""

    def decorate(function: Callable[..., R]) -> Callable[..., R]:
        @functools.wraps(function)
        def from_inputs(strata: Any, **values: Any) -> R:
            tables, notes = _tables(strata, {name: values.pop(name) for name in _OF_A_FILE})
            used = list(filter(uses, tables))
            result = function(used, **values)
            vars(result)["unused"] = Real(unused := len(tables) - len(used))
            if unused:
                lacks = "a group, successes or failures" if uses is can_vary else "a group"
                notes += (f"Strata that lack {lacks} add nothing: {unused} of {len(tables)}.",)
            result.notes = notes + result.notes
            return result

        def optional(name: str, annotation: Any) -> inspect.Parameter:
            return inspect.Parameter(
                name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None, annotation=annotation
            )

        own = list(inspect.signature(function).parameters.values())[1:]
        of_a_file = [optional(name, Annotated[str, Text(meaning)]) for name, meaning in _OF_A_FILE.items()]
        vars(from_inputs)["__signature__"] = inspect.Signature(
            [optional("strata", StrataTables), *own, *of_a_file]
        )
        return method(design=STRATIFIED, **declared)(from_inputs)

    return decorate


def _tables(strata: Any, source: dict[str, Any]) -> tuple[Strata, tuple[str, ...]]:
    if (strata is None) == (source["file"] is None):
        raise InputError("give either strata, as in strata=3,7/1,9+5,5/2,8, or a file.")
    if strata is None:
        from exact.methods.stratified._file import from_file

        return from_file(**source)
    if given := [name for name, value in source.items() if value is not None]:
        raise InputError(
            f"{given[0]} is for a file. With typed strata, row 1 is group 1 and column 1 is success."
        )
    return [Table(a, a + b, c, c + d) for (a, b), (c, d) in strata], ()
