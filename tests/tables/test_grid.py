import pytest

import exact
from exact.catalogue.lookup import lookup
from exact.registry.inputs import read_words
from exact.tables.grid import Grid


def grid(line):
    name, *words = line.split()
    return Grid(lookup(name), read_words(words))


def column(line, name):
    return [row[name] for row in grid(line)]


def test_steps_are_exact_decimals():
    assert column("binomial.pmf k=0 n=1 p=0.1..0.35:0.1,1/3", "p") == ["0.1", "0.2", "0.3", "1/3"]


def test_a_count_left_out_runs_over_its_support():
    assert column("hypergeometric.pmf population=10 successes=7 draws=5", "k") == ["2", "3", "4", "5"]
    assert grid("fisher n1=1..3 n2=n1").count() == len(list(grid("fisher n1=1..3 n2=n1"))) == 4 + 9 + 16


def test_an_input_can_copy_a_count_that_runs():
    assert column("fisher n1=2 n2=n1 x2=x1", "x2") == ["0", "1", "2"]


def test_combinations_that_cannot_occur_are_passed_over():
    assert column("fisher n1=1,2 x1=0..2 n2=1 x2=0", "x1") == ["0", "1", "0", "1", "2"]
    assert column("hypergeometric.pmf population=1,2 successes=2 draws=1", "population") == ["2"]


def test_the_order_of_the_words_does_not_matter():
    assert list(grid("fisher n1=1,2 n2=3,4")) == list(grid("fisher n2=3,4 n1=1,2"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fisher n1=5", "needs n2"),
        ("fisher n1=5..1 n2=1", "is empty"),
        ("fisher n1=1..5:0 n2=1", "is empty"),
        ("fisher n1=1..5:0.5 n2=1", "not an integer"),
        ("fisher n1=0..5 n2=1", "cannot be empty"),
        ("fisher n1=n2 n2=n1", "no values of its own"),
        ("fisher n1=5 n2=nn1", "Did you mean n1?"),
        ("fisher n1=1..5 n2=5 x1=0..6", "x1=6 is more than n1=5"),
        ("binomial.pmf n=5 p=0.1..0.9", "needs a step"),
        ("poisson.pmf mu=3", "no upper end"),
    ],
)
def test_a_bad_grid_names_the_cause(line, message):
    with pytest.raises(exact.InputError, match=message.replace("?", r"\?")):
        list(grid(line))
