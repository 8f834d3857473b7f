from dataclasses import replace

from proctor_local.domain.edits import timetable
from proctor_local.domain.posts import PostRule, Role, Shift
from tests.builders import at, post
from tests.domain.edits.examples import (
    LAW,
    MATH,
    STAFFED,
)


def test_posts_by_rule_come_and_go_with_the_exams():
    ruled = replace(STAFFED, post_rules=(PostRule(Role.HEAD, "gym"),))
    ruled = timetable.with_post(ruled, post("c", at(0, 9), building="Hall"))
    assert [(p.building, p.start) for p in ruled.posts if p.role is Role.HEAD] == [
        ("Gym", at(0, 9)),
        ("Gym", at(0, 14)),
    ]
    assert [p.start for p in timetable.without_post(ruled, LAW).posts if p.role is Role.HEAD] == [
        at(0, 9)
    ]


def test_a_head_by_rule_moves_with_the_buildings_last_exam():
    ruled = timetable.with_posts(replace(STAFFED, post_rules=(PostRule(Role.HEAD),)), [MATH, LAW])
    head = ruled.posts[0]
    ruled = ruled.with_shifts({*ruled.shifts, Shift("Bob", head.id)})
    moved = timetable.with_post(ruled, replace(MATH, start=at(0, 10)))
    assert [(p.id, p.start, p.role) for p in moved.duties["Bob"]] == [
        (head.id, at(0, 10), Role.HEAD)
    ]
