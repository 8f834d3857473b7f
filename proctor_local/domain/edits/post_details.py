"""Making a post from the details that the office types in, and setting its seats by hand."""

from dataclasses import dataclass, replace
from datetime import datetime

from proctor_local.domain.edits import timetable
from proctor_local.domain.edits.places import all_rooms, in_known_rooms
from proctor_local.domain.ids import new_id
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, Origin, Post, Role, SeatBasis
from proctor_local.domain.term import Term


@dataclass(frozen=True, kw_only=True)
class PostDetails:
    """What the office states about a post and the exam that is written there."""

    start: datetime
    minutes: int
    building: str
    room: str = ""
    role: Role = Role.REGULAR
    min_class: ProctorClass | None = None
    needs: tuple[str, ...] = ()
    seats: int | None = None
    """None to have the number of seats suggested."""
    course: str = ""
    students: int | None = None
    department: str = ""


def post_from_details(
    term: Term, details: PostDetails, old: Post | None = None, *, old_exam: Exam | None = None
) -> Post:
    """A new post with these details, or the `old` post changed to have them.

    A place that is new to the post takes the present name, the spelling and the minimum class
    that the term knows for that place. The post is not put into the term. `old_exam` is the exam
    that the details are of, if a new post is made for one exam of a shared room.
    """
    old_exams: tuple[Exam, ...] = (old_exam,) if old_exam else ()
    if old:
        old_exams = old.exams
    post = Post(
        details.start,
        details.minutes,
        details.building,
        details.room,
        role=details.role,
        min_class=details.min_class,
        exams=_exams_from_details(details, old_exams),
        origin=_origin_after_editing(old),
        id=old.id if old else new_id(),
        needs=details.needs,
    )
    if old and old.key.building == post.key.building:
        post = replace(post, site=old.site)
    if old is None or old.place != post.place:
        [post] = in_known_rooms(term, [post])
        post = _with_known_spelling(term, post)
    return _with_seats(term, post, details.seats, old)


def _exams_from_details(details: PostDetails, old_exams: tuple[Exam, ...]) -> tuple[Exam, ...]:
    if len(old_exams) > 1:
        # The details are those of a shared room. Its exams stay, but none may outlast the post.
        return tuple(
            replace(exam, minutes=min(exam.minutes, details.minutes)) for exam in old_exams
        )
    is_same_course = bool(old_exams) and old_exams[0].course == details.course
    keeps_a_department = is_same_course and details.department
    if not details.course and details.students is None and not keeps_a_department:
        return ()
    exam = Exam(details.course, details.minutes)
    if is_same_course:
        # The same course keeps what can't be typed, such as its extra time.
        exam = replace(old_exams[0], minutes=details.minutes)
    return (replace(exam, students=details.students, department=details.department),)


def _origin_after_editing(old: Post | None) -> Origin:
    """A post that a rule added stops following the rule once the office has edited the post."""
    if old is None or old.origin is Origin.RULE:
        return Origin.BY_HAND
    return old.origin


def _with_known_spelling(term: Term, post: Post) -> Post:
    """The post with its building and room in the case and spacing that the term already uses."""
    for room in all_rooms(term):
        if room.key.building == post.key.building:
            post = replace(post, building=room.building)
        if room.key == post.key.place:
            post = replace(post, room=room.room)
    return post


def _with_seats(term: Term, post: Post, seats: int | None, old: Post | None) -> Post:
    """The post with this many seats, or with a suggested number if `seats` is None.

    The suggestion is 1 for a post that is not regular and has no count of students.
    """
    if seats is None:
        if post.role is not Role.REGULAR and post.students is None:
            return replace(post, seats=1)
        return timetable.with_suggested_seats(term.settings, post)
    if old and old.seats == seats and not old.seat_basis.suggested:
        return replace(post, seats=seats, seat_basis=old.seat_basis)
    return replace(post, seats=seats, seat_basis=SeatBasis.BY_HAND)


def change_seats(term: Term, post: Post, seats: int | None) -> Term:
    """The term with this many seats at the post, or with a suggested number if `seats` is None."""
    return timetable.with_post(term, _with_seats(term, post, seats, old=post))


def has_too_many_needs(post: Post, old: Post | None) -> bool:
    """Whether the post has more needs than seats. Always False if its needs are those of `old`."""
    if old and post.needs == old.needs:
        return False
    return len(post.needs) > post.seats


def is_duplicate_post(term: Term, post: Post) -> bool:
    """Whether the term already has a post with the same start, place, role and exams."""
    return any(other.key == post.key and other.exams == post.exams for other in term.posts)
