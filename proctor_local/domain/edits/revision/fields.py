"""Merging a file's changes, field by field, into a post that may have been changed by hand.

There are three versions of the post: `old_row` is what the file said when it was last imported,
`row` is what the file says now, and `live` is the post as the term has it.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from proctor_local.domain.edits.timetable import longest_minutes, with_suggested_seats
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, Place, PlaceKey, Post, Role, SeatBasis
from proctor_local.domain.settings import Settings
from proctor_local.domain.wording.style import day_and_clock, duration
from proctor_local.domain.wording.text import counted, listed

_Value = TypeVar("_Value")
_MOST_COURSES_NAMED = 3


class Conflict(NamedTuple):
    """Something that the file has changed in one way, and the office by hand in another."""

    key: str
    """The same whenever the same conflict is met, so that an answer can be looked up."""
    subject: str
    """The post, in words."""
    mine: str
    """What was set by hand, in words."""
    theirs: str
    """What the file says, in words."""


Decide = Callable[[Conflict], bool]
"""Settles a conflict: True to go by the file, and False to keep what was set by hand."""


def describe_post(post: Post) -> str:
    """The post's courses, place and start, in words."""
    if not post.courses:
        return str(post)
    return f"{listed(post.courses, _MOST_COURSES_NAMED)} in {post}"


def say_the_same(one: Post, other: Post) -> bool:
    """Whether two posts agree in everything that a timetable file can state."""
    return _stated_facts(one) == _stated_facts(other)


def _stated_facts(post: Post) -> tuple[object, ...]:
    exams = sorted((e.course, e.minutes, e.students or 0, e.department) for e in post.exams)
    return post.key, post.minutes, _stated_seats(post), post.min_class, post.site, post.needs, exams


def _stated_seats(post: Post) -> int | None:
    """The seats that a file or the office gave the post, or None if they are only suggested."""
    return None if post.seat_basis.suggested else post.seats


def exams_from_elsewhere(live: Post, old_row: Post) -> tuple[Exam, ...]:
    """The exams of `live` that `old_row` lacks, as they came from another file or by hand.

    The result is empty if that would be all of the post's exams, since the post is then not shared.
    """
    others = tuple(exam for exam in live.exams if exam.course not in old_row.courses)
    return others if len(others) < len(live.exams) else ()


def needs_with_only(post: Post, exams: tuple[Exam, ...]) -> tuple[str, ...]:
    """The post's needs, without those of the students of its other exams."""
    leaving = _needs_of(post.exams) - _needs_of(exams)
    return tuple((Counter(post.needs) - leaving).elements())


def _needs_of(exams: tuple[Exam, ...]) -> Counter[str]:
    return Counter(need for exam in exams for need in exam.needs)


def merge_post(settings: Settings, old_row: Post, live: Post, row: Post, decide: Decide) -> Post:
    """`live`, with each change that the file has made between `old_row` and `row`.

    `decide` is asked about every field that was also changed by hand, to some other value.
    """
    if old_row.seat_basis is SeatBasis.BY_HAND:
        # The source was taken from the term itself, so the file's earlier seats aren't known.
        old_row = replace(old_row, seats=row.seats, seat_basis=row.seat_basis)
    # A file that states no minimum class doesn't remove one.
    row = replace(row, min_class=row.min_class or old_row.min_class)
    merge = _ThreeWayMerge(old_row, live, row, decide)
    building, room = merge.place()
    exams = merge.exams()
    merged = replace(
        live,
        start=merge.field("start", lambda post: post.start, day_and_clock),
        building=building,
        room=room,
        role=merge.field("role", lambda post: post.role, lambda role: role.label),
        minutes=merge.minutes(exams),
        min_class=merge.field("class", lambda post: post.min_class, _describe_class),
        exams=exams,
        site=merge.field("site", lambda post: post.site, lambda site: site or "no site"),
        needs=merge.needs(exams),
    )
    return merge.without_seats_of_departed_needs(merge.with_seats(settings, merged))


@dataclass(frozen=True)
class _ThreeWayMerge:
    """The three versions of a post. Each method gives one part of the merged post."""

    old_row: Post
    live: Post
    row: Post
    decide: Decide

    @property
    def versions(self) -> tuple[Post, Post, Post]:
        return self.old_row, self.live, self.row

    def field(
        self, name: str, read: Callable[[Post], _Value], describe: Callable[[Any], str] = str
    ) -> _Value:
        """The merged value of the field that `read` takes from a post.

        If there is a conflict, `name` goes into its key and `describe` puts the values in words.
        """
        original = read(self.old_row)
        mine = read(self.live)
        theirs = read(self.row)
        if theirs == original:
            return mine
        if mine in (original, theirs):
            return theirs
        key = f"{self.live.id}:{name}"
        conflict = Conflict(key, describe_post(self.live), describe(mine), describe(theirs))
        return theirs if self.decide(conflict) else mine

    def place(self) -> Place:
        """The building and room. The term's spelling of a name is preferred to the file's."""
        spellings = {
            post.key.place: (post.building, post.room)
            for post in (self.old_row, self.row, self.live)
        }

        def describe(key: PlaceKey) -> str:
            return " ".join(spellings[key]).strip()

        return spellings[self.field("place", lambda post: post.key.place, describe)]

    def exams(self) -> tuple[Exam, ...]:
        courses = dict.fromkeys(exam.course for exam in self.live.exams + self.row.exams)
        merged = (exam for course in courses for exam in self._exams_of(course))
        return tuple(map(self._with_arrangements, merged))

    def _with_arrangements(self, exam: Exam) -> Exam:
        """The exam with the extra time and needs that a list of students gave it in the term."""
        for live in self.live.exams:
            if live.course == exam.course:
                return replace(exam, extra_time=live.extra_time, needs=live.needs)
        return exam

    def needs(self, merged_exams: tuple[Exam, ...]) -> tuple[str, ...]:
        """The merged needs. Those of an exam's students stay with the exam, or leave with it."""
        merged = Counter(self.field("needs", lambda post: post.needs, _describe_needs))
        of_students = _needs_of(merged_exams) & Counter(self.live.needs)
        still_stated = merged & Counter(self.row.needs)
        kept = merged - (_needs_of(self.live.exams) - _needs_of(merged_exams))
        return tuple((still_stated | kept | of_students).elements())

    def _exams_of(self, course: str) -> tuple[Exam, ...]:
        """A course's exams: merged field by field if each version has one, else as one value."""

        def exams_in(post: Post) -> tuple[Exam, ...]:
            # A timetable says nothing of students' arrangements, so they are not compared.
            exams = (exam for exam in post.exams if exam.course == course)
            return tuple(replace(exam, extra_time=(), needs=()) for exam in exams)

        def exam_in(post: Post) -> Exam:
            return exams_in(post)[0]

        def describe_presence(exams: tuple[Exam, ...]) -> str:
            return f"with {course}" if exams else f"without {course}"

        if any(len(exams_in(post)) != 1 for post in self.versions):
            return self.field(course, exams_in, describe_presence)
        minutes = self.field(f"{course}:length", lambda post: exam_in(post).minutes, duration)
        students = self.field(
            f"{course}:students", lambda post: exam_in(post).students, _describe_students
        )
        department = self.field(f"{course}:department", lambda post: exam_in(post).department)
        return (Exam(course, minutes, students, department=department),)

    def minutes(self, merged_exams: tuple[Exam, ...]) -> int:
        """The longest exam's length, unless the term or the file gives the post its own length."""
        follows_exams = all(
            post.minutes == longest_minutes(post.exams) for post in (self.live, self.row)
        )
        if merged_exams and follows_exams:
            return longest_minutes(merged_exams)
        return self.field("length", lambda post: post.minutes, duration)

    def with_seats(self, settings: Settings, merged: Post) -> Post:
        """`merged`, whose other fields are settled, with its seats settled too."""
        live = self.live
        if exams_from_elsewhere(live, self.old_row) and live.seat_basis is SeatBasis.STATED:
            # The seats are a sum over several files, and only this file's share changes.
            return replace(merged, seats=max(0, live.seats + self.row.seats - self.old_row.seats))
        seats = self.field("seats", _stated_seats, _describe_seats)
        if seats is not None:
            basis = live.seat_basis if seats == _stated_seats(live) else SeatBasis.STATED
            return replace(merged, seats=seats, seat_basis=basis)
        if live.seat_basis.suggested and merged.students == live.students:
            return merged
        if merged.students is None and merged.role is not Role.REGULAR:
            # The number of seats that the settings assume is for regular posts only.
            return replace(merged, seats=self.row.seats, seat_basis=self.row.seat_basis)
        return with_suggested_seats(settings, merged)

    def without_seats_of_departed_needs(self, merged: Post) -> Post:
        """`merged`, without the seats that it had only for the needs of exams that have left."""
        departed_needs = _needs_of(self.live.exams) - _needs_of(merged.exams)
        if departed_needs and merged.seats == self.live.seats == len(self.live.needs):
            least_seats = max(1, self.row.seats, len(merged.needs))
            return replace(merged, seats=min(merged.seats, least_seats))
        return merged


def _describe_class(min_class: ProctorClass | None) -> str:
    return f"{min_class or 'any'} class"


def _describe_needs(needs: tuple[str, ...]) -> str:
    return f"seats kept for {listed(needs) or 'nobody'}"


def _describe_students(students: int | None) -> str:
    return counted(students or 0, "student")


def _describe_seats(seats: int | None) -> str:
    return "seats as suggested" if seats is None else counted(seats, "seat")
