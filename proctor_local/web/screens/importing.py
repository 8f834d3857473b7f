"""Bringing in a file: see how it was read, answer its questions, confirm."""

import io
from dataclasses import replace
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from flask import abort, request, url_for
from werkzeug import Response

from proctor_local.domain.edits.shift_changes import shift_changes
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.ids import new_id
from proctor_local.domain.pay.effects import pay_changes
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import ended_post_ids
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.files.export.clean import as_csv, blank_table
from proctor_local.files.folder import term_files
from proctor_local.files.intake.differences import find_differences
from proctor_local.files.intake.draft import Draft, layout_key
from proctor_local.files.opening.limits import MAX_ROWS
from proctor_local.files.opening.sheet import column_letter
from proctor_local.files.reading import Kind, Reading
from proctor_local.files.report import Choices, Where
from proctor_local.web.editing import change
from proctor_local.web.forms import Form
from proctor_local.web.pages import attachment, done, insist_unchanged, page, term, term_screen
from proctor_local.web.state import state, store

screen = term_screen("importing")
_KINDS = "<any(exams, proctors, availability, schedule, arrangements):kind>"


@screen.get(f"/import/{_KINDS}")
def start(kind: str) -> Response:
    return page("import.html", kind=kind)


def _shown_reading(key: str) -> tuple[Reading[Any], Term | None]:
    draft = _draft(key)
    elsewhere = store().proctors_elsewhere(term().id) if draft.kind is Kind.PROCTORS else []
    return draft.read(
        state().remembered("recorded", term(), lambda: record_begun_shifts(term())), elsewhere
    )


@screen.post(f"/import/{_KINDS}")
def upload(kind: str) -> Response:
    file, pasted = request.files.get("file"), request.form.get("pasted", "")
    if file and file.filename:
        draft = Draft(Kind(kind), " ".join(file.filename.split())[:100], file.read())
    elif pasted.strip():
        draft = Draft(Kind(kind), "The pasted cells", pasted.encode())
    else:
        raise RefusalError("Choose a file, or paste some cells, first.")
    if draft.kind is Kind.AVAILABILITY and not (term().proctors and term().posts):
        raise RefusalError("Add the timetable and the proctors before their availability.")
    if draft.kind in (Kind.SCHEDULE, Kind.ARRANGEMENTS) and not term().posts:
        raise RefusalError("Add the timetable first.")
    key = new_id()
    state().hold(key, draft)
    reading, _ = _shown_reading(key)
    if reading.error and not reading.layouts:
        raise RefusalError(reading.error)
    draft.layout_key = layout_key(draft.kind, reading)
    if remembered := store().preference(draft.layout_key):
        draft.recall(remembered)
    return done(to=url_for("importing.preview", key=key))


def _draft(key: str) -> Draft:
    draft = state().uploads.get(key)
    return (
        draft
        if isinstance(draft, Draft)
        else abort(404, "That import is over. To go on, choose the file again.")
    )


@screen.get("/imports/<key>")
def preview(key: str) -> Response:
    reading, read = _shown_reading(key)
    old, new = store().preview(term().id, lambda _: read) if read else (term(), None)
    broken = set(map(str, breaches(old))) if new and old.shifts else set()
    ended = ended_post_ids(new or old)
    return page(
        "preview.html",
        key=key,
        draft=_draft(key),
        reading=reading,
        new=new,
        differences=new and find_differences(old, new),
        affected=[
            change
            for change in (shift_changes(old, new) if new else [])
            if not (change.was and old.has_begun(change.was.start))
        ],
        pay=pay_changes(old, new) if new and old.settings.rates else [],
        invalid=[b for b in breaches(new) if str(b) not in broken and b.post.id not in ended]
        if new
        else [],
        letter=column_letter,
    )


@screen.post("/imports/<key>")
def choose(key: str) -> Response:
    draft, form = _draft(key), Form.posted()
    choices = draft.choices
    where = Where(form["sheet"], form.whole("row", 1, MAX_ROWS) if form["row"] else 0)
    match form["what"]:
        case "answer":
            choices = replace(
                choices, answers={**choices.answers, form["question"]: form["answer"]}
            )
        case "header":
            choices = replace(choices, header_row=form.whole("header_row", 0, MAX_ROWS), columns={})
        case "column":
            choices = _with_meaning(choices, form.whole("column", 0, MAX_ROWS), form["meaning"])
        case "correct":
            cell = where, form.whole("column", 0, MAX_ROWS)
            choices = replace(
                choices, corrections={**choices.corrections, cell: form.lines("value")}
            )
        case "skip":
            choices = replace(choices, skipped=choices.skipped | {where})
        case "skip-all":
            faulty = {fault.where for fault in _shown_reading(key)[0].report.faults}
            choices = replace(choices, skipped=choices.skipped | faulty)
        case _:
            choices, draft.remembered = Choices(), False
    if form.errors:
        raise RefusalError(next(iter(form.errors.values())))
    draft.choices = choices
    return done()


def _with_meaning(choices: Choices, column: int, meaning: str) -> Choices:
    """Only a few things can be spread over several columns, so any other meaning moves."""
    kept = {
        c: key
        for c, key in choices.columns.items()
        if key != meaning or key in ("", "address", "people", "support")
    }
    return replace(choices, columns=kept | {column: meaning})


@screen.post("/imports/<key>/confirm")
def confirm(key: str) -> Response:
    if key not in state().uploads:
        return done("That file has been imported already.", to=url_for("home.overview"))
    draft, before = _draft(key), term()
    insist_unchanged()
    _, new = _shown_reading(key)
    if new is None:
        raise RefusalError("Answer the questions, and correct or skip the rows in doubt, first.")

    def imported(current: Term) -> Term:
        if current != record_begun_shifts(before):
            raise StaleError("The term changed at that very moment, so nothing was imported.")
        store().backups.make("before an import")
        return new

    # The name of a list of students may be a student's.
    name = "special arrangements" if draft.kind is Kind.ARRANGEMENTS else draft.name
    found = find_differences(before, change(f"Import {name}", imported, ask=False))
    state().uploads.pop(key, None)
    if draft.layout_key:
        store().prefer(draft.layout_key, draft.worth_remembering())
    counts = {"added": found.added, "changed": found.changed, "removed": found.removed}
    summary = ", ".join(f"{len(lines):,} {verb}" for verb, lines in counts.items() if lines)
    if gained := sum(not before.shift(s.proctor_id, s.post_id) for s in term().shifts):
        summary = ", ".join(filter(None, [summary, f"{counted(gained, 'shift')} brought in"]))
    return done(
        f"Imported {draft.name}: {summary or 'nothing changed'}.", to=url_for("home.overview")
    )


@screen.get(f"/import/{_KINDS}/blank.csv")
def blank(kind: str) -> Response:
    return attachment(as_csv(blank_table(kind, term()), for_excel=True), kind, "csv")


@screen.get("/export.zip")
def export() -> Response:
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, data in term_files(term()).items():
            archive.writestr(name, data)
    return attachment(file.getvalue(), term().name, "zip")
