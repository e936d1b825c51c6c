"""What was released still works. Names are only ever added to public_interface.json, and samples never change."""

import json
from pathlib import Path

import pytest

import exact
from exact import limits
from exact.registry.method import all_methods
from exact.report.catalogue import method_json
from tools.write_reference import commands

DATA = Path(__file__).parent / "data"
RELEASED = json.loads((DATA / "public_interface.json").read_text())


def test_released_names_and_limits_remain():
    assert [name for name in RELEASED["python"] if not hasattr(exact, name)] == []
    assert set(RELEASED["limits"]) <= set(limits.ALL)


def test_released_flags_remain():
    for name, flags in RELEASED["commands"].items():
        assert set(flags.split()) <= {flag for option in commands()[name].params for flag in option.opts}, (
            name
        )


@pytest.mark.parametrize("name", RELEASED["methods"])
def test_a_released_method_keeps_its_inputs_in_order_with_their_defaults_and_its_fields(name):
    inputs, fields = (part.split() for part in RELEASED["methods"][name].split("->"))
    now = method_json(all_methods()[name])
    words = [
        each["name"] + ("" if each["required"] else f"={each['default'] or ''}") for each in now["inputs"]
    ]
    # An input that was required may become optional, as x1 did when a table could take its place.
    assert all(word in (old, f"{old}=") for word, old in zip(words[: len(inputs)], inputs, strict=True))
    assert all("=" in word for word in words[len(inputs) :])
    assert set(fields) <= set(now["fields"])


def test_a_table_of_version_1_opens_and_verifies(cli):
    path = DATA / "formats" / "table-1.csv"
    assert len(exact.tables.load(path)) == 14
    assert cli("verify", path).status == 0
