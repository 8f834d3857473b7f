"""Pay periods at plain rates: their lines, closing them, and correcting them."""

from dataclasses import replace
from decimal import Decimal

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.edits import staff, timetable
from proctor_local.domain.edits.attendance import mark_absent, mark_worked
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.pay.periods import close_pay_period, pay_periods
from proctor_local.domain.posts import Role
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.work.past import settled_past
from proctor_local.domain.work.recording import record_begun_shifts, restore_worked_seats
from proctor_local.domain.work.register import register
from tests.builders import RATES, at, held, post, proctor, term, with_settings

ANN = proctor("Ann", head=True)
AFTERWARDS = at(30, 0)


def attendance_at(staffed, post_id):
    return next(each for each in register(staffed) if each.post_id == post_id)


def edited_at(now, start, edit):
    """The term after an edit at this time, with the past kept as the store keeps it."""
    before = record_begun_shifts(start.at(now))
    return restore_worked_seats(before, edit(before))


def figures(staffed):
    """For each pay period, each line's shifts, minutes and amount, and whether it adjusts."""
    return [
        [(line.shifts, line.minutes, str(line.amount), bool(line.adjusts)) for line in each.lines]
        for each in pay_periods(staffed)
    ]


@pytest.fixture
def worked():
    """Ann's week: two shifts as planned, one as a head that ran over, and an absence."""
    posts = [post("a", at(0, 9)), post("b", at(1, 9), 120), post("x", at(3, 9))]
    posts.append(post("h", at(2, 9), role=Role.HEAD))
    staffed = term([ANN], posts, "Ann:a Ann:b Ann:h Ann:x", rates=RATES)
    staffed = mark_worked(staffed, attendance_at(staffed, "h"), Window(at(2, 8, 30), at(2, 12, 20)))
    return mark_absent(staffed, attendance_at(staffed, "x"))


def test_a_week_with_an_overrun_and_an_absence(worked):
    assert figures(worked) == [[(2, 360, "103.20", False), (1, 230, "82.42", False)]]
    assert pay_periods(worked)[0].total == Decimal("185.62")


def test_rounding_is_half_up_and_once_for_the_week():
    rates = (Rate(PayKind.REGULAR, at(0, 0).date(), Decimal("10.01")),)
    posts = [post(name, at(day, 9), 10) for day, name in enumerate("abc")]
    staffed = term([ANN], posts, "Ann:a Ann:b Ann:c", rates=rates, report_minutes=0)
    assert pay_periods(staffed)[0].total == Decimal("5.01")


def test_shared_minutes_are_paid_once():
    staffed = term([ANN], [post("a", at(0, 9)), post("b", at(0, 13))], "Ann:a Ann:b", rates=RATES)
    staffed = mark_worked(staffed, attendance_at(staffed, "a"), Window(at(0, 8, 30), at(0, 13)))
    assert pay_periods(staffed)[0].lines[0].minutes == Window(at(0, 8, 30), at(0, 16)).minutes


def test_a_rate_applies_from_its_date_and_a_float_is_paid_as_regular():
    rates = (*RATES, Rate(PayKind.REGULAR, at(1, 0).date(), Decimal("20.00")))
    posts = [post("a", at(0, 9), 90), post("b", at(1, 9), 90, role=Role.FLOAT)]
    staffed = term([ANN], posts, "Ann:a Ann:b", rates=rates)
    assert figures(staffed) == [[(1, 120, "34.40", False), (1, 120, "40.00", False)]]


def test_the_minimum_paid_time_and_the_weeks_first_day():
    posts = [post("a", at(1, 9), 60), post("b", at(2, 9))]
    staffed = term([ANN], posts, "Ann:a Ann:b", rates=RATES, min_paid_minutes=180, week_starts=2)
    assert figures(staffed) == [[(1, 180, "51.60", False)], [(1, 210, "60.20", False)]]


def test_a_missing_rate_is_never_zero_pay(worked):
    unpriced = with_settings(worked, rates=RATES[:1])
    assert pay_periods(unpriced)[0].total is None
    with pytest.raises(RefusalError, match="Head"):
        close_pay_period(unpriced, at(0, 0).date(), AFTERWARDS)


def test_a_week_is_a_forecast_until_it_is_over(worked):
    assert [pay_periods(worked)[0].state_on(at(day, 0).date()).label for day in (6, 7)] == [
        "Forecast",
        "Open",
    ]


@pytest.mark.parametrize(
    "edit",
    [
        lambda t: with_settings(t, report_minutes=0, min_paid_minutes=600, week_starts=3),
        lambda t: with_settings(t, rates=()),
        lambda t: staff.without_proctors(t, {"Ann"}),
        lambda t: staff.with_proctors(t, [replace(ANN, person=replace(ANN.person, name="Anne"))]),
        lambda t: timetable.with_posts(t, []),
    ],
)
def test_a_closed_week_stands_whatever_is_changed_or_deleted(worked, edit):
    closed = close_pay_period(worked, at(0, 0).date(), AFTERWARDS)
    assert pay_periods(edited_at(AFTERWARDS, closed, edit)) == pay_periods(closed)


def test_a_week_closed_ahead_stands_and_work_that_is_then_cancelled_is_taken_back(worked):
    closed = close_pay_period(worked, at(0, 0).date(), at(-5, 0))
    paid, following = pay_periods(
        edited_at(at(-5, 0), closed, lambda t: timetable.with_posts(t, []))
    )
    assert [paid] == pay_periods(closed)
    assert following.total == -paid.total


def test_a_correction_is_paid_once_in_the_next_open_week(worked):
    closed = close_pay_period(worked, at(0, 0).date(), AFTERWARDS)
    corrected = mark_absent(closed, attendance_at(closed, "b"))
    assert figures(corrected) == [*figures(closed), [(-1, -150, "-43.00", True)]]
    settled = close_pay_period(corrected, at(7, 0).date(), AFTERWARDS)
    assert figures(settled) == figures(corrected)
    assert figures(mark_worked(settled, attendance_at(settled, "b")))[2] == [
        (1, 150, "43.00", True)
    ]


def test_a_backdated_rate_is_an_adjustment(worked):
    closed = close_pay_period(worked, at(0, 0).date(), AFTERWARDS)
    raised = with_settings(closed, rates=(replace(RATES[0], hourly=Decimal("18.20")), RATES[1]))
    assert [week.total for week in pay_periods(raised)] == [Decimal("185.62"), Decimal("6.00")]


def test_deleting_keeps_worked_hours_but_not_future_ones(worked):
    emptied = edited_at(at(0, 23), worked, lambda old: timetable.with_posts(old, []))
    assert [e.post_id for e in register(emptied) if not e.absent and not e.actual] == ["a"]


def test_an_absence_opens_the_seat_and_can_be_taken_back(worked):
    assert held(worked) == ["Ann:a", "Ann:b", "Ann:h"]
    assert pay_periods(mark_worked(worked, attendance_at(worked, "x")))[0].total == Decimal(
        "245.82"
    )


def test_the_past_holds_begun_and_marked_shifts(worked):
    assert {shift.post_id for shift in settled_past(worked.at(at(0, 9))).shifts} == {"a", "h"}
