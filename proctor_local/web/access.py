"""Only the person who started the app may use it, and only through its own pages."""

from hmac import compare_digest
from http import HTTPStatus
from threading import Lock
from urllib.parse import urlsplit

from flask import Flask, Response, abort, redirect, request
from werkzeug import Response as AnyResponse

from proctor_local.passes import is_pass
from proctor_local.web.state import state

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
# Python would ask Windows' registry, where a script may be down as plain text and so not run.
_TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml", "png": "image/png"}
_SPENDING = Lock()


def guard(app: Flask) -> None:
    app.config["TRUSTED_HOSTS"] = ["127.0.0.1", "localhost"]
    app.before_request(_admit)
    app.after_request(_with_headers)


def _is_secret(offered: str) -> bool:
    return compare_digest(offered.encode(errors="replace"), state().secret.encode())


def _lets_in(key: str) -> bool:
    if not is_pass(key, state().secret):
        return _is_secret(key)
    with _SPENDING:
        fresh = key not in state().spent_passes
        state().spent_passes.add(key)
    return fresh


def _admit() -> AnyResponse | None:
    # A browser sends a host's cookies to all its ports, so each port needs a name of its own.
    cookie = f"proctor-local-{request.host.partition(':')[2]}"
    if request.endpoint == "static":
        return None
    if request.method == "GET" and _lets_in(request.args.get("key", "")):
        response = redirect("/")
        response.set_cookie(cookie, state().secret, httponly=True, samesite="Lax")
        return response
    if not _is_secret(request.cookies.get(cookie, "")):
        abort(
            403,
            "This page belongs to an earlier start. Double-click Proctor Local to open it again.",
        )
    if request.method not in ("GET", "HEAD") and not _from_own_page():
        abort(403, "Changes can be made only from Proctor Local's own pages.")
    state().visited.set()
    return None


def _from_own_page() -> bool:
    own = request.host_url.rstrip("/")
    if request.headers.get("Sec-Fetch-Site", "same-origin") != "same-origin":
        return False
    if "Origin" in request.headers:
        return request.headers["Origin"] == own
    return not request.referrer or request.referrer.startswith(f"{own}/")


def own_path(address: str) -> str | None:
    """The path and query of an address in this app, safe to send the browser to."""
    if not address.startswith(request.host_url) or not address.isprintable():
        return None
    parts = urlsplit(address)
    return "/" + parts.path.lstrip("/\\") + (f"?{parts.query}" if parts.query else "")


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    kind = _TYPES.get(request.path.rpartition(".")[2])
    shipped = request.endpoint in ("static", "program.picture")
    if kind and shipped and response.status_code == HTTPStatus.OK:
        response.mimetype = kind
    if request.endpoint != "static":
        response.headers["Cache-Control"] = "no-store"
        response.vary.add("HX-Request")
    return response
