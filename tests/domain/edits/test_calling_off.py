import pytest

from proctor_local.domain.edits.calling_off import (
    AwayFor,
    call_off_shift,
    posts_given_up,
    riders_left_behind,
    time_away,
)
from proctor_local.domain.errors import StaleError
from tests.builders import at, held, post, proctor, term

START = term(
    [proctor("Ann", carpool="car"), proctor("Bob", carpool="car")],
    [post("morning", at(0, 9)), post("afternoon", at(0, 14), seats=2), post("later", at(1, 9))],
    "Ann:morning Ann:afternoon Ann:later Bob:afternoon",
)
ANN = START.proctor["Ann"]


def call_ann_off(before, post_id, away_for):
    away = time_away(before, before.post[post_id], away_for)
    return call_off_shift(before, ANN, before.post[post_id], away.window)


@pytest.mark.parametrize(
    ("away_for", "given_up"),
    [
        (AwayFor.SHIFT, ["afternoon"]),
        (AwayFor.DAY, ["morning", "afternoon"]),
        (AwayFor.REST_OF_TERM, ["afternoon", "later"]),
    ],
)
def test_each_span_gives_up_its_shifts(away_for, given_up):
    before = START.at(at(-1, 12))
    after = call_ann_off(before, "afternoon", away_for)
    assert [each.id for each in posts_given_up(before, after, ANN)] == given_up


def test_calling_off_a_day_keeps_an_earlier_shift_that_has_begun():
    after = call_ann_off(START.at(at(0, 13)), "afternoon", AwayFor.DAY)
    assert held(after) == ["Ann:later", "Ann:morning", "Bob:afternoon"]


def test_calling_off_a_shift_that_has_begun_is_an_absence():
    after = call_ann_off(START.at(at(0, 10)), "morning", AwayFor.SHIFT)
    assert [(each.post_id, each.absent) for each in after.attendance] == [("morning", True)]


def test_a_shift_that_is_already_gone_cannot_be_called_off():
    with pytest.raises(StaleError, match="no longer at"):
        call_ann_off(START.with_shifts([]), "morning", AwayFor.SHIFT)


def test_a_rider_who_still_works_is_left_behind():
    after = call_ann_off(START.at(at(-1, 12)), "afternoon", AwayFor.DAY)
    riders = riders_left_behind(after, ANN, posts_given_up(START, after, ANN))
    assert [rider.name for rider in riders] == ["Bob"]
