"""The limits on hours a week and the overnight rest, at their boundaries."""

from dataclasses import replace

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import mark_absent, mark_worked
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.pay_rules import PayRule, RuleKind
from proctor_local.domain.rules import Rule, breaches
from proctor_local.domain.work.register import register
from tests.builders import at, post, proctor, term, with_settings


def broken(staffed):
    return [breach.rule for breach in breaches(staffed)]


def two_shifts(first, second, **settings):
    return term([proctor("Ann")], [post("a", first), post("b", second)], "Ann:a Ann:b", **settings)


def test_rest_is_not_needed_between_shifts_of_one_day():
    assert broken(two_shifts(at(0, 9), at(0, 14), rest_hours=11)) == []


@pytest.mark.parametrize(("minute", "rules"), [(30, []), (29, [Rule.REST])])
def test_rest_runs_from_the_end_of_a_shift_to_the_next_days_report_time(minute, rules):
    assert broken(two_shifts(at(0, 19), at(1, 9, minute), rest_hours=11)) == rules


@pytest.fixture
def at_the_cap():
    """Two shifts of three and a half hours, of which the first is over, and a cap of seven."""
    posts = [post("a", at(0, 9)), post("b", at(2, 9))]
    return term([proctor("Ann", max_hours_week=7)], posts, "Ann:a Ann:b").at(at(1, 0))


@pytest.mark.parametrize(("minute", "rules"), [(0, []), (1, [Rule.WEEKLY_HOURS])])
def test_an_overrun_counts_toward_the_hours_of_its_week(at_the_cap, minute, rules):
    stayed = Window(at(0, 8, 30), at(0, 12, minute))
    assert broken(mark_worked(at_the_cap, register(at_the_cap)[0], stayed)) == rules


def with_training(staffed, day):
    training = OtherWork("Training", Window(at(day, 14), at(day, 15)), people=("Ann",))
    return replace(staffed, other_work=(training,))


def test_other_work_counts_toward_the_hours_of_its_own_week_only(at_the_cap):
    assert broken(with_training(at_the_cap, 6)) == [Rule.WEEKLY_HOURS]
    assert broken(with_training(at_the_cap, 7)) == []


def test_leaving_early_or_being_absent_frees_hours(at_the_cap):
    over = with_training(at_the_cap, 6)
    first = register(over)[0]
    assert broken(mark_worked(over, first, Window(at(0, 8, 30), at(0, 11)))) == []
    assert broken(mark_absent(over, first)) == []


def with_time_after(staffed, minutes):
    return with_settings(staffed, pay_rules=(PayRule(RuleKind.TIME_AFTER, minutes=minutes),))


@pytest.mark.parametrize(("minutes", "rules"), [(30, []), (31, [Rule.REST])])
def test_rest_starts_once_the_paid_time_after_an_exam_is_over(minutes, rules):
    staffed = two_shifts(at(0, 19), at(1, 10), rest_hours=11)
    assert broken(with_time_after(staffed, minutes)) == rules


@pytest.mark.parametrize(("minute", "rules"), [(30, []), (31, [Rule.REST])])
def test_rest_starts_at_a_persons_own_end(minute, rules):
    staffed = two_shifts(at(0, 19), at(1, 9), rest_hours=11).at(at(1, 0))
    own_times = Window(at(0, 18, 30), at(0, 21, minute))
    assert broken(mark_worked(staffed, register(staffed)[0], own_times)) == rules


@pytest.mark.parametrize(("hours", "rules"), [(8.5, []), (8.4, [Rule.WEEKLY_HOURS])])
def test_time_after_an_exam_that_runs_into_the_next_shift_counts_once(hours, rules):
    posts = [post("a", at(0, 9)), post("b", at(0, 13))]
    staffed = term([proctor("Ann", max_hours_week=hours)], posts, "Ann:a Ann:b")
    assert broken(with_time_after(staffed, 60)) == rules
