"""`Store`, through which every term is read, changed, undone and restored."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from peewee import OperationalError

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.letters.sending import keep_later_letters
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.work.recording import record_begun_shifts, restore_worked_seats
from proctor_local.store import datafile
from proctor_local.store.backups import Backups, put_in_place
from proctor_local.store.changes import (
    RowChange,
    changes_between,
    changes_removing,
    subjects_of,
    write_changes,
)
from proctor_local.store.datafile import DATABASE_LOCK, DamagedError, bound_to
from proctor_local.store.history import (
    Step,
    StepState,
    add_step,
    changes_to_apply,
    flip_step_state,
    list_steps,
)
from proctor_local.store.migrations import foreign_file_error
from proctor_local.store.retrying import rename
from proctor_local.store.second_folder import SecondFolder
from proctor_local.store.stepping import apply_step, take_back_letters
from proctor_local.store.tables import PreferenceRow, StepRow

FILE_NAME = "proctor-local.sqlite3"
Edit = Callable[[Term], Term]
"""A function that gives the next state of a term. It may raise, to refuse the change."""
# The kinds of record row that say which letters were sent or printed. Undo leaves them alone.
_LETTER_KINDS = ("sent", "printed")


class TermEntry(NamedTuple):
    """A term's line in the list of terms."""

    id: str
    name: str


class Store:
    """The terms in a data folder, each with its history, and the folder's backups.

    Each change is saved in one transaction. An edit becomes a step in the term's history, which can
    be undone; see `change` for the exceptions. A store may be shared between threads. Call `close`
    when you have finished with it.
    """

    def __init__(self, folder: Path, clock: Callable[[], datetime] = datetime.now) -> None:
        """Opens the data file in `folder`, which must exist, or creates the file.

        `clock` gives the present time, which decides what has begun. A file in an older format is
        backed up and upgraded. A damaged file is set aside (see `damaged_files`), and the store
        starts empty. Raises RefusalError for a file of another program or of a newer version.
        """
        self.path = folder / FILE_NAME
        self.clock = clock
        self.backups = Backups(self.path)
        self.second_folder = SecondFolder(self.backups, clock)
        self.writes = 0
        """How many times this store has written to the data file."""
        self.edits = 0
        """Like `writes`, but without those that only recorded that letters were printed.

        When this rises, a page in the browser may be out of date.
        """
        try:
            self._open()
        except DamagedError:
            self._set_damaged_file_aside()
            self._open()

    def _open(self) -> None:
        if self.path.exists() and not datafile.looks_like_sqlite(self.path):
            # If there are backups, the file was once Proctor Local's, so it is a damaged one.
            if self.backups.all():
                raise DamagedError
            if self.path.stat().st_size > 0:
                raise foreign_file_error(str(self.path))
        self._database, self._cached_terms = datafile.open_checked(
            self.path, str(self.path), lambda: self.backups.make("before an upgrade")
        )

    def _set_damaged_file_aside(self) -> None:
        """Renames the data file, and its journal if it has one."""
        new_name = f"damaged-{datetime.now():%Y-%m-%d-%H%M%S-%f}.sqlite3"
        for suffix in ("-journal", ""):
            path = self.path.with_name(FILE_NAME + suffix)
            if not path.exists():
                continue
            try:
                rename(path, path.with_name(new_name + suffix))
            except OSError as error:
                raise RefusalError(
                    f"{path} is damaged, and another program is holding it. Try again."
                ) from error

    @property
    def damaged_files(self) -> list[Path]:
        """The damaged data files that have been set aside in the folder, newest first."""
        return sorted(self.path.parent.glob("damaged-*.sqlite3"), reverse=True)

    def close(self) -> None:
        """Closes the data file. Every change has been saved already."""
        with DATABASE_LOCK:
            self._database.close()

    def restore(self, source: Path, name: str) -> None:
        """Replaces all terms and their histories with those in the backup file `source`.

        Any present terms are backed up first, and the file is replaced wholly or not at all. The
        restored terms keep the letters sent or printed since the backup. Raises RefusalError if
        `source` can't be used. `name` is the file's name in error messages.
        """
        with DATABASE_LOCK, self.backups.checked_copy(source, name) as (copy, restored_terms):
            if self.terms():
                self.backups.make("before a restore")
            self._add_later_letters(copy, name, restored_terms)
            self.close()
            try:
                put_in_place(copy, self.path)
            finally:
                self._open()
            self._count_write(outdates_pages=True)

    def _add_later_letters(self, copy: Path, name: str, restored_terms: list[Term]) -> None:
        """Writes into the copy of a backup the letters that were sent or printed after it."""
        present_ids = {entry.id for entry in self.terms()}
        in_both = [(term, self.term(term.id)) for term in restored_terms if term.id in present_ids]
        database, _ = datafile.open_checked(copy, name)
        with closing(database), bound_to(database), database.atomic():
            for restored, present in in_both:
                write_changes(changes_between(restored, keep_later_letters(restored, present)))

    def terms(self) -> list[TermEntry]:
        """The id and the name of every term, newest first."""
        with bound_to(self._database):
            return [TermEntry(term_id, name) for term_id, name in datafile.term_names()]

    def term(self, term_id: str) -> Term:
        """The term with this id. Its `as_of` is the clock's time, to within the minute.

        Raises KeyError if there is no such term.
        """
        with bound_to(self._database):
            term = self._cached_terms.get(term_id) or datafile.load_term(term_id)
            now = self.clock()
            if _whole_minute(term.as_of) != _whole_minute(now):
                term = term.at(now)
            self._cached_terms[term_id] = term
            return term

    def proctors_elsewhere(self, term_id: str) -> list[Proctor]:
        """Everyone who is in any other term, as the newest such term has them.

        That includes people who are in this term too.
        """
        proctors: dict[str, Proctor] = {}
        for entry in reversed(self.terms()):
            if entry.id != term_id:
                proctors.update(self.term(entry.id).proctor)
        return list(proctors.values())

    def add(self, term: Term, label: str) -> None:
        """Saves a new term. `label` names the first step of its history, which can't be undone."""
        with self._transaction():
            write_changes(changes_between(None, term))
            add_step(term.id, label, [], set(), StepState.FIRST, self.clock())
            self._cached_terms.clear()

    def remove(self, term_id: str) -> None:
        """Deletes a term and its history. That can't be undone, so a backup is made first."""
        with DATABASE_LOCK:
            term = self.term(term_id)
            self.backups.make("before deleting a term")
            with self._transaction():
                StepRow.delete().where(StepRow.term_id == term_id).execute()
                write_changes(list(changes_removing(term)))
                self._cached_terms.clear()

    def change(self, term_id: str, label: str, edit: Edit) -> Term:
        """Applies `edit` to a term, saves that as a step named `label`, and gives the new term.

        Before the edit, each shift that has begun gets an attendance record. After the edit,
        whoever worked a seat is put back in it. If the edit raises or changes nothing, nothing is
        saved.

        Undo never removes those attendance records, or the fact that a letter was printed or sent.
        Printing makes no step, and sending makes a step of its own, for `take_back`.
        """
        with DATABASE_LOCK:
            stored = self.term(term_id)
            old, new = self._run_edit(stored, edit)
            with bound_to(self._database):
                changes = changes_between(old, new)
            if not changes:
                return stored
            only_prints = all(change.record_kind == "printed" for change in changes)
            with self._transaction(outdates_pages=not only_prints):
                self._save(stored, new)
                _add_to_history(term_id, label, changes, old, new)
            self._cached_terms[term_id] = new
            return new

    def preview(self, term_id: str, edit: Edit) -> tuple[Term, Term]:
        """The term before and after `edit`, as `change` would make it. Nothing is saved."""
        return self._run_edit(self.term(term_id), edit)

    def _run_edit(self, stored: Term, edit: Edit) -> tuple[Term, Term]:
        """The term that is handed to `edit`, and the result with the worked seats restored."""
        old = record_begun_shifts(stored.at(self.clock()))
        edited = edit(old).at(old.as_of)
        return old, restore_worked_seats(old, edited)

    def _save(self, stored: Term, new: Term) -> None:
        changes = changes_between(stored, new)
        write_changes(changes)
        # People are shared between terms, so a change to a person can outdate any cached term.
        if any(change.table == "person" for change in changes):
            self._cached_terms.clear()

    def history(
        self, term_id: str, about: Sequence[str] = (), limit: int | None = None
    ) -> list[Step]:
        """A term's steps, latest first, and at most `limit` of them.

        `about` may hold ids of people and ISO dates. Only steps that concern them all are given.
        """
        with bound_to(self._database):
            return list_steps(term_id, about=about, limit=limit)

    def next_undo(self, term_id: str) -> Step | None:
        """The step that `undo` would reverse, if there is one."""
        return self._next_step(term_id, StepState.DONE)

    def next_redo(self, term_id: str) -> Step | None:
        """The undone step that `redo` would make again, if there is one."""
        return self._next_step(term_id, StepState.UNDONE)

    def next_take_back(self, term_id: str) -> Step | None:
        """The latest step that marked letters as sent, which `take_back` would reverse."""
        return self._next_step(term_id, StepState.TOLD)

    def undo(self, term_id: str, step_id: int) -> Step:
        """Reverses the latest step that can be undone, and gives that step.

        Exams that have taken place since the step are left alone. Raises StaleError unless
        `step_id` is that of `next_undo`, so that a second click or an old page can't undo
        something else.
        """
        return self._apply_next_step(term_id, step_id, StepState.DONE)

    def redo(self, term_id: str, step_id: int) -> Step:
        """Makes the step that was last undone again, and gives that step.

        Exams that have taken place since the step was first made are left alone. Raises StaleError
        unless `step_id` is that of `next_redo`.
        """
        return self._apply_next_step(term_id, step_id, StepState.UNDONE)

    def take_back(self, term_id: str, step_id: int) -> Step:
        """Reverses the latest step that marked letters as sent, and gives that step.

        This can't be redone. Raises StaleError unless `step_id` is that of `next_take_back`.
        """
        return self._apply_next_step(term_id, step_id, StepState.TOLD)

    def preview_step(self, term_id: str, step: Step) -> tuple[Term, Term]:
        """The term before and after undoing, redoing or taking back `step`. Nothing is saved."""
        with bound_to(self._database):
            stored = self.term(term_id)
            changes, file_format = changes_to_apply(step)
        if step.state is StepState.TOLD:
            return stored, take_back_letters(stored, changes)
        return stored, apply_step(stored, changes, step.made_at, file_format)

    def _next_step(self, term_id: str, state: StepState) -> Step | None:
        with bound_to(self._database):
            steps = list_steps(term_id, state, limit=1)
        return steps[0] if steps else None

    def _apply_next_step(self, term_id: str, step_id: int, state: StepState) -> Step:
        """Undoes, redoes or takes back the next step that is in `state`, if it has this id."""
        with DATABASE_LOCK:
            step = self._next_step(term_id, state)
            if step is None or step.id != step_id:
                verb = "redone" if state is StepState.UNDONE else "undone"
                raise StaleError(
                    f"The term has changed since that page was shown, so nothing was {verb}."
                )
            stored, new = self.preview_step(term_id, step)
            with self._transaction():
                self._save(stored, new)
                step_changes = flip_step_state(step)
                _restore_shared_people(new, step_changes)
            self._cached_terms[term_id] = new
            return step

    def preference(self, key: str) -> str | None:
        """The value that `prefer` saved under `key`, if any."""
        with bound_to(self._database):
            row = PreferenceRow.get_or_none(PreferenceRow.key == key)
            return str(row.value) if row else None

    def prefer(self, key: str, value: str) -> None:
        """Saves a preference. It belongs to no term, and is in no history."""
        with self._transaction():
            self._cached_terms.clear()
            PreferenceRow.insert(key=key, value=value).on_conflict_replace().execute()

    @contextmanager
    def _transaction(self, *, outdates_pages: bool = True) -> Iterator[None]:
        """Saves all that the block writes, or nothing. A failure to write is a RefusalError."""
        with bound_to(self._database):
            connection = self._database.connection()
            try:
                # Not peewee's `atomic`: SQLite rolls back by itself when the disk is full, and
                # peewee's own rollback would hide that cause behind "no transaction is active".
                self._database.execute_sql("BEGIN IMMEDIATE")
                yield
                self._database.execute_sql("COMMIT")
                self._count_write(outdates_pages=outdates_pages)
            except OperationalError as error:
                advice = " Free some space and try again." if "disk" in str(error) else ""
                raise RefusalError(f"The change was not saved: {error}.{advice}") from error
            finally:
                connection.rollback()  # After a commit, this does nothing.

    def _count_write(self, *, outdates_pages: bool) -> None:
        self.writes += 1
        if outdates_pages:
            self.edits += 1


def _whole_minute(moment: datetime) -> datetime:
    return moment.replace(second=0, microsecond=0)


def _add_to_history(
    term_id: str, label: str, changes: Sequence[RowChange], old: Term, new: Term
) -> None:
    """Adds an edit's changes as up to two steps: one for letters sent, and one for all the rest.

    Printing letters without sending any makes no step.
    """
    subjects = subjects_of(changes, old, new)
    to_letters = [change for change in changes if change.record_kind in _LETTER_KINDS]
    undoable = [change for change in changes if change.record_kind not in _LETTER_KINDS]
    if any(change.record_kind == "sent" for change in to_letters):
        add_step(term_id, label, to_letters, subjects, StepState.TOLD, old.as_of)
    if undoable:
        add_step(term_id, label, undoable, subjects, StepState.DONE, old.as_of)


def _restore_shared_people(term: Term, step_changes: Sequence[RowChange]) -> None:
    """Writes the step's changes to the contact details of people who are not in `term`.

    All terms share a person's details. So when Undo takes someone out of this term, the other
    terms get back the details that the step had overwritten.
    """
    changes = [
        change
        for change in step_changes
        if change.table == "person" and change.after and change.after["id"] not in term.proctor
    ]
    write_changes(changes)
