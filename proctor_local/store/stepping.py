"""Applying a history step, forwards or backwards, to a term that has moved on since.

Work done after the step was made is a fact that the step knew nothing of, so it stays.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from proctor_local.domain.people import Person
from proctor_local.domain.records import Attendance
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.domain.work.recording import (
    drop_redundant_attendance,
    record_begun_shifts,
    restore_worked_seats,
)
from proctor_local.store import rows
from proctor_local.store.changes import RowChange
from proctor_local.store.codec import from_json
from proctor_local.store.tables import Row

# What makes two records the same one, where something outside the history may have rewritten it.
_IDENTITIES: dict[str, Callable[[Any], Hashable]] = {
    "attendance": lambda mark: (mark.payee.id, mark.post_id, mark.exam.start),
    "closed_weeks": lambda week: week.first,
    "sources": lambda source: source.id,
    "sent": lambda letter: letter.person.id,
    "printed": lambda letter: letter.person.id,
}


def apply_step(
    stored: Term, changes: Sequence[RowChange], made_at: datetime, file_format: int
) -> Term:
    term = record_begun_shifts(stored)
    if file_format == 1:
        # Such a step changed the past by changing the plan, so what it knew of follows the plan.
        loose = drop_redundant_attendance(
            stored, stored.attendance_by_person, lambda mark: mark.exam.start <= made_at
        )
        known = {mark for mark in loose.attendance if mark.exam.start <= made_at}
        later = {mark for mark in term.attendance if mark.exam.start > made_at}
        term = term.with_shifts(term.shifts, known | later)

    def begun_since(start: datetime) -> bool:
        return start > made_at and term.has_begun(start)

    new = _applied(term, _sparing_work(term, changes, begun_since))
    worked = {(m.payee.id, m.exam.start) for m in new.attendance if not m.absent}
    back = {(m.payee.id, m.post_id) for m in term.attendance - new.attendance if m.absent}
    shifts = (
        shift
        for shift in new.shifts
        if not begun_since(start := new.post[shift.post_id].start)
        or (shift.proctor_id, start) in worked
        or (shift.proctor_id, shift.post_id) in back
        or (shift in term.shifts and term.post[shift.post_id].start == start)
    )
    new = new.with_shifts(shifts)
    if file_format == 1 and not any(begun_since(mark.exam.start) for mark in term.attendance):
        return new
    return restore_worked_seats(term, new)


def _own_id(record: Any) -> Hashable:
    found: Hashable = getattr(record, "id", record)
    return found


def _row(change: RowChange) -> Row:
    return change.after or change.before or {}


def _marks(change: RowChange) -> list[Attendance]:
    sides = (row for row in (change.before, change.after) if row and change.table == "record")
    return [from_json(Attendance, row["data"]) for row in sides if row["kind"] == "attendance"]


def _sparing_work(
    term: Term, changes: Sequence[RowChange], begun_since: Callable[[datetime], bool]
) -> list[RowChange]:
    since = [m for m in term.attendance if not m.absent and begun_since(m.exam.start)]
    worked = {mark.post_id for mark in since}
    busy = {(mark.payee.id, mark.exam.start.isoformat()) for mark in since}
    seated = [(_row(c)["person_id"], _row(c)["post_id"]) for c in changes if c.table == "shift"]
    starts = {c.after["id"]: c.after["start"] for c in changes if c.table == "post" and c.after}
    # A room that was merged into one that has since been worked doesn't come back empty.
    worked |= {
        key for who, key in seated if key not in term.post and (who, starts.get(key)) in busy
    }
    held = {(p.start.isoformat(), c) for p in term.posts if p.id in worked for c in p.courses}
    for back in (rows.post_from(c.after) for c in changes if c.table == "post" and c.after):
        if back.id not in term.post and held & {(back.start.isoformat(), c) for c in back.courses}:
            worked.add(back.id)
    moved = {_row(change)["id"] for change in changes if change.table == "post"}
    absences = {(m.payee.id, m.post_id) for c in changes for m in _marks(c) if m.absent}
    reseated = set(seated) - absences

    def stands(change: RowChange) -> bool:
        row = _row(change)
        if change.table == "post":
            return row["id"] not in worked
        if change.table == "shift":
            return row["post_id"] not in worked or (row["person_id"], row["post_id"]) in absences
        if change.table == "record" and row["kind"] == "other_work":
            return rows.record_from(row).id not in worked - {key for _, key in absences}
        return not any(
            (mark.post_id in worked or begun_since(mark.exam.start))
            and (mark.post_id in moved or (mark.payee.id, mark.post_id) in reseated)
            for mark in _marks(change)
        )

    return list(filter(stands, changes))


def _applied(term: Term, changes: Sequence[RowChange]) -> Term:
    def of(table: str) -> list[RowChange]:
        return [change for change in changes if change.table == table]

    for _, _, after in of("term"):
        if after:
            term = replace(
                term, name=after["name"], settings=from_json(Settings, after["settings"])
            )
    people = {proctor.id: proctor.person for proctor in term.proctors}
    people |= {after["id"]: Person(**after) for _, _, after in of("person") if after}
    proctors = {
        p.id: replace(p, person=people[p.id]) if p.person != people[p.id] else p
        for p in term.proctors
    }
    posts, shifts = dict(term.post), {(s.proctor_id, s.post_id): s for s in term.shifts}
    _apply(
        proctors, of("proctor"), "person_id", lambda r: rows.proctor_from(r, people[r["person_id"]])
    )
    _apply(posts, of("post"), "id", rows.post_from)
    for change in of("shift"):
        shift = rows.shift_from(_row(change))
        shifts.pop((shift.proctor_id, shift.post_id), None)
        shifts |= {(shift.proctor_id, shift.post_id): shift} if change.after else {}
    return replace(
        apply_record_changes(term, of("record")),
        proctors=tuple(proctors.values()),
        posts=tuple(posts.values()),
        shifts=frozenset(s for (who, at), s in shifts.items() if who in proctors and at in posts),
    )


def _apply(
    found: dict[str, Any], changes: Iterable[RowChange], key: str, build: Callable[[Row], Any]
) -> None:
    for change in changes:
        found.pop(_row(change)[key], None)
        if change.after:
            found[change.after[key]] = build(change.after)


def apply_record_changes(term: Term, changes: Sequence[RowChange]) -> Term:
    parts: dict[str, Any] = {}
    for kind in {_row(change)["kind"] for change in changes}:
        own, present = [c for c in changes if _row(c)["kind"] == kind], getattr(term, kind)
        identity = _IDENTITIES.get(kind, _own_id)
        records = {identity(record): record for record in present}
        for gone in (rows.record_from(c.before) for c in own if c.before):
            if records.pop(identity(gone), None) is None and kind == "attendance":
                # In format 1, actual times kept naming the room that someone had moved from.
                alike = (
                    m for m in present if (m.payee.id, m.actual) == (gone.payee.id, gone.actual)
                )
                for mark in alike if gone.actual else ():
                    records.pop(identity(mark), None)
        records |= {
            identity(new): new for c in own if c.after for new in [rows.record_from(c.after)]
        }
        parts[kind] = type(present)(records.values())
    return replace(term, **parts)
