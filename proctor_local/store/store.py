from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from peewee import OperationalError

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.store import changes, datafile, history
from proctor_local.store.backups import Backups, put_in_place
from proctor_local.store.datafile import TURN, DamagedError, bound_to
from proctor_local.store.history import State, Step
from proctor_local.store.migrations import foreign
from proctor_local.store.tables import PreferenceRow, StepRow

FILE_NAME = "proctor-local.sqlite3"
Edit = Callable[[Term], Term]


class TermEntry(NamedTuple):
    id: str
    name: str


class Store:
    """The one way to the data file. Each change is a single transaction and a single step."""

    def __init__(self, folder: Path) -> None:
        """A damaged file is set aside, and the store starts empty."""
        self.path = folder / FILE_NAME
        self.backups = Backups(self.path)
        self.writes = 0
        """Goes up with every change."""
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
                raise foreign(str(self.path))
        self._database, self._loaded = datafile.open_checked(
            self.path, str(self.path), lambda: self.backups.make("before an upgrade")
        )

    def _set_aside(self) -> None:
        name = f"damaged-{datetime.now():%Y-%m-%d-%H%M%S-%f}.sqlite3"
        for suffix in ("-journal", ""):
            if (path := self.path.with_name(FILE_NAME + suffix)).exists():
                path.rename(path.with_name(name + suffix))

    @property
    def damaged_files(self) -> list[Path]:
        """Those set aside, newest first."""
        return sorted(self.path.parent.glob("damaged-*.sqlite3"), reverse=True)

    def close(self) -> None:
        with TURN:
            self._database.close()

    def restore(self, source: Path, name: str) -> None:
        """Replace all data with that of a backup, in one move."""
        with TURN, self.backups.opened(source, name) as (copy, _):
            if self.terms():
                self.backups.make("before a restore")
            self.close()
            try:
                put_in_place(copy, self.path)
            finally:
                self._open()
            self.writes += 1

    def terms(self) -> list[TermEntry]:
        """Newest first."""
        with bound_to(self._database):
            return [TermEntry(*row) for row in datafile.term_names()]

    def term(self, term_id: str) -> Term:
        """Raises KeyError if there is no such term."""
        with bound_to(self._database):
            if term_id not in self._loaded:
                self._loaded[term_id] = datafile.load(term_id)
            return self._loaded[term_id]

    def proctors_elsewhere(self, term_id: str) -> list[Proctor]:
        """Everyone in another term, as they were in the latest term that has them."""
        others = [entry.id for entry in reversed(self.terms()) if entry.id != term_id]
        return list({p.id: p for other in others for p in self.term(other).proctors}.values())

    def add(self, term: Term, label: str) -> None:
        with self._writing():
            changes.write(changes.between(None, term))
            history.record(term.id, label, [], set(), State.FIRST)

    def remove(self, term_id: str) -> None:
        """The term's history goes with it, so a backup is made first."""
        with TURN:
            term = self.term(term_id)
            self.backups.make("before deleting a term")
            with self._writing():
                StepRow.delete().where(StepRow.term_id == term_id).execute()
                changes.write(list(changes.removing(term)))

    def change(self, term_id: str, label: str, edit: Edit) -> Term:
        """Apply an edit to the term as it stands now. If the edit raises, nothing changes."""
        with TURN:
            old = self.term(term_id)
            new = edit(old)
            with self._writing():
                if made := changes.between(old, new):
                    changes.write(made)
                    history.record(term_id, label, made, changes.subjects(made, old, new))
            self._loaded[term_id] = new
            return new

    def history(
        self, term_id: str, about: Sequence[str] = (), limit: int | None = None
    ) -> list[Step]:
        """Latest first. `about` holds people's ids and ISO dates, all of which must be touched."""
        with bound_to(self._database):
            return history.steps(term_id, about=about, limit=limit)

    def next_undo(self, term_id: str) -> Step | None:
        return self._next(term_id, State.DONE)

    def next_redo(self, term_id: str) -> Step | None:
        return self._next(term_id, State.UNDONE)

    def undo(self, term_id: str, step_id: int) -> Step:
        """The step is named so that a second click, or an old page, can't undo something else."""
        return self._flip(term_id, step_id, State.DONE)

    def redo(self, term_id: str, step_id: int) -> Step:
        return self._flip(term_id, step_id, State.UNDONE)

    def preference(self, key: str) -> str | None:
        with bound_to(self._database):
            row = PreferenceRow.get_or_none(PreferenceRow.key == key)
            return str(row.value) if row else None

    def prefer(self, key: str, value: str) -> None:
        """A preference belongs to no term, and is no step."""
        with self._writing():
            PreferenceRow.insert(key=key, value=value).on_conflict_replace().execute()

    def _next(self, term_id: str, state: State) -> Step | None:
        with bound_to(self._database):
            return next(iter(history.steps(term_id, state, limit=1)), None)

    def _flip(self, term_id: str, step_id: int, state: State) -> Step:
        with self._writing():
            step = self._next(term_id, state)
            if step is None or step.id != step_id:
                verb = "undone" if state is State.DONE else "redone"
                raise StaleError(
                    f"The term has changed since that page was shown, so nothing was {verb}."
                )
            changes.write(history.flip(step))
            return step

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with bound_to(self._database):
            # People are shared between terms, so a write can outdate any of them.
            self._loaded.clear()
            connection = self._database.connection()
            try:
                # By hand, as SQLite rolls back by itself when the disk is full, and peewee's own
                # rollback would then hide that cause behind "no transaction is active".
                self._database.execute_sql("BEGIN IMMEDIATE")
                yield
                self._database.execute_sql("COMMIT")
                self.writes += 1
            except OperationalError as error:
                advice = " Free some space and try again." if "disk" in str(error) else ""
                raise RefusalError(f"The change was not saved: {error}.{advice}") from error
            finally:
                connection.rollback()
