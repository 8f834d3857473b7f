"""Who must be told what: letters, e-mail drafts, and marking them as sent."""

from contextlib import suppress

from flask import request
from werkzeug import Response

from proctor_local.domain.edits.replies import to_chase
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.letters import sending
from proctor_local.domain.letters.content import Letter, letters
from proctor_local.domain.letters.sending import mark_as_sent
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed
from proctor_local.reports.individual import change_in_words
from proctor_local.reports.messages import MERGE_HELP, as_message, merge_sheets
from proctor_local.reports.timesheets import statements
from proctor_local.web.editing import change
from proctor_local.web.forms import parse_day
from proctor_local.web.jobs import Job
from proctor_local.web.pages import (
    current_pay_periods,
    done,
    existing,
    insist_unchanged,
    page,
    panel,
    term,
    term_screen,
)
from proctor_local.web.screens.downloads import File, start_download
from proctor_local.web.state import state, store

screen = term_screen("letters")


def _letters(current: Term) -> list[Letter]:
    return state().remembered("letters", current, lambda: letters(current, current.now))


@screen.get("/letters")
def listing() -> Response:
    everyone = [letter for letter in _letters(term()) if letter.notices or letter.due]
    everyone.sort(key=lambda letter: not letter.due)
    chasing = {proctor.id: place for place, proctor in enumerate(to_chase(term()))}
    chased = sorted(
        (n for n in everyone if n.person.id in chasing), key=lambda n: chasing[n.person.id]
    )
    return page(
        "letters.html",
        letters=everyone,
        chased=chased,
        merge_help=MERGE_HELP,
        due=[letter for letter in everyone if letter.due],
        waiting=sending.waiting_letters(term()),
        last_told=store().next_take_back(term().id),
        in_words=change_in_words,
        weeks=[] if not term().settings.rates else current_pay_periods(term()),
    )


def _chosen(current: Term) -> list[Letter]:
    who, everyone = request.form.get("who", "all"), _letters(current)
    if who == "due":
        return [letter for letter in everyone if letter.due]
    if who == "all":
        return [letter for letter in everyone if letter.notices or letter.due]
    if found := [letter for letter in everyone if letter.person.id == who]:
        return found
    raise RefusalError("There are no such letters to make.")


@screen.post("/letters/<any(pdf, zip, xlsx):suffix>")
def make(suffix: str) -> Response:
    current, kept_in = term(), store()
    chosen, two_sided = _chosen(current), bool(request.form.get("two_sided"))
    if not chosen:
        raise RefusalError("There are no such letters to make.")
    period = request.form.get("statement", "")
    name = f"{chosen[0].person.name if len(chosen) == 1 else 'Letters'} - {current.name}"

    reached = [letter for letter in chosen if letter.person.email or suffix != "xlsx"]

    def work(job: Job[File]) -> File:
        from proctor_local.reports.mail import mail_out
        from proctor_local.reports.pdf import letters_pdf

        paid = statements(current, parse_day(period)) if period else None
        if suffix == "xlsx":
            from proctor_local.reports.spreadsheet import workbook

            data, warning = workbook(merge_sheets(current, chosen)), ""
            if names := listed(n.person.name for n in chosen if n not in reached):
                warning = f"There is no e-mail address for {names}, so they are still to be told."
        elif suffix == "zip":
            data, warning = mail_out(current, chosen, job.advance, statements=paid)
        else:
            data, warning = letters_pdf(
                current, chosen, job.advance, two_sided=two_sided, statements=paid
            )
        job.advance(1)
        with suppress(KeyError):  # The term may have been deleted meanwhile.
            kept_in.change(current.id, "Print", lambda now: sending.with_printed(now, reached))
        return File(data, name, suffix, warning)

    return start_download(f"Making {counted(len(chosen), 'letter')}", work)


@screen.post("/letters/sent")
def mark_sent() -> Response:
    """Of a batch, it is the letters as they were printed that count, whatever has changed since."""
    batch = request.form.get("who", "all") in ("due", "all")
    printed = sending.waiting_letters(term())
    chosen = [] if batch and printed else _chosen(term())
    people = [letter.person for letter in chosen or printed]
    if not people:
        return done("Nobody is waiting to be told.")

    def marked(current: Term) -> Term:
        insist_unchanged()
        if chosen:
            return mark_as_sent(current, chosen, current.now)
        return sending.with_printed_sent(current)

    what = f"the letter to {people[0].name}" if len(people) == 1 else counted(len(people), "letter")
    after = change(f"Mark {what} as sent", marked)
    message = f"Marked {what} as sent."
    if left := [letter.person.name for letter in _letters(after) if letter.due] if batch else []:
        message += f" Still to be told: {listed(left)}."
    if chosen and any(
        n.person.id == people[0].id and n.notices != chosen[0].notices for n in printed
    ):
        message += " Their printed letter is out of date, so don't send it."
    return done(message)


@screen.post("/letters/discard")
def discard() -> Response:
    change("Discard the printed letters", sending.with_printed_discarded)
    return done("Those letters no longer wait to be marked as sent.")


@screen.post("/letters/take-back")
def take_back() -> Response:
    step = store().take_back(term().id, request.form.get("step", 0, type=int))
    return done(f"Taken back: {step.label}.")


@screen.get("/letters/message/<proctor_id>")
def message(proctor_id: str) -> Response:
    letter = existing({n.person.id: n for n in _letters(term())}, proctor_id, "person")
    return panel("message.html", letter=letter, text=as_message(term(), letter))
