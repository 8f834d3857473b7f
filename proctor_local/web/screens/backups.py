"""The Backups page: making a backup, getting copies off this PC, and restoring a backup."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from flask import Blueprint, request, url_for
from werkzeug import Response

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.ids import new_id
from proctor_local.domain.outlook.previews import RestorePreview, preview_restore
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.files.opening.limits import MEGABYTE
from proctor_local.web.forms import Form
from proctor_local.web.pages import attachment, done, fingerprint, page, panel
from proctor_local.web.screens.terms import stored_terms, use_last_term
from proctor_local.web.state import LONGEST_UPLOAD_NAME, state, store

screen = Blueprint("backups", __name__, url_prefix="/backups")

# A backup holds every term, so it may be far larger than any other upload.
_LARGEST_UPLOAD_BYTES = 500 * MEGABYTE
# How long a request waits for the second folder, which may be on a slow or missing drive.
_SECONDS_TO_WAIT_FOR_COPY = 3


@dataclass(frozen=True)
class _UploadedBackup:
    name: str
    data: bytes


@screen.get("/")
def listing() -> Response:
    use_last_term()
    return page("backups.html", backups=store().backups.all())


@screen.post("/")
def make() -> Response:
    """Make a backup now, and start a copy to the second folder if one is set."""
    store().backups.make("by hand")
    state().backup_trouble = ""
    store().second_folder.copy_soon()
    return done("A backup was made and checked.")


@screen.post("/second-folder")
def second_folder() -> Response:
    """Set the folder that gets a copy of each day's work, and try it. An empty path unsets it."""
    path = _read_folder_path(Form.posted())
    folder = store().second_folder
    folder.choose(path)
    folder.copy_soon()
    folder.wait(_SECONDS_TO_WAIT_FOR_COPY)
    if not path:
        return done("No more copies will be made.")
    if folder.busy:
        return done("The folder is slow to answer. This page says when the copy has been made.")
    if folder.status.trouble:
        return done()  # The page itself shows the trouble.
    return done(f"A checked copy is in {path}.")


def _read_folder_path(form: Form) -> str:
    """The path as typed, less the quotes that File Explorer puts around a copied path.

    Raises `RefusalError` if the path is too long or has a control character.
    """
    # The tidied text serves only as a check, as tidying would change the spaces inside a path.
    is_blank = not form.lines("folder", most=500)
    path = "" if is_blank else form["folder"].strip().strip('"')
    if form.errors or not path.isprintable():
        raise RefusalError("That is not the path of a folder.")
    return path


@screen.get("/download")
def download() -> Response:
    """Send a fresh backup of every term, which then counts as a copy that has left this PC."""
    with store().backups.snapshot() as path:
        store().second_folder.note_download()
        name = f"Proctor Local backup {store().now().date()}"
        return attachment(path.read_bytes(), name, "sqlite3")


@screen.post("/upload")
def upload() -> Response:
    """Hold an uploaded backup in memory, and ask whether to restore it."""
    request.max_content_length = _LARGEST_UPLOAD_BYTES
    file = request.files.get("file")
    if not file or not file.filename:
        raise RefusalError("Choose a backup file first.")
    key = new_id()
    state().hold(key, _UploadedBackup(file.filename[:LONGEST_UPLOAD_NAME], file.read()))
    return preview(key)


@screen.get("/<key>/restore")
def preview(key: str) -> Response:
    """Show what a backup holds and what restoring it would do to pay."""
    with _backup_file(key) as (path, name):
        return _ask_to_restore(key, name, _terms_in_backup(path, name))


@screen.post("/<key>/restore")
def restore(key: str) -> Response:
    """Replace every term with those of a backup.

    If that reopens closed pay periods which the form didn't show, the question is asked again.
    """
    with _backup_file(key) as (path, name):
        backed_up = _terms_in_backup(path, name)
        warning_fingerprint = _warning_fingerprint(preview_restore(stored_terms(), backed_up))
        if warning_fingerprint and request.form.get("sure") != warning_fingerprint:
            return _ask_to_restore(key, name, backed_up)
        store().restore(path, name)
    state().jobs.discard_all()
    return done(f"{name} was restored.", to=url_for("terms.start"))


@contextmanager
def _backup_file(key: str) -> Iterator[tuple[Path, str]]:
    """The path of a backup and its name for messages. Raises `StaleError` if the backup is gone.

    `key` is a key of `AppState.uploads`, or the file name, less its suffix, of a backup on this PC.
    """
    uploaded = state().uploads.get(key)
    if isinstance(uploaded, _UploadedBackup):
        with store().backups.scratch_file() as path:
            path.write_bytes(uploaded.data)
            yield path, uploaded.name
        return
    for backup in store().backups.all():
        if backup.path.stem == key:
            yield backup.path, f"The backup of {day_and_clock(backup.made_at)}"
            return
    raise StaleError("That backup is no longer here.")


def _terms_in_backup(path: Path, name: str) -> list[Term]:
    with store().backups.checked_copy(path, name) as (_, terms):
        return terms


def _warning_fingerprint(consequences: RestorePreview) -> str:
    """The fingerprint of the closed pay periods that a restore reopens, or empty if none."""
    return fingerprint(consequences.reopened) if consequences.reopens_pay else ""


def _ask_to_restore(key: str, name: str, backed_up: list[Term]) -> Response:
    present = stored_terms()
    consequences = preview_restore(present, backed_up)
    return panel(
        "restore.html",
        key=key,
        name=name,
        backed_up=backed_up,
        present=present,
        consequences=consequences,
        warning_fingerprint=_warning_fingerprint(consequences),
    )
