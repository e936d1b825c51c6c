"""The time of `exact audit` on large files, and of its refusals."""

import contextlib
import functools
import io
import random
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import exact
from benchmarks.measure import duration, print_table, seconds
from exact import limits
from exact.cli.main import run


def fisher_file(path: Path, rows: int, wrong_share: float = 0.0) -> Path:
    """Seeded tables with 10 to 200 in each group, and their p-values to three places."""
    draw, lines = random.Random(rows), ["x1,n1,x2,n2,p"]
    for _ in range(rows):
        n1, n2, rate = draw.randint(10, 200), draw.randint(10, 200), draw.uniform(0.05, 0.6)
        x1, x2 = (
            sum(draw.random() < probability for _ in range(n))
            for n, probability in ((n1, rate), (n2, rate + 0.1))
        )
        pvalue = draw.random() if draw.random() < wrong_share else float(exact.fisher(x1, n1, x2, n2).pvalue)
        lines.append(f"{x1},{n1},{x2},{n2},{pvalue:.3f}")
    path.write_text("\n".join(lines))
    return path


def audit(path: Path, status: int, *options: str) -> None:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert run(["audit", str(path), "--json", *options]) == status


def audits(folder: Path) -> Iterator[tuple[str, ...]]:
    named, first = ("--method", "fisher"), None
    for title, rows, wrong_share, options in (
        ("all right", 10_000, 0, named),
        ("all right", 100_000, 0, named),
        ("a tenth wrong", 10_000, 0.1, named),
        ("all wrong", 10_000, 1, named),
        ("no method named", 20, 0, ()),
        ("no method named", 10_000, 0, ()),
    ):
        path = fisher_file(folder / "rows.csv", rows, wrong_share)
        taken = seconds(functools.partial(audit, path, int(wrong_share > 0), *options), repeats=1)
        first = first or taken
        yield f"{rows:,}", title, duration(taken), f"{taken / first:.2g}"


def refusals(folder: Path) -> Iterator[tuple[str, str]]:
    header, row = "x1,n1,x2,n2,p\n", "1,2,1,2,1\n"
    (folder / "rows.csv").write_text(header + row * (limits.FILE_ROWS.value + 1))
    (folder / "digits.csv").write_text(header + "1,2,1,2,0." + "3" * 100_000)
    with (folder / "bytes.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES.value + 1)
    with zipfile.ZipFile(folder / "unpacked.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(limits.FILE_BYTES.value + 1))
    for name in ("rows.csv", "digits.csv", "bytes.csv", "unpacked.xlsx"):
        yield (
            Path(name).stem,
            duration(seconds(functools.partial(audit, folder / name, 3, "--method", "fisher"))),
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        print_table(
            "Auditing Fisher's test", ["Rows", "File", "Time", "Against the first"], audits(Path(name))
        )
        print_table("Refusing a file past a limit", ["Too large in", "Time"], refusals(Path(name)))
