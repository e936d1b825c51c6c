"""The shipped tables against definitions that share no code with the engine, and faults that those must catch."""

import csv
import shutil
from decimal import Context, Decimal

import pytest

import exact
from exact.caching import forget
from exact.inference import rules
from exact.inference.rules import Tails
from exact.methods.two_binomials.intervals import asymptotic
from exact.registry.method import all_methods
from proofs.confirm import DEFINITIONS, confirm
from proofs.definitions.arithmetic import reach
from tools import build_tables

TABLES = {each.name: each for each in build_tables.definitions()}


def test_every_method_has_a_definition():
    assert set(all_methods()) == set(DEFINITIONS)


def test_every_table_was_confirmed_as_it_stands():
    """If this fails, run `make confirm TABLES=…`."""
    assert [name for name, each in TABLES.items() if build_tables.confirmation(each)[0] == "not yet"] == []


def test_a_seeded_sample_of_each_table_is_confirmed():
    with reach(4_000):
        found = {name: confirm(each.path, sample=3) for name, each in TABLES.items()}
    assert [row for each in found.values() for row in each.wrong] == []
    assert sum(each.confirmed for each in found.values()) > 2.5 * len(TABLES)


def lose_the_facing_tie(monkeypatch):
    right = rules.extreme

    def extreme(family, k, rule, guess=None):
        left, high, ties = right(family, k, rule, guess)
        return Tails(left - (left in ties and left != k), high + (high in ties and high != k), ties)

    monkeypatch.setattr(rules, "extreme", extreme)


def shift_z_in_its_25th_digit(monkeypatch):
    right = asymptotic.z
    monkeypatch.setattr(asymptotic, "z", lambda level: right(level) + exact.Real(1) / 10**24)


@pytest.mark.parametrize(
    ("plant", "method"), [(lose_the_facing_tie, "fisher"), (shift_z_in_its_25th_digit, "diff.mee")]
)
def test_a_bug_planted_in_the_engine_passes_verify_and_is_caught(plant, method, cli, tmp_path, monkeypatch):
    def table(name):
        path = tmp_path / name
        assert cli(f"table {method} n1=3 n2=3 --jobs 1 --output", path).status == 0
        assert cli("verify --jobs 1", path).status == 0
        return confirm(path)

    assert table("sound.csv").confirmed == 16
    plant(monkeypatch)
    forget()
    try:
        assert table("faulty.csv").wrong
    finally:
        forget()


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("boschloo", "pvalue"),
        ("barnard", "nuisance"),
        ("poisson.interval", "upper"),
        ("odds_ratio.test", "estimate"),
        ("diff.thomas_gart", "lower"),
        ("diff.chan_zhang", "upper"),
        ("binomial.quantile", "value"),
    ],
)
@pytest.mark.parametrize("step", [Decimal.next_plus, Decimal.next_minus])
def test_one_unit_in_the_last_digit_is_caught(name, column, step, tmp_path):
    digits, rows = TABLES[name].digits, exact.tables.load(name)
    row = next(
        (row for row in rows if len(row[column]) > digits and not row.get("pieces")), rows[300 % len(rows)]
    )
    path = tmp_path / "table.csv"
    shutil.copy(TABLES[name].path.with_suffix(".json"), path.with_suffix(".json"))
    with path.open("w", newline="") as file:
        changed = row | {column: step(Decimal(row[column]), Context(prec=digits))}
        csv.writer(file).writerows([row, row.values(), changed.values()])
    found = confirm(path)
    assert (found.confirmed, len(found.wrong)) == (1, 1)
