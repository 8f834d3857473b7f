"""Twins are two proctors who are really one person. This module finds them and merges them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple, TypeVar

from proctor_local.domain.edits.answers import with_answers_of_both
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.records import Attendance, ClosedPayPeriod, Rate
from proctor_local.domain.rules.checking import shifts_would_overlap
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.domain.work.register import payee_of

_Limit = TypeVar("_Limit", int, float)
# A detail that more people than this have in common is probably an office's or a residence's.
_MOST_SHARING_A_DETAIL = 3
# A shorter number is likely to be an extension.
_FEWEST_PHONE_DIGITS = 6
# Only the end of a number is compared, so that a country code makes no difference.
_PHONE_DIGITS_COMPARED = 9


class Twins(NamedTuple):
    """Two proctors who may be one person."""

    one: Proctor
    other: Proctor
    alike: list[str]
    """What the two have in common, in words to show: "name", "phone" and so on."""


class _Detail(NamedTuple):
    """One of a person's details, written so that different spellings of it are equal."""

    label: str
    value: str


def likely_twins(term: Term) -> list[Twins]:
    """The pairs who share a name, e-mail, phone or address, and aren't known to be two people.

    A detail that more than three people share is ignored.
    """
    ids_by_detail = defaultdict(list)
    for proctor in term.by_name:
        for detail in _comparable_details(proctor.person):
            ids_by_detail[detail].append(proctor.id)
    labels_by_pair = defaultdict(list)
    for detail, ids in ids_by_detail.items():
        if detail.value and len(ids) <= _MOST_SHARING_A_DETAIL:
            for pair in combinations(ids, 2):
                labels_by_pair[pair].append(detail.label)
    found = []
    for (one_id, other_id), labels in labels_by_pair.items():
        one = term.proctor[one_id]
        other = term.proctor[other_id]
        if one_id not in other.distinct_from and other_id not in one.distinct_from:
            found.append(Twins(one, other, labels))
    return found


def _comparable_details(person: Person) -> list[_Detail]:
    return [
        _Detail("name", _comparable_name(person.name)),
        _Detail("e-mail", person.email.casefold()),
        _Detail("phone", _comparable_phone(person.phone)),
        _Detail("address", fold(person.address)),
    ]


def _comparable_name(name: str) -> str:
    """The name's words, sorted, with "ae", "oe" and "ue" shortened so that Joerg is Jörg."""
    words = re.sub("(?<=[aou])e", "", fold(name)).split()
    return " ".join(sorted(words))


def _comparable_phone(phone: str) -> str:
    digits = re.sub(r"\D", "", phone)
    if len(digits) < _FEWEST_PHONE_DIGITS:
        return ""
    return digits[-_PHONE_DIGITS_COMPARED:]


def clashes_between(term: Term, one: Proctor, other: Proctor) -> list[tuple[Post, Post]]:
    """The pairs of posts, the first of `one` and the second of `other`, whose shifts overlap."""
    return [
        (post, other_post)
        for post in term.duties[one.id]
        for other_post in term.duties[other.id]
        if shifts_would_overlap(term.settings, post, other_post)
    ]


def merge_proctors(term: Term, kept: Proctor, gone: Proctor) -> Term:
    """The term without `gone`, whose details, shifts, attendance and pay pass to `kept`.

    Where a shift of each clashes, both shifts stay for the Problems page to list, and the shift
    that came from `gone` is unlocked.
    """

    def with_kept_id(ids: Iterable[str]) -> tuple[str, ...]:
        return _union(kept.id if person_id == gone.id else person_id for person_id in ids)

    others = [
        replace(proctor, apart=with_kept_id(proctor.apart))
        for proctor in term.proctors
        if proctor.id not in (kept.id, gone.id)
    ]
    other_work = [replace(work, people=with_kept_id(work.people)) for work in term.other_work]
    closed_periods = [_with_payee_merged(closed, kept, gone) for closed in term.closed_weeks]
    sums = []
    for stated_sum in term.sums:
        if stated_sum.payee.id == gone.id:
            stated_sum = replace(stated_sum, payee=payee_of(kept))
        sums.append(stated_sum)
    return replace(
        term,
        proctors=(_merged_proctor(kept, gone), *others),
        shifts=_merged_shifts(term, kept, gone),
        settings=replace(term.settings, rates=_merged_rates(term.settings.rates, kept, gone)),
        attendance=_merged_attendance(term, kept, gone),
        closed_weeks=frozenset(closed_periods),
        other_work=tuple(other_work),
        sums=tuple(sums),
    )


def _merged_proctor(kept: Proctor, gone: Proctor) -> Proctor:
    """`kept`, with its blanks filled from `gone`, and the qualifications and limits of both."""
    apart = _union(kept.apart, gone.apart)
    return replace(
        with_answers_of_both(kept, gone),
        person=_merged_person(kept.person, gone.person),
        carpool=kept.carpool or gone.carpool,
        refused=_union(kept.refused, gone.refused),
        head=kept.head or gone.head,
        sae=kept.sae or gone.sae,
        max_shifts=_lower_limit(kept.max_shifts, gone.max_shifts),
        max_hours_week=_lower_limit(kept.max_hours_week, gone.max_hours_week),
        answered_by_hand=kept.answered_by_hand.plus(gone.answered_by_hand.windows),
        not_asked=kept.not_asked.plus(gone.not_asked.windows),
        apart=tuple(person_id for person_id in apart if person_id not in (kept.id, gone.id)),
        tags=_union(kept.tags, gone.tags),
        other_names=(*kept.other_names, (gone.staff_id, gone.name), *gone.other_names),
        other_records=_union(kept.other_records, [gone.id], gone.other_records),
    )


def _merged_person(kept: Person, gone: Person) -> Person:
    notes = _union(note for note in (kept.notes, gone.notes) if note)
    return replace(
        kept,
        email=kept.email or gone.email,
        phone=kept.phone or gone.phone,
        address=kept.address or gone.address,
        notes="\n".join(notes),
    )


def _merged_shifts(term: Term, kept: Proctor, gone: Proctor) -> frozenset[Shift]:
    clashing_post_ids = {post.id for _, post in clashes_between(term, kept, gone)}
    shifts = []
    for shift in term.shifts:
        if shift.proctor_id != gone.id:
            shifts.append(shift)
        elif not term.shift(kept.id, shift.post_id):
            locked = shift.locked and shift.post_id not in clashing_post_ids
            shifts.append(replace(shift, proctor_id=kept.id, locked=locked))
    return frozenset(shifts)


def _merged_rates(rates: tuple[Rate, ...], kept: Proctor, gone: Proctor) -> tuple[Rate, ...]:
    """The rates, with `gone`'s passed to `kept`. For the same case and day, `kept`'s own wins."""
    inherited = [replace(rate, person_id=kept.id) for rate in rates if rate.person_id == gone.id]
    others = [rate for rate in rates if rate.person_id != gone.id]
    by_case_and_start = {(rate.case, rate.starts): rate for rate in inherited + others}
    return tuple(by_case_and_start.values())


def _merged_attendance(term: Term, kept: Proctor, gone: Proctor) -> frozenset[Attendance]:
    """All attendance records. For a duty of both twins, `kept`'s wins unless it is an absence."""
    by_post_and_day = {
        (attendance.post_id, attendance.day): attendance
        for attendance in term.attendance_by_person.get(kept.id, ())
    }
    for attendance in term.attendance_by_person.get(gone.id, ()):
        key = (attendance.post_id, attendance.day)
        if key not in by_post_and_day or by_post_and_day[key].absent:
            by_post_and_day[key] = replace(attendance, payee=payee_of(kept))
    others = [a for a in term.attendance if a.payee.id not in (kept.id, gone.id)]
    return frozenset([*by_post_and_day.values(), *others])


def _with_payee_merged(closed: ClosedPayPeriod, kept: Proctor, gone: Proctor) -> ClosedPayPeriod:
    """The closed pay period, with what was paid to `gone` counted as paid to `kept`.

    Each pay line keeps the name and staff id that HR was given.
    """
    lines = []
    for line in closed.lines:
        if line.payee.id == gone.id:
            line = replace(line, payee=replace(line.payee, id=kept.id))
        lines.append(line)
    rates = []
    for rate in closed.rates:
        if rate.person_id == gone.id:
            rate = replace(rate, person_id=kept.id)
        rates.append(rate)
    merged = replace(closed, lines=tuple(lines), rates=tuple(rates))
    if closed.shifts is None:
        return merged
    paid_shifts = []
    for paid_shift in closed.shifts:
        if paid_shift.payee_id == gone.id:
            paid_shift = replace(paid_shift, payee_id=kept.id)
        paid_shifts.append(paid_shift)
    return replace(merged, shifts=tuple(paid_shifts))


def _lower_limit(one: _Limit | None, other: _Limit | None) -> _Limit | None:
    """The lower of two limits, where None means no limit."""
    return min((limit for limit in (one, other) if limit is not None), default=None)


def _union(*groups: Iterable[str]) -> tuple[str, ...]:
    """The items of all the groups, in order and without repeats."""
    return tuple(dict.fromkeys(item for group in groups for item in group))
