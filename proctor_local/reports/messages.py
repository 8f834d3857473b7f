"""A letter as plain text: for an e-mail draft, for pasting, and for a mail merge."""

from collections.abc import Sequence

from proctor_local.domain.letters.content import Letter
from proctor_local.domain.term import Term
from proctor_local.reports import individual

MERGE_HELP = (
    "In Word, write the letter, then choose Mailings, Start Mail Merge, E-mail Messages.",
    "Choose Select Recipients, Use an Existing List, and open this workbook's sheet People.",
    "With Insert Merge Field, add Name, Changes and Schedule; or Message, the whole letter.",
    "Choose Finish & Merge, Send Email Messages, with Email in the To box. Outlook sends them.",
    "Back in Proctor Local, press Mark as sent.",
)


def subject_of(term: Term, letter: Letter) -> str:
    subject = "Changes to your proctor schedule" if letter.changes else "Your proctor schedule"
    return f"{subject}: {term.name}"


def _changes(letter: Letter) -> str:
    lines = [*map(individual.change_in_words, letter.changes), individual.calendar_reminder(letter)]
    return "\n".join(filter(None, lines))


def _schedule(letter: Letter) -> str:
    return "\n".join(map(individual.notice_in_words, letter.notices))


def as_message(term: Term, letter: Letter, *, statement: bool = False) -> str:
    office = term.settings.office
    paragraphs = (
        *(f"Dear {letter.person.name},", office.message),
        *(_changes(letter), _schedule(letter), individual.letter_summary(letter)),
        "Your pay statement follows the letter in the attached PDF." * statement,
        "\n".join(filter(None, [office.institution, office.phone])),
    )
    return "\n\n".join(filter(None, paragraphs))


def merge_sheets(term: Term, letters: Sequence[Letter]) -> dict[str, list[list[str]]]:
    header = ["Name", "Id", "Email", "Phone", "Address", "Subject", "Total"]
    rows = [
        [
            *(n.person.name, n.staff_id, n.person.email, n.person.phone, n.person.address),
            *(
                subject_of(term, n),
                individual.letter_summary(n),
                _changes(n),
                _schedule(n),
                as_message(term, n),
            ),
        ]
        for n in letters
    ]
    # Word cuts a column to 255 characters unless one of its first rows is longer.
    for column in range(len(header), len(header) + 3) if rows else ():
        longest = max(rows, key=lambda row: len(row[column]))
        rows.insert(0, rows.pop(rows.index(longest)))
    return {
        "People": [[*header, "Changes", "Schedule", "Message"], *rows],
        "How to": [["To send these with Word and Outlook"], *([line] for line in MERGE_HELP)],
    }
