"""What the user chose about a file, and everything that reading it has to tell them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.people import Proctor
from proctor_local.domain.wording.text import one_line


class Where(NamedTuple):
    """A row, numbered as a spreadsheet shows it. The sheet is named only if there are several."""

    sheet: str
    row: int

    def __str__(self) -> str:
        return f"sheet {self.sheet}, row {self.row}" if self.sheet else f"row {self.row}"


@dataclass(frozen=True)
class Choices:
    answers: Mapping[str, str] = field(default_factory=dict)
    """By the question's key."""
    header_row: int | None = None
    """0 says that there is none."""
    columns: Mapping[int, str] = field(default_factory=dict)
    """A meaning for a column (counted from 0), or "" to ignore it."""
    corrections: Mapping[tuple[Where, int], str] = field(default_factory=dict)
    skipped: frozenset[Where] = frozenset()


@dataclass(frozen=True)
class Question:
    key: str
    text: str
    options: Mapping[str, str]
    answer: str | None
    """None while the reading waits for it."""
    assumed: bool


class LeftOut(NamedTuple):
    where: Where
    what: str
    reason: str


class Fault(NamedTuple):
    """A row that must be corrected or skipped before the file can be taken."""

    where: Where
    cause: str
    column: int | None
    value: str


class ValueFault(Exception):  # noqa: N818
    """A cell that can't be read. The message says why, after the cell's text."""


class AnswerNeeded(Exception):  # noqa: N818
    """The reading can't go on before the user answers its last question."""


@dataclass
class ReadingReport:
    choices: Choices
    notes: list[str] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    left_out: list[LeftOut] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    used: set[Where] = field(default_factory=set)
    skipped_cells: set[str] = field(default_factory=set)
    """The texts in the rows that the user gave up on."""
    _noted: set[str] = field(default_factory=set)
    rates: dict[str, Decimal] = field(default_factory=dict, kw_only=True)
    """By person, from a staff list."""
    newcomers: list[Proctor] = field(default_factory=list, kw_only=True)
    """The people that a roster adds."""

    def note(self, text: str) -> None:
        if text not in self._noted:
            self._noted.add(text)
            self.notes.append(text)

    def leave_out(self, where: Where, what: str, reason: str) -> None:
        self.left_out.append(LeftOut(where, one_line(what), reason))

    def skip(
        self, where: Where, what: str, cells: Iterable[str], reason: str = "skipped by you"
    ) -> None:
        self.leave_out(where, what, reason)
        self.skipped_cells.update(map(one_line, cells))

    def ask(
        self, key: str, text: str, options: Mapping[str, str], default: str | None = None
    ) -> str | None:
        """The user's answer, or else the default. With neither, the file can't be taken yet."""
        if key not in self.questions:
            given = self.choices.answers.get(key)
            if given is not None and given not in options:
                self.note(f"“{given}” is not an answer to {key}, so it was ignored.")
            answered = given in options
            answer = given if answered else default
            self.questions[key] = Question(key, text, options, answer, assumed=not answered)
        return self.questions[key].answer

    def need(
        self, key: str, text: str, options: Mapping[str, str], default: str | None = None
    ) -> str:
        """Like `ask`, for an answer without which nothing more can be read."""
        answer = self.ask(key, text, options, default)
        if answer is None:
            raise AnswerNeeded
        return answer

    @property
    def unanswered(self) -> list[Question]:
        return [question for question in self.questions.values() if question.answer is None]
