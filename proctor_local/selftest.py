"""The whole job once through, in a scratch folder: a check that this copy of the program works."""

import io
import re
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from email import message_from_bytes
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from pypdf import PdfReader

from proctor_local.domain.edits.reassign import apply_moves
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.letters.content import letters
from proctor_local.domain.outlook.candidates import for_seat
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.term import Term
from proctor_local.files.export.clean import exams_table
from proctor_local.files.reading import read_exams
from proctor_local.reports.catalogue import HIRING_TITLE, REPORTS
from proctor_local.reports.mail import mail_out
from proctor_local.reports.model import Report, shown
from proctor_local.reports.pdf import letters_pdf, report_pdf
from proctor_local.reports.recruiting import hiring_plan
from proctor_local.reports.spreadsheet import report_xlsx, workbook
from proctor_local.sample import sample_term
from proctor_local.solver.hiring import plan_hiring
from proctor_local.solver.solve import solve
from proctor_local.store import Store
from proctor_local.web.app import create_app
from proctor_local.web.state import AppState

_TYPES = {"js": "text/javascript", "css": "text/css"}
_PAGES = ("", "exams/", "proctors/", "assign", "days/", "problems", "letters", "pay", "settings")


def run() -> Iterator[str]:
    """Names each check as it passes, and raises at the first that fails."""
    with TemporaryDirectory() as folder, closing(Store(Path(folder))) as store:
        for what, passed in _checks(store):
            if not passed:
                raise RefusalError(f"The self-test failed at: {what}.")
            yield what


def _checks(store: Store) -> Iterator[tuple[str, bool]]:
    term = sample_term()
    store.add(term, "Open the sample term")
    yield "the sample term is stored", store.term(term.id) == term

    posts = read_exams(
        "exams.xlsx", workbook({"Exams": exams_table(term.posts)}), Term("")
    ).accepted()
    yield "its timetable reads back from XLSX", exams_table(posts) == exams_table(term.posts)

    result = solve(term, generations=1)
    term = store.change(term.id, "Accept a new schedule", lambda _: result.term)
    yield "the schedule keeps every rule", not any(breaches(term))
    yield "it has the fewest open seats", term.open_seats == result.least_open_seats

    move = next(
        candidate.move
        for post in term.posts
        for holder in term.proctors_at(post)
        for candidate in for_seat(term, post, holder)
        if not candidate.warnings
    )
    term = store.change(term.id, str(move), lambda old: apply_moves(old, [move]))
    letter = next(letter for letter in letters(term) if letter.person.id == move.proctor.id)
    printed = _text(letters_pdf(term, [letter]).data)
    yield (
        "a reassignment is in the letter",
        all(_squeezed(t) in printed for t in (move.proctor.name, move.post.place)),
    )
    with ZipFile(io.BytesIO(mail_out(term, [letter], lambda _: None)[0])) as archive:
        files = {name[-3:]: archive.read(name) for name in archive.namelist()}
    yield "its calendar has each shift", files["ics"].count(b"BEGIN:VEVENT") == len(letter.notices)
    yield "its e-mail is addressed", letter.person.email in message_from_bytes(files["eml"])["To"]

    yield from _reports(term, move.post.day)
    yield from _screens(store, term)

    backup = store.backups.make("by hand")
    store.change(term.id, "Clear the schedule", lambda old: old.with_shifts([]))
    store.restore(backup.path, "The backup")
    yield "a backup restores it all", store.term(term.id) == term


def _reports(term: Term, day: date) -> Iterator[tuple[str, bool]]:
    reports = {entry.title: entry.report(term, day) for entry in REPORTS.values()}
    reports[HIRING_TITLE] = hiring_plan(term, plan_hiring(term), frozenset())
    for title, report in reports.items():
        printed = _text(report_pdf(term, title, report).data)
        with ZipFile(io.BytesIO(report_xlsx(title, report))) as sheet:
            sound = sheet.testzip() is None
        yield (
            title,
            sound and all(_squeezed(text) in printed for text in (title, _last_words(report))),
        )


def _last_words(report: Report) -> str:
    return shown(report.tables[-1].rows[-1][0]) if report.tables else report.when_empty


def _screens(store: Store, term: Term) -> Iterator[tuple[str, bool]]:
    client = create_app(AppState(store, "self-test")).test_client()
    client.get("/?key=self-test")
    paths = [f"/terms/{term.id}/{page}" for page in _PAGES] + ["/help/"]
    pages = [client.get(path, follow_redirects=True) for path in paths]
    yield (
        "the screens open",
        all(page.status_code == 200 and term.name in page.text for page in pages),
    )
    wanted = set(re.findall(r'(?:src|href)="(/static/[^"]+\.(js|css))"', pages[0].text))
    fetched = [(client.get(path, buffered=True), _TYPES[kind]) for path, kind in wanted]
    yield (
        "their scripts and styles load",
        bool(fetched)
        and all(
            got.status_code == 200 and got.data and got.mimetype == kind for got, kind in fetched
        ),
    )


def _text(pdf: bytes) -> str:
    return _squeezed("".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages))


def _squeezed(text: str) -> str:
    return "".join(text.split())
