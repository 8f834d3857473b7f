"""A letter as plain text: for an e-mail draft, for pasting, and for a mail merge."""

from collections.abc import Sequence
from typing import NamedTuple

from proctor_local.domain.letters.content import Letter
from proctor_local.domain.term import Term
from proctor_local.reports.individual import (
    calendar_reminder,
    change_in_words,
    letter_summary,
    notice_in_words,
)
from proctor_local.reports.phrases import join_nonempty

MERGE_HELP = (
    "In Word, write the letter, then choose Mailings, Start Mail Merge, E-mail Messages.",
    "Choose Select Recipients, Use an Existing List, and open this workbook's sheet People.",
    "With Insert Merge Field, add Name, Changes and Schedule; or Message, the whole letter.",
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


def as_message(term: Term, letter: Letter, *, statement: bool = False) -> str:
    """A whole letter as plain text. With `statement`, it mentions an attached pay statement."""
    office = term.settings.office
    paragraphs = [
        f"Dear {letter.person.name},",
        office.message,
        _changes_text(letter),
        _schedule_text(letter),
        letter_summary(letter),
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


def merge_sheets(term: Term, letters: Sequence[Letter]) -> dict[str, list[list[str]]]:
    """The sheets of a workbook for Word's mail merge: a row for each letter, and instructions.

    The rows keep the letters' order, except that those with the longest texts are moved to the top.
    """
    rows = [_merge_row(term, letter) for letter in letters]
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


def _merge_row(term: Term, letter: Letter) -> _MergeRow:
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
        message=as_message(term, letter),
    )


def _move_longest_to_top(rows: list[_MergeRow], field: str) -> None:
    longest = max(rows, key=lambda row: len(getattr(row, field)))
    rows.remove(longest)
    rows.insert(0, longest)
