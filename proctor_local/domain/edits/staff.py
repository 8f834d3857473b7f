"""Edits to a term's people."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import count

from proctor_local.domain.availability import Availability, Window, whole_day
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.people import Proctor, ProctorClass
from proctor_local.domain.posts import Post, Room
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import former_proctors


def with_proctors(term: Term, changed: Iterable[Proctor]) -> Term:
    """Adds those who are new, and replaces the others."""
    proctors = {**term.proctor, **{proctor.id: proctor for proctor in changed}}
    holders: dict[str, Proctor] = {}
    for proctor in proctors.values():
        if (holder := holders.setdefault(proctor.staff_id, proctor)) is not proctor:
            raise RefusalError(
                f"{holder.name} and {proctor.name} can't both have id {holder.staff_id}."
            )
    return replace(term, proctors=tuple(proctors.values()))


def kept_apart_from(term: Term, proctor: Proctor) -> list[Proctor]:
    """Whichever of the two names the other."""
    return [p for p in term.by_name if p.id in proctor.apart or proctor.id in p.apart]


def unused_staff_ids(term: Term, others: Iterable[Proctor] = ()) -> Iterator[str]:
    """A deleted person's id stays theirs for as long as it is in the payroll."""
    known = (*term.proctors, *former_proctors(term), *others)
    taken = {proctor.staff_id.casefold() for proctor in known}
    taken |= {former.casefold() for proctor in known for former, _ in proctor.other_names}
    return (f"P{number:03}" for number in count(1) if f"p{number:03}" not in taken)


def without_proctors(term: Term, ids: set[str]) -> Term:
    return replace(
        term,
        proctors=tuple(proctor for proctor in term.proctors if proctor.id not in ids),
        shifts=frozenset(shift for shift in term.shifts if shift.proctor_id not in ids),
    )


def _released(term: Term, proctor: Proctor, posts: Iterable[Post]) -> Term:
    given_up = {term.shift(proctor.id, p.id) for p in posts if not term.has_begun(p.start)}
    return with_proctors(term.with_shifts(s for s in term.shifts if s not in given_up), [proctor])


def with_hand_answer(proctor: Proctor, free: Availability, about: Iterable[Window]) -> Proctor:
    """With availability that was changed by hand at these times."""
    by_hand = proctor.answered_by_hand.plus(about)
    unasked = proctor.not_asked.without(by_hand.windows)
    return replace(proctor, availability=free, answered_by_hand=by_hand, not_asked=unasked)


def cant_come(term: Term, proctor: Proctor, busy: Window) -> Term:
    """No longer free then, and off the shifts still to start then. Earlier shifts stay valid."""
    duties = term.duties[proctor.id]
    lost = [post for post in duties if busy.start <= post.start < busy.end]
    still_needed = [
        post.window for post in duties if post not in lost and post.window.overlaps(busy)
    ]
    known = term.offered(proctor)
    free = known.without([busy]).plus(filter(known.covers, still_needed))
    told = with_hand_answer(proctor, free, [busy])
    if proctor.availability is None:
        refused = Availability.of([busy]).without(still_needed).windows
        told = replace(proctor, answered_by_hand=proctor.answered_by_hand.plus(refused))
    return _released(term, told, lost)


def leave(term: Term, proctor: Proctor, first_day_away: date, now: datetime) -> Term:
    """Someone who leaves today keeps the shifts that they have begun, and is gone from tomorrow."""
    duties = term.duties[proctor.id]
    if first_day_away == now.date() and any(p.day == now.date() and p.start <= now for p in duties):
        term = cant_come(term, proctor, Window(now, whole_day(now.date()).end))
        proctor, first_day_away = term.proctor[proctor.id], first_day_away + timedelta(days=1)
    lost = [post for post in term.duties[proctor.id] if post.day >= first_day_away]
    return _released(term, replace(proctor, left_on=first_day_away), lost)


def next_term(last: Term, name: str, classes: Mapping[str, ProctorClass]) -> Term:
    """`classes` names the people who come back, each with their class in the new term."""
    proctors = tuple(
        replace(proctor.for_a_new_term(), proctor_class=classes[proctor.id])
        for proctor in last.proctors
        if proctor.id in classes
    )
    used = (Room(post.building, post.room) for post in last.posts)
    known = {room.key: room for room in (*used, *last.rooms)}
    for post in (post for post in last.posts if post.site):
        whole = known.get(Room(post.building).key, Room(post.building))
        known[whole.key] = replace(whole, site=whole.site or post.site)
    rooms = tuple(known.values())
    rates = tuple(r for r in last.settings.rates if not r.person_id or r.person_id in classes)
    settings = replace(
        last.settings,
        rates=rates,
        unanswered_are_free=True,
        former_report_times=(),
        tried_out_until=None,
    )
    return Term(name, proctors, settings=settings, rooms=rooms, post_rules=last.post_rules)
