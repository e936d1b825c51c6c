import pytest

from exact.documents.number_format import shown


# The expected texts follow the rules for number formats in ECMA-376, Part 1, 18.8.31.
@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.1 + 0.2, "General", "0.3"),
        (12345678901234.0, "General", "12345678901234"),
        (0.0445, "0.000", "0.045"),
        (1, "0.00", "1.00"),
        (0.00001, ".000", "0.000"),
        (1234.5, "#,##0.00_);(#,##0.00)", "1234.50"),
        (-0.41, "0.00_);[Red](0.00)", "-0.41"),
        (-0.41, "0.0;\\-0.0", "-0.4"),
        (0.0004, '[<0.001]"<0.001";0.000', "<0.001"),
        (0.004, '[<0.001]"<0.001";0.000', "0.004"),
        (0.03, '"P = "0.00"*"', "P = 0.03*"),
        (0.4, "# ?/?", "0.4"),
        (0.25, "@", "0.25"),
    ],
)
def test_a_number_is_shown_in_its_format(value, number_format, text):
    assert shown(value, number_format) == text
