"""The three jobs, run as a user would run them: `make demo`."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from rich.console import Console

FINDING = 1
MANUSCRIPT = Path(__file__).parent.parent / "docs" / "examples" / "manuscript.html"

console = Console(highlight=False, markup=False)


def step(title: str, explanation: str) -> None:
    console.print()
    console.rule(title)
    console.print(explanation)


def exact(line: str, folder: str, allowed: tuple[int, ...] = (0,)) -> None:
    console.print(f"\n$ exact {line}", style="bold", soft_wrap=True)
    status = subprocess.run(
        [sys.executable, "-m", "exact", *line.split()], cwd=folder, check=False
    ).returncode
    if status not in allowed:
        sys.exit(f"The demo stopped: that command exited with status {status}.")


def main(folder: str) -> None:
    step(
        "1. Make a gold-standard table",
        "Every digit is proved. First one value, then all outcomes of 10 + 10.",
    )
    exact("eval barnard x1=10 n1=25 x2=18 n2=25 alternative=less", folder)
    exact("table barnard n1=10 n2=10 alternative=less -o gold.csv", folder)
    print(*(Path(folder) / "gold.csv").read_text().splitlines()[:4], "…", sep="\n", flush=True)
    exact("verify gold.csv", folder)
    step(
        "2. Check a faster implementation", "The installed SciPy, on every small table and then on hard ones."
    )
    exact("check scipy --method fisher --method boschloo --method barnard", folder, (0, FINDING))
    step("3. Audit published values", "A made-up manuscript, with one misprint among its tables.")
    shutil.copy(MANUSCRIPT, folder)
    exact(f"audit {MANUSCRIPT.name}", folder, (FINDING,))
    console.print("\nAnd Table 4.1 of Buhrman's report on Boschloo's test, as it was printed in 1979.")
    exact("audit buhrman-1979", folder, (0, FINDING))
    step("Next", "Run `. .venv/bin/activate`, and then `exact --help`. README.md lists the guides.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
