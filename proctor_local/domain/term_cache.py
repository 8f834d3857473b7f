"""What has been worked out about a term, and how much of that the next term inherits.

A term never changes, so anything worked out from it stays true. Most edits build a new term, whose
cache is empty. Two frequent edits hand the cache on. A change of the present time keeps all of it,
and a change of shifts or attendance keeps a part. No other module reads or writes the cache.

The cache is the term's instance dictionary. Beside the fields, that dictionary holds the value of
each cached property under the property's name, and a `_Memo` for the results of other functions.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, fields
from datetime import datetime
from functools import cached_property, wraps
from typing import TYPE_CHECKING, Any, TypeVar

from proctor_local.domain.ordering import post_order, proctor_order
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.records import Attendance

if TYPE_CHECKING:
    from proctor_local.domain.term import Term

Value = TypeVar("Value")

# When more shifts than this change, it is quicker to work results out again than to patch them.
_MOST_SHIFTS_PATCHED = 20
_MEMO = "_memo"
# The names of the cached properties of `Term` that have each of the two decorators below.
_KEPT_ACROSS_SHIFTS: set[str] = set()
_KEPT_UNTIL_AN_ABSENCE: set[str] = set()


@dataclass
class _Memo:
    """The results of functions outside `Term`. Each key stands for one function."""

    of_term: dict[Hashable, Any] = field(default_factory=dict)
    """Each function's result for the whole term."""
    of_people: dict[Hashable, dict[str, Any]] = field(default_factory=dict)
    """Each function's results by person's id."""


def kept_across_shifts(look_up: Callable[[Any], Value]) -> "cached_property[Value]":
    """A cached property of `Term` that depends on neither shifts nor attendance."""
    _KEPT_ACROSS_SHIFTS.add(look_up.__name__)
    return cached_property(look_up)


def kept_until_an_absence(look_up: Callable[[Any], Value]) -> "cached_property[Value]":
    """A cached property of `Term` that depends on absences, but on no other attendance or shift."""
    _KEPT_UNTIL_AN_ABSENCE.add(look_up.__name__)
    return cached_property(look_up)


def cached_per_term(work_out: Callable[["Term"], Value]) -> Callable[["Term"], Value]:
    """Caches a function of a term that depends on neither shifts, attendance nor the time."""

    @wraps(work_out)
    def cached(term: "Term") -> Value:
        known = _memo_of(term).of_term
        if work_out not in known:
            known[work_out] = work_out(term)
        value: Value = known[work_out]
        return value

    return cached


def cached_per_person(work_out: Callable[["Term", str], Value]) -> Callable[["Term", str], Value]:
    """Caches a function of a term and a person's id. The function must not depend on the time.

    A result is kept until the person's shifts or attendance change, or the shifts of someone who
    shares a post or a carpool with them, or is kept apart from them.
    """

    @wraps(work_out)
    def cached(term: "Term", who: str) -> Value:
        return remember(term, work_out, who, work_out)

    return cached


def remember(
    term: "Term", subject: Hashable, who: str, work_out: Callable[["Term", str], Value]
) -> Value:
    """The result of `work_out` for the person whose id is `who`, cached under `subject`.

    The result is dropped when the person's shifts or attendance change, or the shifts of someone
    who shares a post or a carpool with them, or is kept apart from them. The result outlasts a
    change of time, so if `work_out` depends on the time, `subject` must change with the time too.
    """
    known = _memo_of(term).of_people.setdefault(subject, {})
    if who not in known:
        known[who] = work_out(term, who)
    value: Value = known[who]
    return value


def _memo_of(term: "Term") -> _Memo:
    """The term's memo, which is made on first use."""
    cache = vars(term)
    if _MEMO not in cache:
        cache[_MEMO] = _Memo()
    memo: _Memo = cache[_MEMO]
    return memo


def data_of(term: "Term") -> dict[str, Any]:
    """The term's fields by name, without anything that is cached."""
    return {each.name: getattr(term, each.name) for each in fields(term)}


def copy_at(term: "Term", moment: datetime) -> "Term":
    """The same term at another time, with the whole cache."""
    return _term_from(term, vars(term) | {"as_of": moment})


def copy_with_shifts(
    term: "Term", shifts: frozenset[Shift], attendance: frozenset[Attendance]
) -> "Term":
    """The term with other shifts and attendance, and the part of the cache that is still true."""
    changed_attendance: frozenset[Attendance] = frozenset()
    if attendance is not term.attendance:
        changed_attendance = attendance ^ term.attendance

    still_true = _KEPT_ACROSS_SHIFTS
    if not any(changed.absent for changed in changed_attendance):
        still_true = still_true | _KEPT_UNTIL_AN_ABSENCE
    cache = vars(term)
    contents = data_of(term) | {name: cache[name] for name in still_true if name in cache}
    contents["shifts"] = shifts
    contents["attendance"] = attendance
    memo = _Memo(of_term=dict(_memo_of(term).of_term))
    contents[_MEMO] = memo

    # `Term.duties` and `Term.staff` are patched only if they have been worked out already.
    if "duties" in cache:
        changed_shifts = shifts ^ term.shifts
        if len(changed_shifts) <= _MOST_SHIFTS_PATCHED:
            contents["staff"] = _patched_staff(term, changed_shifts)
            contents["duties"] = _patched_duties(term, changed_shifts, contents["staff"])
            affected = _people_affected_by(term, changed_shifts)
            affected.update(changed.payee.id for changed in changed_attendance)
            memo.of_people = _results_without(term, affected)
    return _term_from(term, contents)


def _term_from(like: "Term", contents: dict[str, Any]) -> "Term":
    """A term with these fields and cache, made without `__init__`, which would sort it again."""
    term = object.__new__(type(like))
    vars(term).update(contents)
    return term


def _people_affected_by(term: "Term", changed: frozenset[Shift]) -> set[str]:
    """The ids of each changed shift's proctor, and of those whose breaches may depend on it."""
    people = set()
    for shift in changed:
        people.add(shift.proctor_id)
        people.update(mate.id for mate in term.rides_with(term.proctor[shift.proctor_id]))
        people.update(_kept_apart_from(term, shift.proctor_id))
        people.update(beside.proctor_id for beside in term.staff[shift.post_id])
    return people


def _kept_apart_from(term: "Term", who: str) -> list[str]:
    return [*term.proctor[who].apart, *(other.id for other in term.proctors if who in other.apart)]


def _results_without(term: "Term", people: set[str]) -> dict[Hashable, dict[str, Any]]:
    """A copy of the term's results by person, without the results for the `people` ids."""
    kept = {}
    # Each dictionary is copied in one step, as another thread may be adding to it.
    for subject, known in _memo_of(term).of_people.copy().items():
        kept[subject] = known.copy()
        for who in people:
            kept[subject].pop(who, None)
    return kept


def _patched_staff(term: "Term", changed: frozenset[Shift]) -> dict[str, list[Shift]]:
    """`Term.staff` once each of the changed shifts has been added or taken away."""
    staff = dict(term.staff)
    for post_id in {shift.post_id for shift in changed}:
        changed_here = {shift for shift in changed if shift.post_id == post_id}
        there = set(staff[post_id]) ^ changed_here
        staff[post_id] = sorted(there, key=lambda s: proctor_order(term.proctor[s.proctor_id]))
    return staff


def _patched_duties(
    term: "Term", changed: frozenset[Shift], new_staff: dict[str, list[Shift]]
) -> dict[str, list[Post]]:
    """`Term.duties` once each of the changed shifts has been added or taken away."""
    duties = dict(term.duties)
    changed_post_ids = {shift.post_id for shift in changed}
    for who in {shift.proctor_id for shift in changed}:
        held = []
        for post_id in changed_post_ids | {post.id for post in duties[who]}:
            if any(shift.proctor_id == who for shift in new_staff[post_id]):
                held.append(term.post[post_id])
        duties[who] = sorted(held, key=post_order)
    return duties
