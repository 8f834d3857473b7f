"""The register: everyone's stored attendance records, and the plan for the rest of their work.

The register gives planned work as `Attendance` too, so that its readers treat past and future
alike. Throughout, `who` is a person's id.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Role
from proctor_local.domain.records import Attendance, Payee
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_person
from proctor_local.domain.work.duties import Duty
from proctor_local.domain.work.identity import Owners
from proctor_local.domain.work.past import closed_pay_period_of


def payee_of(proctor: Proctor) -> Payee:
    return Payee(proctor.id, proctor.staff_id, proctor.name)


def planned_attendance(proctor: Proctor, duty: Duty) -> Attendance:
    """An attendance record which says that the proctor works a post, or other work, as planned."""
    if isinstance(duty, OtherWork):
        return Attendance(
            payee_of(proctor),
            duty.id,
            duty.window,
            duty.place,
            Role.REGULAR,
            proctor_class=proctor.proctor_class,
            other_work=duty.name,
            hourly=duty.hourly,
        )
    return Attendance(
        payee_of(proctor),
        duty.id,
        duty.window,
        duty.place,
        duty.role,
        proctor_class=proctor.proctor_class,
        building=duty.building,
    )


def report_time_of(term: Term, attendance: Attendance) -> datetime:
    """When the person had to be there, or will have to be. For other work, that is its start."""
    if attendance.report:
        return attendance.report
    if attendance.other_work:
        return attendance.exam.start  # `exam` is the scheduled time of other work too.
    closed = closed_pay_period_of(term, attendance.day)
    report_time = closed.report_time if closed else term.settings.report_time
    return report_time.before(attendance.exam.start)


def is_attendance_for(attendance: Attendance, duty: Duty) -> bool:
    """Whether an attendance record can stand for one of the same person's duties.

    It can if the duty is the same post or other work, and still on the same day. The record of an
    exam can also stand for any other post with the same start, as after a move to another room.
    """
    if attendance.post_id == duty.id and attendance.day == duty.day:
        return True
    if attendance.other_work or isinstance(duty, OtherWork):
        return False
    return attendance.exam.start == duty.start


def pair_with_duties(term: Term, who: str) -> Iterator[tuple[Attendance | None, Duty | None]]:
    """Pairs of a person's stored attendance record and the duty that it is for.

    First comes each duty, with None if it has no record. Then comes each record that is left, with
    None for its duty. An absence is never paired with a duty.
    """
    attendances = term.attendance_by_person.get(who, ())
    duties: list[Duty] = [*term.duties.get(who, ()), *term.other_duties.get(who, ())]
    by_post_and_start = {(a.post_id, a.exam.start): a for a in attendances if not a.absent}
    exact_matches = [by_post_and_start.get((duty.id, duty.start)) for duty in duties]
    # By identity, as hashing a whole attendance record is slow.
    matched = set(map(id, exact_matches))
    unmatched = [attendance for attendance in attendances if id(attendance) not in matched]
    for duty, attendance in zip(duties, exact_matches, strict=True):
        if attendance is None:
            attendance = _take_attendance_for(duty, unmatched)
        yield attendance, duty
    for attendance in unmatched:
        yield attendance, None


def _take_attendance_for(duty: Duty, unmatched: list[Attendance]) -> Attendance | None:
    """Removes and returns the first record that is no absence and can stand for the duty."""
    for attendance in unmatched:
        if not attendance.absent and is_attendance_for(attendance, duty):
            unmatched.remove(attendance)
            return attendance
    return None


def register_of(term: Term, who: str) -> Iterator[Attendance]:
    """One person's part of the register, under their present name.

    It has one attendance record for each pair of `pair_with_duties`, in the same order. A record
    gets its report time when its work begins. Until then it follows the plan, and only its actual
    times are kept.
    """
    proctor = term.proctor.get(who)
    for attendance, duty in pair_with_duties(term, who):
        follows_the_plan = attendance is None or attendance.report is None
        if proctor and duty and follows_the_plan:
            planned = planned_attendance(proctor, duty)
            yield planned.with_times_of(attendance) if attendance else planned
        elif attendance:
            yield _under_present_name(attendance, proctor)


def _under_present_name(attendance: Attendance, proctor: Proctor | None) -> Attendance:
    if proctor is None or attendance.payee == payee_of(proctor):
        return attendance
    return replace(attendance, payee=payee_of(proctor))


def people_in_register(term: Term) -> set[str]:
    """The ids of the term's proctors, and of deleted proctors who have attendance records."""
    return term.proctor.keys() | term.attendance_by_person.keys()


def register(term: Term) -> list[Attendance]:
    """Everyone's attendance records for the past, and the plan for the rest, earliest first."""
    return in_register_order(unsorted_register(term))


def unsorted_register(term: Term) -> Iterator[Attendance]:
    """The whole register in no set order, which is quicker for a caller that keeps only a part."""
    for who in people_in_register(term):
        yield from _cached_register_of(term, who)


@cached_per_person
def _cached_register_of(term: Term, who: str) -> list[Attendance]:
    return list(register_of(term, who))


def in_register_order(attendances: Iterable[Attendance]) -> list[Attendance]:
    """The attendance records sorted by start, then by place, then by the person's name."""
    return sorted(attendances, key=lambda a: (a.exam.start, a.place, a.payee.name, a.payee.id))


def former_proctors(term: Term) -> list[Proctor]:
    """The people who were deleted from the term, but whom its pay, attendance or letters name.

    Each has their name and ids, and their contact details if a letter kept those. A record that
    was merged into another is no person of its own, and is left out.
    """
    closed_periods = sorted(term.closed_weeks, key=lambda closed: closed.closing_order)
    payees = [line.payee for closed in closed_periods for line in closed.lines]
    payees += [stated.payee for stated in term.sums]
    payees += [attendance.payee for attendance in term.attendance]
    known = {}
    for payee in payees:
        known[payee.id] = Proctor(Person(payee.name, id=payee.id), payee.staff_id)
    for letter in (*term.printed, *term.sent):
        known[letter.person.id] = Proctor(letter.person, letter.staff_id)
    owners = Owners(term)
    deleted = [who for who in known if who not in term.proctor and owners.of(who) == who]
    return [known[who] for who in sorted(deleted)]
