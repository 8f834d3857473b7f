"""The program itself: its help, whether it is still running, and quitting."""

import re

from flask import Blueprint, abort, request, send_from_directory
from jinja2 import TemplateError
from markupsafe import Markup
from werkzeug import Response

from proctor_local.resources import DOCS, NOTICES
from proctor_local.web.pages import attachment, page, swapping
from proctor_local.web.screens.terms import use_last_term
from proctor_local.web.state import state, store
from proctor_local.web.support import support_report

screen = Blueprint("program", __name__)
_CLOSED = "Proctor Local has closed. Everything is saved."


@screen.route("/alive", methods=["GET", "POST"])
def alive() -> Response:
    if tab := request.args.get("tab", "")[:40]:
        state().tabs.add(tab)
    return Response(status=204)


@screen.post("/goodbye")
def goodbye() -> Response:
    state().tabs.discard(request.args.get("tab", ""))
    return Response(status=204)


@screen.post("/quit")
def quit_app() -> Response:
    try:
        shown = page("closed.html")
    except (OSError, TemplateError):
        shown = Response(f'<div id="app" data-closed>{_CLOSED}</div>', mimetype="text/html")
    response = swapping(shown, "app")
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


@screen.get("/help/support")
def support() -> Response:
    report = support_report(store(), state().log_file)
    return attachment(report.encode(), f"Proctor Local report {store().clock().date()}", "txt")
