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
    remember_application,
    time_of_latest_step,
)
from proctor_local.store.migrations import foreign_file_error
from proctor_local.store.preferences import read_preference, write_preference
from proctor_local.store.retrying import rename
from proctor_local.store.second_folder import SecondFolder
from proctor_local.store.setbacks import set_time_back, set_time_forward, stored_setbacks
from proctor_local.store.stepping import apply_step, take_back_letters
from proctor_local.store.tables import StepRow
from proctor_local.store.timekeeping import ClockDoubt, ClockError, Setback, Timekeeper

FILE_NAME = "proctor-local.sqlite3"
Edit = Callable[[Term], Term]
"""A function that gives the next state of a term. It may raise, to refuse the change."""
# The kinds of record row that say which letters were sent or printed. Undo leaves them alone.
_LETTER_KINDS = ("sent", "printed")
# The preference that holds the time at which any term was last changed.
_LAST_CHANGE = "last change"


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

    def __init__(
        self,
        folder: Path,
        clock: Callable[[], datetime] = datetime.now,
        *,
        asks_about_clock: bool = False,
    ) -> None:
        """Opens the data file in `folder`, which must exist, or creates the file.

        `clock` gives the present time, which decides what has begun. A file in an older format is
        backed up and upgraded. A damaged file is set aside (see `damaged_files`), and the store
        starts empty. Raises RefusalError for a file of another program or of a newer version.

        With `asks_about_clock`, a clock that goes back, or leaps over exams, is not believed: the
        store's time stands still, and every change raises ClockError, until the clock is corrected
        or `accept_clock` is called. Without it, the clock is taken at its word.
        """
        self.path = folder / FILE_NAME
        self.clock = clock
        self._asks_about_clock = asks_about_clock
        self._timekeeper = Timekeeper(folder, clock, self._work_starts)
        self.backups = Backups(self.path, self.now)
        self.second_folder = SecondFolder(self.backups, self.now)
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
        self._take_up_time()

    def _take_up_time(self) -> None:
        """Tells the timekeeper what the data file knows of the time."""
        with bound_to(self._database):
            last_change = time_of_latest_step()  # Formats 1 and 2 have nothing better.
            if last_change and (stored := read_preference(_LAST_CHANGE)):
                last_change = datetime.fromisoformat(stored)
            self._timekeeper.take_up(last_change)
            self._timekeeper.setbacks = stored_setbacks()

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

    def now(self) -> datetime:
        """The store's time, which decides what has begun, and dates steps and backups."""
        if self._asks_about_clock:
            return self._timekeeper.now()
        return self.clock()

    def clock_doubt(self) -> ClockDoubt | None:
        """What the user must be asked about the clock before anything is changed, if anything."""
        if self._asks_about_clock:
            return self._timekeeper.doubt()
        return None

    def accept_clock(self, doubt: ClockDoubt) -> None:
        """Believes a reading of the clock that was in doubt. If it was wrong, nothing is lost."""
        with DATABASE_LOCK:
            terms = self._stored_terms()
            if doubt.is_behind and self._asks_about_clock:
                self.backups.make("before the date went back")
            with self._transaction():
                self._cached_terms.clear()
                if doubt.is_behind:
                    set_time_back(terms, Setback(doubt.trusted, doubt.clock))
                else:
                    set_time_forward(terms, doubt)
                write_preference(_LAST_CHANGE, doubt.clock.isoformat())
            self._timekeeper.note_change(doubt.clock)
            self._take_up_time()

    def _insist_on_a_sound_clock(self) -> None:
        """Raises ClockError if the clock is in doubt, or accepts it if there is nobody to ask."""
        doubt = self._timekeeper.doubt()
        if doubt and self._asks_about_clock:
            raise ClockError(doubt)
        if doubt:
            self.accept_clock(doubt)

    def _follow_a_corrected_clock(self) -> None:
        """Accepts a leap at once, since it may bring back records that a reader should see."""
        doubt = self._timekeeper.doubt()
        if doubt and not doubt.is_behind:
            self.accept_clock(doubt)

    def _work_starts(self) -> Iterator[datetime]:
        for term in self._stored_terms():
            yield from term.periods
            yield from (work.start for work in term.other_work)

    def _stored_terms(self) -> list[Term]:
        return [self._stored_term(entry.id) for entry in self.terms()]

    def _stored_term(self, term_id: str) -> Term:
        """The term with this id, with whatever `as_of` it was last given."""
        with bound_to(self._database):
            if term_id not in self._cached_terms:
                self._cached_terms[term_id] = datafile.load_term(term_id)
            return self._cached_terms[term_id]

    def restore(self, source: Path, name: str) -> None:
        """Replaces all terms and their histories with those in the backup file `source`.

        Any present terms are backed up first, and the file is replaced wholly or not at all. The
        restored terms keep the letters sent or printed since the backup. Raises RefusalError if
        `source` can't be used. `name` is the file's name in error messages.
        """
        with DATABASE_LOCK, self.backups.checked_copy(source, name) as (copy, restored_terms):
            self._insist_on_a_sound_clock()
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
        """The term with this id. Its `as_of` is the store's time, to within the minute.

        Raises KeyError if there is no such term.
        """
        with bound_to(self._database):
            if self._timekeeper.setbacks and not self._asks_about_clock:
                self._follow_a_corrected_clock()
            now = self.now()
            term = self._stored_term(term_id)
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
        with DATABASE_LOCK:
            self._insist_on_a_sound_clock()
            now = self.now()
            with self._changing_terms(now):
                write_changes(changes_between(None, term))
                add_step(term.id, label, [], set(), StepState.FIRST, now)
                self._cached_terms.clear()

    def remove(self, term_id: str) -> None:
        """Deletes a term and its history. That can't be undone, so a backup is made first."""
        with DATABASE_LOCK:
            self._insist_on_a_sound_clock()
            term = self.term(term_id)
            self.backups.make("before deleting a term")
            with self._transaction():
                StepRow.delete().where(StepRow.term_id == term_id).execute()
                write_changes(list(changes_removing(term)))
                self._cached_terms.clear()
            self._take_up_time()

    def change(self, term_id: str, label: str, edit: Edit) -> Term:
        """Applies `edit` to a term, saves that as a step named `label`, and gives the new term.

        Before the edit, each shift that has begun gets an attendance record. After the edit,
        whoever worked a seat is put back in it. If the edit raises or changes nothing, nothing is
        saved.

        Undo never removes those attendance records, or the fact that a letter was printed or sent.
        Printing makes no step, and sending makes a step of its own, for `take_back`.
        """
        with DATABASE_LOCK:
            self._insist_on_a_sound_clock()
            stored = self.term(term_id)
            old, new = self._run_edit(stored, edit)
            with bound_to(self._database):
                changes = changes_between(old, new)
            if not changes:
                return stored
            only_prints = all(change.record_kind == "printed" for change in changes)
            with self._changing_terms(old.as_of, outdates_pages=not only_prints):
                self._save(stored, new)
                _add_to_history(term_id, label, changes, old, new)
            self._cached_terms[term_id] = new
            return new

    def preview(self, term_id: str, edit: Edit) -> tuple[Term, Term]:
        """The term before and after `edit`, as `change` would make it. Nothing is saved."""
        return self._run_edit(self.term(term_id), edit)

    def _run_edit(self, stored: Term, edit: Edit) -> tuple[Term, Term]:
        """The term that is handed to `edit`, and the result with the worked seats restored."""
        old = record_begun_shifts(stored.at(self.now()))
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

        That gives back what was there before the undo, but exams that have taken place since the
        undo are left alone. Raises StaleError unless `step_id` is that of `next_redo`.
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
        return stored, apply_step(stored, changes, step.in_force_since, file_format)

    def _next_step(self, term_id: str, state: StepState) -> Step | None:
        with bound_to(self._database):
            steps = list_steps(term_id, state, limit=1)
        return steps[0] if steps else None

    def _apply_next_step(self, term_id: str, step_id: int, state: StepState) -> Step:
        """Undoes, redoes or takes back the next step that is in `state`, if it has this id."""
        with DATABASE_LOCK:
            self._insist_on_a_sound_clock()
            step = self._next_step(term_id, state)
            if step is None or step.id != step_id:
                verb = "redone" if state is StepState.UNDONE else "undone"
                raise StaleError(
                    f"The term has changed since that page was shown, so nothing was {verb}."
                )
            stored, new = self.preview_step(term_id, step)
            with self._changing_terms(self.now()):
                made = changes_between(record_begun_shifts(stored), record_begun_shifts(new))
                self._save(stored, new)
                _restore_shared_people(new, flip_step_state(step))
                if state is not StepState.TOLD:
                    remember_application(step, made, stored.as_of)
            self._cached_terms[term_id] = new
            return step

    def preference(self, key: str) -> str | None:
        """The value that `prefer` saved under `key`, if any."""
        with bound_to(self._database):
            return read_preference(key)

    def prefer(self, key: str, value: str) -> None:
        """Saves a preference. It belongs to no term, and is in no history."""
        with self._transaction():
            self._cached_terms.clear()
            write_preference(key, value)

    @contextmanager
    def _changing_terms(self, now: datetime, *, outdates_pages: bool = True) -> Iterator[None]:
        """A transaction that also saves `now` as the time of the last change."""
        with self._transaction(outdates_pages=outdates_pages):
            yield
            write_preference(_LAST_CHANGE, now.isoformat())
        self._timekeeper.note_change(now)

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
