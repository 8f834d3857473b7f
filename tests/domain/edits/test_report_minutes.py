from proctor_local.domain.edits.report_minutes import (
    has_anyone_reported,
    settings_with_report_minutes,
)
from tests.builders import at, post, proctor, term

POSTS = [post("a", at(0, 9)), post("b", at(0, 14)), post("c", at(1, 9))]
APRIL = term([proctor("Ann")], POSTS, "Ann:a")


def report_times(now, minutes):
    settings = settings_with_report_minutes(APRIL.at(now), minutes)
    return [settings.on_duty(each).start for each in POSTS]


def test_someone_has_reported_from_the_report_time_of_the_first_shift():
    assert not has_anyone_reported(APRIL.at(at(0, 8, 29)))
    assert has_anyone_reported(APRIL.at(at(0, 8, 30)))
    assert not has_anyone_reported(APRIL.with_shifts([]).at(at(2, 0)))


def test_before_anyone_has_reported_the_change_holds_for_every_exam():
    assert report_times(at(0, 8, 15), 60) == [at(0, 8), at(0, 13), at(1, 8)]


def test_an_exam_keeps_its_report_time_if_the_new_one_has_passed():
    assert report_times(at(0, 13, 15), 60) == [at(0, 8, 30), at(0, 13, 30), at(1, 8)]
