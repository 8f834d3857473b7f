from datetime import timedelta

from proctor_local.domain.edits.events import PartOfDay, move_part_of_day
from proctor_local.domain.outlook.people_affected import (
    describe_people_made_late,
    describe_people_moved,
)
from tests.builders import at, post, proctor, term

START = term(
    [proctor("Ann"), proctor("Bob", free={at(0, 9): True, at(0, 18): False})],
    [post("a", at(0, 9), seats=2), post("b", at(0, 14))],
    "Ann:a Bob:a Ann:b",
)


def test_a_move_names_who_moves_and_who_cannot_work_then():
    after = move_part_of_day(START, PartOfDay([at(0, 9)]), timedelta(hours=10))
    assert describe_people_moved(START, after, PartOfDay([at(0, 9)])) == [
        "2 people move too: Ann and Bob.",
        "Bob can't work then. Repair finds cover.",
    ]


def test_an_overrun_makes_someone_late_only_after_their_next_report_time():
    assert describe_people_made_late(START, START.post["a"], at(0, 13, 30)) == ""
    late = describe_people_made_late(START, START.post["a"], at(0, 13, 31))
    assert late == "That is past the next report time of Ann."
