from datetime import time, timedelta

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.actual_times import (
    find_attendance,
    is_end_mistyped,
    overrun_until,
    typed_window,
)
from proctor_local.domain.errors import StaleError
from tests.builders import at, post, proctor, term

START = term(
    [proctor("Ann")],
    [post("evening", at(0, 20)), post("midnight", at(2, 0))],
    "Ann:evening Ann:midnight",
)
EVENING = find_attendance(START, "evening", "Ann", None)
MIDNIGHT = find_attendance(START, "midnight", "Ann", None)


def test_a_shift_that_is_gone_has_no_attendance():
    with pytest.raises(StaleError):
        find_attendance(START.with_shifts([]), "evening", "Ann", None)


def test_either_time_may_lie_across_midnight():
    assert typed_window(EVENING, time(20), time(1)) == Window(at(0, 20), at(1, 1))
    assert typed_window(MIDNIGHT, time(23, 30), time(3)) == Window(at(1, 23, 30), at(2, 3))


def test_an_end_before_the_start_may_be_up_to_eight_hours_over_the_plan():
    assert not is_end_mistyped(EVENING, time(20), time(7))
    assert is_end_mistyped(EVENING, time(20), time(7, 1))
    assert is_end_mistyped(EVENING, time(20), time(20))


@pytest.mark.parametrize(
    ("ended", "overrun"),
    [
        (time(22, 59), None),
        (time(23), timedelta()),
        (time(23, 20), timedelta(minutes=20)),
        (time(3), timedelta(hours=4)),
        (time(3, 1), None),
    ],
)
def test_an_overrun_ends_in_the_four_hours_after_the_exam(ended, overrun):
    assert overrun_until(START.post["evening"], ended) == overrun
