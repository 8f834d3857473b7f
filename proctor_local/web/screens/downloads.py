"""Files that are made in the background, with a progress bar and Cancel."""

from collections.abc import Callable
from http import HTTPStatus
from typing import NamedTuple

from flask import Blueprint, abort
from werkzeug import Response

from proctor_local.domain.ids import new_id
from proctor_local.web.jobs import Job
from proctor_local.web.pages import attachment, done, panel
from proctor_local.web.state import state

screen = Blueprint("downloads", __name__, url_prefix="/downloads")
# A file that is ready within this time is offered at once, without a progress bar.
_WAIT_SECONDS = 0.25


class File(NamedTuple):
    """A finished file that waits for the browser to fetch it."""

    data: bytes
    name: str
    suffix: str
    """The ending of the file's name, without the dot."""
    warning: str = ""
    """Anything that the user should know about the file's contents."""


def start_download(title: str, make: Callable[[Job[File]], File]) -> Response:
    """Run `make` as a background job, and answer with the panel that follows the job."""
    key = new_id()
    job = state().jobs.start(key, title, make)
    job.finished.wait(_WAIT_SECONDS)
    return progress(key)


def _download_job(key: str) -> Job[File]:
    job = state().jobs.get(key)
    if job is None:
        abort(HTTPStatus.NOT_FOUND, "That file is no longer here. Please make it again.")
    return job


@screen.get("/<key>")
def progress(key: str) -> Response:
    """The panel with a download's progress bar, its finished file, or its error."""
    return panel("download.html", key=key, job=_download_job(key))


@screen.get("/<key>/file")
def fetch(key: str) -> Response:
    """The finished file itself."""
    file = _download_job(key).outcome
    if file is None:
        abort(HTTPStatus.NOT_FOUND, "That file isn't ready.")
    return attachment(file.data, file.name, file.suffix)


@screen.post("/<key>/cancel")
def cancel(key: str) -> Response:
    _download_job(key).stop.set()
    return done("Cancelled.")
