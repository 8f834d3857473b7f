from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from peewee import OperationalError

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.letters.sending import keep_later_letters
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.work.recording import record_begun_shifts, restore_worked_seats
from proctor_local.store import changes, datafile, history
from proctor_local.store.backups import Backups, put_in_place
from proctor_local.store.changes import RowChange
from proctor_local.store.datafile import DATABASE_LOCK, DamagedError, bound_to
from proctor_local.store.history import Step, StepState
from proctor_local.store.migrations import foreign_file_error
from proctor_local.store.patience import rename
from proctor_local.store.rows import record_from
from proctor_local.store.second_folder import SecondFolder
from proctor_local.store.stepping import apply_record_changes, apply_step
from proctor_local.store.tables import PreferenceRow, StepRow

FILE_NAME = "proctor-local.sqlite3"
Edit = Callable[[Term], Term]
_TELLING = ("sent", "printed")


class TermEntry(NamedTuple):
    id: str
    name: str


class Store:
    """The one way to the data file. Each change is a single transaction and a single step."""

    def __init__(self, folder: Path, clock: Callable[[], datetime] = datetime.now) -> None:
        """A damaged file is set aside, and the store starts empty."""
        self.path, self.clock = folder / FILE_NAME, clock
        self.backups = Backups(self.path)
        self.second_folder = SecondFolder(self.backups, clock)
        self.writes = 0
        """Goes up with every write."""
        self.edits = 0
        """Goes up with every write that may outdate a page, which printing doesn't."""
        try:
            self._open()
        except DamagedError:
            self._set_aside()
            self._open()

    def _open(self) -> None:
        if self.path.exists() and not datafile.looks_like_sqlite(self.path):
            # Backups show that the file was once ours.
            if self.backups.all():
                raise DamagedError
            if self.path.stat().st_size:
                raise foreign_file_error(str(self.path))
        self._database, self._loaded = datafile.open_checked(
            self.path, str(self.path), lambda: self.backups.make("before an upgrade")
        )

    def _set_aside(self) -> None:
        name = f"damaged-{datetime.now():%Y-%m-%d-%H%M%S-%f}.sqlite3"
        for suffix in ("-journal", ""):
            if (path := self.path.with_name(FILE_NAME + suffix)).exists():
                try:
                    rename(path, path.with_name(name + suffix))
                except OSError as error:
                    raise RefusalError(
                        f"{path} is damaged, and another program is holding it. Try again."
                    ) from error

    @property
    def damaged_files(self) -> list[Path]:
        """Those set aside, newest first."""
        return sorted(self.path.parent.glob("damaged-*.sqlite3"), reverse=True)

    def close(self) -> None:
        with DATABASE_LOCK:
            self._database.close()

    def restore(self, source: Path, name: str) -> None:
        """Replace all data with that of a backup, in one move. What people were told stays."""
        with DATABASE_LOCK, self.backups.opened(source, name) as (copy, restored):
            if present := {entry.id for entry in self.terms()}:
                self.backups.make("before a restore")
            pairs = [(old, self.term(old.id)) for old in restored if old.id in present]
            database = datafile.open_checked(copy, name)[0]
            with closing(database), bound_to(database), database.atomic():
                for old, now in pairs:
                    changes.write_changes(
                        changes.changes_between(old, keep_later_letters(old, now))
                    )
            self.close()
            try:
                put_in_place(copy, self.path)
            finally:
                self._open()
            self.writes, self.edits = self.writes + 1, self.edits + 1

    def terms(self) -> list[TermEntry]:
        """Newest first."""
        with bound_to(self._database):
            return [TermEntry(*row) for row in datafile.term_names()]

    def term(self, term_id: str) -> Term:
        """As of this minute. Raises KeyError if there is no such term."""
        with bound_to(self._database):
            term = self._loaded.get(term_id) or datafile.load_term(term_id)
            now = self.clock()
            same_minute = _minute(term.as_of) == _minute(now)
            self._loaded[term_id] = term if same_minute else term.at(now)
            return self._loaded[term_id]

    def proctors_elsewhere(self, term_id: str) -> list[Proctor]:
        """Everyone in another term, as they were in the latest term that has them."""
        others = [entry.id for entry in reversed(self.terms()) if entry.id != term_id]
        return list({p.id: p for other in others for p in self.term(other).proctors}.values())

    def add(self, term: Term, label: str) -> None:
        with self._writing():
            changes.write_changes(changes.changes_between(None, term))
            history.add_step(term.id, label, [], set(), StepState.FIRST, self.clock())
            self._loaded.clear()

    def remove(self, term_id: str) -> None:
        """The term's history goes with it, so a backup is made first."""
        with DATABASE_LOCK:
            term = self.term(term_id)
            self.backups.make("before deleting a term")
            with self._writing():
                StepRow.delete().where(StepRow.term_id == term_id).execute()
                changes.write_changes(list(changes.changes_removing(term)))
                self._loaded.clear()

    def change(self, term_id: str, label: str, edit: Edit) -> Term:
        """Apply an edit to the term as it stands now. If the edit raises, nothing changes.

        The shifts that have begun become records first. That, and what people are told, is no
        part of the step that Undo takes back.
        """
        with DATABASE_LOCK:
            stored = self.term(term_id)
            old, new = self._tried(stored, edit)
            with bound_to(self._database):
                made = changes.changes_between(old, new)
            if not made:
                return stored
            told = [change for change in made if _kind(change) in _TELLING]
            undoable = [change for change in made if _kind(change) not in _TELLING]
            with self._writing(outdates=any(_kind(change) != "printed" for change in made)):
                self._save(stored, new)
                subjects = changes.subjects_of(made, old, new)
                if any(_kind(change) == "sent" for change in told):
                    history.add_step(term_id, label, told, subjects, StepState.TOLD, old.as_of)
                if undoable:
                    history.add_step(term_id, label, undoable, subjects, StepState.DONE, old.as_of)
            self._loaded[term_id] = new
            return new

    def preview(self, term_id: str, edit: Edit) -> tuple[Term, Term]:
        """The term before and after an edit, which isn't stored."""
        return self._tried(self.term(term_id), edit)

    def _tried(self, stored: Term, edit: Edit) -> tuple[Term, Term]:
        old = record_begun_shifts(stored.at(self.clock()))
        return old, restore_worked_seats(old, edit(old).at(old.as_of))

    def _save(self, stored: Term, new: Term) -> None:
        made = changes.changes_between(stored, new)
        changes.write_changes(made)
        # People are shared between terms, so a change to one can outdate any of them.
        if any(change.table == "person" for change in made):
            self._loaded.clear()

    def history(
        self, term_id: str, about: Sequence[str] = (), limit: int | None = None
    ) -> list[Step]:
        """Latest first. `about` holds people's ids and ISO dates, all of which must be touched."""
        with bound_to(self._database):
            return history.list_steps(term_id, about=about, limit=limit)

    def next_undo(self, term_id: str) -> Step | None:
        return self._next(term_id, StepState.DONE)

    def next_redo(self, term_id: str) -> Step | None:
        return self._next(term_id, StepState.UNDONE)

    def undo(self, term_id: str, step_id: int) -> Step:
        """The step is named so that a second click, or an old page, can't undo something else."""
        return self._flip(term_id, step_id, StepState.DONE)

    def redo(self, term_id: str, step_id: int) -> Step:
        return self._flip(term_id, step_id, StepState.UNDONE)

    def preview_step(self, term_id: str, step: Step) -> tuple[Term, Term]:
        """The term before and after undoing or redoing a step, which isn't done."""
        with bound_to(self._database):
            stored = self.term(term_id)
            made, file_format = history.changes_to_apply(step)
        if step.state is StepState.TOLD:
            return stored, _untold(stored, made)
        return stored, apply_step(stored, made, step.made_at, file_format)

    def next_take_back(self, term_id: str) -> Step | None:
        """The latest step in which people were told something."""
        return self._next(term_id, StepState.TOLD)

    def take_back(self, term_id: str, step_id: int) -> Step:
        return self._flip(term_id, step_id, StepState.TOLD)

    def preference(self, key: str) -> str | None:
        with bound_to(self._database):
            row = PreferenceRow.get_or_none(PreferenceRow.key == key)
            return str(row.value) if row else None

    def prefer(self, key: str, value: str) -> None:
        """A preference belongs to no term, and is no step."""
        with self._writing():
            self._loaded.clear()
            PreferenceRow.insert(key=key, value=value).on_conflict_replace().execute()

    def _next(self, term_id: str, state: StepState) -> Step | None:
        with bound_to(self._database):
            return next(iter(history.list_steps(term_id, state, limit=1)), None)

    def _flip(self, term_id: str, step_id: int, state: StepState) -> Step:
        with DATABASE_LOCK:
            step = self._next(term_id, state)
            if step is None or step.id != step_id:
                verb = "redone" if state is StepState.UNDONE else "undone"
                raise StaleError(
                    f"The term has changed since that page was shown, so nothing was {verb}."
                )
            stored, new = self.preview_step(term_id, step)
            with self._writing():
                self._save(stored, new)
                # Someone who leaves this term gets back the details that another term had for them.
                people = (change for change in history.flip_step(step) if change.table == "person")
                changes.write_changes(
                    [c for c in people if c.after and c.after["id"] not in new.proctor]
                )
            self._loaded[term_id] = new
            return step

    @contextmanager
    def _writing(self, *, outdates: bool = True) -> Iterator[None]:
        with bound_to(self._database):
            connection = self._database.connection()
            try:
                # By hand, as SQLite rolls back by itself when the disk is full, and peewee's own
                # rollback would then hide that cause behind "no transaction is active".
                self._database.execute_sql("BEGIN IMMEDIATE")
                yield
                self._database.execute_sql("COMMIT")
                self.writes, self.edits = self.writes + 1, self.edits + outdates
            except OperationalError as error:
                advice = " Free some space and try again." if "disk" in str(error) else ""
                raise RefusalError(f"The change was not saved: {error}.{advice}") from error
            finally:
                connection.rollback()


def _minute(moment: datetime) -> datetime:
    return moment.replace(second=0, microsecond=0)


def _kind(change: RowChange) -> object:
    return (change.after or change.before or {}).get("kind")


def _untold(term: Term, made: Sequence[RowChange]) -> Term:
    """What has been printed since stays; the letters of the step itself wait again."""
    # After a restore, some people have been told more since.
    told = [record_from(c.before).sent_at for c in made if c.before and _kind(c) == "sent"]
    since = {n.person.id for n in term.sent if n.sent_at > max(told, default=datetime.max)}
    back = apply_record_changes(term, made)
    sent = {n for n in back.sent if n.person.id not in since}
    back = replace(back, sent=frozenset(sent | {n for n in term.sent if n.person.id in since}))
    was_waiting = {replace(letter, waiting=False) for letter in back.printed if letter.waiting}
    printed = (replace(n, waiting=True) if n in was_waiting else n for n in term.printed)
    return replace(back, printed=frozenset(printed))
