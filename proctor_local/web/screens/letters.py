"""Who must be told what: letters, e-mail drafts, and marking them as sent.

A letter is "due" if it holds something that its reader has not been told. Once it has been put in
a file of any kind it counts as "printed", and is "waiting" until it is marked as sent or discarded.
The people to "chase" have been told, but have not confirmed.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from flask import request
from werkzeug import Response

from proctor_local.domain.edits.replies import answered_other_duties
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.letters import sending
from proctor_local.domain.letters.content import Letter
from proctor_local.domain.outlook.payees import with_letters_to_payees
from proctor_local.domain.outlook.telling import (
    due_first,
    due_letters,
    has_outdated_print,
    letters_to_chase,
    letters_worth_making,
)
from proctor_local.domain.records import SentLetter
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed
from proctor_local.reports.individual import change_in_words
from proctor_local.reports.messages import MERGE_HELP, as_message, merge_sheets
from proctor_local.reports.model import Table
from proctor_local.reports.timesheets import statements
from proctor_local.store import Edit
from proctor_local.web.editing import change
from proctor_local.web.forms import parse_day
from proctor_local.web.jobs import Job
from proctor_local.web.pages import (
    current_letters,
    current_pay_periods,
    done,
    existing,
    insist_page_is_current,
    page,
    panel,
    term,
    term_screen,
)
from proctor_local.web.screens.downloads import File, start_download
from proctor_local.web.state import store

screen = term_screen("letters")
# The field `who` holds one of these two values for a batch of letters, or else a person's id.
_EVERYONE = "all"
_THOSE_DUE = "due"
_NO_SUCH_LETTERS = "There are no such letters to make."


@screen.get("/letters")
def listing() -> Response:
    """The Letters page: making and marking letters, and what each person has yet to be told."""
    current = term()
    letters = due_first(letters_worth_making(current_letters()))
    return page(
        "letters.html",
        letters=letters,
        due=due_letters(letters),
        to_chase=letters_to_chase(current, letters),
        chasing=request.args.get("show") == "chase",
        waiting=sending.waiting_letters(current),
        latest_sending=store().next_take_back(current.id),
        pay_periods=current_pay_periods(current) if current.settings.rates or current.sums else [],
        merge_help=MERGE_HELP,
        change_in_words=change_in_words,
        answered_other_duties=answered_other_duties,
    )


def _requested_letters() -> list[Letter]:
    """The letters that the posted field `who` asks for. An unknown person is refused.

    The batch for everyone leaves out people with no shift to list and nothing to be told.
    """
    who = request.form.get("who", _EVERYONE)
    letters = current_letters()
    if who == _THOSE_DUE:
        return due_letters(letters)
    if who == _EVERYONE:
        return letters_worth_making(letters)
    to_one_person = [letter for letter in letters if letter.person.id == who]
    if not to_one_person:
        raise RefusalError(_NO_SUCH_LETTERS)
    return to_one_person


def _with_those_paid(letters: list[Letter]) -> list[Letter]:
    """The letters, and in a batch for everyone one for each other person with a pay statement."""
    statement = request.form.get("statement")
    if not statement or request.form.get("who", _EVERYONE) != _EVERYONE:
        return letters
    day = parse_day(statement)
    paid = [each for each in current_pay_periods(term()) if day is None or each.covers(day)]
    return with_letters_to_payees(term(), letters, current_letters(), paid)


class _LetterOrder(NamedTuple):
    """What a request asked to have made, kept for a background job that can't read the request."""

    term: Term
    letters: list[Letter]
    suffix: str
    """The kind of file: "pdf" to print, "zip" for e-mail drafts, or "xlsx" for a mail merge."""
    two_sided: bool
    statement: str
    """Which pay statements to enclose: a pay period's first day, "all", or empty for none."""

    @property
    def deliverable(self) -> list[Letter]:
        """The letters that the file can deliver. A mail merge needs an e-mail address."""
        if self.suffix == "xlsx":
            return [letter for letter in self.letters if letter.person.email]
        return self.letters

    @property
    def file_name(self) -> str:
        subject = self.letters[0].person.name if len(self.letters) == 1 else "Letters"
        return f"{subject} - {self.term.name}"


@screen.post("/letters/<any(pdf, zip, xlsx):suffix>")
def make(suffix: str) -> Response:
    """Start a download of letters. Once it is made, they wait to be marked as sent."""
    letters = _with_those_paid(_requested_letters())
    if not letters:
        raise RefusalError(_NO_SUCH_LETTERS)
    order = _LetterOrder(
        term(),
        letters,
        suffix,
        two_sided=bool(request.form.get("two_sided")),
        statement=request.form.get("statement", ""),
    )
    app_store = store()  # The job runs outside the request, where `store()` doesn't work.

    def with_letters_printed(current: Term) -> Term:
        return sending.with_printed(current, order.deliverable)

    def work(job: Job[File]) -> File:
        file = _make_file(order, job)
        job.advance(1)  # Raises if the job was cancelled, so that nothing counts as printed.
        with suppress(KeyError):  # The term may have been deleted meanwhile.
            app_store.change(order.term.id, "Print", with_letters_printed)
        return file

    return start_download(f"Making {counted(len(letters), 'letter')}", work)


def _make_file(order: _LetterOrder, job: Job[File]) -> File:
    # The libraries behind these modules are slow to import, so they wait until they are needed.
    from proctor_local.reports.mail import mail_out
    from proctor_local.reports.pdf import letters_pdf

    enclosed = None
    if order.statement:
        day = parse_day(order.statement)  # None for "all", which then gives every pay period.
        enclosed = statements(order.term, day)
    if order.suffix == "xlsx":
        return _make_mail_merge(order, enclosed)
    if order.suffix == "zip":
        data, warning = mail_out(order.term, order.letters, job.advance, statements=enclosed)
    else:
        data, warning = letters_pdf(
            order.term, order.letters, job.advance, two_sided=order.two_sided, statements=enclosed
        )
    return File(data, order.file_name, order.suffix, warning)


def _make_mail_merge(order: _LetterOrder, enclosed: dict[str, list[Table]] | None) -> File:
    from proctor_local.reports.spreadsheet import workbook  # Slow to import.

    data = workbook(merge_sheets(order.term, order.letters, enclosed))
    names = listed(letter.person.name for letter in order.letters if not letter.person.email)
    warning = ""
    if names:
        warning = f"There is no e-mail address for {names}, so they are still to be told."
    return File(data, order.file_name, order.suffix, warning)


@screen.post("/letters/sent")
def mark_sent() -> Response:
    """Record that one person, or a batch of people, has been told.

    For a batch, if any printed letters are waiting, then just those are marked as sent, with the
    content that they were printed with.
    """
    is_batch = request.form.get("who", _EVERYONE) in (_THOSE_DUE, _EVERYONE)
    printed = sending.waiting_letters(term())
    if is_batch and printed:
        message = _save_as_sent(printed, sending.with_printed_sent)
        return done(message + _describe_still_due())

    letters = _requested_letters()
    if not letters:
        return done("Nobody is waiting to be told.")
    message = _save_as_sent(
        letters, lambda current: sending.mark_as_sent(current, letters, current.now)
    )
    if is_batch:
        message += _describe_still_due()
    elif has_outdated_print(letters[0], printed):
        message += " Their printed letter is out of date, so don't send it."
    return done(message)


def _save_as_sent(letters: Sequence[Letter | SentLetter], mark_as_sent: Edit) -> str:
    """Save the edit that marks these letters as sent, unless the page is stale. Gives a message."""

    def checked_edit(current: Term) -> Term:
        insist_page_is_current()
        return mark_as_sent(current)

    if len(letters) == 1:
        what = f"the letter to {letters[0].person.name}"
    else:
        what = counted(len(letters), "letter")
    change(f"Mark {what} as sent", checked_edit)
    return f"Marked {what} as sent."


def _describe_still_due() -> str:
    """A sentence, led by a space, that names who has yet to be told. Empty if no letter is due."""
    due = due_letters(current_letters())
    if not due:
        return ""
    return f" Still to be told: {listed(letter.person.name for letter in due)}."


@screen.post("/letters/discard")
def discard() -> Response:
    """Record that the letters that were printed will not be sent."""
    change("Discard the printed letters", sending.with_printed_discarded)
    return done("Those letters no longer wait to be marked as sent.")


@screen.post("/letters/take-back")
def take_back() -> Response:
    """Take back the latest "Mark as sent", which Undo does not reach."""
    step = store().take_back(term().id, request.form.get("step", 0, type=int))
    return done(f"Taken back: {step.label}.")


@screen.get("/letters/message/<proctor_id>")
def message(proctor_id: str) -> Response:
    """The panel with one person's letter as plain text, to copy into an e-mail or a text."""
    letter_by_person = {letter.person.id: letter for letter in current_letters()}
    letter = existing(letter_by_person, proctor_id, "person")
    return panel("message.html", letter=letter, text=as_message(term(), letter))
