"""Every example in the README and the docs runs, and prints what the page says."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from operator import attrgetter
from pathlib import Path

import pytest

import exact
from exact.cli.main import run
from exact.namespace import HOMES
from exact.registry.method import all_methods
from tools import write_reference

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```$", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def having(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "examples")
    (tmp_path / "reference_tables").symlink_to(ROOT / "reference_tables")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")


@having("pycon")
def test_python_examples(page, folder):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0
    )
    assert doctest.DocTestRunner(optionflags=LOOSELY).run(examples).failed == 0


@having("console")
def test_command_examples(page, folder, capfd):
    for block in blocks(page, "console"):
        for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            words = shlex.split(command.replace("\\\n", ""), comments=True)
            if words[0] == "exact" and not {"|", ">", "&&", "<<"} & set(words):
                run(words[1:])
            elif shutil.which(words[0]) or "/" in words[0]:
                subprocess.run(command, shell=True, check=False)
            else:
                pytest.skip(f"{words[0]} is not installed")
            out, err = capfd.readouterr()
            got = out + "".join(
                line for line in err.splitlines(keepends=True) if not line.endswith(" left\n")
            )
            assert doctest.OutputChecker().check_output(shown, got, LOOSELY), f"$ {command}\n{got}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)[^)]*\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_first_page_links_every_other():
    docs = ROOT / "docs"
    index = (docs / "index.md").read_text(encoding="utf-8")
    paths = [page.relative_to(docs).as_posix() for page in PAGES[1:]]
    assert [path for path in paths if f"({path})" not in index] == ["index.md"]


def test_each_public_name_has_a_docstring():
    real = ("digits", "enclosure", "rational", "status", "is_finite")
    names = [*HOMES, "tables.load", "tables.names", *exact.__all__, *(f"Real.{name}" for name in real)]
    assert [name for name in names if not attrgetter(name)(exact).__doc__] == []
    assert [name for name, each in all_methods().items() if not (each.doc and each.result.__doc__)] == []


@pytest.mark.parametrize("name", write_reference.PAGES)
def test_generated_pages_are_current(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == write_reference.PAGES[name](), (
        "run `make docs`"
    )
