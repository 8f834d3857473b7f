"""Each person's work: the records for what has begun, and the plan for the rest."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.records import Attendance, Payee
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import per_person
from proctor_local.domain.work.past import closed_pay_period_of

Duty = Post | OtherWork
Pair = tuple[Attendance | None, Duty | None]


def payee_of(proctor: Proctor) -> Payee:
    return Payee(proctor.id, proctor.staff_id, proctor.name)


def planned_attendance(proctor: Proctor, post: Duty) -> Attendance:
    other = post if isinstance(post, OtherWork) else None
    return Attendance(
        payee_of(proctor),
        post.id,
        post.window,
        post.place,
        post.role if isinstance(post, Post) else Role.REGULAR,
        proctor_class=proctor.proctor_class,
        building=post.building if isinstance(post, Post) else "",
        other_work=other.name if other else "",
        hourly=other.hourly if other else None,
    )


def report_time_of(term: Term, entry: Attendance) -> datetime:
    if entry.report or entry.other_work:
        return entry.report or entry.exam.start
    closed = closed_pay_period_of(term, entry.day)
    return (closed or term.settings).report_time.before(entry.exam.start)


def is_attendance_for(mark: Attendance, duty: Duty) -> bool:
    """A record follows a move to another room in the same period, but not one to another day."""
    if mark.other_work or isinstance(duty, OtherWork):
        return mark.post_id == duty.id and mark.day == duty.day
    return (mark.post_id == duty.id and mark.day == duty.day) or mark.exam.start == duty.start


def pair_with_duties(term: Term, who: str) -> Iterator[Pair]:
    """Each of someone's duties with its record, if it has one; then their other records."""
    marks = list(term.attendance_by_person.get(who, ()))
    duties: list[Duty] = [*term.duties.get(who, ()), *term.other_duties.get(who, ())]
    exact = {(m.post_id, m.exam.start): m for m in marks if not m.absent}
    found = [exact.get((duty.id, duty.start)) for duty in duties]
    taken = set(map(id, found))
    marks = [mark for mark in marks if id(mark) not in taken]
    for duty, mark in zip(duties, found, strict=True):
        if mark is None and (
            mark := next((m for m in marks if not m.absent and is_attendance_for(m, duty)), None)
        ):
            marks.remove(mark)
        yield mark, duty
    yield from ((mark, None) for mark in marks)


def register_of(term: Term, who: str) -> Iterator[Attendance]:
    """Someone's records, and their other duties as planned."""
    proctor = term.proctor.get(who)
    for mark, duty in pair_with_duties(term, who):
        if proctor and duty and not (mark and mark.report):
            planned = planned_attendance(proctor, duty)
            yield replace(planned, actual=mark.actual) if mark else planned
        elif mark:
            renamed = proctor and mark.payee != payee_of(proctor)
            yield replace(mark, payee=payee_of(proctor)) if proctor and renamed else mark


def people_in_register(term: Term) -> set[str]:
    """The ids of the term's people, and of those who were deleted but have records."""
    return term.proctor.keys() | term.attendance_by_person.keys()


def register(term: Term) -> list[Attendance]:
    """The records for the past, and the plan for the rest. Earliest first."""
    return in_register_order(unsorted_register(term))


def unsorted_register(term: Term) -> Iterator[Attendance]:
    for who in people_in_register(term):
        yield from _cached_register_of(term, who)


@per_person
def _cached_register_of(term: Term, who: str) -> list[Attendance]:
    return list(register_of(term, who))


def in_register_order(entries: Iterable[Attendance]) -> list[Attendance]:
    return sorted(entries, key=lambda e: (e.exam.start, e.place, e.payee.name, e.payee.id))


def former_proctors(term: Term) -> list[Proctor]:
    """Those who were deleted, but whom the payroll or a letter still knows."""
    payees = [line.payee for week in term.closed_weeks for line in week.lines]
    payees += [each.payee for each in term.sums] + [mark.payee for mark in term.attendance]
    known = {p.id: Proctor(Person(p.name, id=p.id), p.staff_id) for p in payees}
    known |= {n.person.id: Proctor(n.person, n.staff_id) for n in (*term.printed, *term.sent)}
    return [known[who] for who in sorted(known) if who not in term.proctor]
