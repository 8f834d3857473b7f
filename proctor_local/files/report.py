"""What the user chose about a file, and everything that reading it has to tell them.

Reading never waits for the user. To "ask" is to put a question in the report, and to go on with the
answer in `Choices` or with a default. When the user answers, the file is read again from the start.
A row that isn't used is "left out"; it is "skipped" only if the user chose that.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.people import Proctor
from proctor_local.domain.wording.text import one_line

IGNORE_COLUMN = ""
"""Stands in `Choices.columns` in place of a meaning, for a column that is not to be read."""


class Where(NamedTuple):
    """A row's position in a file, numbered from 1 as a spreadsheet shows it.

    `sheet` is "" unless the file has several sheets.
    """

    sheet: str
    row: int

    def __str__(self) -> str:
        return f"sheet {self.sheet}, row {self.row}" if self.sheet else f"row {self.row}"


@dataclass(frozen=True)
class Choices:
    """What the user has decided about how to read a file. Anything undecided is guessed."""

    answers: Mapping[str, str] = field(default_factory=dict)
    """The key of the chosen option, by the key of the question."""
    header_row: int | None = None
    """The header's last row, counted from 1. 0 means no header, and None means guess."""
    columns: Mapping[int, str] = field(default_factory=dict)
    """By column, counted from 0: the key of its meaning, or `IGNORE_COLUMN`."""
    corrections: Mapping[tuple[Where, int], str] = field(default_factory=dict)
    """By row and column: the text to read in place of what the cell holds."""
    skipped: frozenset[Where] = frozenset()
    """The rows that the user chose to leave out."""


NO_CHOICES = Choices()


@dataclass(frozen=True)
class Question:
    """Something about a file that the user can decide, by choosing among options."""

    key: str
    text: str
    options: Mapping[str, str]
    """Each option's label, by its key."""
    answer: str | None
    """The key of the user's option, or else of the default. None if there is neither."""
    assumed: bool
    """Whether the user has not answered, so that `answer` is only the default."""


class LeftOut(NamedTuple):
    """A row or cell that was not used. `what` is a few words that identify it to the user."""

    where: Where
    what: str
    reason: str


class Fault(NamedTuple):
    """A row that must be corrected or skipped before the file can be imported."""

    where: Where
    cause: str
    column: int | None
    """The column of the cell to correct, or None if no single cell is to blame."""
    value: str
    """The text of that cell."""


class ValueFault(Exception):  # noqa: N818
    """A cell can't be read. The message is worded to follow the cell's text: "is not a date"."""


class AnswerNeeded(Exception):  # noqa: N818
    """Raised by `ReadingReport.need`: reading can't go on until the user answers its question."""


@dataclass
class ReadingReport:
    """Collects the notes, questions, left-out rows and faults while a file is being read."""

    choices: Choices
    notes: list[str] = field(default_factory=list)
    """Messages for the user about how the file was read."""
    questions: dict[str, Question] = field(default_factory=dict)
    """By key, in the order in which they came up."""
    left_out: list[LeftOut] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    used: set[Where] = field(default_factory=set)
    """The rows that were read successfully."""
    skipped_cells: set[str] = field(default_factory=set)
    """The texts in the rows that the user skipped. A revision won't cancel a course named here."""
    _noted: set[str] = field(default_factory=set)
    rates: dict[str, Decimal] = field(default_factory=dict, kw_only=True)
    """The hourly rates that a staff list states, by proctor id."""
    newcomers: list[Proctor] = field(default_factory=list, kw_only=True)
    """The people that a roster adds to the term."""

    def note(self, text: str) -> None:
        """Adds a note for the user, unless the report already has the same note."""
        if text not in self._noted:
            self._noted.add(text)
            self.notes.append(text)

    def leave_out(self, where: Where, what: str, reason: str) -> None:
        """Lists a row or cell as not used."""
        self.left_out.append(LeftOut(where, one_line(what), reason))

    def skip(
        self, where: Where, what: str, cells: Iterable[str], reason: str = "skipped by you"
    ) -> None:
        """Lists a row as left out by the user's choice, and adds `cells` to `skipped_cells`."""
        self.leave_out(where, what, reason)
        self.skipped_cells.update(map(one_line, cells))

    def ask(
        self, key: str, text: str, options: Mapping[str, str], default: str | None = None
    ) -> str | None:
        """Records a question, and gives the user's answer from `choices`, or else the default.

        With neither, the result is None: reading goes on, but the file can't be imported yet.
        A key is asked only once. Asking it again gives the same answer and keeps the first text.
        """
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
        """Like `ask`, but raises `AnswerNeeded` if there is no answer and no default."""
        answer = self.ask(key, text, options, default)
        if answer is None:
            raise AnswerNeeded
        return answer

    @property
    def unanswered(self) -> list[Question]:
        """The questions that have neither an answer nor a default."""
        return [question for question in self.questions.values() if question.answer is None]
