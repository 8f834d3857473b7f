from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import NamedTuple

from peewee import SQL, OperationalError, SqliteDatabase

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.term import Term
from proctor_local.store import changes, history, rows
from proctor_local.store.history import State, Step
from proctor_local.store.migrations import migrate
from proctor_local.store.tables import (
    ALL_TABLES,
    PersonRow,
    PostRow,
    ProctorRow,
    ShiftRow,
    StepRow,
    TermRow,
)

FILE_NAME = "proctor-local.sqlite3"
# peewee binds a model to one database at a time, so all stores in a process take turns.
_TURN = RLock()


class TermEntry(NamedTuple):
    id: str
    name: str


class Store:
    """The one way to the data file. Each change is a single transaction and a single step."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        # The rollback journal stays at its default: offices copy this file, and a copy of a
        # database in WAL mode can be missing everything.
        self._database = SqliteDatabase(self.path, thread_safe=False, check_same_thread=False)
        self._loaded: dict[str, Term] = {}
        try:
            migrate(self._database, self.path)
        except BaseException:
            self._database.close()
            raise
        self._database.pragma("foreign_keys", 1)
        self._database.pragma("synchronous", "full")

    def close(self) -> None:
        with _TURN:
            self._database.close()

    def terms(self) -> list[TermEntry]:
        """Newest first."""
        with self._reading():
            query = TermRow.select(TermRow.id, TermRow.name).order_by(SQL("rowid").desc())
            return [TermEntry(*row) for row in query.tuples()]

    def term(self, term_id: str) -> Term:
        """Raises KeyError if there is no such term."""
        with self._reading():
            if term_id not in self._loaded:
                self._loaded[term_id] = _load(term_id)
            return self._loaded[term_id]

    def proctors_elsewhere(self, term_id: str) -> list[Proctor]:
        """Everyone in another term, as they were in the latest term that has them."""
        others = [entry.id for entry in reversed(self.terms()) if entry.id != term_id]
        return list({p.id: p for other in others for p in self.term(other).proctors}.values())

    def add(self, term: Term, label: str) -> None:
        with self._writing():
            made = changes.between(None, term)
            changes.write(made)
            history.record(term.id, label, made, State.FIRST)

    def change(self, term_id: str, label: str, edit: Callable[[Term], Term]) -> Term:
        """Apply an edit to the term as it stands now. If the edit raises, nothing changes."""
        with _TURN:
            old = self.term(term_id)
            new = edit(old)
            with self._writing():
                if made := changes.between(old, new):
                    changes.write(made)
                    history.record(term_id, label, made)
            self._loaded[term_id] = new
            return new

    def history(self, term_id: str) -> list[Step]:
        with self._reading():
            return history.steps(term_id)

    def next_undo(self, term_id: str) -> Step | None:
        return self._next(term_id, State.DONE)

    def next_redo(self, term_id: str) -> Step | None:
        return self._next(term_id, State.UNDONE)

    def undo(self, term_id: str, step_id: int) -> Step:
        """The step is named so that a second click, or an old page, can't undo something else."""
        return self._flip(term_id, step_id, State.DONE)

    def redo(self, term_id: str, step_id: int) -> Step:
        return self._flip(term_id, step_id, State.UNDONE)

    def _next(self, term_id: str, state: State) -> Step | None:
        with self._reading():
            return next(iter(history.steps(term_id, state, limit=1)), None)

    def _flip(self, term_id: str, step_id: int, state: State) -> Step:
        with self._writing():
            step = self._next(term_id, state)
            if step is None or step.id != step_id:
                latest = StepRow.select().where(StepRow.term_id == term_id).order_by(-StepRow.id)
                raise StaleError(
                    f"The term has changed since that page was shown (latest: {latest.get().label}). "
                    "Nothing was undone or redone."
                )
            changes.write(history.flip(step))
            return step

    @contextmanager
    def _reading(self) -> Iterator[None]:
        with _TURN, self._database.bind_ctx(ALL_TABLES):
            yield

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with self._reading():
            # People are shared between terms, so a write can outdate any of them.
            self._loaded.clear()
            try:
                with self._database.atomic("IMMEDIATE"):
                    yield
            except OperationalError as error:
                raise RefusalError(f"The change was not saved to {self.path}: {error}.") from error


def _load(term_id: str) -> Term:
    term = TermRow.get_or_none(TermRow.id == term_id)
    if term is None:
        raise KeyError(term_id)
    proctors = ProctorRow.select().where(ProctorRow.term_id == term_id)
    members = PersonRow.select().where(PersonRow.id.in_(proctors.select(ProctorRow.person_id)))
    people = {row["id"]: Person(**row) for row in members.dicts()}
    posts = PostRow.select().where(PostRow.term_id == term_id)
    shifts = ShiftRow.select().where(ShiftRow.term_id == term_id)
    return Term(
        id=term_id,
        name=term.name,
        settings=rows.settings_from(term.settings),
        proctors=tuple(rows.proctor_from(r, people[r["person_id"]]) for r in proctors.dicts()),
        posts=tuple(map(rows.post_from, posts.dicts())),
        shifts=frozenset(map(rows.shift_from, shifts.dicts())),
    )
