"""The day grid, by rooms or by people."""

from collections import defaultdict
from datetime import date, datetime
from functools import partial

from flask import redirect, request, url_for
from markupsafe import Markup, escape
from werkzeug import Response

from proctor_local.domain.posts import Post, Role, Shift
from proctor_local.domain.score.penalties import score
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import natural_order
from proctor_local.web.pages import current_problems, page, term, term_screen
from proctor_local.web.state import state

screen = term_screen("day")


@screen.get("/days/")
def today() -> Response:
    days = list(term().days)
    if not days:
        return page("no_days.html")
    return redirect(
        url_for("day.grid", day=next((d for d in days if d >= term().now.date()), days[0]))
    )


@screen.get("/days/<day:day>")
def grid(day: date) -> Response:
    current = term()
    if day not in current.days:
        return today()
    troubled = {
        (problem.proctor.id, problem.post.id)
        for problem in current_problems()
        if problem.proctor and problem.post
    }
    seat_url = url_for("reassign.seat")
    return page(
        "day.html",
        day=day,
        view="people" if request.args.get("view") == "people" else "rooms",
        periods=current.days[day],
        open_seats={p: sum(map(current.open_at, current.periods[p])) for p in current.days[day]},
        rooms=_rooms(current, day),
        seat_url=seat_url,
        chip=partial(_chip, seat_url, troubled),
        names={proctor.id: current.name_of(proctor) for proctor in current.proctors},
        score=state().remembered("score", current, lambda: score(current)),
    )


def _chip(
    seat_url: str, troubled: set[tuple[str, str]], key: str, shift: Shift, post: Post, text: str
) -> Markup:
    """A large day has thousands, for which a template's macro is too slow."""
    trouble, url = (
        (shift.proctor_id, post.id) in troubled,
        f"{seat_url}?post={post.id}&holder={shift.proctor_id}",
    )
    classes = "chip" + " locked" * shift.locked + " trouble" * trouble
    before = '<b title="Has a problem">!</b> ' * trouble
    after = '<span class="unseen"> (locked)</span>' * shift.locked
    marks = f'id="{escape(key)}" class="{classes}" tabindex="-1" data-panel="{escape(url)}"'
    return Markup(f"<button {marks}>{before}{escape(text)}{after}</button>")


def _rooms(current: Term, day: date) -> list[tuple[Post, dict[datetime, Post]]]:
    """A row for each room and role: a post that names it, and its posts by period."""
    rows: dict[tuple[str, str, Role], dict[datetime, Post]] = defaultdict(dict)
    for period in current.days[day]:
        for post in current.periods[period]:
            rows[post.key[1:]][period] = post
    named = [(next(iter(posts.values())), posts) for posts in rows.values()]
    return sorted(named, key=lambda row: _place_order(row[0]))


def _place_order(post: Post) -> tuple[object, ...]:
    return natural_order(post.building), post.role is not Role.HEAD, natural_order(post.room)
