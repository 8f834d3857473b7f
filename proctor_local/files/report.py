"""What the user chose about a file, and everything that reading it has to tell them.

Reading never waits for the user. To "ask" is to put a question in the report, and to go on with the
answer in `Choices` or with a default. When the user answers, the file is read again from the start.
A row that isn't used is "left out"; it is "skipped" only if the user chose that.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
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
    """Something about a file that the user can decide, by choosing an option or by typing."""

    key: str
    text: str
    options: Mapping[str, str]
    """Each option's label, by its key."""
    answer: str | None
    """The key of the user's option or what they typed, or else the default. None for neither."""
    assumed: bool
    """Whether the user has not answered, so that `answer` is only the default."""
    _: KW_ONLY
    example: str = ""
    """An answer that could be typed. Empty if only the options will do."""
    refused: str = ""
    """What the user gave, if it is no answer to this question."""


class FreeText(NamedTuple):
    """What may be typed in answer to a question."""

    example: str
    accepts: Callable[[str], bool]


Cell = tuple[Where, int | None]
"""A row, and a column in it. The column is None for a value that is in none of the row's cells."""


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


def group_like_faults(faults: Iterable[Fault]) -> list[list[Fault]]:
    """The faults, in groups that one correction mends: those of the same text and the same cause.

    An empty cell stays by itself, because each may lack something else.
    """
    groups = defaultdict(list)
    for fault in faults:
        groups[fault.column, fault.cause, fault.value or fault.where].append(fault)
    return list(groups.values())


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
    warnings: list[str] = field(default_factory=list, kw_only=True)
    """Signs that the result may be wrong, although the file can be imported."""
    remedies: dict[Cell, list[Question]] = field(default_factory=dict, kw_only=True)
    """By cell that can't be read: the open questions whose answers would mend it."""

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

    def pose(
        self,
        key: str,
        text: str,
        options: Mapping[str, str],
        default: str | None = None,
        *,
        typed: FreeText | None = None,
        former_key: str = "",
    ) -> Question:
        """A question with the user's answer or else the default. It isn't put in the report.

        An option may be given by its key or its label. `former_key` is the key under which an
        earlier release asked the same.
        """
        answers = self.choices.answers
        given = answers.get(key, answers.get(former_key))
        example = typed.example if typed else ""
        if not given:
            return Question(key, text, options, default, assumed=True, example=example)
        if given not in options:
            given = next((option for option in options if options[option] == given), given)
        if given in options or (typed and typed.accepts(given)):
            return Question(key, text, options, given, assumed=False, example=example)
        return Question(key, text, options, default, assumed=True, example=example, refused=given)

    def record(self, question: Question) -> str | None:
        """Puts a question in the report, unless its key is there already, and gives its answer."""
        if question.refused and question.answer is not None:
            self.note(
                f"“{question.refused}” is not an answer to {question.key}, so it was ignored."
            )
        return self.questions.setdefault(question.key, question).answer

    def ask(
        self, key: str, text: str, options: Mapping[str, str], default: str | None = None
    ) -> str | None:
        """Records a question, and gives the user's answer from `choices`, or else the default.

        With neither, the result is None: reading goes on, but the file can't be imported yet.
        A key is asked only once. Asking it again gives the same answer and keeps the first text.
        """
        if key in self.questions:
            return self.questions[key].answer
        return self.record(self.pose(key, text, options, default))

    def need(
        self, key: str, text: str, options: Mapping[str, str], default: str | None = None
    ) -> str:
        """Like `ask`, but raises `AnswerNeeded` if there is no answer and no default."""
        answer = self.ask(key, text, options, default)
        if answer is None:
            raise AnswerNeeded
        return answer

    def need_typed(self, key: str, text: str, options: Mapping[str, str], typed: FreeText) -> str:
        """Like `need`, for a question with no default whose answer may also be typed."""
        answer = self.record(self.pose(key, text, options, typed=typed))
        if answer is None:
            raise AnswerNeeded
        return answer

    def wait_for_answers(self) -> None:
        """Raises `AnswerNeeded` if any question so far is unanswered."""
        if self.unanswered:
            raise AnswerNeeded

    def remedies_for(self, fault: Fault) -> list[Question]:
        """The open questions whose answers would mend a fault's cell, and every cell like it."""
        return self.remedies.get((fault.where, fault.column), [])

    def faults_by_question(self) -> dict[str, list[Fault]]:
        """The faults in order, by the key of a question that would mend them, or else under ""."""
        grouped = defaultdict(list)
        for fault in sorted(self.faults, key=lambda fault: fault.where):
            for key in [question.key for question in self.remedies_for(fault)] or [""]:
                grouped[key].append(fault)
        return dict(grouped)

    @property
    def unanswered(self) -> list[Question]:
        """The questions that have neither an answer nor a default."""
        return [question for question in self.questions.values() if question.answer is None]
