"""What an audit takes and gives: a claim for each printed number, and a finding for each claim."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

from exact.arith.real import Real
from exact.audit.printed import Printed
from exact.errors import ExactError

Verdict = Literal[
    "correct",
    "truncated",
    "within_stated_accuracy",
    "other_convention",
    "not_reproduced",
    "wrong",
    "unreadable",
    "not_checkable",
]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
HOLDING = VERDICTS[:3]


@dataclass(frozen=True)
class Accuracy:
    """The error that a source allows itself, on top of rounding. `amount` is as the source states it."""

    kind: Literal["relative", "absolute"]
    amount: str

    def slack(self, right: Real) -> Real:
        return Real(self.amount) * (abs(right) if self.kind == "relative" and right.is_finite else 1)

    def __str__(self) -> str:
        return f"{self.kind} {self.amount}"


@dataclass(frozen=True, slots=True)
class Claim:
    """That `field` of `method` at `inputs` is `text`. `printed` is what the text says, or why it cannot be used.

    `row` is the row of the file. `where` is the table of a paper, or the label of a user's row.
    Claims with one `case` are printed together, like the two ends of an interval.
    `scan` is empty, `damaged` or `illegible`. `column` is the heading above it, in a user's table.
    `table` names its table in an article, and is None in the text.
    """

    row: int
    where: str
    method: str
    inputs: Mapping[str, str]
    field: str
    text: str
    printed: Printed | ExactError
    case: int | str
    accuracies: tuple[Accuracy, ...] = ()
    scan: str = ""
    note: str = ""
    column: str = ""
    table: str | None = None

    @property
    def digits(self) -> int:
        """How many significant digits it has to match. A bound has none."""
        printed = self.printed
        return (
            len(str(abs(printed.figures))) if isinstance(printed, Printed) and printed.relation == "=" else 0
        )


class Value(NamedTuple):
    """What a method gives at the printed precision, and the words of `exact eval` that give it again."""

    title: str
    right: str
    words: str


class Evidence(NamedTuple):
    """What a verdict on an article rests on. `place` and `sources` are the cells of the number and of its counts."""

    counts: str = ""
    statement: str = ""
    stated_in: str = ""
    values: tuple[Value, ...] = ()
    place: tuple[int, int] | None = None
    sources: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True, slots=True)
class Finding:
    """`right` is the true value at the printed precision, and `value` has more of its digits.

    `reason` is a fact and `guess` is not. `changes_conclusion` is None where no conclusion can be read.
    `fits` lists the methods that give the number, where none was named.
    """

    claim: Claim
    inputs: Mapping[str, str]
    verdict: Verdict
    right: str | None = None
    value: str | None = None
    reason: str = ""
    guess: str = ""
    changes_conclusion: bool | None = None
    is_past_limit: bool = False
    fits: tuple[str, ...] | None = None
    evidence: Evidence | None = None

    @property
    def is_flagged(self) -> bool:
        return not self.holds and self.verdict != "not_checkable"

    @property
    def holds(self) -> bool:
        return self.verdict in HOLDING

    @property
    def is_scan_damage(self) -> bool:
        """Whether the scan, and not the authors, may be to blame."""
        return bool(self.claim.scan) and not self.holds


def tally(findings: Iterable[Finding]) -> dict[str, int]:
    """How many findings have each verdict that occurs."""
    counts = Counter(finding.verdict for finding in findings)
    return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}
