"""The steps that every kind of file goes through: sheet, header, columns, values and result.

At each step the user's choice holds. Without one, a sound guess is used, and failing that the user
is asked.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from proctor_local.domain.term import Term
from proctor_local.files.opening.containers import open_sheets
from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices, ReadingReport
from proctor_local.files.tables.column_questions import (
    ColumnQuestions,
    is_about_columns,
    with_answers_as_columns,
)
from proctor_local.files.tables.layout import Layout, Meaning
from proctor_local.files.tables.months import name_months
from proctor_local.files.tables.sheets import choices_for, choose_sheets
from proctor_local.files.tables.shorthand import write_out_dittos
from proctor_local.files.tables.value_questions import ValueType, ask_about_faults, mend_columns

Record = TypeVar("Record")
AnyLayout = TypeVar("AnyLayout", bound=Layout)


def _no_subjects(layout: Layout) -> list[set[str]]:
    return []


def _no_value_types(layout: Layout, term: Term) -> dict[int, ValueType]:
    return {}


def _ask_nothing(layout: Layout, ask: ColumnQuestions, term: Term) -> None:
    pass


@dataclass(frozen=True)
class Steps(Generic[AnyLayout, Record]):
    """What one kind of file supplies to the steps."""

    meanings: Sequence[Meaning]
    lay_out: Callable[[Sheet, Choices], AnyLayout]
    """Finds a sheet's header and columns."""
    is_usable: Callable[[AnyLayout], bool]
    """Whether a sheet seems to hold this kind of table."""
    read: Callable[[Sequence[AnyLayout], Term, ReadingReport], list[Record]]
    ask_about_columns: Callable[[AnyLayout, ColumnQuestions, Term], None] = _ask_nothing
    value_types: Callable[[AnyLayout, Term], Mapping[int, ValueType]] = _no_value_types
    """The type of each column whose unreadable cells can be asked about."""
    subjects: Callable[[AnyLayout], Sequence[set[str]]] = _no_subjects
    """What a sheet is about, as `choose_sheets` needs it."""
    has_dates: bool = False
    private: bool = False
    """Whether notes and questions about columns must quote no cells."""

    def find_tables(self, data: bytes, report: ReadingReport) -> list[AnyLayout]:
        """The sheets to read, each with its header and the columns that are chosen or guessed."""
        report.choices = with_answers_as_columns(report.choices, self.meanings)
        choices = report.choices
        sheets = open_sheets(data, report)
        for sheet in sheets:
            write_out_dittos(sheet, report)
        guessed = {}
        if len(sheets) > 1:
            # Laying a sheet out may rewrite it, so the sheets are compared as copies.
            without_columns = replace(choices, columns={})
            guessed = {sheet.name: self.lay_out(_copy(sheet), without_columns) for sheet in sheets}
            names = choose_sheets(list(guessed.values()), self.is_usable, self.subjects, report)
            sheets = [sheet for sheet in sheets if sheet.name in names]
        for sheet in sheets if self.has_dates else ():
            name_months(sheet, report)
        first, *others = sheets
        layouts = [self.lay_out(first, choices)]
        for sheet in others:
            own_choices = choices_for(guessed[sheet.name], guessed[first.name], choices)
            layouts.append(self.lay_out(sheet, own_choices))
        return layouts

    def read_tables(
        self, layouts: Sequence[AnyLayout], term: Term, report: ReadingReport
    ) -> list[Record]:
        """Asks what is in doubt about the columns and values, and gives the records.

        Raises `AnswerNeeded` if an answer must come first, and `FileError` for a hopeless file.
        """
        report.wait_for_answers()
        for layout in layouts:
            self._settle_columns(layout, layouts[0], term, report)
        for layout in layouts:
            mend_columns(layout, self.value_types(layout, term), report)
        try:
            records = self.read(layouts, term, report)
        finally:
            ask_about_faults(report)
        for layout in layouts:
            for note in layout.notes_on_unused_columns(private=self.private):
                report.note(note)
        return records

    def _settle_columns(
        self, layout: AnyLayout, first: AnyLayout, term: Term, report: ReadingReport
    ) -> None:
        chosen = frozenset(choices_for(layout, first, report.choices).columns)
        questions = ColumnQuestions(layout, self.meanings, chosen, report, self.private)
        self.ask_about_columns(layout, questions, term)
        if any(map(is_about_columns, report.unanswered)) and layout.headers != first.headers:
            # A choice of a column names one of the first sheet's, so it couldn't answer this.
            report.questions = {q.key: q for q in report.questions.values() if q.answer}
            raise FileError(
                f"the sheet {layout.sheet.name} has other columns than {first.sheet.name}. "
                "Choose one sheet at a time."
            )
        report.wait_for_answers()


def _copy(sheet: Sheet) -> Sheet:
    return replace(sheet, rows=[list(row) for row in sheet.rows])
