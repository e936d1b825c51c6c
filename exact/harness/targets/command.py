"""A program in any language: a CSV of inputs on its standard input, a CSV of fields on its standard output.

A row is known only by its place, so a batch counts only if it returns one row for each case. After any
other, the cases are asked again, singly at first, until the one at fault is found.
"""

import csv
import io
import re
import shlex
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from exact.documents.cells import heading_key
from exact.errors import InputError, quoted
from exact.harness.accuracy import read_decimal
from exact.harness.targets.child import spawn
from exact.harness.targets.target import NOT_RUN, Answer, Failure, Patience, Settings, Target
from exact.registry.case import Case
from exact.registry.method import Method

_BATCH = 5_000
_NUMBER = re.compile(
    r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity|nan(\(\w*\))?)|na|", re.ASCII | re.IGNORECASE
)
_SHELL_COULD_NOT_RUN_IT = (126, 127)


@dataclass
class _Output:
    rows: list[dict[str, str]] = field(default_factory=list)
    # Set unless there is one row for each case, and the program ended well.
    failure: Failure | None = None
    seconds: float = 0


class Command(Target):
    def __init__(
        self, command: str, method: Method, fields: Sequence[str], settings: Settings, timeout: float
    ) -> None:
        super().__init__(command, method, fields, settings)
        self._timeout, self._patience = timeout, Patience(timeout)
        self._wanted = tuple(fields) or method.fields
        self._names = {heading_key(name): name for name in (*method.inputs, *method.fields)}
        self._columns: list[str] = []
        self._has_noise = False
        self._largest_batch = _BATCH
        # The seconds that each sound batch took.
        self._durations: list[float] = []

    def answers(self, cases: Sequence[Case]) -> Iterator[Answer]:
        self._columns = self._columns or [
            name for name in self.method.inputs if any(case.values[name] is not None for case in cases)
        ]
        while batch := cases[: self._largest_batch]:
            cases = cases[len(batch) :]
            yield from self._settle(batch)

    def reproduction(self, case: Case) -> str:
        return f"printf '%s\\n' {shlex.join(self._input([case]).splitlines())} | {self.name}"

    def _settle(self, cases: Sequence[Case]) -> list[Answer]:
        if self._patience.is_spent:
            return [NOT_RUN] * len(cases)
        output = self._run(cases)
        if output.failure is None:
            self._patience.has_answered = True
            self._durations.append(output.seconds)
            return list(map(self._answer, output.rows))
        kept = self._confirmed(cases, output)
        self._patience.has_answered |= bool(kept)
        self._patience.lose(min(output.seconds, self._timeout))
        if len(cases) == 1:
            return [output.failure]
        if not any(note.startswith("The program") for note in self.notes):
            self.note(f"The program {output.failure.message}. The cases in doubt were asked again.")
        earlier = len(self._durations)
        answers = [*map(self._answer, kept), *self._in_steps(cases[len(kept) :], output.seconds)]
        if not any(isinstance(each, Failure) for each in answers):
            self._largest_batch = min(self._largest_batch, len(cases) // 2)
            if output.failure.mode != "timeout" or not self._was_only_slow(self._durations[earlier:]):
                # No single case is to blame, yet the program did break its contract here.
                answers[min(len(output.rows), len(cases) - 1)] = output.failure
        return answers

    def _was_only_slow(self, durations: Sequence[float]) -> bool:
        """Whether the work of these batches explains a time-out, in a program that holds back its output."""
        start_up = 2 * self._run([]).seconds
        return start_up + sum(max(0, each - start_up) for each in durations) > self._timeout / 4

    def _confirmed(self, cases: Sequence[Case], output: _Output) -> list[dict[str, str]]:
        """The rows of a short batch, if their cases give them again when asked in reverse."""
        count = len(output.rows)
        if not 1 < count < len(cases) or output.failure is None:
            return []
        # Where a program stops may depend on the length of its input. A hang is not risked twice.
        for rest in ([], cases[count:])[: 1 if output.failure.mode == "timeout" else 2]:
            if self._run([*reversed(cases[:count]), *rest]).rows[::-1] == output.rows:
                return output.rows
        return []

    def _in_steps(self, cases: Sequence[Case], seconds: float) -> list[Answer]:
        """Singly for as long as the bad batch took, since output is buffered; then in batches that double."""
        answers: list[Answer] = []
        size, until = 1, time.monotonic() + seconds
        while len(answers) < len(cases):
            size = min(size, (len(cases) + 1) // 2, self._largest_batch)
            step = self._settle(cases[len(answers) : len(answers) + size])
            answers += step
            if any(isinstance(each, Failure) for each in step):
                size = 1
            elif time.monotonic() > until:
                size *= 2
        return answers

    def _run(self, cases: Sequence[Case]) -> _Output:
        output, header, began = _Output(), None, time.monotonic()
        with tempfile.TemporaryFile() as file:
            file.write(self._input(cases).encode())
            file.seek(0)
            child = spawn(self.name, file)
        status, deadline, is_late = None, began + self._timeout, False
        try:
            while len(output.rows) <= 2 * len(cases) and (line := child.read(deadline)):
                cells = _cells(line)
                names = [self._names.get(heading_key(cell), cell) for cell in cells]
                if any(name in self._wanted for name in names):
                    if header is None and output.rows:
                        self._skip(",".join(output.rows[0].values()))
                        output.rows.clear()
                    header = names
                elif (row := self._row(header, cells)) is not None:
                    output.rows.append(row)
                    deadline = time.monotonic() + self._timeout
                elif cells:
                    self._skip(line.strip())
        except TimeoutError:
            is_late = True
        finally:
            status = child.stop(grace=0 if is_late else 1)
        if status in _SHELL_COULD_NOT_RUN_IT and not output.rows and not self._patience.has_answered:
            raise InputError(f"the command could not be run: it {child.ending(status).rstrip('.')}.")
        output.seconds = time.monotonic() - began
        tally = f"{_counted(len(output.rows), 'row')} for {_counted(len(cases), 'case')}"
        if is_late:
            output.failure = Failure("timeout", f"timed out after {self._timeout:g} s, with {tally}")
        elif status != 0 and len(output.rows) <= 2 * len(cases):
            output.failure = Failure("crash", f"returned {tally} and {child.ending(status)}")
        elif len(output.rows) != len(cases):
            output.failure = Failure("output", f"returned {tally}")
        elif not all(map(self._echoes, cases, output.rows)):
            output.rows.sort(key=self._place_among(cases))
            if not all(map(self._echoes, cases, output.rows)):
                output.failure = Failure("output", "returned a row with other inputs than it was given")
        return output

    def _skip(self, line: str) -> None:
        if not self._has_noise:
            self._has_noise = True
            self.note(f"Lines that are not rows were skipped, such as {quoted(line, 60)}.")

    def _row(self, header: Sequence[str] | None, cells: Sequence[str]) -> dict[str, str] | None:
        """With no header, a row holds the fields in order."""
        names = header or self.fields
        row = dict(zip(names, cells, strict=False))
        numbers = [text for name, text in row.items() if name in self._wanted]
        return row if len(cells) == len(names) and all(map(_NUMBER.fullmatch, numbers)) else None

    def _answer(self, row: Mapping[str, str]) -> Answer:
        return {name: read_decimal(row[name]) for name in self._wanted if name in row}

    def _echoes(self, case: Case, row: Mapping[str, str]) -> bool:
        """Whether any inputs that the row repeats are those of the case."""
        texts = _texts(case)
        return all(_key(row[name]) == _key(texts.get(name, "")) for name in self._columns if name in row)

    def _place_among(self, cases: Sequence[Case]) -> Callable[[Mapping[str, str]], int]:
        def key(row: Mapping[str, str]) -> tuple[object, ...]:
            return tuple(_key(row.get(name, "")) for name in self._columns)

        places = {key(_texts(case)): at for at, case in enumerate(cases)}
        return lambda row: places.get(key(row), 0)

    def _input(self, cases: Sequence[Case]) -> str:
        text = io.StringIO()
        writer = csv.DictWriter(text, self._columns, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(map(_texts, cases))
        return text.getvalue()


def _texts(case: Case) -> dict[str, str]:
    """The inputs as any language reads them: 1/3 becomes its nearest double."""
    plain = case.plain_values()
    return {
        name: repr(plain[name]) if isinstance(plain[name], float) and "/" in text else text
        for name, text in case.inputs.items()
    }


def _cells(line: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line.strip().lstrip("\ufeff")]))]
    except csv.Error:
        return [line]


def _key(text: str) -> object:
    """A cell, as far as it survives being read and printed again."""
    number = read_decimal(text)
    return (
        f"{float(number):.14e}" if number.is_finite() else text.lower().removeprefix("nan").removeprefix("na")
    )


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
