"""For each person: the letter, a calendar file, and an unsent e-mail with both attached."""

import io
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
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

_NOBODY = "exam-office@proctor-local.invalid"
_LONGEST_UNFOLDED = 70


def mail_out(
    term: Term,
    letters: Sequence[Letter],
    advance: Advance,
    *,
    statements: Mapping[str, Sequence[Table]] | None = None,
) -> tuple[bytes, str]:
    """The ZIP file, and any warnings."""
    file, warnings, stems = io.BytesIO(), [], set()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for number, letter in enumerate(letters):
            advance(number / len(letters))
            stem = file_stem(f"{letter.person.name[:50]} {letter.staff_id}")
            stem += f" {number}" * (stem.casefold() in stems)
            stems.add(stem.casefold())
            pdf = letters_pdf(term, [letter], statements=statements)
            calendar, paid = calendar_file(term, letter), letter.person.id in (statements or {})
            archive.writestr(f"{stem}.pdf", pdf.data)
            archive.writestr(f"{stem}.ics", calendar)
            archive.writestr(
                f"{stem}.eml", email_draft(term, letter, pdf.data, calendar, statement=paid)
            )
            warnings.append(pdf.warning)
    if unaddressed := [n.person.name for n in letters if not _address("", n.person.email)]:
        warnings.append(f"There is no usable e-mail address for {listed(unaddressed)}.")
    return file.getvalue(), " ".join(dict.fromkeys(filter(None, warnings)))


def calendar_file(term: Term, letter: Letter) -> bytes:
    """Times have no zone, which calendars show as the same clock time, summer or winter."""
    calendar = Calendar()
    calendar.add("prodid", "-//Proctor Local//EN")
    calendar.add("version", "2.0")
    calendar.add("method", "PUBLISH")
    for notice in (*letter.notices, *letter.withdrawn):
        calendar.add_component(_event(term, letter, notice, cancelled=notice not in letter.notices))
    return bytes(calendar.to_ical())


def _event(term: Term, letter: Letter, notice: Notice, *, cancelled: bool) -> Event:
    event = Event()
    event.add("uid", f"{notice.post_id}-{letter.person.id}@proctor-local.invalid")
    event.add("dtstamp", datetime.now(UTC))
    sender = _address("", term.settings.office.email)
    event.add("organizer", f"mailto:{sender.addr_spec if sender else _NOBODY}")
    event.add("sequence", letter.edition)
    event.add("dtstart", notice.report)
    event.add("dtend", notice.end)
    what = notice.other_work or f"Proctoring ({notice.role.word})"
    event.add("summary", "CANCELLED: " * cancelled + ", ".join(filter(None, [what, notice.place])))
    event.add("location", notice.place)
    times = f" Report at {clock(notice.report)}; the exam starts at {clock(notice.start)}."
    event.add("description", f"{term.name}.{'' if notice.other_work else times}")
    event.add("status", "CANCELLED" if cancelled else "CONFIRMED")
    return event


def email_draft(
    term: Term, letter: Letter, pdf: bytes, calendar: bytes, *, statement: bool = False
) -> bytes:
    office, message = term.settings.office, EmailMessage(SMTP)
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
    """One line, in which nothing can be taken for an encoded word."""
    return " ".join(text.replace("=?", "= ?").split())


def _address(name: str, email: str) -> Address | None:
    if re.fullmatch(r"[\w.!#$%&'*+/^`{|}~-]+@[\w.-]+", email, re.ASCII):
        # Python drops the quotes from a name that it folds, and a comma then parts two addresses.
        if not name.isascii() or len(name + email) > _LONGEST_UNFOLDED - len('From: "" <>'):
            name = re.sub(r'[][(),:;<>@"\\]', " ", name)
        with suppress(ValueError, MessageError):
            return Address(_header_text(name), addr_spec=email)
    return None
