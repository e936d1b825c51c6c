import numpy as np
import pytest

import exact
from exact.catalogue.lookup import lookup


@pytest.mark.parametrize(
    "table",
    ["7,5/3,15", " 7, 5 / 3, 15.0", [[7, 5], [3, 15]], ((7, 5), ("3", 15.0)), np.array([[7, 5], [3, 15]])],
)
def test_rows_are_groups_however_the_table_is_given(table):
    result = exact.pearson(table=table, alternative="greater")
    assert result.pvalue.digits() == exact.pooled_z(7, 12, 3, 18, "greater").pvalue.digits()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("table=1,2,3/4,5", "row 1 has 3 cells and row 2 has 2"),
        ("table=1,2,3", "too few rows or columns"),
        ("table=1/2", "too few rows or columns"),
        ("table=", "too few rows or columns"),
        ("table=1,2/3,-4", "table[2,2]=-4 is negative"),
        ("table=1,2.5/3,4", "table[1,2]=2.5 is not an integer"),
        ("table=1,/3,4", "table[1,2]='' is not a finite number"),
        ("table=0,0/0,0", "no observations"),
        ("table=1,2/3,4 x1=1", "given twice"),
        ("x1=1 x2=2 n2=5", "needs n1"),
        ("x1=6 n1=5 x2=2 n2=5", "x1=6 is more than n1=5"),
        ("table=1,2,3/4,5,6 correction=yates", "correction=yates is for 2×2 tables, and this one is 2×3"),
        ("table=1,2,3/4,5,6 alternative=less", "alternative=less is for 2×2 tables"),
    ],
)
def test_a_bad_table_exits_2_with_its_fault(cli, words, message):
    outcome = cli(f"eval pearson {words}")
    assert outcome.status == 2
    assert message in outcome.err


@pytest.mark.parametrize("table", [5, [], [[]], [1, 2], [[1, 2], 3], {1: 2}, b"12", [[1, None], [2, 3]]])
def test_an_object_that_is_no_table_is_bad_input(table):
    with pytest.raises(exact.InputError):
        exact.pearson(table=table)


def test_written_inputs_read_back_to_the_same_result():
    kullback = lookup("kullback")
    result = kullback(table=[[3, 4], [5, 9]], form="rows", proportions=["1/3", "2/3"])
    assert kullback(**kullback.write(result.inputs)).statistic == result.statistic
