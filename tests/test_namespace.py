import inspect
import pickle

import pytest

import exact
from exact.registry.method import all_methods


def test_every_method_is_an_attribute_under_its_own_name():
    for name in all_methods():
        group, _, member = name.partition(".")
        function = getattr(getattr(exact, group), member) if member else getattr(exact, group)
        assert function.__qualname__ == name
        assert group in dir(exact)


def test_a_method_shows_its_inputs_to_help():
    assert list(inspect.signature(exact.binomial.pmf).parameters) == ["k", "n", "p"]
    assert "P(X = k)" in exact.binomial.pmf.__doc__


def test_a_method_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps([exact.fisher, exact.diff.wald])) == [exact.fisher, exact.diff.wald]


@pytest.mark.parametrize(
    ("holder", "name", "meant"), [(exact, "fischer", "fisher"), (exact.diff, "walt", "wald")]
)
def test_a_misspelt_method_gets_a_suggestion(holder, name, meant):
    with pytest.raises(AttributeError, match=f"Did you mean {meant}"):
        getattr(holder, name)


def test_a_set_with_holes_says_so_when_it_is_printed():
    assert "2 pieces" in repr(exact.binomial.interval(0, 13, rule="distance"))
    assert "pieces" not in repr(exact.binomial.interval(0, 13))
