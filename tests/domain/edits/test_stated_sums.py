from dataclasses import replace
from decimal import Decimal

from proctor_local.domain.edits.stated_sums import (
    is_far_from_term,
    with_stated_sum,
    without_stated_sum,
)
from proctor_local.domain.extras import StatedSum
from proctor_local.domain.records import Payee
from tests.builders import at, post, proctor, term

APRIL = term([proctor("Ann")], [post("a", at(0, 9))])


def test_a_day_is_far_only_if_it_is_far_from_both_the_exams_and_today():
    long_after = APRIL.at(at(1000, 9))
    assert not is_far_from_term(long_after, at(270, 0).date())
    assert is_far_from_term(long_after, at(271, 0).date())
    assert not is_far_from_term(long_after, at(1001, 0).date())


def test_removing_a_sum_leaves_another_of_the_same_amount():
    first = StatedSum(Payee("Ann", "ANN", "Ann"), at(0, 0).date(), Decimal(5), "Travel")
    second = replace(first, id="second")
    both = with_stated_sum(with_stated_sum(APRIL, first), second)
    assert without_stated_sum(both, first).sums == (second,)
