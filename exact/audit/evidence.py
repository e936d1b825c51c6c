"""What a verdict on an article rests on, in words that a reviewer can check."""

from exact.arith.real import Real
from exact.audit.attempts import Attempt, Subject
from exact.audit.claims import Evidence, Value
from exact.audit.extract.comparison import Reading
from exact.audit.printed import Printed
from exact.audit.statements import Quote
from exact.audit.usual import title_of


def evidence_of(
    subject: Subject, reading: Reading | None, quote: Quote | None, attempts: list[Attempt], at: int
) -> Evidence:
    """For the number at `at` among those that are printed together."""
    values = tuple(
        Value(
            title_of(each.variant),
            _shown(*each.pairs[at][1:]),
            f"{each.case.method.name} {each.case.short_words}",
        )
        for each in attempts
    )
    return Evidence(
        _in_words(reading) if reading else "",
        quote.text if quote else "",
        quote.source if quote else "",
        values,
        subject.comparison.place,
        reading.places if reading else (),
    )


def _shown(printed: Printed, value: Real) -> str:
    """At the printed precision, unless that leaves only zeros."""
    text = printed.right_text(value)
    return text if text.strip("-0.%") or printed.is_percent else value.digits(2)


def _in_words(reading: Reading) -> str:
    def share(counts: tuple[int, ...]) -> str:
        is_proportion = len(counts) == 2 and not reading.categories
        return f"{counts[0]}/{sum(counts)}" if is_proportion else ", ".join(map(str, counts))

    names = [f" ({name})" for name in reading.groups] or [""] * len(reading.counts)
    text = " against ".join(share(counts) + name for counts, name in zip(reading.counts, names, strict=True))
    return text + (f", for {'; '.join(reading.categories)}" if reading.categories else "")
