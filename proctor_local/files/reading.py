"""Reading one of the office's files. The import page and the command line both start here.

Each `read_...` function takes the file's name (used only in messages), its content, the term that
the file is for, and the user's choices. Each gives a `Reading`, and none changes the term. A bad
file raises nothing until `Reading.accepted` is called.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial
from typing import Generic, TypeVar

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed
from proctor_local.files.arrangements import columns as arrangements_columns
from proctor_local.files.arrangements import reader as arrangements
from proctor_local.files.availability import columns as availability_columns
from proctor_local.files.availability import questions as availability_questions
from proctor_local.files.availability.answers import Answer
from proctor_local.files.availability.reader import read_availability
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import (
    NO_CHOICES,
    AnswerNeeded,
    Choices,
    Fault,
    LeftOut,
    Question,
    ReadingReport,
)
from proctor_local.files.roster import columns as roster_columns
from proctor_local.files.roster import questions as roster_questions
from proctor_local.files.roster.reader import read_roster
from proctor_local.files.roster.schedule import read_locked_shifts, schedule_layout
from proctor_local.files.staff import columns as staff_columns
from proctor_local.files.staff import questions as staff_questions
from proctor_local.files.staff.reader import read_staff
from proctor_local.files.steps import Steps
from proctor_local.files.tables.layout import Layout, Meaning
from proctor_local.files.timetable import columns as timetable_columns
from proctor_local.files.timetable import questions as timetable_questions
from proctor_local.files.timetable.grid import list_or_grid_layout
from proctor_local.files.timetable.reader import read_timetable

Record = TypeVar("Record")
AnyLayout = TypeVar("AnyLayout", bound=Layout)
# By question's key: the default answers that are so plain that a note about them would be noise.
# "marks" asks whether an availability file shows when people are free or when they are not.
# "maybe" has a default only if the file itself says "if needed".
_OBVIOUS_ANSWERS = {"marks": "free", "maybe": "if-needed"}
_MOST_OPTIONS_LISTED = 20


class Kind(StrEnum):
    """The kinds of file that can be imported. `SCHEDULE` is a roster of who works where."""

    EXAMS = "exams"
    PROCTORS = "proctors"
    AVAILABILITY = "availability"
    SCHEDULE = "schedule"
    ARRANGEMENTS = "arrangements"

    @property
    def meanings(self) -> Sequence[Meaning]:
        """Everything that a column can hold in this kind of file."""
        return {
            Kind.EXAMS: timetable_columns.MEANINGS,
            Kind.PROCTORS: staff_columns.MEANINGS,
            Kind.AVAILABILITY: availability_columns.MEANINGS,
            Kind.SCHEDULE: roster_columns.MEANINGS,
            Kind.ARRANGEMENTS: arrangements_columns.MEANINGS,
        }[self]


@dataclass
class Reading(Generic[Record]):
    """The outcome of reading a file: its records, and the report of how they were read."""

    file_name: str
    report: ReadingReport
    layouts: Sequence[Layout] = ()
    """The header and columns of each sheet that was read."""
    records: list[Record] = field(default_factory=list)
    """Posts, proctors, answers or shifts. They are provisional unless the reading is `ready`."""
    error: str = ""
    """Why the file as a whole can't be read, if it can't."""

    @property
    def ready(self) -> bool:
        """Whether the file can be imported: no error, no fault and no unanswered question."""
        return not (self.error or self.report.faults or self.report.unanswered)

    def insist_on_records(self) -> "Reading[Record]":
        """Sets `error` if the reading is ready but has no records. Gives the same reading back."""
        if self.ready and not self.records:
            first = min(self.report.left_out, default=None)
            why = f" ({first.where}, for one: {first.reason})" if first else ""
            self.error = f"{self.file_name} has no rows that can be used{why}."
        return self

    def accepted(self) -> list[Record]:
        """The records if the reading is ready. Otherwise raises a `RefusalError` that says why."""
        if self.error:
            raise RefusalError(self.error)
        if faults := self.report.faults:
            raise RefusalError(f"{self.file_name}, {self._describe_faults(faults)}")
        if questions := self.report.unanswered:
            raise RefusalError(f"{self.file_name}: {_word_for_command_line(questions[0])}")
        return self.records

    def _describe_faults(self, faults: list[Fault]) -> str:
        first = min(faults, key=lambda fault: fault.where)
        sentences = [f"{first.where}: {first.cause}."]
        if len(faults) > 1:
            sentences.append(f"{counted(len(faults) - 1, 'more row')} can't be read.")
        sentences += map(_word_for_command_line, self.report.remedies_for(first)[:1])
        return " ".join(sentences)

    @property
    def left_out(self) -> dict[str, list[LeftOut]]:
        """The rows that were left out, grouped by the reason."""
        groups = defaultdict(list)
        for row in sorted(self.report.left_out):
            groups[row.reason].append(row)
        return dict(groups)

    def notes(self) -> Iterator[str]:
        """A line for each warning, note, row left out, and assumed answer that isn't obvious."""
        yield from self.report.warnings
        yield from self.report.notes
        for question in self.report.questions.values():
            is_obvious = question.answer == _OBVIOUS_ANSWERS.get(question.key)
            if question.assumed and question.answer and not is_obvious:
                label = question.options[question.answer]
                yield f"Assumed “{label}”: {_word_for_command_line(question)}"
        for row in sorted(self.report.left_out):
            yield f"Left out {row.where} ({row.what}): {row.reason}."


def _word_for_command_line(question: Question) -> str:
    """The question, followed by how to answer it with `--answer`."""
    options = [f"{key} [{label}]" for key, label in question.options.items()]
    if question.example:
        options.insert(0, f"your own, such as {question.example}")
    choice = listed(options, _MOST_OPTIONS_LISTED, "or")
    refusal = f"“{question.refused}” is not an answer. " if question.refused else ""
    return f"{refusal}{question.text} Answer with --answer '{question.key}=…': {choice}."


def read_exams(name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES) -> Reading[Post]:
    """Reads an exam timetable as the posts to be staffed."""
    steps = Steps(
        timetable_columns.MEANINGS,
        lay_out=list_or_grid_layout,
        is_usable=timetable_questions.is_usable,
        read=read_timetable,
        ask_about_columns=timetable_questions.ask_about_columns,
        value_types=timetable_questions.value_types,
        subjects=timetable_questions.subjects,
        has_dates=True,
    )
    return _read_file(name, data, term, choices, steps)


def read_proctors(
    name: str,
    data: bytes,
    term: Term,
    choices: Choices = NO_CHOICES,
    elsewhere: Sequence[Proctor] = (),
) -> Reading[Proctor]:
    """Reads a staff list. `elsewhere` holds the people of other terms, who may be returning."""
    steps = Steps(
        staff_columns.MEANINGS,
        lay_out=staff_columns.staff_layout,
        is_usable=staff_questions.is_usable,
        read=lambda layouts, term, report: read_staff(layouts, term, elsewhere, report),
        ask_about_columns=staff_questions.ask_about_columns,
        value_types=staff_questions.value_types,
    )
    return _read_file(name, data, term, choices, steps)


def read_answers(
    name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES
) -> Reading[Answer]:
    """Reads an availability file as an `Answer` for each person, which says when they are free."""
    steps = Steps(
        availability_columns.MEANINGS,
        lay_out=partial(availability_columns.availability_layout, term=term),
        is_usable=availability_questions.is_usable,
        read=read_availability,
        ask_about_columns=availability_questions.ask_about_columns,
        value_types=availability_questions.value_types,
        subjects=availability_questions.subjects,
        has_dates=True,
    )
    return _read_file(name, data, term, choices, steps)


def read_schedule(
    name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES
) -> Reading[Shift]:
    """Reads a roster made by hand as shifts at the term's posts.

    Anyone whom the roster adds to the term is in the reading's `report.newcomers`.
    """
    steps = Steps(
        roster_columns.MEANINGS,
        lay_out=partial(roster_columns.roster_layout, term=term),
        is_usable=roster_questions.is_usable,
        read=read_roster,
        ask_about_columns=roster_questions.ask_about_columns,
        value_types=roster_questions.value_types,
        subjects=availability_questions.subjects,
        has_dates=True,
    )
    return _read_file(name, data, term, choices, steps)


def read_arrangements(
    name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES
) -> Reading[Post]:
    """Reads a list of students with special arrangements as SAE posts for the term's exams."""
    steps = Steps(
        arrangements_columns.MEANINGS,
        lay_out=partial(arrangements_columns.arrangements_layout, term=term),
        is_usable=lambda layout: layout.has("course"),
        read=arrangements.read_arrangements,
        ask_about_columns=arrangements_columns.ask_about_columns,
        private=True,
    )
    return _read_file(name, data, term, choices, steps)


def read_locks(name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES) -> Reading[Shift]:
    """Reads a file with the columns of `locked.csv` as locked shifts."""
    steps = Steps(
        roster_columns.MEANINGS,
        lay_out=schedule_layout,
        is_usable=lambda layout: layout.has("date"),
        read=read_locked_shifts,
    )
    return _read_file(name, data, term, choices, steps)


def _read_file(
    name: str, data: bytes, term: Term, choices: Choices, steps: Steps[AnyLayout, Record]
) -> Reading[Record]:
    report = ReadingReport(choices)
    reading: Reading[Record] = Reading(name, report)
    try:
        layouts = steps.find_tables(data, report)
        reading.layouts = layouts
        reading.records = steps.read_tables(layouts, term, report)
    except FileError as error:
        reading.error = f"{name} can't be read: {error}"
    except AnswerNeeded:
        pass  # The question is in the report, and keeps the reading from being ready.
    return reading
