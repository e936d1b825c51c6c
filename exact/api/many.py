"""One method over many rows of inputs."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from exact import parallel
from exact.catalogue.lookup import MethodOrName, named
from exact.designs.contingency.counts import CountTable
from exact.errors import ExactError, InputError, UndefinedError
from exact.notebook import html_table
from exact.registry.inputs import Input, kind_of
from exact.registry.method import Method
from exact.registry.results import Result
from exact.report.progress import workers

_SHOWN = 10


class Results(list[Result | None]):
    """A result for each row, in order, or None where the statistic is undefined."""

    def __init__(self, method: Method, results: Sequence[Result | None]) -> None:
        super().__init__(results)
        self._method = method

    @property
    def rows(self) -> list[dict[str, float | None]]:
        """Each row's fields as the nearest doubles. `pandas.DataFrame(results.rows)` is a table of them."""
        every = (result.fields if result else {} for result in self)
        return [
            {name: float(fields[name]) if name in fields else None for name in self._method.fields}
            for fields in every
        ]

    def _repr_html_(self) -> str:
        names = self._method.fields
        rows = [[str(each.fields.get(name, "")) if each else "" for name in names] for each in self[:_SHOWN]]
        return html_table(names, rows, self._method.name, [f"{len(self):,} rows"])


def evaluate(
    method: MethodOrName,
    data: Any = None,
    /,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
    **inputs: object,
) -> Results:
    """Run a method on each row of a DataFrame, or on arrays of one length, on all cores.

    A column that is named after an input gives it. A keyword is one value for all rows, a value for each, or the name
    of a column. It returns a list of results, with None where the statistic is undefined, whose `rows` hold the
    fields as doubles. A script that calls it needs no `__main__` guard.

    >>> results = evaluate("fisher", x1=[3, 4], n1=4, x2=[1, 0], n2=4)
    >>> [result.pvalue.rational for result in results]
    [Fraction(17, 35), Fraction(1, 35)]
    """
    found = named(method)
    rows = _rows(found, {} if data is None else data, inputs)
    with workers(jobs, scheduler, progress):
        shards = parallel.in_shards(partial(_result, found), enumerate(rows), len(rows), found.name)
        return Results(found, [result for shard in shards for result in shard])


def _rows(method: Method, data: Any, inputs: Mapping[str, object]) -> list[dict[str, Any]]:
    """Every row is read before any is computed, so that a bad one costs no wait."""
    if not hasattr(data, "keys"):
        raise InputError(
            "the data are a DataFrame, or a mapping of columns. Give arrays by name, as in x1=[3, 4]."
        )
    columns = {name: list(data[name]) for name in method.inputs if name in data and name not in inputs}
    shared, table = {}, Input("table", kind_of(CountTable))
    for name, raw in inputs.items():
        each = table if name == table.name and method.takes_table else method.input(name)
        if isinstance(raw, str) and raw in data and raw not in method.options.get(name, ()):
            columns[name] = list(data[raw])
        elif (values := each.listed(raw)) is not None:
            columns[name] = values
        else:
            shared[name] = raw
    if len(set(map(len, columns.values()))) > 1:
        lengths = ", ".join(f"{name} has {len(values):,}" for name, values in columns.items())
        raise InputError(f"the inputs differ in length: {lengths}.")
    rows = []
    for place, cells in enumerate(zip(*columns.values(), strict=True) if columns else [()]):
        with _at_row(place):
            rows.append(method.read(shared | dict(zip(columns, cells, strict=True))))
    return rows


def _result(method: Method, row: tuple[int, dict[str, Any]]) -> Result | None:
    with _at_row(row[0]):
        try:
            return method.run(row[1])._detached()
        except UndefinedError:
            return None


@contextmanager
def _at_row(place: int) -> Iterator[None]:
    try:
        yield
    except ExactError as error:
        raise type(error)(f"row {place}, counting from 0: {error}") from None
