"""Who must be told what: letters, e-mail drafts, and marking them as sent."""

from datetime import datetime

from flask import request
from werkzeug import Response

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.letters import Letter, letters, mark_as_sent
from proctor_local.domain.term import Term
from proctor_local.domain.text import counted
from proctor_local.reports.individual import change_in_words
from proctor_local.web.jobs import Job
from proctor_local.web.pages import change_exactly, done, insist_unchanged, page, term, term_screen
from proctor_local.web.screens.downloads import File, start_download
from proctor_local.web.state import state

screen = term_screen("letters")


@screen.get("/letters")
def listing() -> Response:
    everyone = [
        letter for letter in letters(term(), datetime.now()) if letter.notices or letter.due
    ]
    everyone.sort(key=lambda letter: not letter.due)
    due = [letter for letter in everyone if letter.due]
    return page("letters.html", letters=everyone, due=due, in_words=change_in_words)


def _chosen(current: Term) -> list[Letter]:
    who, everyone = request.form.get("who", "all"), letters(current, datetime.now())
    if who == "due":
        found = [letter for letter in everyone if letter.due]
    elif who == "all":
        found = [letter for letter in everyone if letter.notices or letter.due]
    else:
        found = [letter for letter in everyone if letter.person.id == who]
    if not found:
        raise RefusalError("There are no such letters to make.")
    return found


@screen.post("/letters/<any(pdf, zip):suffix>")
def make(suffix: str) -> Response:
    current, printed = term(), state().printed
    chosen, two_sided = _chosen(current), bool(request.form.get("two_sided"))
    name = f"{chosen[0].person.name if len(chosen) == 1 else 'Letters'} - {current.name}"

    def work(job: Job[File]) -> File:
        from proctor_local.reports.mail import mail_out
        from proctor_local.reports.pdf import letters_pdf

        if suffix == "zip":
            data, warning = mail_out(current, chosen, job.advance)
        else:
            data, warning = letters_pdf(current, chosen, job.advance, two_sided=two_sided)
        printed.update({(current.id, letter.person.id): letter for letter in chosen})
        return File(data, name, suffix, warning)

    return start_download(f"Making {counted(len(chosen), 'letter')}", work)


@screen.post("/letters/sent")
def mark_sent() -> Response:
    """Of a batch, it is the letters as they were printed that count, whatever has changed since."""
    chosen, printed = _chosen(term()), state().printed
    told_in_person = request.form.get("who") not in ("due", "all")
    keys = [(term().id, letter.person.id) for letter in chosen]
    posted = chosen if told_in_person else list(map(printed.get, keys, chosen))

    def marked(current: Term) -> Term:
        insist_unchanged()
        return mark_as_sent(current, posted, datetime.now())

    what = (
        f"the letter to {chosen[0].person.name}"
        if len(chosen) == 1
        else counted(len(chosen), "letter")
    )
    change_exactly(f"Mark {what} as sent", marked)
    for key in keys:
        printed.pop(key, None)
    outdated = sum(old.notices != new.notices for old, new in zip(posted, chosen, strict=True))
    since = (
        f" {counted(outdated, 'schedule')} changed after printing, and must be told again."
        if outdated
        else ""
    )
    return done(f"Marked {what} as sent.{since}")
