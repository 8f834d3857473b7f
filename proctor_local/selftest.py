"""The self-test, which takes a sample term through the program's main tasks in a scratch folder."""

import io
import re
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from email import message_from_bytes
from http import HTTPStatus
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from zipfile import ZipFile

from pypdf import PdfReader

from proctor_local.domain.edits.reassign import Move, apply_moves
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

_MEDIA_TYPES = {"js": "text/javascript", "css": "text/css"}
_SCRIPT_OR_STYLE = re.compile(r'(?:src|href)="(/static/[^"]+\.(js|css))"')
_PAGES = ("", "exams/", "proctors/", "assign", "days/", "problems", "letters", "pay", "settings")


class _Check(NamedTuple):
    name: str
    passed: bool


def run() -> Iterator[str]:
    """Runs the self-test, and yields the name of each check as it passes.

    Raises RefusalError at the first check that fails.
    """
    with TemporaryDirectory() as folder, closing(Store(Path(folder))) as store:
        for check in _all_checks(store):
            if not check.passed:
                raise RefusalError(f"The self-test failed at: {check.name}.")
            yield check.name


def _all_checks(store: Store) -> Iterator[_Check]:
    """Does each part of the job in an empty store, and yields its checks before going on."""
    term = sample_term()
    store.add(term, "Open the sample term")
    yield _Check("the sample term is stored", store.term(term.id) == term)

    timetable = exams_table(term.posts)
    posts = read_exams("exams.xlsx", workbook({"Exams": timetable}), Term("")).accepted()
    yield _Check("its timetable reads back from XLSX", exams_table(posts) == timetable)

    result = solve(term, generations=1)
    term = store.change(term.id, "Accept a new schedule", lambda _: result.term)
    yield _Check("the schedule keeps every rule", not any(breaches(term)))
    yield _Check("it has the fewest open seats", term.open_seats == result.least_open_seats)

    move = next(_moves_without_warnings(term))
    term = store.change(term.id, str(move), lambda old: apply_moves(old, [move]))
    yield from _letter_checks(term, move)
    yield from _report_checks(term, move.post.day)
    yield from _screen_checks(store, term)

    backup = store.backups.make("by hand")
    store.change(term.id, "Clear the schedule", lambda old: old.with_shifts([]))
    store.restore(backup.path, "The backup")
    yield _Check("a backup restores it all", store.term(term.id) == term)


def _moves_without_warnings(term: Term) -> Iterator[Move]:
    """The ways to give a filled seat to someone else that raise no warning."""
    for post in term.posts:
        for holder in term.proctors_at(post):
            for candidate in for_seat(term, post, holder):
                if not candidate.warnings:
                    yield candidate.move


def _letter_checks(term: Term, move: Move) -> Iterator[_Check]:
    """Checks the letter, calendar file and e-mail of the person whom `move` gave a seat."""
    letter = next(letter for letter in letters(term) if letter.person.id == move.proctor.id)
    pdf = letters_pdf(term, [letter]).data
    shows_move = _pdf_contains(pdf, [move.proctor.name, move.post.place])
    yield _Check("a reassignment is in the letter", shows_move)

    zip_file, _ = mail_out(term, [letter], advance=lambda _: None)
    with ZipFile(io.BytesIO(zip_file)) as archive:
        by_suffix = {Path(name).suffix: archive.read(name) for name in archive.namelist()}
    events = by_suffix[".ics"].count(b"BEGIN:VEVENT")
    yield _Check("its calendar has each shift", events == len(letter.notices))
    recipient = message_from_bytes(by_suffix[".eml"])["To"]
    yield _Check("its e-mail is addressed", letter.person.email in recipient)


def _report_checks(term: Term, day: date) -> Iterator[_Check]:
    """Checks that each report's PDF has its title and its end, and its workbook is a sound ZIP.

    The reports that can be limited to a day or a pay period are made for `day`.
    """
    reports = [(kind.title, kind.report(term, day)) for kind in REPORTS.values()]
    reports.append((HIRING_TITLE, hiring_plan(term, plan_hiring(term), over=frozenset())))
    for title, report in reports:
        pdf = report_pdf(term, title, report).data
        pdf_is_whole = _pdf_contains(pdf, [title, _text_near_the_end(report)])
        with ZipFile(io.BytesIO(report_xlsx(title, report))) as archive:
            workbook_is_sound = archive.testzip() is None
        yield _Check(title, pdf_is_whole and workbook_is_sound)


def _text_near_the_end(report: Report) -> str:
    """The first cell of a report's last row, or the sentence that an empty report shows."""
    if not report.tables:
        return report.when_empty
    last_row = report.tables[-1].rows[-1]
    return shown(last_row[0])


def _screen_checks(store: Store, term: Term) -> Iterator[_Check]:
    """Checks that the main pages open, and that the scripts and styles of the first one load."""
    client = create_app(AppState(store, "self-test")).test_client()
    client.get("/?key=self-test")
    paths = [f"/terms/{term.id}/{page}" for page in _PAGES] + ["/help/"]
    pages = [client.get(path, follow_redirects=True) for path in paths]
    all_open = all(page.status_code == HTTPStatus.OK and term.name in page.text for page in pages)
    yield _Check("the screens open", all_open)

    loads = []
    for path, suffix in set(_SCRIPT_OR_STYLE.findall(pages[0].text)):
        response = client.get(path, buffered=True)
        has_content = response.status_code == HTTPStatus.OK and bool(response.data)
        loads.append(has_content and response.mimetype == _MEDIA_TYPES[suffix])
    yield _Check("their scripts and styles load", bool(loads) and all(loads))


def _pdf_contains(pdf: bytes, texts: list[str]) -> bool:
    """Whether a PDF has all these texts. Spacing is ignored, as a PDF breaks lines anywhere."""
    pages = PdfReader(io.BytesIO(pdf)).pages
    printed = _without_spaces("".join(page.extract_text() for page in pages))
    return all(_without_spaces(text) in printed for text in texts)


def _without_spaces(text: str) -> str:
    return "".join(text.split())
