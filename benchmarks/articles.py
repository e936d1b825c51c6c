"""How well `exact audit` reads real articles: python -m benchmarks.articles FOLDER LABELS.csv [SCRATCH]

FOLDER has JATS files. The labels have the columns file, table, body_row, where, printed and label, which is `holds`
for a p-value that a usual test gives, and `summary` for one of means. With SCRATCH, the articles are also converted
into that folder, once, and audited in each other format.
"""

import csv
import difflib
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import exact
from benchmarks.measure import duration, print_table
from benchmarks.printing import FORMS, parsed
from exact.audit.results import AuditRow

FLAGS = ("wrong", "not_reproduced", "other_convention", "unreadable")


class Label(NamedTuple):
    file: str
    table: str
    body_row: str
    where: str
    printed: str
    label: str


Labels = dict[Path, list[Label]]


def read_labels(folder: Path, path: Path) -> Labels:
    labels: Labels = {each: [] for each in sorted(folder.glob("*.*xml"))}
    with path.open(encoding="utf-8") as file:
        for record in csv.DictReader(file):
            labels.get(folder / record["file"], []).append(Label(*(record[name] for name in Label._fields)))
    return labels


def rows_of(path: Path) -> list[AuditRow]:
    try:
        return exact.audit_file(path).rows
    except exact.ExactError:
        return []


def verdicts(source: Path, labels: Sequence[Label], rows: Sequence[AuditRow]) -> dict[Label, str]:
    """The verdict on each label. Rows are matched by their table, their printed value and their wording."""
    names = {
        wrap.get("id"): "".join(wrap.xpath("label//text()")) for wrap in parsed(source).iter("table-wrap")
    }
    free = [row for row in rows if row.table and row.field == "pvalue"]
    found: dict[Label, str] = {}
    for label in labels:
        tables = {_key(label.table), _key(names.get(label.table, ""))}

        def likeness(
            row: AuditRow, label: Label = label, tables: set[str] = tables
        ) -> tuple[bool, float, int]:
            wording = difflib.SequenceMatcher(None, row.where, label.where).ratio()
            return _key(row.table or "") in tables, round(wording, 1), -abs(row.row - int(label.body_row))

        alike = [
            row
            for row in free
            if row.got.lstrip("pP= ") == label.printed and likeness(row)[:2] > (False, 0.7)
        ]
        best = max(alike, key=likeness, default=None)
        free = [row for row in free if row is not best]
        found[label] = best.verdict if best else "missed"
    return found


def _key(name: str) -> str:
    return re.sub(r"\W", "", name).lower()


def share(count: int, total: int) -> str:
    return f"{count / total:.1%} ({count} of {total})" if total else "none"


def confirmed(found: dict[Label, str]) -> str:
    held = [verdict for label, verdict in found.items() if label.label == "holds"]
    return share(held.count("correct"), len(held))


def falsely_flagged(found: dict[Label, str]) -> str:
    sound = [verdict for label, verdict in found.items() if label.label in ("holds", "summary")]
    return share(sum(verdict in FLAGS for verdict in sound), len(sound))


def caught(labels: Labels, rounds: int) -> str:
    """Replace each `holds` value by a distant one, a part of an article's values in each round."""
    found: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        for source, own in labels.items():
            held = [each for each in own if each.label == "holds"]
            for part in filter(None, (held[start::rounds] for start in range(rounds))):
                tree, path = parsed(source), Path(scratch) / source.name
                planted = [
                    each
                    for label in part
                    for each in _planted(tree.xpath("//table-wrap[@id=$id]//tbody/tr", id=label.table), label)
                ]
                tree.write(path, encoding="utf-8")
                found += verdicts(source, planted, rows_of(path)).values()
    return share(sum(verdict in FLAGS for verdict in found), len(found))


def _planted(rows: list[object], label: Label) -> Iterator[Label]:
    value, places = float(label.printed), max(len(label.printed.partition(".")[2]), 2)
    distant = f"{value + 0.37 if value < 0.5 else value - 0.41:.{places}f}"
    for text in rows[int(label.body_row) - 1].xpath("*//text()")[::-1]:  # type: ignore[attr-defined]
        if label.printed in text:
            setattr(
                text.getparent(), "tail" if text.is_tail else "text", text.replace(label.printed, distant)
            )
            yield label._replace(printed=distant)
            return


def cost(files: Sequence[Path]) -> str:
    """Of the command itself, on two cores. The memory is a bound: three processes, each at the highest peak."""
    start = time.monotonic()
    subprocess.run(
        [sys.executable, "-m", "exact", "audit", "--jobs=2", *files], capture_output=True, check=False
    )
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = f"{duration(time.monotonic() - start)} ({duration(used.ru_utime + used.ru_stime)} of CPU)"
    return f"{seconds}, at most {3 * used.ru_maxrss / 1024:.0f} MB"


def in_other_forms(labels: Labels, as_jats: dict[Label, str], scratch: Path) -> Iterator[tuple[str, ...]]:
    for name, (suffix, is_here, convert) in FORMS.items():
        folder, found = scratch / _key(name), dict[Label, str]()
        folder.mkdir(parents=True, exist_ok=True)
        for source, own in labels.items() if is_here else ():
            target = folder / (source.stem + suffix)
            if not target.exists():
                convert(source, target)
            found |= verdicts(source, own, rows_of(target))
        same = share(sum(as_jats[label] == verdict for label, verdict in found.items()), len(found))
        yield name, confirmed(found), falsely_flagged(found), same


def main(folder: Path, labels_path: Path, scratch: Path | None = None) -> None:
    labels = read_labels(folder, labels_path)
    time_and_memory = cost(list(labels))
    found, tally = dict[Label, str](), defaultdict[str, int](int)
    for source, own in labels.items():
        rows = rows_of(source)
        found |= verdicts(source, own, rows)
        for row in rows:
            tally[row.verdict] += 1
    figures = {
        "`holds` called `correct`": confirmed(found),
        "`holds` or `summary` flagged": falsely_flagged(found),
        "Distant values flagged, a third of them planted at a time": caught(labels, 3),
        "Distant values flagged, all planted at once": caught(labels, 1),
        "Time and memory": time_and_memory,
        "All verdicts": ", ".join(f"{count:,} {verdict}" for verdict, count in sorted(tally.items())),
    }
    print_table(f"{len(labels)} articles as JATS", ["Measure", "Result"], figures.items())
    if scratch:
        header = ["Format", "`holds` called `correct`", "Falsely flagged", "Same verdict as JATS"]
        print_table("In other formats", header, in_other_forms(labels, found, scratch))


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
