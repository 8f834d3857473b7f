"""Applying row changes to a term in memory.

The term need not be in the state that the changes started from. Each change replaces or removes
the item that has the same identity, such as the same id, and the rest of the term stays as it is.

A "record row" is a row of the `record` table: one item of the field of `Term` that its `kind`
names, such as one room or one sent letter.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any

from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.records import Attendance
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.store import rows
from proctor_local.store.changes import RowChange
from proctor_local.store.codec import from_json

# By kind of record row, how to get an item's identity. Equality would not do for these kinds, as
# their items can be rewritten without a history step. Other kinds use `_id_or_whole_value`.
_IDENTITIES: dict[str, Callable[[Any], Hashable]] = {
    "attendance": lambda item: (item.payee.id, item.post_id, item.exam.start),
    "closed_weeks": lambda closed: closed.first,
    "sources": lambda source: source.id,
    "sent": lambda letter: letter.person.id,
    "printed": lambda letter: letter.person.id,
}


def apply_changes(term: Term, changes: Sequence[RowChange]) -> Term:
    """The term with the row changes made. Shifts that lose their proctor or post are dropped."""
    for change in _in_table("term", changes):
        if change.after:
            settings = from_json(Settings, change.after["settings"])
            term = replace(term, name=change.after["name"], settings=settings)
    proctors = _proctors_after(term, changes)
    posts = _posts_after(term, changes)
    shifts = frozenset(
        shift
        for shift in _shifts_after(term, changes)
        if shift.proctor_id in proctors and shift.post_id in posts
    )
    return replace(
        apply_record_changes(term, _in_table("record", changes)),
        proctors=tuple(proctors.values()),
        posts=tuple(posts.values()),
        shifts=shifts,
    )


def _in_table(table: str, changes: Sequence[RowChange]) -> list[RowChange]:
    return [change for change in changes if change.table == table]


def _proctors_after(term: Term, changes: Sequence[RowChange]) -> dict[str, Proctor]:
    """The term's proctors by id, after the changes to the `person` and `proctor` tables."""
    people = {proctor.id: proctor.person for proctor in term.proctors}
    for change in _in_table("person", changes):
        if change.after:
            people[change.after["id"]] = Person(**change.after)
    proctors = dict(term.proctor)
    for proctor in term.proctors:
        if proctor.person != people[proctor.id]:
            proctors[proctor.id] = replace(proctor, person=people[proctor.id])
    for change in _in_table("proctor", changes):
        person_id = change.row["person_id"]
        proctors.pop(person_id, None)
        if change.after:
            proctors[person_id] = rows.proctor_from(change.after, people[person_id])
    return proctors


def _posts_after(term: Term, changes: Sequence[RowChange]) -> dict[str, Post]:
    """The term's posts by id, after the changes to the `post` table."""
    posts = dict(term.post)
    for change in _in_table("post", changes):
        posts.pop(change.row["id"], None)
        if change.after:
            posts[change.after["id"]] = rows.post_from(change.after)
    return posts


def _shifts_after(term: Term, changes: Sequence[RowChange]) -> list[Shift]:
    """The term's shifts after the changes to the `shift` table."""
    shifts = {(shift.proctor_id, shift.post_id): shift for shift in term.shifts}
    for change in _in_table("shift", changes):
        shift = rows.shift_from(change.row)
        shifts.pop((shift.proctor_id, shift.post_id), None)
        if change.after:
            shifts[shift.proctor_id, shift.post_id] = shift
    return list(shifts.values())


def apply_record_changes(term: Term, changes: Sequence[RowChange]) -> Term:
    """The term with the changes made. Every change must be to a record row."""
    term_fields: dict[str, Any] = {}
    for kind in {change.row["kind"] for change in changes}:
        changes_of_kind = [change for change in changes if change.record_kind == kind]
        term_fields[kind] = _items_after(term, kind, changes_of_kind)
    return replace(term, **term_fields)


def _items_after(term: Term, kind: str, changes: Sequence[RowChange]) -> Any:
    """The value of the term's field `kind` after the changes to its record rows."""
    present = getattr(term, kind)
    identity_of = _IDENTITIES.get(kind, _id_or_whole_value)
    items = {identity_of(item): item for item in present}
    removed = [rows.record_from(change.before) for change in changes if change.before]
    added = [rows.record_from(change.after) for change in changes if change.after]
    for item in removed:
        if identity_of(item) in items:
            del items[identity_of(item)]
        elif kind == "attendance":
            for attendance in _with_same_actual_times(term, item):
                items.pop(identity_of(attendance), None)
    for item in added:
        items[identity_of(item)] = item
    tuple_or_frozenset = type(present)
    return tuple_or_frozenset(items.values())


def _id_or_whole_value(item: Any) -> Hashable:
    identity: Hashable = getattr(item, "id", item)
    return identity


def _with_same_actual_times(term: Term, wanted: Attendance) -> list[Attendance]:
    """The attendance records with the person and actual times of `wanted`, if it has such times.

    In file format 1, a record with actual times kept the old post's id when its person was moved.
    So a history step of that format may give the record another post than the term does.
    """
    if not wanted.actual:
        return []
    return [
        attendance
        for attendance in term.attendance
        if attendance.payee.id == wanted.payee.id and attendance.actual == wanted.actual
    ]
