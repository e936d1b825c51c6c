"""Inputs that have broken other software. Their values come from brute force or ball arithmetic outside `exact`."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from exact.catalogue.lookup import lookup
from exact.registry.inputs import read_words

with (Path(__file__).parent / "data" / "hard_values.csv").open() as file:
    ROWS = list(csv.DictReader(file))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['method']} {row['inputs']} {row['field']}")
def test_every_digit_of_a_hard_value_comes_out(row):
    value = lookup(row["method"])(**read_words(row["inputs"].split())).fields[row["field"]]
    expected = Decimal(row["right"])
    assert Decimal(value.digits(max(20, len(expected.as_tuple().digits)))) == expected
