"""The difference between two states of a term, as rows that can be written either way."""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from peewee import chunked

from proctor_local.domain.people import Person
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.store import rows
from proctor_local.store.codec import from_json
from proctor_local.store.tables import DATA_TABLES, PersonRow, ProctorRow, Row, key_columns

Item = TypeVar("Record", bound=Hashable)
_ROWS_PER_STATEMENT = 500
# A row that can't be read back would make the whole file look damaged, so it is never written.
_READERS: dict[str, Callable[[Row], object]] = {
    "term": lambda row: from_json(Settings, row["settings"]),
    "proctor": lambda row: rows.proctor_from(row, Person("")),
    "post": rows.post_from,
    "record": rows.record_from,
}


class RowChange(NamedTuple):
    table: str
    before: Row | None
    after: Row | None

    def reversed(self) -> "RowChange":
        return RowChange(self.table, self.after, self.before)


def changes_between(old: Term | None, new: Term) -> list[RowChange]:
    changes = []
    if old is None or (old.name, old.settings) != (new.name, new.settings):
        changes.append(RowChange("term", rows.term_row(old) if old else None, rows.term_row(new)))
    old = old or Term("")
    if old.proctors is not new.proctors:
        people = [[proctor.person for proctor in term.proctors] for term in (old, new)]
        changes += map(_as_stored, _differing("person", people[0], people[1], rows.person_row))
    changes += _differing("proctor", old.proctors, new.proctors, partial(rows.proctor_row, new.id))
    changes += _differing("post", old.posts, new.posts, partial(rows.post_row, new.id))
    changes += _differing("shift", old.shifts, new.shifts, partial(rows.shift_row, new.id))
    for kind in rows.RECORD_KINDS:
        to_row = partial(rows.record_row, new.id, kind)
        changes += _differing("record", getattr(old, kind), getattr(new, kind), to_row)
    return changes


def changes_removing(term: Term) -> Iterator[RowChange]:
    return (RowChange(table, after, None) for table, _, after in changes_between(None, term))


def subjects_of(changes: Sequence[RowChange], old: Term, new: Term) -> set[str]:
    """The ids of the people, and the dates, that the changes are about."""
    found = set()
    for table, before, after in changes:
        for row, term in ((before, old), (after, new)):
            if row and table in ("person", "proctor", "shift"):
                found.add(row.get("person_id") or row["id"])
            if row and table in ("post", "shift"):
                post = term.post[row.get("post_id") or row["id"]]
                found |= {
                    str(post.day),
                    *(s.proctor_id for s in term.staff[post.id] if table == "post"),
                }
    for mark in old.attendance ^ new.attendance:
        found |= {mark.payee.id, str(mark.day)}
    for work in {*old.other_work} ^ {*new.other_work}:
        found |= {*work.people, str(work.day)}
    found |= {each.payee.id for each in {*old.sums} ^ {*new.sums}}
    return found | {letter.person.id for letter in new.sent - old.sent}


def _differing(
    table: str, old: Collection[Item], new: Collection[Item], to_row: Callable[[Item], Row]
) -> Iterator[RowChange]:
    if old is new:
        return
    columns = key_columns(table)

    def by_key(records: frozenset[Item]) -> dict[tuple[str, ...], Row]:
        return {tuple(row[name] for name in columns): row for row in map(to_row, records)}

    had, has = frozenset(old), frozenset(new)
    before, after = by_key(had - has), by_key(has - had)
    for key in sorted(before.keys() | after.keys()):
        if before.get(key) != after.get(key):
            yield RowChange(table, before.get(key), after.get(key))


def _as_stored(change: RowChange) -> RowChange:
    """Someone new to this term may be known from another, and undo must restore that record."""
    if change.before or not change.after:
        return change
    stored = PersonRow.select().where(PersonRow.id == change.after["id"]).dicts().first()
    return change._replace(before=stored)


def write_changes(changes: Sequence[RowChange]) -> None:
    for table, model in DATA_TABLES.items():
        kept = [change.after for change in changes if change.table == table and change.after]
        for row in kept if table in _READERS else ():
            _READERS[table](row)
        keys = key_columns(table)
        others = [field for field in model._meta.sorted_fields if field.name not in keys]
        for batch in chunked(kept, _ROWS_PER_STATEMENT):
            model.insert_many(batch).on_conflict(conflict_target=keys, preserve=others).execute()
    for table in reversed(DATA_TABLES):
        for change in changes:
            if change.table == table and change.before and not change.after:
                _delete(table, change.before)


def _delete(table: str, row: Row) -> None:
    if table == "person" and ProctorRow.select().where(ProctorRow.person_id == row["id"]).exists():
        return  # Another term still has them.
    model = DATA_TABLES[table]
    model.delete().where(
        *(getattr(model, name) == row[name] for name in key_columns(table))
    ).execute()
