"""Laying a file's changes over a post that may have been changed by hand, field by field."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from proctor_local.domain.edits.timetable import with_suggested_seats
from proctor_local.domain.posts import Exam, Post, Role, SeatBasis
from proctor_local.domain.settings import Settings
from proctor_local.domain.wording.style import day_and_clock, duration
from proctor_local.domain.wording.text import counted, listed

Value = TypeVar("Value")


class Conflict(NamedTuple):
    """The file has changed something that was changed by hand, too."""

    key: str
    subject: str
    mine: str
    theirs: str


Decide = Callable[[Conflict], bool]
"""Whether to go by the file."""


def describe_post(post: Post) -> str:
    return f"{listed(post.courses, 3)} in {post}" if post.courses else str(post)


def _stated_seats(post: Post) -> int | None:
    return None if post.seat_basis.suggested else post.seats


def as_listed(post: Post) -> tuple[object, ...]:
    exams = sorted((e.course, e.minutes, e.students or 0, e.department) for e in post.exams)
    return post.key, post.minutes, _stated_seats(post), post.min_class, post.site, post.needs, exams


def longest_minutes(exams: tuple[Exam, ...]) -> int:
    return max((exam.minutes for exam in exams), default=0)


class _Merge:
    def __init__(self, old: Post, live: Post, row: Post, decide: Decide) -> None:
        self._posts, self._decide = (old, live, row), decide

    def field(
        self, name: str, read: Callable[[Post], Value], words: Callable[[Any], str] = str
    ) -> Value:
        was, mine, theirs = map(read, self._posts)
        if was == theirs or mine in (was, theirs):
            return mine if was == theirs else theirs
        live = self._posts[1]
        conflict = Conflict(f"{live.id}:{name}", describe_post(live), words(mine), words(theirs))
        return theirs if self._decide(conflict) else mine

    def exams(self, course: str) -> tuple[Exam, ...]:
        def own(post: Post) -> tuple[Exam, ...]:
            return tuple(exam for exam in post.exams if exam.course == course)

        if any(len(own(post)) != 1 for post in self._posts):
            return self.field(course, own, lambda e: f"{'with' if e else 'without'} {course}")
        minutes = self.field(f"{course}:length", lambda p: own(p)[0].minutes, duration)
        students = self.field(
            f"{course}:students", lambda p: own(p)[0].students, lambda n: counted(n or 0, "student")
        )
        department = self.field(f"{course}:department", lambda p: own(p)[0].department)
        return (Exam(course, minutes, students, department=department),)


def merge_post(settings: Settings, old: Post, live: Post, row: Post, decide: Decide) -> Post:
    """`old` is what the source said last time, and `row` what it says now."""
    if old.seat_basis is SeatBasis.BY_HAND:
        # The source was taken from the term itself, so its own figure isn't known.
        old = replace(old, seats=row.seats, seat_basis=row.seat_basis)
    row = replace(row, min_class=row.min_class or old.min_class)
    merge = _Merge(old, live, row, decide)
    spelling = {post.key.place: (post.building, post.room) for post in (old, row, live)}
    place = merge.field("place", lambda p: p.key.place, lambda key: " ".join(spelling[key]).strip())
    courses = dict.fromkeys(exam.course for exam in (*live.exams, *row.exams))
    exams = tuple(exam for course in courses for exam in merge.exams(course))
    follows_exams = exams and all(p.minutes == longest_minutes(p.exams) for p in (live, row))
    post = replace(
        live,
        start=merge.field("start", lambda p: p.start, day_and_clock),
        building=spelling[place][0],
        room=spelling[place][1],
        role=merge.field("role", lambda p: p.role, lambda role: role.label),
        minutes=longest_minutes(exams)
        if follows_exams
        else merge.field("length", _minutes, duration),
        min_class=merge.field("class", lambda p: p.min_class, lambda c: f"{c or 'any'} class"),
        exams=exams,
        site=merge.field("site", lambda p: p.site, lambda site: site or "no site"),
        needs=merge.field(
            "needs", lambda p: p.needs, lambda n: f"seats kept for {listed(n) or 'nobody'}"
        ),
    )
    if exams_from_elsewhere(live, old) and live.seat_basis is SeatBasis.STATED:
        return replace(post, seats=max(0, live.seats + row.seats - old.seats))
    seats = merge.field("seats", _stated_seats, _seats_in_words)
    if seats is not None:
        basis = live.seat_basis if seats == _stated_seats(live) else SeatBasis.STATED
        return replace(post, seats=seats, seat_basis=basis)
    if live.seat_basis.suggested and post.students == live.students:
        return post
    if post.students is None and post.role is not Role.REGULAR:
        return replace(post, seats=row.seats, seat_basis=row.seat_basis)
    return with_suggested_seats(settings, post)


def _minutes(post: Post) -> int:
    return post.minutes


def _seats_in_words(seats: int | None) -> str:
    return "seats as suggested" if seats is None else counted(seats, "seat")


def exams_from_elsewhere(live: Post, old: Post) -> tuple[Exam, ...]:
    """The exams that share the room, but came from another file or were added by hand."""
    others = tuple(exam for exam in live.exams if exam.course not in old.courses)
    return others if len(others) < len(live.exams) else ()
