from proctor_local.domain.outlook.next_step import (
    StageKind,
    finished_stages,
    most_urgent_matter,
    next_stage,
)
from proctor_local.domain.outlook.problems import Problem, Trouble
from proctor_local.domain.outlook.today import PeriodOutlook
from tests.builders import at, post, proctor, term

EXAM = post("a", at(0, 9), seats=2)
SCHEDULED = term([proctor("Ann")], [EXAM], "Ann:a")


def upcoming(current, letters_due=False):
    return next_stage(finished_stages(current, letters_due=letters_due, pay_owed=False))


def test_the_stages_come_in_order():
    assert upcoming(term([], [])) is StageKind.TIMETABLE
    assert upcoming(term([], [EXAM])) is StageKind.PROCTORS
    assert upcoming(term([proctor("Ann")], [EXAM])) is StageKind.AVAILABILITY
    assert upcoming(term([proctor("Ann", free={EXAM.start: True})], [EXAM])) is StageKind.ASSIGN
    assert next_stage(set(StageKind)) is None


def test_availability_is_passed_over_once_there_is_a_schedule():
    assert upcoming(SCHEDULED, letters_due=True) is StageKind.SEND
    assert upcoming(SCHEDULED) is StageKind.PAY


def test_an_invalid_shift_is_more_urgent_than_a_refusal():
    problems = [Problem(Trouble.DECLINED, ""), Problem(Trouble.INVALID, "")]
    assert most_urgent_matter(SCHEDULED, problems, []).trouble is Trouble.INVALID


def test_an_open_seat_is_urgent_until_its_exam_has_ended():
    periods = [PeriodOutlook(EXAM.start, [EXAM], gaps=[EXAM], standby=[], fragile=[])]
    assert most_urgent_matter(SCHEDULED.at(at(0, 11)), [], periods).trouble is Trouble.OPEN
    assert most_urgent_matter(SCHEDULED.at(at(0, 12)), [], periods) is None
