"""For each person: the letter, a calendar file, and an unsent e-mail with both attached."""

import io
import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from email.errors import MessageError
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from zipfile import ZIP_DEFLATED, ZipFile

from icalendar import Calendar, Event

from proctor_local.domain.letters.content import Letter
from proctor_local.domain.records import Notice
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock
from proctor_local.domain.wording.text import file_stem, listed
from proctor_local.reports.messages import as_message, subject_of
from proctor_local.reports.model import Table
from proctor_local.reports.pdf import Advance, letters_pdf
from proctor_local.reports.phrases import join_nonempty

# The organizer of calendar events when the office has no usable e-mail address.
_STAND_IN_ORGANIZER = "exam-office@proctor-local.invalid"
_EMAIL_ADDRESS = re.compile(r"[\w.!#$%&'*+/^`{|}~-]+@[\w.-]+", re.ASCII)
_NEEDS_QUOTES = re.compile(r'[][(),:;<>@"\\]')
# A header line of up to this many characters is sure not to be folded onto a second line.
_LONGEST_UNFOLDED_HEADER = 70
_MOST_NAME_CHARACTERS_IN_FILE_NAME = 50


def mail_out(
    term: Term,
    letters: Sequence[Letter],
    advance: Advance,
    *,
    statements: Mapping[str, Sequence[Table]] | None = None,
) -> tuple[bytes, str]:
    """A ZIP file with a .pdf, an .ics and an .eml file for each letter, and any warnings as text.

    `advance` is told the progress, from 0 to 1.
    `statements` holds, by person id, the tables of a pay statement to follow that person's letter.
    """
    statements = statements or {}
    warnings = []
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for index, (letter, stem) in enumerate(zip(letters, _file_stems(letters), strict=True)):
            advance(index / len(letters))
            pdf = letters_pdf(term, [letter], statements=statements)
            calendar = calendar_file(term, letter)
            has_statement = letter.person.id in statements
            email = email_draft(term, letter, pdf.data, calendar, statement=has_statement)
            archive.writestr(f"{stem}.pdf", pdf.data)
            archive.writestr(f"{stem}.ics", calendar)
            archive.writestr(f"{stem}.eml", email)
            warnings.append(pdf.warning)
    unreachable = [
        letter.person.name for letter in letters if not _address("", letter.person.email)
    ]
    if unreachable:
        warnings.append(f"There is no usable e-mail address for {listed(unreachable)}.")
    return file.getvalue(), join_nonempty(" ", dict.fromkeys(warnings))


def _file_stems(letters: Sequence[Letter]) -> list[str]:
    """A file name without its suffix for each letter. A name that is taken gets a number added."""
    stems = []
    taken = set()
    for index, letter in enumerate(letters):
        name = letter.person.name[:_MOST_NAME_CHARACTERS_IN_FILE_NAME]
        stem = file_stem(f"{name} {letter.staff_id}")
        if stem.casefold() in taken:
            stem += f" {index}"
        taken.add(stem.casefold())
        stems.append(stem)
    return stems


def calendar_file(term: Term, letter: Letter) -> bytes:
    """An .ics file with an event for each shift, and each item of other work, in a letter.

    Those that were in an earlier letter, but aren't in this one, are there as cancelled events.
    Times have no zone, so calendars show the same clock time in summer and in winter.
    """
    calendar = Calendar()
    calendar.add("prodid", "-//Proctor Local//EN")
    calendar.add("version", "2.0")
    calendar.add("method", "PUBLISH")
    for notice in letter.events.standing:
        calendar.add_component(_event(term, letter, notice, cancelled=False))
    for notice in letter.events.cancelled:
        calendar.add_component(_event(term, letter, notice, cancelled=True))
    return bytes(calendar.to_ical())


def _event(term: Term, letter: Letter, notice: Notice, *, cancelled: bool) -> Event:
    """The calendar event for one shift, from its report time to its end."""
    office_address = _address("", term.settings.office.email)
    organizer = office_address.addr_spec if office_address else _STAND_IN_ORGANIZER
    work = notice.other_work or f"Proctoring ({notice.role.word})"
    summary = join_nonempty(", ", [work, notice.place])
    if cancelled:
        summary = f"CANCELLED: {summary}"
    description = f"{term.name}."
    if not notice.other_work:
        description += (
            f" Report at {clock(notice.report)}; the exam starts at {clock(notice.start)}."
        )

    event = Event()
    event.add("uid", f"{notice.event_id}@proctor-local.invalid")
    event.add("dtstamp", datetime.now(UTC))
    event.add("organizer", f"mailto:{organizer}")
    event.add("sequence", letter.edition)
    event.add("dtstart", notice.report)
    event.add("dtend", notice.end)
    event.add("summary", summary)
    event.add("location", notice.place)
    event.add("description", description)
    event.add("status", "CANCELLED" if cancelled else "CONFIRMED")
    return event


def email_draft(
    term: Term, letter: Letter, pdf: bytes, calendar: bytes, *, statement: bool = False
) -> bytes:
    """An .eml file, marked as unsent, with a letter's text and the PDF and calendar attached.

    `statement` says whether the PDF holds a pay statement. The From or the To header is left out
    if its address is unusable.
    """
    office = term.settings.office
    message = EmailMessage(SMTP)
    if sender := _address(office.institution, office.email):
        message["From"] = sender
    if recipient := _address(letter.person.name, letter.person.email):
        message["To"] = recipient
    message["Subject"] = _header_text(subject_of(term, letter))
    message["X-Unsent"] = "1"
    message.set_content(as_message(term, letter, statement=statement))
    message.add_attachment(pdf, "application", "pdf", filename="Proctor schedule.pdf")
    message.add_attachment(calendar.decode(), "calendar", filename="Proctor schedule.ics")
    return message.as_bytes()


def _header_text(text: str) -> str:
    """`text` as one line, in which nothing can be taken for a MIME encoded word ("=?...")."""
    return " ".join(text.replace("=?", "= ?").split())


def _address(name: str, email: str) -> Address | None:
    """A name and an e-mail address for a mail header. None if the address is not usable."""
    if not _EMAIL_ADDRESS.fullmatch(email):
        return None
    # Python drops the quotes from a name that it folds, and a comma would then split the address.
    may_be_folded = len(f'From: "{name}" <{email}>') > _LONGEST_UNFOLDED_HEADER
    if may_be_folded or not name.isascii():
        name = _NEEDS_QUOTES.sub(" ", name)
    try:
        return Address(_header_text(name), addr_spec=email)
    except (ValueError, MessageError):
        return None
