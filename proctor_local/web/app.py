from datetime import date
from html import escape
from typing import Any

from flask import Flask, g, request, url_for
from jinja2 import StrictUndefined
from markupsafe import Markup
from werkzeug.routing import BaseConverter, ValidationError

from proctor_local import __version__
from proctor_local.domain.edits.pay_settings import describe_start, rate_name
from proctor_local.domain.edits.replies import has_confirmed, schedule_key
from proctor_local.domain.pay.calendar import period_word
from proctor_local.domain.pay.effects import signed_money
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.wording import style, text
from proctor_local.domain.work.past import is_trial
from proctor_local.files.opening.limits import MAX_BYTES, MEGABYTE
from proctor_local.reports.model import Table, shown
from proctor_local.resources import STATIC, TEMPLATES
from proctor_local.web.access import guard
from proctor_local.web.errors import explain_errors
from proctor_local.web.forms import parse_day
from proctor_local.web.pages import current_problems, fingerprint, revision
from proctor_local.web.screens import (
    assign,
    attendance,
    availability,
    backups,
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
from proctor_local.web.state import AppState, state, store

_SCREENS = (
    *(program, terms, backups, downloads, home, exams, rooms, proctors, availability, importing),
    *(assign, day, reassign, cover, problems, fairness, letters, reports, hiring),
    *(attendance, pay, rates, pay_rules, other_work, history, settings, events, staff_actions),
)


class _DayConverter(BaseConverter):
    def to_python(self, value: str) -> date:
        if (parsed := parse_day(value)) is None:
            raise ValidationError
        return parsed


def create_app(app_state: AppState) -> Flask:
    app = Flask(__name__, template_folder=TEMPLATES, static_folder=STATIC)
    app.extensions["proctor_local"] = app_state
    app.config.update(
        SECRET_KEY=app_state.secret,
        SESSION_COOKIE_NAME="proctor-local-messages",
        SESSION_COOKIE_SAMESITE="Lax",
        MAX_CONTENT_LENGTH=MAX_BYTES + MEGABYTE,
        MAX_FORM_MEMORY_SIZE=MAX_BYTES,
    )
    app.url_map.converters["day"] = _DayConverter
    guard(app)
    app.before_request(_forget_style)
    explain_errors(app)
    _prepare_templates(app)
    for screen in _SCREENS:
        app.register_blueprint(screen.screen)
    return app


def _forget_style() -> None:
    """The server's threads are reused, so the last request's term would linger."""
    style.STYLE.set(style.PLAIN)


def _prepare_templates(app: Flask) -> None:
    templates = app.jinja_env
    templates.trim_blocks = templates.lstrip_blocks = True
    templates.undefined = StrictUndefined
    filters = (style.short_day, style.long_day, style.clock, style.day_and_clock, style.duration)
    for function in (
        *filters,
        style.money,
        signed_money,
        text.counted,
        text.listed,
        text.fold,
        shown,
    ):
        templates.filters[function.__name__] = function
    templates.filters.update(
        table_rows=_table_rows,
        since=describe_start,
        named_rate=lambda rate: (rate_name(g.term, rate), rate),
    )
    templates.globals.update(
        clocks=style.clocks,
        current_problems=current_problems,
        revision=revision,
        grid_url=_grid_url,
        state=state,
        fingerprint=fingerprint,
        request=request,
        store=store,
        now=lambda: store().clock(),
        is_trial=is_trial,
        has_confirmed=has_confirmed,
        schedule_key=schedule_key,
        period_word=period_word,
        version=__version__,
        CLASSES=[(name.value, name.label) for name in ProctorClass],
        ROLES=[(role.value, role.label) for role in Role],
    )
    app.context_processor(_with_term)


def _table_rows(table: Table) -> Markup:
    """A payroll has thousands of cells, for which a template's loops are too slow."""
    tags = [f'<td class="{column.align}">' for column in table.columns]
    rows = (
        "".join(f"{tag}{escape(shown(cell))}</td>" for tag, cell in zip(tags, row, strict=False))
        for row in table.rows
    )
    return Markup("".join(f"<tr>{cells}</tr>" for cells in rows))


def _with_term() -> dict[str, Any]:
    return {"term": g.get("term")}


def _grid_url(post: Post, proctor_id: str = "") -> str:
    """The day grid, with this seat's panel open."""
    return url_for("day.grid", day=post.day, post=post.id, holder=proctor_id or None)
