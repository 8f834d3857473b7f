"""Two records of one person: noticing them, and making them one."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple, TypeVar

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Attendance, ClosedPayPeriod
from proctor_local.domain.rules.checking import clash
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.domain.work.register import payee_of

Limit = TypeVar("Limit", int, float)
# More people than this who share a phone or an address share an office or a hall.
_MOST_ALIKE = 3
_SHORTEST_PHONE, _PHONE_ENDING = 6, 9


class Twins(NamedTuple):
    one: Proctor
    other: Proctor
    alike: list[str]


def _clues(proctor: Proctor) -> Iterator[tuple[str, str]]:
    person = proctor.person
    words = re.sub("(?<=[aou])e", "", fold(person.name)).split()
    digits = re.sub(r"\D", "", person.phone)
    yield "name", " ".join(sorted(words))
    yield "e-mail", person.email.casefold()
    yield "phone", digits[-_PHONE_ENDING:] * (len(digits) >= _SHORTEST_PHONE)
    yield "address", fold(person.address)


def likely_twins(term: Term) -> list[Twins]:
    sharing, pairs = defaultdict(list), defaultdict(list)
    for proctor in term.by_name:
        for clue in _clues(proctor):
            sharing[clue].append(proctor.id)
    for (what, value), people in sharing.items():
        for pair in combinations(people, 2) if value and len(people) <= _MOST_ALIKE else ():
            pairs[pair].append(what)
    found = (Twins(term.proctor[a], term.proctor[b], alike) for (a, b), alike in pairs.items())
    return [
        twins
        for twins in found
        if twins.one.id not in twins.other.distinct_from
        and twins.other.id not in twins.one.distinct_from
    ]


def clashes_between(term: Term, one: Proctor, other: Proctor) -> list[tuple[Post, Post]]:
    pairs = ((a, b) for a in term.duties[one.id] for b in term.duties[other.id])
    return [pair for pair in pairs if clash(term.settings, *pair)]


def _stricter(one: Limit | None, other: Limit | None) -> Limit | None:
    return min((limit for limit in (one, other) if limit is not None), default=None)


def _union(*lists: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(item for each in lists for item in each))


def _as_one(kept: Proctor, gone: Proctor) -> Proctor:
    """The kept record's word stands. The other fills its gaps, and adds its limits."""
    details = {
        n: getattr(kept.person, n) or getattr(gone.person, n) for n in ("email", "phone", "address")
    }
    notes = "\n".join(_union(filter(None, [kept.person.notes, gone.person.notes])))
    said = [free for free in (kept.availability, gone.availability) if free]
    called_off = [
        w
        for p in (kept, gone)
        for w in p.answered_by_hand.without(
            p.availability.windows if p.availability else ()
        ).windows
    ]
    return replace(
        kept,
        person=replace(kept.person, notes=notes, **details),
        carpool=kept.carpool or gone.carpool,
        refused=_union(kept.refused, gone.refused),
        head=kept.head or gone.head,
        sae=kept.sae or gone.sae,
        max_shifts=_stricter(kept.max_shifts, gone.max_shifts),
        max_hours_week=_stricter(kept.max_hours_week, gone.max_hours_week),
        availability=said[0].plus(said[-1].windows).without(called_off) if said else None,
        answered_by_hand=kept.answered_by_hand.plus(gone.answered_by_hand.windows),
        not_asked=kept.not_asked.plus(gone.not_asked.windows),
        apart=tuple(who for who in _union(kept.apart, gone.apart) if who not in (kept.id, gone.id)),
        tags=_union(kept.tags, gone.tags),
        other_names=(*kept.other_names, (gone.staff_id, gone.name), *gone.other_names),
        other_records=_union(kept.other_records, [gone.id], gone.other_records),
    )


def _paid_to(week: ClosedPayPeriod, kept: str, gone: str) -> ClosedPayPeriod:
    """Each line keeps the name and id that HR had, and counts as paid to the one person."""
    lines = (
        replace(n, payee=replace(n.payee, id=kept)) if n.payee.id == gone else n for n in week.lines
    )
    shifts = week.shifts and tuple(
        replace(s, payee_id=kept) if s.payee_id == gone else s for s in week.shifts
    )
    rates = (replace(r, person_id=kept) if r.person_id == gone else r for r in week.rates)
    return replace(week, lines=tuple(lines), shifts=shifts, rates=tuple(rates))


def _marks(term: Term, kept: Proctor, gone: Proctor) -> Iterator[Attendance]:
    own = {(mark.post_id, mark.day): mark for mark in term.attendance_by_person.get(kept.id, ())}
    for mark in term.attendance_by_person.get(gone.id, ()):
        if (there := own.get((mark.post_id, mark.day))) is None or there.absent:
            own[mark.post_id, mark.day] = replace(mark, payee=payee_of(kept))
    yield from own.values()
    yield from (mark for mark in term.attendance if mark.payee.id not in (kept.id, gone.id))


def merge_proctors(term: Term, kept: Proctor, gone: Proctor) -> Term:
    """Shifts that clash both stay, unlocked, for Problems to list."""

    def renamed(people: Iterable[str]) -> tuple[str, ...]:
        return _union(kept.id if who == gone.id else who for who in people)

    clashing = {theirs.id for _, theirs in clashes_between(term, kept, gone)}
    shifts = (
        replace(s, proctor_id=kept.id, locked=s.locked and s.post_id not in clashing)
        if s.proctor_id == gone.id
        else s
        for s in term.shifts
        if not (s.proctor_id == gone.id and term.shift(kept.id, s.post_id))
    )
    others = (p for p in term.proctors if p.id not in (kept.id, gone.id))
    rates = {
        (new.case, new.starts): new
        for rate in sorted(term.settings.rates, key=lambda rate: rate.person_id != gone.id)
        for new in [replace(rate, person_id=kept.id) if rate.person_id == gone.id else rate]
    }
    return replace(
        term,
        proctors=(_as_one(kept, gone), *(replace(p, apart=renamed(p.apart)) for p in others)),
        shifts=frozenset(shifts),
        settings=replace(term.settings, rates=tuple(rates.values())),
        attendance=frozenset(_marks(term, kept, gone)),
        closed_weeks=frozenset(_paid_to(week, kept.id, gone.id) for week in term.closed_weeks),
        other_work=tuple(replace(work, people=renamed(work.people)) for work in term.other_work),
        sums=tuple(
            replace(s, payee=payee_of(kept)) if s.payee.id == gone.id else s for s in term.sums
        ),
    )
