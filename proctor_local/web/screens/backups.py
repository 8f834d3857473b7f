"""Backups: making one, taking one away, and going back to one."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from flask import Blueprint, request, url_for
from werkzeug import Response

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.ids import new_id
from proctor_local.domain.pay.effects import pay_changes, reopened_pay_periods
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.files.opening.limits import MEGABYTE
from proctor_local.web.forms import Form
from proctor_local.web.pages import attachment, done, fingerprint, page, panel
from proctor_local.web.screens.terms import use_last_term
from proctor_local.web.state import state, store

screen = Blueprint("backups", __name__, url_prefix="/backups")
_LARGEST, _PATIENCE_SECONDS = 500 * MEGABYTE, 3


@dataclass(frozen=True)
class _Upload:
    name: str
    data: bytes


@screen.get("/")
def listing() -> Response:
    use_last_term()
    return page("backups.html", backups=store().backups.all())


@screen.post("/")
def make() -> Response:
    store().backups.make("by hand")
    state().backup_trouble = ""
    store().second_folder.copy_soon()
    return done("A backup was made and checked.")


@screen.post("/second-folder")
def second_folder() -> Response:
    form, second = Form.posted(), store().second_folder
    typed = form.lines("folder", 500) and form["folder"].strip().strip('"')
    if form.errors or not typed.isprintable():
        raise RefusalError("That is not the path of a folder.")
    second.choose(typed)
    second.copy_soon()
    second.wait(_PATIENCE_SECONDS)
    if not typed:
        return done("No more copies will be made.")
    if second.busy:
        return done("The folder is slow to answer. This page says when the copy has been made.")
    return done("" if second.status.trouble else f"A checked copy is in {typed}.")


@screen.get("/download")
def download() -> Response:
    with store().backups.snapshot() as path:
        store().second_folder.taken_away()
        return attachment(
            path.read_bytes(), f"Proctor Local backup {store().clock().date()}", "sqlite3"
        )


@screen.post("/upload")
def upload() -> Response:
    request.max_content_length = _LARGEST
    file = request.files.get("file")
    if not file or not file.filename:
        raise RefusalError("Choose a backup file first.")
    key = new_id()
    state().hold(key, _Upload(file.filename[:100], file.read()))
    return preview(key)


@contextmanager
def _source(key: str) -> Iterator[tuple[Path, str]]:
    """The file, and what to call it."""
    if isinstance(upload := state().uploads.get(key), _Upload):
        with store().backups.scratch_file() as path:
            path.write_bytes(upload.data)
            yield path, upload.name
    elif backup := next((b for b in store().backups.all() if b.path.stem == key), None):
        yield backup.path, f"The backup of {day_and_clock(backup.made_at)}"
    else:
        raise StaleError("That backup is no longer here.")


def _question(key: str, name: str, terms: list[Term]) -> tuple[Response, str]:
    """The panel; and, if a closed period would reopen, what its form sends to show it was seen."""
    present, restored = [store().term(e.id) for e in store().terms()], {t.id: t for t in terms}
    reopening = {old.name: reopened_pay_periods(old, restored.get(old.id)) for old in present}
    pay = {
        old.name: pay_changes(
            record_begun_shifts(old),
            record_begun_shifts(restored[old.id].at(old.as_of)),
            so_far=True,
        )
        for old in present
        if old.id in restored
    }
    sure = fingerprint(reopening) if any(reopening.values()) else ""
    context = {"terms": terms, "present": present, "reopening": reopening, "pay": pay}
    return panel("restore.html", key=key, name=name, sure=sure, **context), sure


@screen.get("/<key>/restore")
def preview(key: str) -> Response:
    with _source(key) as (path, name), store().backups.opened(path, name) as (_, terms):
        return _question(key, name, terms)[0]


@screen.post("/<key>/restore")
def restore(key: str) -> Response:
    with _source(key) as (path, name):
        with store().backups.opened(path, name) as (_, terms):
            question, sure = _question(key, name, terms)
        if sure and request.form.get("sure") != sure:
            return question
        store().restore(path, name)
    state().jobs.discard_all()
    return done(f"{name} was restored.", to=url_for("terms.start"))
