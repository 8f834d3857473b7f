"""Files that are made in the background, with a progress bar and Cancel."""

from collections.abc import Callable
from typing import NamedTuple

from flask import Blueprint, abort
from werkzeug import Response

from proctor_local.domain.ids import new_id
from proctor_local.web.jobs import Job
from proctor_local.web.pages import attachment, done, panel
from proctor_local.web.state import state

screen = Blueprint("downloads", __name__, url_prefix="/downloads")
_PATIENCE_SECONDS = 0.25


class File(NamedTuple):
    data: bytes
    name: str
    suffix: str
    warning: str = ""


def start_download(title: str, make: Callable[[Job[File]], File]) -> Response:
    key = new_id()
    state().jobs.start(key, title, make).finished.wait(_PATIENCE_SECONDS)
    return progress(key)


def _job(key: str) -> Job[File]:
    return state().jobs.get(key) or abort(404, "That file is no longer here. Please make it again.")


@screen.get("/<key>")
def progress(key: str) -> Response:
    return panel("download.html", key=key, job=_job(key))


@screen.get("/<key>/file")
def fetch(key: str) -> Response:
    file = _job(key).outcome or abort(404, "That file isn't ready.")
    return attachment(file.data, file.name, file.suffix)


@screen.post("/<key>/cancel")
def cancel(key: str) -> Response:
    _job(key).stop.set()
    return done("Cancelled.")
