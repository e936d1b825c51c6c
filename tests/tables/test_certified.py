"""The shipped tables match their definitions and today's engine. They do not test the engine."""

from pathlib import Path

import pytest

import exact
from exact.registry.method import all_methods
from exact.tables.reading import read_table
from exact.tables.verifying import verify_table
from tools import build_tables

DEFINITIONS = list(build_tables.definitions())


def test_every_method_has_a_table():
    assert set(all_methods()) - {read_table(Path(name)).method.name for name in exact.tables.names()} == set()


def test_the_folder_holds_what_is_defined_and_is_indexed():
    assert exact.tables.names() == sorted(each.name for each in DEFINITIONS)
    assert (build_tables.FOLDER / "README.md").read_text(encoding="utf-8") == build_tables.index()
    assert sum(path.stat().st_size for path in build_tables.FOLDER.rglob("*")) < 15_000_000


@pytest.mark.parametrize("sample", [3, pytest.param(None, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("definition", DEFINITIONS, ids=lambda each: each.name)
def test_a_seeded_sample_of_each_table_comes_out_again(definition, sample):
    table = read_table(definition.path)
    assert (table.manifest.grid, table.digits) == (definition.grid.specs, definition.digits)
    found = verify_table(table, sample)
    assert (found.problems, found.differences) == ([], [])
    assert found.recomputed


def test_a_table_is_loaded_by_name():
    assert exact.tables.load("fisher")[0]["pvalue"] == "1"
    with pytest.raises(exact.InputError, match="Did you mean fisher"):
        exact.tables.load("fischer")
