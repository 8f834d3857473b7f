"""A small staffed term, and short ways to import a timetable into a term."""

from dataclasses import replace

from proctor_local.domain.edits.revision.pairing import (
    apply_room_renames_and_merges,
    pair_up,
    sources_of,
)
from proctor_local.domain.edits.revision.revising import TimetableIntake
from proctor_local.domain.posts import Exam
from tests.builders import at, post, proctor, term

ANN, BOB = proctor("Ann"), proctor("Bob")
MATH = post("a", at(0, 9), exams=(Exam("MATH 1", 180, 40),))
LAW = post("b", at(0, 14), exams=(Exam("LAW 2", 180, 40),))
STAFFED = term([ANN, BOB], [MATH, LAW], "Ann:a! Ann:b")


def from_a_file(*posts):
    """The posts as a file would give them, with ids that the term doesn't know."""
    return [replace(each, id=f"new-{each.id}") for each in posts]


def intake(start):
    """An import that settles every conflict in favour of the change made by hand."""
    return TimetableIntake(start, "timetable.csv", decide=lambda conflict: False)


def revised_by(start, rows):
    """The term, with these rows as a revision of its only source."""
    (source,) = sources_of(start)
    pairing = pair_up(start, source, apply_room_renames_and_merges(start, rows))
    return intake(start).revise(pairing, [source])
