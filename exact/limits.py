"""Every limit on the size of a request.

A limit is read from the environment each time, so that worker processes inherit a raised one.
"""

import os
from dataclasses import dataclass
from functools import cached_property

from exact.errors import InputError, LimitError, quoted, suggestion

ALL: dict[str, "Limit"] = {}


@dataclass(frozen=True)
class Limit:
    name: str
    default: int
    meaning: str

    def __post_init__(self) -> None:
        ALL[self.name] = self

    @cached_property
    def variable(self) -> str:
        return f"EXACT_LIMIT_{self.name.upper()}"

    @property
    def value(self) -> int:
        text = os.environ.get(self.variable)
        return self.default if text is None else _integer(self.variable, text)

    @property
    def remedy(self) -> str:
        return f"To raise it, pass --limit {self.name}=N or set {self.variable}."

    def require(self, amount: float, what: str) -> None:
        """Refuse an amount past the limit. `what` names it, as in "n1 + n2"."""
        if amount > self.value:
            shown = f"{int(amount):,}" if amount < 10**30 else "over 10^30"
            raise LimitError(f"{what} is {shown}, past the limit of {self.value:,}. {self.remedy}")


def set_limit(name: str, value: int | str) -> None:
    """Change a limit for this process and the workers that it starts."""
    if name not in ALL:
        raise InputError(f"there is no limit {quoted(name)}.{suggestion(name, ALL)} See `exact limits`.")
    os.environ[ALL[name].variable] = str(_integer(f"the limit {name}", str(value)))


def _integer(name: str, text: str) -> int:
    if not (text.isdecimal() and len(text) <= 100):
        raise InputError(f"{name} must be an integer written in digits, not {quoted(text)}.")
    return int(text)


DIGITS = Limit("digits", 10_000, "significant digits of a result")
NUMBER_LENGTH = Limit("number_length", 2_000, "characters in a typed number")
EXPONENT = Limit("exponent", 1_000_000, "size of the power of ten in a typed number, or in a Fraction")
GUARD_BITS = Limit("guard_bits", 8_192, "extra bits tried before a rounding or comparison is undecided")
EXACT_BITS = Limit("exact_bits", 50_000_000, "bits of a rational that is computed to settle a tie")
ALGEBRA_DEGREE = Limit("algebra_degree", 2_000, "degree of a polynomial whose roots are isolated exactly")
RESULTANT_DEGREE = Limit(
    "resultant_degree", 60, "n1 + n2 up to which a supremum has a closed form, or can tie"
)
TERMS = Limit("terms", 30_000_000, "terms summed for one tail of a distribution")
FILE_BYTES = Limit(
    "file_bytes", 100_000_000, "bytes in a user's file, or in a workbook, DOCX or PDF once unpacked"
)
UNCONDITIONAL_SIZE = Limit(
    "unconditional_size", 40_000, "n1 + n2 of an unconditional 2×2 test, and of power from a threshold"
)
FILE_ROWS = Limit("file_rows", 1_000_000, "rows in a user's file")
NESTING = Limit("nesting", 200, "levels of elements inside each other in an XML, HTML or DOCX document")
ELEMENTS = Limit("elements", 1_000_000, "elements of an XML, HTML or DOCX document, or characters of a PDF")
PAGES = Limit("pages", 300, "pages of a PDF")
SPAN = Limit("span", 1_000, "rows or columns that one cell of a document spans")
PRINTED_CELLS = Limit("printed_cells", 500_000, "cells in the tables of one article, with spans filled in")
TABLE_CELLS = Limit("table_cells", 40_000, "cells of a contingency table")
NETWORK_STEPS = Limit(
    "network_steps",
    800_000_000,
    "steps of an exact r×c, trend, multinomial or Zelen test",
)
CANONICAL_SIDE = Limit("canonical_side", 30, "rows or columns, whichever are fewer, in Haberman's test")
BALL_TERMS = Limit("ball_terms", 2_000_000, "terms summed for a trinomial or Skellam probability")
GREEDY_SIZE = Limit("greedy_size", 20, "n1 + n2 of Santner and Snell's greedy construction")
GREEDY_DIGITS = Limit("greedy_digits", 20, "decimal places of the level of the greedy construction")
TABLE_ROWS = Limit("table_rows", 100_000_000, "rows of a grid")
PRINTED_ROWS = Limit(
    "printed_rows", 100_000, "rows of a grid that is printed or plotted, not written to a table"
)
OUTCOMES = Limit("outcomes", 4_100_000, "outcomes enumerated for one size, power or coverage")
TABLE_OUTCOMES = Limit("table_outcomes", 50_000, "lists or tables enumerated for one size, power or coverage")
STRATA_BITS = Limit("strata_bits", 1_000_000_000, "bits in the exact distribution of a count over strata")
SAMPLE_SIZE = Limit("sample_size", 20_000, "n up to which a sample size is sought")
SEARCH_SECONDS = Limit(
    "search_seconds", 10, "CPU seconds for each method, when an audit asks which test it was"
)
MARGIN_SIZE = Limit(
    "margin_size", 50_000, "n1 + n2 of an exact unconditional test of a margin, or its interval"
)
TARGET_MEMORY = Limit("target_memory", 4_096, "megabytes that a target of `exact check` may take, on Linux")
BLOCKS = Limit("blocks", 20_000, "subintervals of the parameter examined for one confidence set")
LITTER_SIZE = Limit("litter_size", 2_000, "members of one litter in a beta-binomial fit")
EQUATION_LITTER_SIZE = Limit(
    "equation_litter_size",
    200,
    "members of one litter in a simulation, or a Jeffreys–Perks or Haldane interval",
)
GROUP_MEMBERS = Limit("group_members", 100_000, "subjects in one group of a simulation")
LITTER_PAIRS = Limit("litter_pairs", 100_000, "pairs of samples of litters enumerated; more are simulated")
RUNS = Limit("runs", 10_000_000, "samples drawn for one group, or for one p-value, in a simulation")
SEARCH_DIGITS = Limit("search_digits", 400, "digits of an outcome that is searched for, such as a quantile")
SPREAD_DIGITS = Limit("spread_digits", 20, "digits of the standard deviation, for a set found piece by piece")
ODDS_RATIO_MARGIN = Limit("odds_ratio_margin", 10**8, "least margin of a table whose odds ratio is sought")
