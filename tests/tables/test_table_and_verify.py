import csv
import hashlib
import json
import shutil
from fractions import Fraction

import pytest

import exact
from proofs.definitions import two_groups


@pytest.fixture
def table(cli, tmp_path):
    path = tmp_path / "gold.csv"
    assert cli("table boschloo n1=3 n2=4 alternative=less,greater -o", path).status == 0
    return path


def rewrite(table, change, rehash=False):
    table.write_text("".join(change(table.read_text().splitlines(keepends=True))))
    if rehash:
        manifest = json.loads(table.with_suffix(".json").read_text())
        manifest["sha256"] = hashlib.sha256(table.read_bytes()).hexdigest()
        table.with_suffix(".json").write_text(json.dumps(manifest))


def test_a_table_is_a_plain_csv_of_right_values(table):
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert len(rows) == 40
    assert rows == exact.tables.load(table)
    for row in rows:
        expected = two_groups.boschloo(
            *(int(row[name]) for name in ("x1", "n1", "x2", "n2")), row["alternative"]
        )
        assert abs(Fraction(row["pvalue"]) - expected) <= expected / 10**29
    assert sorted(path.name for path in table.parent.iterdir()) == ["gold.csv", "gold.json"]


def test_an_untouched_table_verifies(cli, table):
    assert cli("verify --json", table, table.with_suffix(".json")).json["ok"]
    assert "5 rows recomputed" in cli("verify --sample 5", table).out


@pytest.mark.parametrize("rehash", [False, True])
def test_a_changed_digit_is_named_by_its_row(cli, table, rehash):
    rewrite(table, lambda lines: [*lines[:3], lines[3].replace(",0.", ",0.0", 1), *lines[4:]], rehash)
    outcome = cli("verify --json", table)
    [report] = outcome.json["files"]
    assert (outcome.status, [each["row"] for each in report["differences"]]) == (1, [3])
    assert bool(report["problems"]) != rehash


@pytest.mark.parametrize(
    "change",
    [
        lambda lines: lines[:-1],
        lambda lines: [*lines[:2], *lines[1:-1]],
        lambda lines: [*lines[:-1], lines[-1][:9]],
        lambda lines: [*lines[:-1], "x" + lines[-1]],
        lambda lines: [],
    ],
    ids=["lost row", "repeated row", "cut row", "bad count", "empty"],
)
def test_a_matching_hash_does_not_hide_damage(cli, table, change):
    rewrite(table, change, rehash=True)
    assert cli("verify", table).status == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "no manifest"),
        ("{", "not JSON"),
        ("[" * 100_000, "not JSON"),
        ("[]", "not the manifest"),
        ('{"format": "exact-table", "version": 99}', "format version"),
        ('{"format": "exact-table", "version": 1, "method": 3}', "its method"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_missing_or_damaged_manifest_exits_2(cli, table, text, message):
    table.with_suffix(".json").unlink()
    if text:
        table.with_suffix(".json").write_text(text)
    status, _, err = cli("verify", table)
    assert status == 2
    assert message in err


def test_a_changed_table_is_not_loaded(table):
    rewrite(table, lambda lines: lines[:-1])
    with pytest.raises(exact.InputError, match="has changed"):
        exact.tables.load(table)


def test_a_failed_run_leaves_the_old_table_whole(cli, table):
    before = table.read_bytes(), table.with_suffix(".json").read_bytes()
    status, _, err = cli("table boschloo n1=3,9 n2=4 --limit unconditional_size=10 -o", table)
    assert (status, "n1=9" in err) == (3, True)
    assert (table.read_bytes(), table.with_suffix(".json").read_bytes()) == before


def test_someone_elses_json_is_not_replaced(cli, tmp_path):
    (tmp_path / "data.json").write_text("{}")
    assert cli("table fisher n1=1 n2=1 -o", tmp_path / "data.csv").status == 2
    assert (tmp_path / "data.json").read_text() == "{}"


def test_a_missing_file_or_folder_exits_2(cli, tmp_path):
    assert cli("verify", tmp_path / "none.csv").status == 2
    assert "no folder" in cli("table fisher n1=1 n2=1 -o", tmp_path / "none" / "t.csv").err


@pytest.fixture
def certificates(cli, table):
    assert cli("table boschloo n1=2 n2=3 alternative=less --certificates -o", table).status == 0
    assert "12 certificates checked" in cli("verify", table).out
    return table.with_suffix(".certificates")


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda path: path.unlink(), "is missing"),
        (lambda path: path.write_text(path.read_text()[:99]), "cannot be read"),
        (lambda path: path.write_text(path.read_text().replace('"value": "0.', '"value": "0.0')), "fails"),
        (lambda path: shutil.copy(path.with_name("row-2.json"), path), "another claim"),
    ],
    ids=["removed", "cut", "changed", "another row's"],
)
def test_a_bad_certificate_is_named_by_its_row(cli, table, certificates, damage, fault):
    damage(certificates / "row-3.json")
    outcome = cli("verify --json", table)
    [difference] = outcome.json["files"][0]["differences"]
    assert (outcome.status, difference["row"]) == (1, 3)
    assert fault in difference["fault"]


def test_a_lost_folder_of_certificates_is_one_problem(cli, table, certificates):
    shutil.rmtree(certificates)
    outcome = cli("verify --json", table)
    [report] = outcome.json["files"]
    assert (outcome.status, len(report["problems"]), report["differences"]) == (1, 1, [])


@pytest.mark.parametrize("shared", [False, True])
def test_old_certificates_go_with_their_table_unless_the_folder_holds_more(cli, table, certificates, shared):
    if shared:
        (certificates / "notes.txt").touch()
    assert cli("table fisher n1=1 n2=1 -o", table).status == 0
    assert certificates.exists() == shared


def test_a_certificate_does_not_replace_a_manifest(cli, table):
    assert cli("eval fisher x1=1 n1=2 x2=0 n2=2 --certificate", table.with_suffix(".json")).status == 2
    assert cli("verify", table).status == 0


def test_a_question_without_its_method_is_explained(cli, table):
    assert '"power METHOD"' in cli("table power n1=2 -o", table).err


def test_writing_through_links_leaves_their_targets_a_pair(cli, table):
    link = table.with_name("link.csv")
    link.symlink_to(table)
    link.with_suffix(".json").symlink_to(table.with_suffix(".json"))
    assert cli("table fisher n1=1 n2=1 -o", link).status == 0
    assert cli("verify", table, link).status == 0
