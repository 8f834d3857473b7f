"""Reading one of the office's files. The import page and the command line both start here."""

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
from proctor_local.files.arrangements import reader as arrangements
from proctor_local.files.availability import columns as availability_columns
from proctor_local.files.availability.answers import Answer
from proctor_local.files.availability.reader import read_availability
from proctor_local.files.opening.containers import open_sheets
from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import AnswerNeeded, Choices, LeftOut, Question, ReadingReport
from proctor_local.files.roster import columns as roster_columns
from proctor_local.files.roster.reader import read_roster
from proctor_local.files.roster.schedule import read_locked_shifts, schedule_layout
from proctor_local.files.staff import reader as staff
from proctor_local.files.staff.columns import MEANINGS, staff_layout
from proctor_local.files.tables.layout import Layout, Meaning
from proctor_local.files.timetable import columns as timetable_columns
from proctor_local.files.timetable.grid import is_grid
from proctor_local.files.timetable.reader import read_timetable

Record = TypeVar("Record")
AnyLayout = TypeVar("AnyLayout", bound=Layout)
_ALL_SHEETS = "*"
# Assumptions so plain that a note about them would only be noise.
_NO_NEWS = {"marks": "free"}
_NO_CHOICES = Choices()


class Kind(StrEnum):
    EXAMS = "exams"
    PROCTORS = "proctors"
    AVAILABILITY = "availability"
    SCHEDULE = "schedule"
    ARRANGEMENTS = "arrangements"

    @property
    def meanings(self) -> Sequence[Meaning]:
        return {
            Kind.EXAMS: timetable_columns.MEANINGS,
            Kind.PROCTORS: MEANINGS,
            Kind.AVAILABILITY: availability_columns.MEANINGS,
            Kind.SCHEDULE: roster_columns.MEANINGS,
            Kind.ARRANGEMENTS: arrangements.MEANINGS,
        }[self]


@dataclass
class Reading(Generic[Record]):
    file_name: str
    report: ReadingReport
    layouts: Sequence[Layout] = ()
    records: list[Record] = field(default_factory=list)
    error: str = ""
    """A fault of the file as a whole."""

    @property
    def ready(self) -> bool:
        return not (self.error or self.report.faults or self.report.unanswered)

    def insist_on_records(self) -> "Reading[Record]":
        if self.ready and not self.records:
            first = min(self.report.left_out, default=None)
            why = f" ({first.where}, for one: {first.reason})" if first else ""
            self.error = f"{self.file_name} has no rows that can be used{why}."
        return self

    def accepted(self) -> list[Record]:
        """The records, or a refusal that names the file, the row and the cause."""
        if self.error:
            raise RefusalError(self.error)
        if faults := sorted(self.report.faults, key=lambda fault: fault.where):
            more = f" {counted(len(faults) - 1, 'more row')} can't be read." if faults[1:] else ""
            raise RefusalError(f"{self.file_name}, {faults[0].where}: {faults[0].cause}.{more}")
        if questions := self.report.unanswered:
            raise RefusalError(f"{self.file_name}: {_with_answers(questions[0])}")
        return self.records

    @property
    def left_out(self) -> dict[str, list[LeftOut]]:
        """By reason."""
        groups = defaultdict(list)
        for entry in sorted(self.report.left_out):
            groups[entry.reason].append(entry)
        return dict(groups)

    def notes(self) -> Iterator[str]:
        """Everything that was assumed or left out, a line each."""
        yield from self.report.notes
        for question in self.report.questions.values():
            if (
                question.assumed
                and question.answer
                and question.answer != _NO_NEWS.get(question.key)
            ):
                yield f"Assumed “{question.options[question.answer]}”: {_with_answers(question)}"
        for entry in sorted(self.report.left_out):
            yield f"Left out {entry.where} ({entry.what}): {entry.reason}."


def _with_answers(question: Question) -> str:
    options = listed((f"{key} [{label}]" for key, label in question.options.items()), 20, "or")
    return f"{question.text} Answer with --answer '{question.key}=…': {options}."


def read_exams(name: str, data: bytes, term: Term, choices: Choices = _NO_CHOICES) -> Reading[Post]:
    def lay_out(sheet: Sheet, choices: Choices) -> Layout:
        layout = timetable_columns.timetable_layout(sheet, choices)
        named = layout.header_row and len(layout.columns) > 3 and layout.has("date")
        by_hand = choices.columns or choices.header_row is not None
        return (
            Layout(sheet, 0)
            if not (by_hand or (named and _names_rooms(layout))) and is_grid(sheet)
            else layout
        )

    def usable(layout: Layout) -> bool:
        return (not layout.columns and is_grid(layout.sheet)) or (
            layout.has("date", "start") and layout.has("room", "building")
        )

    return _read(
        name, data, choices, lay_out, usable, lambda found, r: read_timetable(found, term, r)
    )


def _names_rooms(layout: Layout) -> bool:
    named = (
        meaning
        for meaning in timetable_columns.MEANINGS
        if meaning.key in ("room", "building", "course")
    )
    return any(meaning.named_by(header) > 2 for meaning in named for header in layout.headers[1:])


def read_proctors(
    name: str,
    data: bytes,
    term: Term,
    choices: Choices = _NO_CHOICES,
    elsewhere: Sequence[Proctor] = (),
) -> Reading[Proctor]:
    """`elsewhere` holds the people of other terms, who may be returning."""

    def usable(layout: Layout) -> bool:
        return layout.has("name", "surname") and bool(layout.header_row or len(layout.columns) > 1)

    def read(layouts: Sequence[Layout], report: ReadingReport) -> list[Proctor]:
        return staff.read_staff(layouts, term, elsewhere, report)

    return _read(name, data, choices, staff_layout, usable, read)


def read_answers(
    name: str, data: bytes, term: Term, choices: Choices = _NO_CHOICES
) -> Reading[Answer]:
    def usable(layout: availability_columns.AvailabilityLayout) -> bool:
        return bool(layout.whens) or layout.has("date", "times")

    lay_out = partial(availability_columns.availability_layout, term=term)
    return _read(
        name, data, choices, lay_out, usable, lambda found, r: read_availability(found, term, r)
    )


def read_schedule(
    name: str, data: bytes, term: Term, choices: Choices = _NO_CHOICES
) -> Reading[Shift]:
    """A roster made by hand. Anyone that it adds to the term is in its report's `newcomers`."""

    def usable(layout: availability_columns.AvailabilityLayout) -> bool:
        return bool(layout.whens or layout.has("date", "course")) and layout.has(
            "name", "people", "surname"
        )

    lay_out = partial(roster_columns.roster_layout, term=term)
    return _read(name, data, choices, lay_out, usable, lambda found, r: read_roster(found, term, r))


def read_arrangements(
    name: str, data: bytes, term: Term, choices: Choices = _NO_CHOICES
) -> Reading[Post]:
    def read(layouts: Sequence[Layout], report: ReadingReport) -> list[Post]:
        return arrangements.read_arrangements(layouts, term, report)

    lay_out = partial(arrangements.arrangements_layout, term=term)
    return _read(
        name, data, choices, lay_out, lambda layout: layout.has("course"), read, private=True
    )


def read_locks(
    name: str, data: bytes, term: Term, choices: Choices = _NO_CHOICES
) -> Reading[Shift]:
    def read(layouts: Sequence[Layout], report: ReadingReport) -> list[Shift]:
        return read_locked_shifts(layouts, term, report)

    return _read(name, data, choices, schedule_layout, lambda o: o.has("date"), read)


def _read(
    name: str,
    data: bytes,
    choices: Choices,
    lay_out: Callable[[Sheet, Choices], AnyLayout],
    usable: Callable[[AnyLayout], bool],
    read: Callable[[Sequence[AnyLayout], ReadingReport], list[Record]],
    *,
    private: bool = False,
) -> Reading[Record]:
    report = ReadingReport(choices)
    reading: Reading[Record] = Reading(name, report)
    try:
        layouts = [lay_out(sheet, choices) for sheet in open_sheets(data, report)]
        reading.layouts = chosen = _chosen_sheets(layouts, usable, report)
        reading.records = read(chosen, report)
        for note in (note for layout in chosen for note in layout.unused(private=private)):
            report.note(note)
    except FileError as error:
        reading.error = f"{name} can't be read: {error}"
    except AnswerNeeded:
        pass
    return reading


def _chosen_sheets(
    layouts: list[AnyLayout], usable: Callable[[AnyLayout], bool], report: ReadingReport
) -> list[AnyLayout]:
    if len(layouts) == 1:
        return layouts
    visible = [layout for layout in layouts if not layout.sheet.hidden] or layouts
    good = list(filter(usable, visible)) or visible[:1]
    options = {o.sheet.name: o.sheet.name + " (hidden)" * o.sheet.hidden for o in layouts}
    default: str | None = good[0].sheet.name
    if len(good) > 1:
        options = {_ALL_SHEETS: f"Together: {listed(o.sheet.name for o in good)}", **options}
        default = None if _versions_of_each_other(good) else _ALL_SHEETS
    answer = report.need("sheet", "Which sheet should be read?", options, default)
    return good if answer == _ALL_SHEETS else [o for o in layouts if o.sheet.name == answer]


def _versions_of_each_other(layouts: Sequence[Layout]) -> bool:
    """A draft and a final list name the same courses or people; two weeks' lists don't."""
    subjects = []
    for layout in layouts:
        column = layout.column_of("course")
        if column is None and not layout.described:
            column = layout.column_of("name")
        subjects.append(
            set(layout.described.values() if column is None else layout.samples(column))
        )
    return sum(map(len, subjects)) > 1.2 * len(set().union(*subjects))
