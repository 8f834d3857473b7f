"""The difference between two states of a term, as changes to table rows, and writing them.

Whatever reads or writes the tables must be called inside `datafile.bound_to`.
"""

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

Item = TypeVar("Item", bound=Hashable)
_ROWS_PER_STATEMENT = 500


class RowChange(NamedTuple):
    """One table row before and after a change. A new row has no `before`, a deleted one no `after`.

    The history stores a list of these for each step.
    """

    table: str
    before: Row | None
    after: Row | None

    @property
    def row(self) -> Row:
        """The row after the change or, if the change deletes it, the row before."""
        return self.after or self.before or {}

    @property
    def record_kind(self) -> str | None:
        """For a row of the `record` table, the field of `Term` that it belongs to; else None."""
        return self.row.get("kind")

    def reversed(self) -> "RowChange":
        """The change that undoes this change."""
        return RowChange(self.table, self.after, self.before)


def changes_between(old: Term | None, new: Term) -> list[RowChange]:
    """The row changes that turn `old` into `new`; with no `old`, those that add the whole term.

    This reads the database, to see whether the people who join the term are stored already.
    """
    changes = []
    if old is None:
        changes.append(RowChange("term", None, rows.term_row(new)))
        old = Term("")
    elif (old.name, old.settings) != (new.name, new.settings):
        changes.append(RowChange("term", rows.term_row(old), rows.term_row(new)))
    changes += _person_changes(old, new)
    changes += _compare("proctor", old.proctors, new.proctors, partial(rows.proctor_row, new.id))
    changes += _compare("post", old.posts, new.posts, partial(rows.post_row, new.id))
    changes += _compare("shift", old.shifts, new.shifts, partial(rows.shift_row, new.id))
    for kind in rows.RECORD_KINDS:
        to_row = partial(rows.record_row, new.id, kind)
        changes += _compare("record", getattr(old, kind), getattr(new, kind), to_row)
    return changes


def changes_removing(term: Term) -> Iterator[RowChange]:
    """The row changes that delete a whole term, apart from its history."""
    return (RowChange(change.table, change.after, None) for change in changes_between(None, term))


def _person_changes(old: Term, new: Term) -> Iterator[RowChange]:
    if old.proctors is new.proctors:
        return
    old_people = [proctor.person for proctor in old.proctors]
    new_people = [proctor.person for proctor in new.proctors]
    for change in _compare("person", old_people, new_people, rows.person_row):
        if change.before:
            yield change
        else:
            # Someone new to this term may be stored for another term. Undo must restore that row.
            stored = PersonRow.select().where(PersonRow.id == change.row["id"]).dicts().first()
            yield change._replace(before=stored)


def _compare(
    table: str, old: Collection[Item], new: Collection[Item], to_row: Callable[[Item], Row]
) -> Iterator[RowChange]:
    """The changes to one table that turn the items `old` into `new`, in order of primary key."""
    if old is new:
        return
    columns = key_columns(table)

    def rows_by_key(items: frozenset[Item]) -> dict[tuple[str, ...], Row]:
        return {tuple(row[name] for name in columns): row for row in map(to_row, items)}

    old_items = frozenset(old)
    new_items = frozenset(new)
    before = rows_by_key(old_items - new_items)
    after = rows_by_key(new_items - old_items)
    for key in sorted(before.keys() | after.keys()):
        if before.get(key) != after.get(key):
            yield RowChange(table, before.get(key), after.get(key))


def subjects_of(changes: Sequence[RowChange], old: Term, new: Term) -> set[str]:
    """The ids of the people, and the ISO dates, that the changes from `old` to `new` concern."""
    subjects = set()
    for change in changes:
        if change.before:
            subjects |= _row_subjects(change.table, change.before, old)
        if change.after:
            subjects |= _row_subjects(change.table, change.after, new)
    for attendance in old.attendance ^ new.attendance:
        subjects |= {attendance.payee.id, str(attendance.day)}
    for overrun in old.overruns ^ new.overruns:
        subjects.add(str(overrun.start.date()))
        subjects.update(shift.proctor_id for shift in new.staff.get(overrun.post_id, ()))
    for work in set(old.other_work) ^ set(new.other_work):
        subjects |= {*work.people, str(work.day)}
    for stated_sum in set(old.sums) ^ set(new.sums):
        subjects.add(stated_sum.payee.id)
    for letter in new.sent - old.sent:
        subjects.add(letter.person.id)
    return subjects


def _row_subjects(table: str, row: Row, term: Term) -> set[str]:
    """The ids of the people, and the ISO date, that a row of `term` concerns.

    Empty for a row of the `term` or the `record` table.
    """
    if table == "person":
        return {row["id"]}
    if table == "proctor":
        return {row["person_id"]}
    if table == "shift":
        return {row["person_id"], str(term.post[row["post_id"]].day)}
    if table == "post":
        staff_ids = {shift.proctor_id for shift in term.staff[row["id"]]}
        return staff_ids | {str(term.post[row["id"]].day)}
    return set()


def write_changes(changes: Sequence[RowChange]) -> None:
    """Writes row changes to the database. The caller supplies the transaction.

    A person's row is not deleted while any term still has that person.
    """
    # For the foreign keys, parents are written before their children, and deleted after them.
    for table in DATA_TABLES:
        new_rows = [change.after for change in changes if change.table == table and change.after]
        for row in new_rows:
            _check_readable(table, row)
        _insert_or_update(table, new_rows)
    for table in reversed(DATA_TABLES):
        for change in changes:
            if change.table == table and change.before and not change.after:
                _delete(table, change.before)


def _check_readable(table: str, row: Row) -> None:
    """Raises if a row can't be decoded, as writing that row would make the file look damaged."""
    if table == "term":
        from_json(Settings, row["settings"])
    elif table == "proctor":
        rows.proctor_from(row, Person(""))
    elif table == "post":
        rows.post_from(row)
    elif table == "record":
        rows.record_from(row)


def _insert_or_update(table: str, new_rows: Sequence[Row]) -> None:
    model = DATA_TABLES[table]
    keys = key_columns(table)
    other_fields = [field for field in model._meta.sorted_fields if field.name not in keys]
    for batch in chunked(new_rows, _ROWS_PER_STATEMENT):
        # To peewee, "preserve" names the fields that take the inserted values on a conflict.
        model.insert_many(batch).on_conflict(conflict_target=keys, preserve=other_fields).execute()


def _delete(table: str, row: Row) -> None:
    if table == "person" and ProctorRow.select().where(ProctorRow.person_id == row["id"]).exists():
        return  # Another term still has this person.
    model = DATA_TABLES[table]
    same_key = [getattr(model, name) == row[name] for name in key_columns(table)]
    model.delete().where(*same_key).execute()
