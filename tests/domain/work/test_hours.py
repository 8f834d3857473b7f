"""The minutes that a person works in a week."""

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import mark_absent, mark_worked
from proctor_local.domain.work.hours import minutes_by_week
from proctor_local.domain.work.register import register
from tests.builders import at, post, proctor, term

POSTS = [post("a", at(0, 9)), post("b", at(0, 13)), post("c", at(7, 9))]
STAFFED = term([proctor("Ann")], POSTS, "Ann:a Ann:b Ann:c")
FIRST_WEEK, SECOND_WEEK = at(0, 0).date(), at(7, 0).date()


def test_each_shift_counts_from_its_report_time_in_its_own_week():
    assert minutes_by_week(STAFFED, "Ann") == {FIRST_WEEK: 420, SECOND_WEEK: 210}


def test_minutes_that_an_overrun_shares_with_the_next_shift_count_once():
    overran = mark_worked(STAFFED, register(STAFFED)[0], Window(at(0, 8, 30), at(0, 13)))
    assert minutes_by_week(overran, "Ann")[FIRST_WEEK] == Window(at(0, 8, 30), at(0, 16)).minutes


def test_an_absence_counts_for_nothing():
    assert minutes_by_week(mark_absent(STAFFED, register(STAFFED)[0]), "Ann")[FIRST_WEEK] == 210
