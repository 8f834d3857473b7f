"""A letter as plain text: for an e-mail draft, for pasting, and for a mail merge."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from proctor_local.domain.letters.content import Letter
from proctor_local.domain.term import Term
from proctor_local.reports.individual import (
    calendar_reminder,
    change_in_words,
    letter_summary,
    notice_in_words,
)
from proctor_local.reports.model import Row, Table, shown
from proctor_local.reports.phrases import join_nonempty

MERGE_HELP = (
    "In Word, write the letter, then choose Mailings, Start Mail Merge, E-mail Messages.",
    "Choose Select Recipients, Use an Existing List, and open this workbook's sheet People.",
    "With Insert Merge Field, add Name, Changes and Schedule; or Message, the whole letter.",
    "A pay statement, if you chose one, is in Message.",
    "Choose Finish & Merge, Send Email Messages, with Email in the To box. Outlook sends them.",
    "Back in Proctor Local, press Mark as sent.",
)


class _MergeRow(NamedTuple):
    """One person's row of the mail merge sheet. The fields' names are the columns' titles."""

    name: str
    id: str
    email: str
    phone: str
    address: str
    subject: str
    total: str
    changes: str
    schedule: str
    message: str


_LONG_MERGE_FIELDS = ("changes", "schedule", "message")


def subject_of(term: Term, letter: Letter) -> str:
    """The subject line of the e-mail that carries a letter."""
    subject = "Changes to your proctor schedule" if letter.changes else "Your proctor schedule"
    return f"{subject}: {term.name}"


def as_message(term: Term, letter: Letter, *, statement: bool = False, pay: str = "") -> str:
    """A whole letter as plain text. With `statement`, it mentions an attached pay statement.

    `pay` is a pay statement as text, for a letter that can have no attachment.
    """
    office = term.settings.office
    paragraphs = [
        f"Dear {letter.person.name},",
        office.message,
        _changes_text(letter),
        _schedule_text(letter),
        letter_summary(letter),
        pay,
    ]
    if statement:
        paragraphs.append("Your pay statement follows the letter in the attached PDF.")
    paragraphs.append(join_nonempty("\n", [office.institution, office.phone]))
    return join_nonempty("\n\n", paragraphs)


def _changes_text(letter: Letter) -> str:
    lines = [change_in_words(change) for change in letter.changes]
    lines.append(calendar_reminder(letter))
    return join_nonempty("\n", lines)


def _schedule_text(letter: Letter) -> str:
    return "\n".join(notice_in_words(notice) for notice in letter.notices)


def _statement_text(tables: Sequence[Table]) -> str:
    """A pay statement as plain text, with a line for each row. Empty if there are no tables."""
    if not tables:
        return ""
    lines = ["Pay statement"]
    for table in tables:
        lines += [table.heading, table.note]
        lines += [_row_text(table, row) for row in (*table.rows, table.total) if row]
    return join_nonempty("\n", lines)


def _row_text(table: Table, row: Row) -> str:
    """A row's cells in a line, with each figure named by its column."""
    cells = []
    for column, cell in zip(table.columns, row, strict=True):
        if shown(cell) and column.align == "right":
            cells.append(f"{column.title.lower()} {shown(cell)}")
        else:
            cells.append(shown(cell))
    return join_nonempty(", ", cells)


def merge_sheets(
    term: Term, letters: Sequence[Letter], statements: Mapping[str, Sequence[Table]] | None = None
) -> dict[str, list[list[str]]]:
    """The sheets of a workbook for Word's mail merge: a row for each letter, and instructions.

    The rows keep the letters' order, except that those with the longest texts are moved to the top.
    `statements` holds, by person id, the tables of a pay statement to end that person's message.
    """
    statements = statements or {}
    rows = [_merge_row(term, letter, statements.get(letter.person.id, ())) for letter in letters]
    if rows:
        # Word cuts a column to 255 characters unless one of its first rows is longer.
        for field in _LONG_MERGE_FIELDS:
            _move_longest_to_top(rows, field)
    header = [field.capitalize() for field in _MergeRow._fields]
    instructions = ["To send these with Word and Outlook", *MERGE_HELP]
    return {
        "People": [header, *(list(row) for row in rows)],
        "How to": [[line] for line in instructions],
    }


def _merge_row(term: Term, letter: Letter, statement: Sequence[Table]) -> _MergeRow:
    return _MergeRow(
        name=letter.person.name,
        id=letter.staff_id,
        email=letter.person.email,
        phone=letter.person.phone,
        address=letter.person.address,
        subject=subject_of(term, letter),
        total=letter_summary(letter),
        changes=_changes_text(letter),
        schedule=_schedule_text(letter),
        message=as_message(term, letter, pay=_statement_text(statement)),
    )


def _move_longest_to_top(rows: list[_MergeRow], field: str) -> None:
    longest = max(rows, key=lambda row: len(getattr(row, field)))
    rows.remove(longest)
    rows.insert(0, longest)
