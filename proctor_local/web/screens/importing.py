"""Importing a file: upload it, see how it was read, answer its questions, and confirm.

Until the import is confirmed, the file and the choices made about it are a `Draft` that is held
in memory under a key. The blank templates and the export of a term are served from here too.
"""

import io
from dataclasses import replace
from hashlib import sha256
from http import HTTPStatus
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from flask import abort, request, url_for
from werkzeug import Response

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.ids import new_id
from proctor_local.domain.outlook.previews import preview_import
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, one_line
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.files.export.clean import as_csv, blank_table
from proctor_local.files.folder import term_files
from proctor_local.files.intake.differences import Differences, find_differences
from proctor_local.files.intake.draft import Draft, layout_key
from proctor_local.files.intake.picture import picture_of, warn_if_doubled
from proctor_local.files.intake.question_keys import is_routine
from proctor_local.files.intake.spare_columns import spare_columns
from proctor_local.files.opening.limits import MAX_ROWS
from proctor_local.files.opening.sheet import column_letter
from proctor_local.files.reading import Kind, Reading
from proctor_local.files.report import IGNORE_COLUMN, Choices, Question, Where, group_like_faults
from proctor_local.files.tables.column_questions import with_answers_as_columns, with_column
from proctor_local.web.editing import change
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    attachment,
    done,
    insist_page_is_current,
    page,
    term,
    term_screen,
)
from proctor_local.web.state import LONGEST_UPLOAD_NAME, state, store

screen = term_screen("importing")

_KIND_IN_URL = "<any(exams, proctors, availability, schedule, arrangements):kind>"
# What these files add, change and remove is counted in posts; for the others, in people.
_KINDS_OF_POSTS = (Kind.EXAMS, Kind.ARRANGEMENTS)


@screen.get(f"/import/{_KIND_IN_URL}")
def start(kind: str) -> Response:
    """Show the page on which a file of this kind is chosen or pasted."""
    return page("import.html", kind=kind, needed_first=_kind_needed_first(Kind(kind)))


def _kind_needed_first(kind: Kind) -> Kind | None:
    """The kind of file that the term still lacks and that a file of this kind refers to, if any."""
    if kind in (Kind.EXAMS, Kind.PROCTORS):
        return None
    if not term().posts:
        return Kind.EXAMS
    if kind is Kind.AVAILABILITY and not term().proctors:
        return Kind.PROCTORS
    return None


@screen.post(f"/import/{_KIND_IN_URL}")
def upload(kind: str) -> Response:
    """Hold a file or pasted cells as a draft, and go to the draft's preview.

    The choices that were made for an earlier file with the same header are applied again.
    """
    draft = _posted_draft(Kind(kind))
    if _kind_needed_first(draft.kind):
        if draft.kind is Kind.AVAILABILITY:
            raise RefusalError("Add the timetable and the proctors before their availability.")
        raise RefusalError("Add the timetable first.")
    key = new_id()
    state().hold(key, draft)
    reading, _ = _read_draft(draft)
    if reading.error and not reading.layouts:
        raise RefusalError(reading.error)
    draft.layout_key = layout_key(draft.kind, reading)
    if remembered := store().preference(draft.layout_key):
        draft.recall(remembered)
    if words := store().preference(draft.words_key):
        draft.recall_words(words)
    return done(to=url_for("importing.preview", key=key))


def _posted_draft(kind: Kind) -> Draft:
    file = request.files.get("file")
    if file and file.filename:
        return Draft(kind, one_line(file.filename)[:LONGEST_UPLOAD_NAME], file.read())
    pasted = request.form.get("pasted", "")
    if pasted.strip():
        return Draft(kind, "The pasted cells", pasted.encode())
    raise RefusalError("Choose a file, or paste some cells, first.")


def _draft_or_404(key: str) -> Draft:
    draft = state().uploads.get(key)
    if not isinstance(draft, Draft):
        abort(HTTPStatus.NOT_FOUND, "That import is no longer open. Choose the file again.")
    return draft


def _read_draft(draft: Draft) -> tuple[Reading[Any], Term | None]:
    """The reading of a draft, and the request's term with the draft imported. Nothing is saved.

    The term is None if the file has an error, a faulty row or an unanswered question.
    """
    proctors_of_other_terms = []
    if draft.kind is Kind.PROCTORS:
        proctors_of_other_terms = store().proctors_elsewhere(term().id)
    # Before any edit, the store gives begun shifts their attendance records. Do the same here.
    recorded = state().remembered("recorded", term(), lambda: record_begun_shifts(term()))
    return draft.read(recorded, proctors_of_other_terms)


@screen.get("/imports/<key>")
def preview(key: str) -> Response:
    """Show how a draft was read and, once no fault or question is left, what Confirm would do."""
    draft = _draft_or_404(key)
    reading, imported = _read_draft(draft)
    context = {
        "key": key,
        "draft": draft,
        "reading": reading,
        "picture": picture_of(draft.kind, reading, term()),
        "spare": spare_columns(draft.kind, reading),
        "faults_by_question": reading.report.faults_by_question(),
        "group_like_faults": group_like_faults,
        "is_routine": is_routine,
        "question_id": _question_id,
        "column_letter": column_letter,
    }
    if imported is None:
        return page("preview.html", can_confirm=False, **context)
    before, after = store().preview(term().id, lambda _: imported)
    differences = find_differences(before, after)
    return page(
        "preview.html",
        can_confirm=True,
        is_about_posts=draft.kind in _KINDS_OF_POSTS,
        warnings=reading.report.warnings + warn_if_doubled(before, after),
        differences=differences,
        consequences=preview_import(before, after),
        forecast=_describe_what_confirm_does(draft.kind, differences, after),
        **context,
    )


def _question_id(question: Question) -> str:
    """An HTML id that a question keeps when other questions come and go."""
    return f"q-{sha256(question.key.encode()).hexdigest()[:12]}"


def _describe_what_confirm_does(kind: Kind, differences: Differences, after: Term) -> str:
    """A few sentences on what the import adds, changes and removes, and on the term `after` it."""
    sentences = []
    if actions := _describe_actions(kind, differences):
        sentences.append(f"Confirm will {actions}.")
    elif after.shifts == term().shifts:
        sentences.append("The term has all this already.")
    seats = counted(after.seats, "seat")
    if _brings_roster(kind, after):
        sentences.append(f"The roster will fill {after.seats - after.open_seats:,} of {seats}.")
    if kind is Kind.EXAMS:
        students = sum(post.students or 0 for post in after.posts)
        for_students = f" for {counted(students, 'student')}" if students else ""
        sentences.append(f"The term will have {seats}{for_students}.")
    return " ".join(sentences)


def _describe_actions(kind: Kind, differences: Differences) -> str:
    """Such as "add 3 posts, remove 1 post". Empty if there are no differences."""
    singular, plural = ("post", "posts") if kind in _KINDS_OF_POSTS else ("person", "people")
    actions = [
        ("add", differences.added),
        ("change", differences.changed),
        ("remove", differences.removed),
    ]
    return ", ".join(
        f"{verb} {counted(len(lines), singular, plural)}" for verb, lines in actions if lines
    )


def _brings_roster(kind: Kind, after: Term) -> bool:
    """Whether the file is a roster that changes the shifts, or a timetable that adds shifts."""
    if kind is Kind.SCHEDULE:
        return after.shifts != term().shifts
    return kind is Kind.EXAMS and len(after.shifts) > len(term().shifts)


@screen.post("/imports/<key>")
def choose(key: str) -> Response:
    """Record one choice about how a draft is read, or forget all the choices."""
    draft = _draft_or_404(key)
    form = Form.posted()
    choices = _with_posted_choice(form, draft)
    if choices is None:
        choices = Choices()
        draft.remembered = False
    if form.errors:
        first_error = next(iter(form.errors.values()))
        raise RefusalError(first_error)
    draft.choices = choices
    return done()


def _with_posted_choice(form: Form, draft: Draft) -> Choices | None:
    """The draft's choices, with the choice added that the form's field `what` names.

    None for any other `what`, such as the "reset" of the button that forgets all the choices.
    """
    choices = draft.choices
    row = form.whole("row", 1, MAX_ROWS) if form["row"] else 0
    where = Where(form["sheet"], row)
    match form["what"]:
        case "answer":
            answers = {**choices.answers, form["question"]: form["answer"].strip()}
            return with_answers_as_columns(replace(choices, answers=answers), draft.kind.meanings)
        case "header":
            return replace(choices, header_row=form.whole("header_row", 0, MAX_ROWS))
        case "column":
            column = form.whole("column", 0, MAX_ROWS)
            return with_column(choices, column, form["meaning"], draft.kind.meanings)
        case "leave-spare":
            reading, _ = _read_draft(draft)
            spare = dict.fromkeys(spare_columns(draft.kind, reading).columns, IGNORE_COLUMN)
            return replace(choices, columns={**choices.columns, **spare})
        case "correct":
            column = form.whole("column", 0, MAX_ROWS)
            rows = _rows_alike(draft, where) if form["alike"] else [where]
            corrections = {(row, column): form.lines("value") for row in rows}
            return replace(choices, corrections={**choices.corrections, **corrections})
        case "skip":
            return replace(choices, skipped=choices.skipped | {where})
        case "skip-all":
            reading, _ = _read_draft(draft)
            faulty_rows = {fault.where for fault in reading.report.faults}
            return replace(choices, skipped=choices.skipped | faulty_rows)
    return None


def _rows_alike(draft: Draft, where: Where) -> list[Where]:
    """The rows whose fault is listed together with that of one row."""
    reading, _ = _read_draft(draft)
    groups = group_like_faults(reading.report.faults_by_question().get("", []))
    return [fault.where for group in groups if group[0].where == where for fault in group]


@screen.post("/imports/<key>/confirm")
def confirm(key: str) -> Response:
    """Make a backup, import a draft as previewed, and remember its choices for the next file."""
    home = url_for("home.overview")
    if key in state().imported:
        return done("That file has been imported already.", to=home)
    draft = _draft_or_404(key)
    before = term()
    insist_page_is_current()
    _, imported = _read_draft(draft)
    if imported is None:
        raise RefusalError("Answer the questions, and correct or skip the rows in doubt, first.")

    def back_up_and_import(current: Term) -> Term:
        if current != record_begun_shifts(before):
            raise StaleError("The term changed at that very moment, so nothing was imported.")
        store().backups.make("before an import")
        return imported

    # The history is stored, and the file name of a list of students may be a student's name.
    name = "special arrangements" if draft.kind is Kind.ARRANGEMENTS else draft.name
    after = change(f"Import {name}", back_up_and_import, ask=False)
    state().uploads.pop(key, None)
    state().imported.add(key)
    if draft.words_key:
        store().prefer(draft.words_key, draft.words_worth_remembering())
    if draft.layout_key:
        store().prefer(draft.layout_key, draft.worth_remembering())
    return done(f"Imported {draft.name}: {_describe_what_was_imported(before, after)}.", to=home)


def _describe_what_was_imported(before: Term, after: Term) -> str:
    """Such as "3 added, 1 removed, 12 shifts brought in"."""
    differences = find_differences(before, after)
    outcomes = [
        ("added", differences.added),
        ("changed", differences.changed),
        ("removed", differences.removed),
    ]
    parts = [f"{len(lines):,} {verb}" for verb, lines in outcomes if lines]
    gained = [shift for shift in after.shifts if not before.shift(shift.proctor_id, shift.post_id)]
    if gained:
        parts.append(f"{counted(len(gained), 'shift')} brought in")
    return ", ".join(parts) or "nothing changed"


@screen.get(f"/import/{_KIND_IN_URL}/blank.csv")
def blank(kind: str) -> Response:
    """Send a CSV template of this kind for the office to fill in."""
    return attachment(as_csv(blank_table(kind, term()), for_excel=True), kind, "csv")


@screen.get("/export.zip")
def export() -> Response:
    """Send the term as a ZIP archive of clean CSV files."""
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, data in term_files(term()).items():
            archive.writestr(name, data)
    return attachment(file.getvalue(), term().name, "zip")
