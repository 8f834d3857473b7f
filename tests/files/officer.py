"""A small term, and an officer who brings files into it by answering what is asked."""

from dataclasses import replace

from proctor_local.domain.posts import Exam
from proctor_local.domain.term import Term
from proctor_local.files import reading
from proctor_local.files.report import Choices
from tests.builders import at, post, proctor, term
from tests.files.samples import as_bytes, ticks

# Monday 14 and Tuesday 15 April 2087.
SITTINGS = [
    ("BIO 101", at(0, 9), 180, "Oak 12"),
    ("LAW 210", at(0, 14), 120, "Oak 12"),
    ("ART 305", at(1, 9), 120, "Elm 3"),
    ("GEO 120", at(1, 9), 120, "Oak 12"),
    ("MUS 400", at(1, 14), 90, "Elm 3"),
]
NAMES = ("Ann Lee", "Roberto Rossi", "Cyd Moss", "Dee Varga")


def _post(course, start, minutes, place):
    building, room = place.split()
    exams = (Exam(course, minutes, None),)
    return replace(
        post(course, start), minutes=minutes, building=building, room=room, seats=2, exams=exams
    )


TERM = term([proctor(name) for name in NAMES], [_post(*sitting) for sitting in SITTINGS])
READERS = {
    "exams": reading.read_exams,
    "proctors": reading.read_proctors,
    "availability": reading.read_answers,
    "schedule": reading.read_schedule,
    "arrangements": reading.read_arrangements,
}


def read(kind, data, answers=None, **choices):
    into = Term("") if kind in ("exams", "proctors") else TERM
    return READERS[kind]("file", as_bytes(data), into, Choices(answers or {}, **choices))


def answer_all(kind, data, answers):
    """The reading once every question is answered. Exactly the `answers` must be asked for."""
    given = {}
    while asked := (found := read(kind, data, given)).report.unanswered:
        assert asked[0].key in answers.keys() - given.keys(), asked[0]
        given[asked[0].key] = answers[asked[0].key]
    found.accepted()
    assert given == answers
    return found


def outcome(kind, found):
    """What was read, in a form that is short to write down."""
    records = found.accepted()
    if kind == "exams":
        return sorted(
            (course, p.start, p.minutes, p.place) for p in records for course in p.courses
        )
    if kind == "proctors":
        return [each.name for each in records]
    if kind == "availability":
        return ticks([answer for answer in records if not answer.implied], TERM.periods)
    if kind == "schedule":
        return sorted(f"{shift.proctor_id}:{shift.post_id}" for shift in records)
    return sorted((p.start, p.minutes, p.students) for p in records)
