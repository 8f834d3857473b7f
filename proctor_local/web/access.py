"""Only the person who started the app may use it, and only through its own pages."""

from hmac import compare_digest
from http import HTTPStatus
from threading import Lock
from urllib.parse import urlsplit

from flask import Flask, Response, abort, redirect, request
from werkzeug import Response as AnyResponse

from proctor_local.passes import is_pass
from proctor_local.web.state import state

_SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
# Python would look these up in Windows' registry, which may list scripts as plain text.
# A browser refuses to run a script that is sent as plain text.
_MEDIA_TYPE_BY_SUFFIX = {
    "js": "text/javascript",
    "css": "text/css",
    "svg": "image/svg+xml",
    "png": "image/png",
}
_ENDPOINTS_OF_SHIPPED_FILES = ("static", "program.picture")
_SPENT_PASSES_LOCK = Lock()


def restrict_access(app: Flask) -> None:
    """Make the app refuse other hosts, strangers and other sites, and send security headers."""
    app.config["TRUSTED_HOSTS"] = ["127.0.0.1", "localhost"]
    app.before_request(_check_access)
    app.after_request(_add_headers)


def _check_access() -> AnyResponse | None:
    """Refuse a request that lacks the secret cookie, or that is a change sent by another site.

    Static files need no cookie. A GET with a valid `key` is answered with the cookie and a redirect
    to the home page. None lets the request go on to its view.
    """
    if request.endpoint == "static":
        return None
    if request.method == "GET" and _accept_key(request.args.get("key", "")):
        response = redirect("/")
        response.set_cookie(_cookie_name(), state().secret, httponly=True, samesite="Lax")
        return response
    if not _is_secret(request.cookies.get(_cookie_name(), "")):
        abort(
            HTTPStatus.FORBIDDEN,
            "This page belongs to an earlier start. Double-click Proctor Local to open it again.",
        )
    if request.method not in ("GET", "HEAD") and not _is_from_own_page():
        abort(HTTPStatus.FORBIDDEN, "Changes can be made only from Proctor Local's own pages.")
    state().visited.set()
    return None


def _cookie_name() -> str:
    """A browser sends a host's cookies to all its ports, so each port needs its own cookie name."""
    _, _, port = request.host.partition(":")
    return f"proctor-local-{port}"


def _is_secret(offered: str) -> bool:
    return compare_digest(offered.encode(errors="replace"), state().secret.encode())


def _accept_key(key: str) -> bool:
    """Whether `key` is the app's secret, or a pass that is unused. Checking a pass uses it up.

    A pass is a short-lived key that stands in for the secret when the app opens the browser.
    """
    if not is_pass(key, state().secret):
        return _is_secret(key)
    with _SPENT_PASSES_LOCK:
        unused = key not in state().spent_passes
        state().spent_passes.add(key)
    return unused


def _is_from_own_page() -> bool:
    """False if a header of the request shows that a page of another origin sent it."""
    own_origin = request.host_url.rstrip("/")
    if request.headers.get("Sec-Fetch-Site", "same-origin") != "same-origin":
        return False
    if "Origin" in request.headers:
        return request.headers["Origin"] == own_origin
    return not request.referrer or request.referrer.startswith(f"{own_origin}/")


def own_path(address: str) -> str | None:
    """The path and query of an address in this app, safe to redirect to. None for any other."""
    if not address.startswith(request.host_url) or not address.isprintable():
        return None
    parts = urlsplit(address)
    # A browser would take a path that starts with two slashes for the name of another host.
    path = "/" + parts.path.lstrip("/\\")
    if parts.query:
        return f"{path}?{parts.query}"
    return path


def _add_headers(response: Response) -> Response:
    """Add the security headers and a shipped file's type. Only static files may be cached."""
    response.headers.update(_SECURITY_HEADERS)
    if request.endpoint in _ENDPOINTS_OF_SHIPPED_FILES and response.status_code == HTTPStatus.OK:
        _, _, suffix = request.path.rpartition(".")
        if suffix in _MEDIA_TYPE_BY_SUFFIX:
            response.mimetype = _MEDIA_TYPE_BY_SUFFIX[suffix]
    if request.endpoint != "static":
        response.headers["Cache-Control"] = "no-store"
        response.vary.add("HX-Request")
    return response
