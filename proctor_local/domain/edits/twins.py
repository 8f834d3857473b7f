"""Twins are two proctors who are really one person. This module finds them and merges them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta
from itertools import combinations
from typing import NamedTuple, TypeVar

from proctor_local.domain.edits.answers import with_answers_of_both
from proctor_local.domain.edits.pay_settings import with_rates
from proctor_local.domain.edits.replies import reply_of_both
from proctor_local.domain.edits.staff import leave
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.records import Attendance, Rate
from proctor_local.domain.rules.checking import shifts_would_overlap
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.domain.work.past import is_pay_closed
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.domain.work.register import payee_of, register_of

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
    that came from `gone` is unlocked. Work that has begun keeps its rate. Closed pay periods and
    stated sums go on naming `gone`, whom `Proctor.other_records` leads back to `kept`.
    """
    term = record_begun_shifts(term)

    def with_kept_id(ids: Iterable[str]) -> tuple[str, ...]:
        return _union(kept.id if person_id == gone.id else person_id for person_id in ids)

    others = [
        replace(proctor, apart=with_kept_id(proctor.apart))
        for proctor in term.proctors
        if proctor.id not in (kept.id, gone.id)
    ]
    attendance = _merged_attendance(term, kept, gone)
    missed = {(each.post_id, each.day) for each in attendance if each.absent}
    other_work = []
    for work in term.other_work:
        people = with_kept_id(work.people)
        if (work.id, work.day) in missed:
            people = tuple(who for who in people if who != kept.id)
        other_work.append(replace(work, people=people))
    shifts = frozenset(
        shift
        for shift in _merged_shifts(term, kept, gone)
        if shift.proctor_id != kept.id
        or (shift.post_id, term.post[shift.post_id].day) not in missed
    )
    of_others = [each for each in term.attendance if each.payee.id not in (kept.id, gone.id)]
    merged = replace(
        _with_rates_of_both(term, kept, gone),
        proctors=(_merged_proctor(kept, gone), *others),
        shifts=shifts,
        attendance=frozenset([*attendance, *of_others]),
        other_work=tuple(other_work),
    )
    if left_on := _merged_leaving_day(term, kept, gone):
        return leave(merged, merged.proctor[kept.id], left_on, merged.now)
    return merged


def _last_day_worked(term: Term, proctor: Proctor) -> date | None:
    attendances = term.attendance_by_person.get(proctor.id, ())
    return max((each.day for each in attendances if _was_worked(term, each)), default=None)


def _last_day_of_settled_pay(term: Term, proctor: Proctor) -> date | None:
    """The last day with work of the proctor's that has begun, or whose pay is closed."""
    days = [
        each.day
        for each in register_of(term, proctor.id)
        if _was_worked(term, each) or (not each.absent and is_pay_closed(term, each.day))
    ]
    return max(days, default=None)


def _was_worked(term: Term, attendance: Attendance) -> bool:
    return not attendance.absent and term.has_begun(attendance.exam.start)


def _merged_leaving_day(term: Term, kept: Proctor, gone: Proctor) -> date | None:
    """The later day on which either record leaves, unless the person has worked since."""
    left_on = max((each.left_on for each in (kept, gone) if each.left_on), default=None)
    for proctor in (kept, gone):
        last_day = _last_day_worked(term, proctor)
        if left_on and last_day and not proctor.left_on and last_day >= left_on:
            return None
    return left_on


def _merged_proctor(kept: Proctor, gone: Proctor) -> Proctor:
    """`kept`, with the details and the answers of both."""
    return replace(
        with_details_of_both(with_answers_of_both(kept, gone), gone),
        left_on=None,
        answered_by_hand=kept.answered_by_hand.plus(gone.answered_by_hand.windows),
        not_asked=kept.not_asked.plus(gone.not_asked.windows),
        other_names=(*kept.other_names, (gone.staff_id, gone.name), *gone.other_names),
        reply=reply_of_both(kept, gone),
        other_records=_union(kept.other_records, [gone.id], gone.other_records),
    )


def with_details_of_both(kept: Proctor, gone: Proctor) -> Proctor:
    """`kept`, with its blanks filled from `gone`, and the qualifications and limits of both."""
    apart = _union(kept.apart, gone.apart)
    return replace(
        kept,
        person=_merged_person(kept.person, gone.person),
        carpool=kept.carpool or gone.carpool,
        refused=_union(kept.refused, gone.refused),
        head=kept.head or gone.head,
        sae=kept.sae or gone.sae,
        max_shifts=_lower_limit(kept.max_shifts, gone.max_shifts),
        max_hours_week=_lower_limit(kept.max_hours_week, gone.max_hours_week),
        apart=tuple(person_id for person_id in apart if person_id not in (kept.id, gone.id)),
        tags=_union(kept.tags, gone.tags),
    )


def _merged_person(kept: Person, gone: Person) -> Person:
    notes = kept.notes
    if gone.notes not in notes:
        notes = f"{notes}\n{gone.notes}".strip()
    return replace(
        kept,
        email=kept.email or gone.email,
        phone=kept.phone or gone.phone,
        address=kept.address or gone.address,
        notes=notes,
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


def _with_rates_of_both(term: Term, kept: Proctor, gone: Proctor) -> Term:
    """The term in which `kept` has the rates of `gone` for the roles that it had none for.

    Those rates start after the work that `kept` has done. The rates of `gone` itself stay for as
    long as any work was done under them.
    """
    own = [rate for rate in term.settings.rates if rate.person_id == kept.id]
    of_gone = [rate for rate in term.settings.rates if rate.person_id == gone.id]
    last_day = _last_day_of_settled_pay(term, kept)
    first_day = last_day + timedelta(days=1) if last_day else date.min
    inherited = [
        replace(
            rate, person_id=kept.id, starts=max(rate.starts, first_day), also_for=(), overrules=()
        )
        for rate in sorted(of_gone, key=lambda rate: rate.starts)
        if not any(_covers_role_of(own_rate, rate) for own_rate in own)
    ]
    unused = [] if _last_day_of_settled_pay(term, gone) else of_gone
    return with_rates(term, inherited, without=unused)


def _covers_role_of(rate: Rate, other: Rate) -> bool:
    return rate.any_role or (not other.any_role and rate.kind is other.kind)


def _merged_attendance(term: Term, kept: Proctor, gone: Proctor) -> list[Attendance]:
    """The attendance records of both twins, as those of `kept`, with one for each duty."""
    attendances = list(term.attendance_by_person.get(kept.id, ()))
    for attendance in term.attendance_by_person.get(gone.id, ()):
        if _was_worked(term, attendance):
            attendance = replace(attendance, worked_as=attendance.worked_as or gone.id)
        attendances.append(replace(attendance, payee=payee_of(kept)))

    def weight(attendance: Attendance) -> tuple[bool, bool, bool]:
        """Work done beats an absence, which beats a plan. Stated times beat planned ones."""
        return _was_worked(term, attendance), attendance.absent, attendance.actual is not None

    by_duty = defaultdict(list)
    for attendance in attendances:
        by_duty[attendance.post_id, attendance.day].append(attendance)
    chosen = [max(of_one_duty, key=weight) for of_one_duty in by_duty.values()]
    # Someone who was put down for two rooms at once was absent from neither by being in one.
    worked_starts = {each.exam.start for each in chosen if _was_worked(term, each)}
    return [each for each in chosen if not (each.absent and each.exam.start in worked_starts)]


def _lower_limit(one: _Limit | None, other: _Limit | None) -> _Limit | None:
    """The lower of two limits, where None means no limit."""
    return min((limit for limit in (one, other) if limit is not None), default=None)


def _union(*groups: Iterable[str]) -> tuple[str, ...]:
    """The items of all the groups, in order and without repeats."""
    return tuple(dict.fromkeys(item for group in groups for item in group))
