"""Building the Flask app from its screens."""

from datetime import date

from flask import Flask
from werkzeug.routing import BaseConverter, ValidationError

from proctor_local.domain.wording import style
from proctor_local.files.opening.limits import MAX_BYTES, MEGABYTE
from proctor_local.resources import STATIC, TEMPLATES
from proctor_local.web.access import restrict_access
from proctor_local.web.errors import explain_errors
from proctor_local.web.forms import parse_day
from proctor_local.web.screens import (
    assign,
    attendance,
    availability,
    backups,
    clock,
    cover,
    day,
    downloads,
    events,
    exams,
    fairness,
    hiring,
    history,
    home,
    importing,
    leaving,
    letters,
    other_work,
    pay,
    pay_rules,
    problems,
    proctors,
    program,
    rates,
    reassign,
    reports,
    rooms,
    settings,
    staff_actions,
    terms,
)
from proctor_local.web.state import EXTENSION_NAME, AppState
from proctor_local.web.templating import prepare_templates

_SCREENS = (
    program,
    clock,
    terms,
    backups,
    downloads,
    home,
    exams,
    rooms,
    proctors,
    availability,
    importing,
    assign,
    day,
    reassign,
    cover,
    problems,
    fairness,
    leaving,
    letters,
    reports,
    hiring,
    attendance,
    pay,
    rates,
    pay_rules,
    other_work,
    history,
    settings,
    events,
    staff_actions,
)


class _DayConverter(BaseConverter):
    """Reads the <day:...> part of a route as a date. With other text the route doesn't match."""

    def to_python(self, value: str) -> date:
        parsed = parse_day(value)
        if parsed is None:
            raise ValidationError
        return parsed


def create_app(app_state: AppState) -> Flask:
    """The Flask app, with every screen, working on the store that `app_state` holds."""
    app = Flask(__name__, template_folder=TEMPLATES, static_folder=STATIC)
    app.extensions[EXTENSION_NAME] = app_state
    app.config.update(
        SECRET_KEY=app_state.secret,
        SESSION_COOKIE_NAME="proctor-local-messages",
        SESSION_COOKIE_SAMESITE="Lax",
        MAX_CONTENT_LENGTH=MAX_BYTES + MEGABYTE,  # The largest file, and the rest of its form.
        MAX_FORM_MEMORY_SIZE=MAX_BYTES,
    )
    app.url_map.converters["day"] = _DayConverter
    restrict_access(app)
    app.before_request(_reset_style)
    explain_errors(app)
    prepare_templates(app)
    for module in _SCREENS:
        app.register_blueprint(module.screen)
    return app


def _reset_style() -> None:
    """Go back to the plain style of dates and money.

    The server reuses its threads, so the style of the previous request's term would linger.
    """
    style.STYLE.set(style.PLAIN)
