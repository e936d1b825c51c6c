import pytest

import exact
from tests.articles import WRITERS


@pytest.fixture
def audit(cli, tmp_path):
    """Audit a text as a file, with --json."""

    def call(text, *arguments):
        path = tmp_path / "table.csv"
        path.write_text(text, encoding="utf-8")
        return cli("audit --json", path, *arguments)

    return call


@pytest.fixture
def rows(tmp_path):
    """The audit's rows for a made-up article."""

    def call(table, form="html", method=None, **parts):
        path = tmp_path / f"article.{form}"
        WRITERS[form](path, table, **parts)
        return exact.audit_file(path, method).rows

    return call
