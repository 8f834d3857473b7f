"""The program itself: its help, whether it is still running, and quitting."""

import re
from http import HTTPStatus

from flask import Blueprint, abort, request, send_from_directory
from jinja2 import TemplateError
from markupsafe import Markup
from werkzeug import Response

from proctor_local.resources import DOCS, NOTICES
from proctor_local.web.pages import attachment, page, swap_only
from proctor_local.web.screens.terms import use_last_term
from proctor_local.web.state import state, store
from proctor_local.web.support import support_report

screen = Blueprint("program", __name__)
_MOST_TAB_ID_CHARACTERS = 40
_CLOSED_WITHOUT_TEMPLATE = (
    '<div id="app" data-closed>Proctor Local has closed. Everything is saved.</div>'
)


@screen.route("/alive", methods=["GET", "POST"])
def alive() -> Response:
    """Answer a check that the app is running, and note the browser tab that asked as open.

    While any tab is open, the app waits much longer before it quits for being idle.
    """
    tab_id = request.args.get("tab", "")[:_MOST_TAB_ID_CHARACTERS]
    if tab_id:
        state().tabs.add(tab_id)
    return Response(status=HTTPStatus.NO_CONTENT)


@screen.post("/goodbye")
def goodbye() -> Response:
    """Note that a browser tab is closing."""
    state().tabs.discard(request.args.get("tab", ""))
    return Response(status=HTTPStatus.NO_CONTENT)


@screen.post("/quit")
def quit_app() -> Response:
    """Say that the app has closed, and end the app once that answer has been sent."""
    try:
        farewell = page("closed.html")
    except (OSError, TemplateError):  # Quit must work even if the program's files are gone.
        farewell = Response(_CLOSED_WITHOUT_TEMPLATE, mimetype="text/html")
    response = swap_only(farewell, element_id="app")
    response.call_on_close(state().quitting.set)
    return response


@screen.get("/help/")
def guide() -> Response:
    """The Help page: docs/guide.md as HTML, with a link to each of its parts."""
    import mistune  # Only this page needs it, so it doesn't slow the app's start.

    use_last_term()  # For the menu.
    to_html = mistune.create_markdown(plugins=["table"])
    html = str(to_html((DOCS / "guide.md").read_text("utf-8")))
    titles = re.findall("<h2>(.*?)</h2>", html)
    for number, title in enumerate(titles):
        html = html.replace(f"<h2>{title}", f'<h2 id="part-{number}">{title}')
    return page("help.html", guide=Markup(html), titles=[Markup(title) for title in titles])


@screen.get("/help/images/<name>")
def picture(name: str) -> Response:
    """One of the guide's pictures."""
    return send_from_directory(DOCS / "images", name)


@screen.get("/help/licences")
def licences() -> Response:
    """The licences of the third-party files that ship with the program, as one text."""
    if not NOTICES:
        abort(HTTPStatus.NOT_FOUND)
    texts = [f"{path.name}\n\n{path.read_text('utf-8')}" for path in NOTICES]
    return Response("\n\n\n".join(texts), mimetype="text/plain")


@screen.get("/help/support")
def support() -> Response:
    """Download the report to send with a question. It names nobody."""
    report = support_report(store(), state().log_file)
    return attachment(report.encode(), f"Proctor Local report {store().now().date()}", "txt")
