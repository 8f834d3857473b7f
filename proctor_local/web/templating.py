"""The filters and global names that every template can use."""

from html import escape
from typing import Any

from flask import Flask, g, request, url_for
from jinja2 import StrictUndefined
from markupsafe import Markup

from proctor_local import __version__
from proctor_local.domain.edits.pay_settings import describe_start
from proctor_local.domain.edits.replies import has_confirmed, schedule_key
from proctor_local.domain.outlook.empty_rooms import describe_empty_rooms
from proctor_local.domain.pay.calendar import period_word
from proctor_local.domain.pay.effects import signed_money
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.wording import style, text
from proctor_local.domain.work.past import is_trial
from proctor_local.reports.model import Table, shown
from proctor_local.web.other_terms import current_shared_weeks
from proctor_local.web.pages import (
    count_problems,
    current_empty_rooms,
    fingerprint,
    fingerprint_of_words,
    revision,
    term_job,
)
from proctor_local.web.state import state, store


def prepare_templates(app: Flask) -> None:
    """Set up the app's Jinja environment. A name that a template can't find is an error."""
    templates = app.jinja_env
    templates.trim_blocks = True
    templates.lstrip_blocks = True
    templates.undefined = StrictUndefined
    templates.filters.update(
        clock=style.clock,
        counted=text.counted,
        hours_text=text.hours_text,
        day_and_clock=style.day_and_clock,
        describe_empty_rooms=describe_empty_rooms,
        duration=style.duration,
        first_letter_up=_first_letter_up,
        listed=text.listed,
        long_day=style.long_day,
        money=style.money,
        short_day=style.short_day,
        shown=shown,
        signed_money=signed_money,
        since=describe_start,
        table_rows=_table_rows,
    )
    templates.globals.update(
        CLASSES=[(proctor_class.value, proctor_class.label) for proctor_class in ProctorClass],
        ROLES=[(role.value, role.label) for role in Role],
        clocks=style.clocks,
        count_problems=count_problems,
        current_empty_rooms=current_empty_rooms,
        current_shared_weeks=current_shared_weeks,
        fingerprint=fingerprint,
        fingerprint_of_words=fingerprint_of_words,
        grid_url=_grid_url,
        has_confirmed=has_confirmed,
        is_trial=is_trial,
        next_import_url=_next_import_url,
        period_word=period_word,
        request=request,
        revision=revision,
        schedule_key=schedule_key,
        state=state,
        store=store,
        term_job=term_job,
        version=__version__,
    )
    app.context_processor(_term_context)


def _term_context() -> dict[str, Any]:
    """Give each template the request's term as `term`, which is None outside a term's pages."""
    return {"term": g.get("term")}


def _first_letter_up(words: str) -> str:
    """Unlike Jinja's `capitalize`, this leaves the capitals of names further on as they are."""
    return words[:1].upper() + words[1:]


def _table_rows(table: Table) -> Markup:
    """The rows of a report's table as HTML. A template is too slow for a payroll's many cells."""
    opening_tags = [f'<td class="{column.align}">' for column in table.columns]
    html = []
    for row in table.rows:
        html.append("<tr>")
        for opening_tag, cell in zip(opening_tags, row, strict=False):
            html.append(f"{opening_tag}{escape(shown(cell))}</td>")
        html.append("</tr>")
    return Markup("".join(html))


def _grid_url(post: Post, proctor_id: str = "") -> str:
    """The address of the day grid on a post's day, which opens the panel of a seat at that post.

    The seat is the proctor's, or without a proctor an open one.
    """
    return url_for("day.grid", day=post.day, post=post.id, holder=proctor_id or None)


def _next_import_url(term: Term) -> str:
    """The address of the import page for the kind of file that the term most likely needs next."""
    if not term.posts:
        kind = "exams"
    elif not term.proctors:
        kind = "proctors"
    elif not term.shifts:
        kind = "availability"
    else:
        kind = "exams"  # A revised timetable.
    return url_for("importing.start", kind=kind)
