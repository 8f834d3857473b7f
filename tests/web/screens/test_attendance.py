"""Times that are far from the exam's are queried before they are paid."""

import pytest

from tests.builders import at
from tests.web.desk import row


@pytest.mark.parametrize(
    ("start", "end", "queried"),
    [
        ("08:30", "15:00", False),
        ("08:30", "15:01", True),
        ("06:30", "12:00", False),
        ("06:29", "12:00", True),
        ("12:00", "13:00", True),
    ],
)
def test_a_start_far_too_early_or_an_end_far_too_late_is_queried(desk, start, end, queried):
    desk.set_up([row("Law", at(0, 9))], "Ann:Law")
    answer = desk.times("Ann", "Law", start, end)
    assert ("far from the planned" in answer.text) == queried
    assert (desk.pay("Ann") == 70) == queried
