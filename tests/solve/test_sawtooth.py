from fractions import Fraction
from itertools import count

from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exact.arith.balls import simplest_between
from exact.arith.real import Real
from exact.solve.sawtooth import Sawtooth, pieces_above


class Vees(Sawtooth):
    """On (i, i + 1) it is |x − i − 1/3| − depths[i]. No bound helps, so the branches alone must decide."""

    is_integer = False

    def __init__(self, *depths):
        self.depths, self.low, self.high = [mpq(depth) for depth in depths], mpq(0), mpq(len(depths))

    def is_above(self, point):
        return self.sign(int(point), point) > 0

    def branches(self, a, b):
        return range(int(a), int(-(-b // 1)))

    def bounded(self, a, b):
        return None

    def sign(self, branch, point):
        return Real(abs(point - branch - mpq(1, 3))).compare(self.depths[branch])

    def has_no_dip(self, branch, a, b):
        return self.depths[branch] < 0 or not a < branch + mpq(1, 3) < b

    def crossing(self, branch, a, b, rising):
        return Real(branch + mpq(1, 3) + (1 if rising else -1) * self.depths[branch])

    def jump(self, branch, a, b):
        return Real(branch + 1)

    def cut(self, a, b):
        return simplest_between((2 * a + b) / 3, (a + 2 * b) / 3)


def ends(saw):
    return [(str(lower.rational), str(upper.rational)) for lower, upper in pieces_above(saw)]


def test_a_hole_is_found_however_narrow():
    hair = Fraction(1, 10**40)
    assert ends(Vees(-1, hair, -1)) == [("0", str(Fraction(4, 3) - hair)), (str(Fraction(4, 3) + hair), "3")]


def test_a_branch_that_touches_the_level_leaves_a_hole_of_one_point():
    assert ends(Vees(0)) == [("0", "1/3"), ("1/3", "1")]


def test_pieces_end_at_jumps_and_at_crossings():
    assert ends(Vees(-1, 1, "1/2", "2/3", -1)) == [("0", "1"), ("17/6", "3"), ("4", "5")]


@given(st.fractions(-3, 3, max_denominator=200), st.fractions(0, 1, max_denominator=200))
def test_no_rational_in_the_range_is_simpler(low, width):
    found = simplest_between(mpq(low), mpq(low + width))
    assert low <= found <= low + width
    assert found.denominator == next(d for d in count(1) if -(-low * d // 1) <= (low + width) * d)
