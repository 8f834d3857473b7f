"""Reading one of the office's files. The import page and the command line both start here.

Each `read_...` function takes the file's name (used only in messages), its content, the term that
the file is for, and the user's choices. Each gives a `Reading`, and none changes the term. A bad
file raises nothing until `Reading.accepted` is called.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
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
from proctor_local.files.availability.answers import Answer
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.availability.reader import read_availability
from proctor_local.files.opening.containers import open_sheets
from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import (
    NO_CHOICES,
    AnswerNeeded,
    Choices,
    LeftOut,
    Question,
    ReadingReport,
)
from proctor_local.files.roster import columns as roster_columns
from proctor_local.files.roster.reader import read_roster
from proctor_local.files.roster.schedule import read_locked_shifts, schedule_layout
from proctor_local.files.staff import columns as staff_columns
from proctor_local.files.staff.reader import read_staff
from proctor_local.files.tables.layout import Layout, Meaning
from proctor_local.files.timetable import columns as timetable_columns
from proctor_local.files.timetable.grid import is_grid, list_or_grid_layout
from proctor_local.files.timetable.reader import read_timetable

Record = TypeVar("Record")
AnyLayout = TypeVar("AnyLayout", bound=Layout)
_ALL_SHEETS = "*"
# By question's key: the default answers that are so plain that a note about them would be noise.
# "marks" asks whether an availability file shows when people are free or when they are not.
# "maybe" has a default only if the file itself says "if needed".
_OBVIOUS_ANSWERS = {"marks": "free", "maybe": "if-needed"}
_MOST_OPTIONS_LISTED = 20
# Sheets are versions of one list if the average course or person is on more sheets than this.
_REPETITION_IN_VERSIONS = 1.2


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
            first = min(faults, key=lambda fault: fault.where)
            message = f"{self.file_name}, {first.where}: {first.cause}."
            if len(faults) > 1:
                message += f" {counted(len(faults) - 1, 'more row')} can't be read."
            raise RefusalError(message)
        if questions := self.report.unanswered:
            raise RefusalError(f"{self.file_name}: {_word_for_command_line(questions[0])}")
        return self.records

    @property
    def left_out(self) -> dict[str, list[LeftOut]]:
        """The rows that were left out, grouped by the reason."""
        groups = defaultdict(list)
        for row in sorted(self.report.left_out):
            groups[row.reason].append(row)
        return dict(groups)

    def notes(self) -> Iterator[str]:
        """A line for each note, each assumed answer that isn't obvious, and each row left out."""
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
    options = (f"{key} [{label}]" for key, label in question.options.items())
    choice = listed(options, _MOST_OPTIONS_LISTED, "or")
    return f"{question.text} Answer with --answer '{question.key}=…': {choice}."


def read_exams(name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES) -> Reading[Post]:
    """Reads an exam timetable as the posts to be staffed."""

    def is_usable(layout: Layout) -> bool:
        if not layout.columns:
            return is_grid(layout.sheet)
        return layout.has_any("date", "start") and layout.has_any("room", "building")

    def read(layouts: Sequence[Layout], report: ReadingReport) -> list[Post]:
        return read_timetable(layouts, term, report)

    return _read_file(name, data, choices, list_or_grid_layout, is_usable, read)


def read_proctors(
    name: str,
    data: bytes,
    term: Term,
    choices: Choices = NO_CHOICES,
    elsewhere: Sequence[Proctor] = (),
) -> Reading[Proctor]:
    """Reads a staff list. `elsewhere` holds the people of other terms, who may be returning."""

    def is_usable(layout: Layout) -> bool:
        is_a_table = layout.header_row > 0 or len(layout.columns) > 1
        return is_a_table and layout.has_any("name", "surname")

    def read(layouts: Sequence[Layout], report: ReadingReport) -> list[Proctor]:
        return read_staff(layouts, term, elsewhere, report)

    return _read_file(name, data, choices, staff_columns.staff_layout, is_usable, read)


def read_answers(
    name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES
) -> Reading[Answer]:
    """Reads an availability file as an `Answer` for each person, which says when they are free."""

    def is_usable(layout: AvailabilityLayout) -> bool:
        has_times_in_header = bool(layout.whens)
        return has_times_in_header or layout.has_any("date", "times")

    def read(layouts: Sequence[AvailabilityLayout], report: ReadingReport) -> list[Answer]:
        return read_availability(layouts, term, report)

    lay_out = partial(availability_columns.availability_layout, term=term)
    return _read_file(name, data, choices, lay_out, is_usable, read)


def read_schedule(
    name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES
) -> Reading[Shift]:
    """Reads a roster made by hand as shifts at the term's posts.

    Anyone whom the roster adds to the term is in the reading's `report.newcomers`.
    """

    def is_usable(layout: AvailabilityLayout) -> bool:
        says_when = bool(layout.whens) or layout.has_any("date", "course")
        return says_when and layout.has_any("name", "people", "surname")

    def read(layouts: Sequence[AvailabilityLayout], report: ReadingReport) -> list[Shift]:
        return read_roster(layouts, term, report)

    lay_out = partial(roster_columns.roster_layout, term=term)
    return _read_file(name, data, choices, lay_out, is_usable, read)


def read_arrangements(
    name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES
) -> Reading[Post]:
    """Reads a list of students with special arrangements as SAE posts for the term's exams."""

    def is_usable(layout: Layout) -> bool:
        return layout.has("course")

    def read(layouts: Sequence[Layout], report: ReadingReport) -> list[Post]:
        return arrangements.read_arrangements(layouts, term, report)

    lay_out = partial(arrangements_columns.arrangements_layout, term=term)
    return _read_file(name, data, choices, lay_out, is_usable, read, private=True)


def read_locks(name: str, data: bytes, term: Term, choices: Choices = NO_CHOICES) -> Reading[Shift]:
    """Reads a file with the columns of `locked.csv` as locked shifts."""

    def is_usable(layout: Layout) -> bool:
        return layout.has("date")

    def read(layouts: Sequence[Layout], report: ReadingReport) -> list[Shift]:
        return read_locked_shifts(layouts, term, report)

    return _read_file(name, data, choices, schedule_layout, is_usable, read)


def _read_file(
    name: str,
    data: bytes,
    choices: Choices,
    lay_out: Callable[[Sheet, Choices], AnyLayout],
    is_usable: Callable[[AnyLayout], bool],
    read: Callable[[Sequence[AnyLayout], ReadingReport], list[Record]],
    *,
    private: bool = False,
) -> Reading[Record]:
    """The steps that every kind of file goes through.

    `lay_out` finds a sheet's header and columns, `is_usable` says whether a sheet holds this kind
    of table, and `read` turns the chosen sheets into records. For a `private` file, the notes
    about unused columns quote no cells.
    """
    report = ReadingReport(choices)
    reading: Reading[Record] = Reading(name, report)
    try:
        layouts = [lay_out(sheet, choices) for sheet in open_sheets(data, report)]
        chosen = _choose_sheets(layouts, is_usable, report)
        reading.layouts = chosen
        reading.records = read(chosen, report)
        for layout in chosen:
            for note in layout.notes_on_unused_columns(private=private):
                report.note(note)
    except FileError as error:
        reading.error = f"{name} can't be read: {error}"
    except AnswerNeeded:
        pass  # The question is in the report, and keeps the reading from being ready.
    return reading


def _choose_sheets(
    layouts: list[AnyLayout], is_usable: Callable[[AnyLayout], bool], report: ReadingReport
) -> list[AnyLayout]:
    """The layouts of the sheets to read. If there are several sheets, the user is asked.

    The default is all the visible, usable sheets, or the first visible one if none is usable. If
    they seem to be versions of one list there is no default, and `AnswerNeeded` is raised.
    """
    if len(layouts) == 1:
        return layouts
    visible = [layout for layout in layouts if not layout.sheet.hidden] or layouts
    usable = list(filter(is_usable, visible)) or visible[:1]
    options = {layout.sheet.name: _sheet_label(layout.sheet) for layout in layouts}
    default: str | None = usable[0].sheet.name
    if len(usable) > 1:
        names = listed(layout.sheet.name for layout in usable)
        options = {_ALL_SHEETS: f"Together: {names}", **options}
        default = None if _are_versions_of_each_other(usable) else _ALL_SHEETS
    answer = report.need("sheet", "Which sheet should be read?", options, default)
    if answer == _ALL_SHEETS:
        return usable
    return [layout for layout in layouts if layout.sheet.name == answer]


def _sheet_label(sheet: Sheet) -> str:
    return f"{sheet.name} (hidden)" if sheet.hidden else sheet.name


def _are_versions_of_each_other(layouts: Sequence[Layout]) -> bool:
    """Whether the sheets repeat each other's courses, people or grid headers.

    A draft and a final list do. The lists for two different weeks don't.
    """
    subjects = [_subjects(layout) for layout in layouts]
    distinct = set().union(*subjects)
    return sum(map(len, subjects)) > _REPETITION_IN_VERSIONS * len(distinct)


def _subjects(layout: Layout) -> set[str]:
    """What a sheet is about: its courses, or else the headers of its grid, or else its people."""
    column = layout.column_of("course")
    if column is None and not layout.described:
        column = layout.column_of("name")
    if column is None:
        return set(layout.described.values())
    return set(layout.samples(column))
