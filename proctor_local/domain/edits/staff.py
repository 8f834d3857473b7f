"""Edits to a term's people: adding and removing them, calling off, leaving, and the next term."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import count

from proctor_local.domain.availability import Window, whole_day
from proctor_local.domain.edits.answers import with_time_called_off
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.extras import StatedSum
from proctor_local.domain.people import Proctor, ProctorClass
from proctor_local.domain.posts import Room
from proctor_local.domain.term import Term
from proctor_local.domain.work.duties import Duty, duties_of, duties_starting_during, without_duties
from proctor_local.domain.work.identity import Owners
from proctor_local.domain.work.past import is_pay_closed
from proctor_local.domain.work.register import former_proctors, payee_of


def with_proctors(term: Term, changed: Iterable[Proctor]) -> Term:
    """The term with these proctors added, or put in place of those who have the same `id`.

    Raises `RefusalError` if two people would have the same staff id.
    """
    proctors = dict(term.proctor)
    for proctor in changed:
        proctors[proctor.id] = proctor
    by_staff_id: dict[str, Proctor] = {}
    for proctor in proctors.values():
        if holder := by_staff_id.get(proctor.staff_id):
            raise RefusalError(
                f"{holder.name} and {proctor.name} can't both have id {holder.staff_id}."
            )
        by_staff_id[proctor.staff_id] = proctor
    return replace(term, proctors=tuple(proctors.values()))


def without_proctors(term: Term, ids: set[str]) -> Term:
    """The term without these people and their duties. Their attendance records and pay stay."""
    for who in ids:
        term = _without_coming_duties(term, who, term.other_duties.get(who, ()))
    return replace(
        term,
        sums=tuple(_sum_under_own_name(term, stated, ids) for stated in term.sums),
        proctors=tuple(proctor for proctor in term.proctors if proctor.id not in ids),
        shifts=frozenset(shift for shift in term.shifts if shift.proctor_id not in ids),
    )


def _sum_under_own_name(term: Term, stated: StatedSum, deleted_ids: set[str]) -> StatedSum:
    """An open sum of a merged record goes to its owner, whose deletion would hide the merge."""
    owner = term.proctor.get(Owners(term).of(stated.payee.id))
    if owner is None or owner.id not in deleted_ids or is_pay_closed(term, stated.day):
        return stated
    return replace(stated, payee=payee_of(owner))


def kept_apart_from(term: Term, proctor: Proctor) -> list[Proctor]:
    """The people who may not share a post with this proctor, whichever of the two says so."""
    return [
        other for other in term.by_name if other.id in proctor.apart or proctor.id in other.apart
    ]


def unused_staff_ids(term: Term, others: Iterable[Proctor] = ()) -> Iterator[str]:
    """P001, P002 and so on without end, less the staff ids of the term's people and of `others`.

    A deleted person's staff id stays theirs for as long as the payroll or a letter has it. The
    staff id of someone who was merged into another person isn't used again either.
    """
    known = (*term.proctors, *former_proctors(term), *others)
    taken = {proctor.staff_id.casefold() for proctor in known}
    taken |= {staff_id.casefold() for proctor in known for staff_id, _ in proctor.other_names}
    candidates = (f"P{number:03}" for number in count(1))
    return (staff_id for staff_id in candidates if staff_id.casefold() not in taken)


def cant_come(term: Term, proctor: Proctor, busy: Window) -> Term:
    """The term with the proctor not free during `busy`, and off the coming duties that start then.

    An earlier duty that runs into `busy` stays valid: if they were free for it, they still are.
    """
    lost = duties_starting_during(term, proctor.id, busy)
    still_working = [
        duty.window
        for duty in duties_of(term, proctor.id)
        if duty not in lost and duty.window.overlaps(busy)
    ]
    changed = with_time_called_off(term, proctor, busy, still_working)
    return with_proctors(_without_coming_duties(term, proctor.id, lost), [changed])


def leave(term: Term, proctor: Proctor, first_day_away: date, now: datetime) -> Term:
    """The term with the proctor gone from `first_day_away`, and off their coming duties from then.

    Someone who leaves today, after beginning a duty, keeps the duties that they have begun. They
    are made unavailable for the rest of today, and count as gone from tomorrow.
    """
    today = now.date()
    duties = duties_of(term, proctor.id)
    worked_today = any(duty.day == today and duty.start <= now for duty in duties)
    if first_day_away == today and worked_today:
        term = cant_come(term, proctor, Window(now, whole_day(today).end))
        proctor = term.proctor[proctor.id]
        first_day_away += timedelta(days=1)
    lost = [duty for duty in duties_of(term, proctor.id) if duty.day >= first_day_away]
    gone = replace(proctor, left_on=first_day_away)
    return with_proctors(_without_coming_duties(term, proctor.id, lost), [gone])


def _without_coming_duties(term: Term, who: str, duties: Iterable[Duty]) -> Term:
    """The term with a person taken off those of the duties that haven't begun."""
    return without_duties(term, who, [duty for duty in duties if not term.has_begun(duty.start)])


def next_term(last: Term, name: str, classes: Mapping[str, ProctorClass]) -> Term:
    """A new term with no exams, which takes its people, rooms, rules and settings from `last`.

    `classes` has the id of each person who comes back, with their class in the new term. Nobody has
    given availability yet, and everyone counts as free until they do.
    """
    proctors = tuple(
        replace(proctor.for_a_new_term(), proctor_class=classes[proctor.id])
        for proctor in last.proctors
        if proctor.id in classes
    )
    rates = tuple(
        rate for rate in last.settings.rates if not rate.person_id or rate.person_id in classes
    )
    settings = replace(
        last.settings,
        rates=rates,
        unanswered_are_free=True,
        former_report_times=(),
        tried_out_until=None,
    )
    rooms = _rooms_to_carry_over(last)
    return Term(name, proctors, settings=settings, rooms=rooms, post_rules=last.post_rules)


def _rooms_to_carry_over(last: Term) -> tuple[Room, ...]:
    """The rooms that a term used or knew of. A building without a site takes that of its posts."""
    used = [Room(post.building, post.room) for post in last.posts]
    rooms = {room.key: room for room in (*used, *last.rooms)}
    for post in last.posts:
        if post.site:
            building = rooms.get(Room(post.building).key, Room(post.building))
            rooms[building.key] = replace(building, site=building.site or post.site)
    return tuple(rooms.values())


def time_after_leaving(first_day_away: date, now: datetime) -> Window:
    """All time from the start of `first_day_away`, or from `now` if that day is today."""
    if first_day_away == now.date():
        return Window(now, datetime.max)
    return Window(datetime.combine(first_day_away, time()), datetime.max)


def cancel_leaving(term: Term, proctor: Proctor) -> Term:
    """The term in which a proctor who had left can be given shifts again."""
    return with_proctors(term, [replace(proctor, left_on=None)])
