from dataclasses import replace

from proctor_local.domain.edits import timetable
from tests.builders import at, held
from tests.domain.edits.examples import (
    MATH,
    STAFFED,
)


def test_a_moved_exam_gives_way_where_it_would_double_book():
    assert held(timetable.with_post(STAFFED, replace(MATH, start=at(0, 13)))) == ["Ann:b"]
