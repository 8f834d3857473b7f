"""The program itself: its help, whether it is still running, and quitting."""

import re

from flask import Blueprint, abort, send_from_directory
from markupsafe import Markup
from werkzeug import Response

from proctor_local.resources import DOCS, NOTICES
from proctor_local.web.pages import page, swapping
from proctor_local.web.screens.terms import use_last_term
from proctor_local.web.state import state

screen = Blueprint("program", __name__)


@screen.get("/alive")
def alive() -> Response:
    return Response(status=204)


@screen.post("/quit")
def quit_app() -> Response:
    response = swapping(page("closed.html"), "app")
    response.call_on_close(state().quitting.set)
    return response


@screen.get("/help/")
def guide() -> Response:
    import mistune

    use_last_term()
    html = str(mistune.create_markdown(plugins=["table"])((DOCS / "guide.md").read_text("utf-8")))
    titles = re.findall("<h2>(.*?)</h2>", html)
    for number, title in enumerate(titles):
        html = html.replace(f"<h2>{title}", f'<h2 id="part-{number}">{title}')
    return page("help.html", guide=Markup(html), titles=list(map(Markup, titles)))


@screen.get("/help/images/<name>")
def picture(name: str) -> Response:
    return send_from_directory(DOCS / "images", name)


@screen.get("/help/licences")
def licences() -> Response:
    if not NOTICES:
        abort(404)
    texts = (f"{path.name}\n\n{path.read_text('utf-8')}" for path in NOTICES)
    return Response("\n\n\n".join(texts), mimetype="text/plain")
