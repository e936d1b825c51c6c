import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact.distributions.hypergeometric import Hypergeometric
from exact.distributions.small_hypergeometric import SmallHypergeometric
from exact.inference import rules


@pytest.mark.parametrize("rule", ["minlike", "central", "blaker"])
@given(st.tuples(*[st.integers(0, 60)] * 4), st.booleans())
def test_integers_and_balls_give_the_same_pvalue(rule, cells, midp):
    a, b, c, d = cells
    small, large = (
        rules.pvalue(kind(a + b + c + d, a + c, a + b), a, "two-sided", rule, midp)
        for kind in (SmallHypergeometric, Hypergeometric)
    )
    assert small.digits(40) == large.digits(40)
    assert small.rational == large.rational
