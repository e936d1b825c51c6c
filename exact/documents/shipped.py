"""Where the tables that come with the package are."""

from pathlib import Path


def reference_tables() -> Path:
    """Inside the package when it is installed from a wheel, and beside it in a checkout."""
    package = Path(__file__).parent.parent
    inside = package / "reference_tables"
    return inside if inside.is_dir() else package.parent / "reference_tables"
