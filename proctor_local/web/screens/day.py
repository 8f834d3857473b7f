"""The day grid, by rooms or by people. A chip is a button in one of the grid's cells."""

from datetime import date
from functools import partial

from flask import redirect, request, url_for
from markupsafe import Markup, escape
from werkzeug import Response

from proctor_local.domain.outlook.day_rows import Whereabouts, period_lack, person_rows, room_rows
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.score.penalties import score
from proctor_local.web.pages import current_empty_rooms, current_problems, page, term, term_screen
from proctor_local.web.state import state

screen = term_screen("day")
# The words and the CSS class of the button in a period where a proctor has no shift.
_IDLE_CHIPS = {
    Whereabouts.IN_EARLIER_EXAM: ("In an exam", "away"),
    Whereabouts.FREE: ("Free", "free"),
    Whereabouts.NOT_FREE: ("Not free", "away"),
}


@screen.get("/days/")
def today() -> Response:
    """Go to the grid of the `default_day`, or say that the term has no exams yet."""
    day = default_day()
    if day is None:
        return page("no_days.html")
    return redirect(url_for("day.grid", day=day))


def default_day() -> date | None:
    """The next day with exams, today included, or else the first. None if there are no exams."""
    coming = [day for day in term().days if day >= term().now.date()]
    return min(coming or term().days, default=None)


@screen.get("/days/<day:day>")
def grid(day: date) -> Response:
    """Who works where on a day: a column for each period, and a row for each room or person.

    For a day without exams, the default day is shown instead.
    """
    current = term()
    if day not in current.days:
        return today()
    periods = current.days[day]
    by_people = request.args.get("view") == "people"
    seat_url = url_for("reassign.seat")
    empty_room_ids = {post.id for post in current_empty_rooms()}
    return page(
        "day.html",
        day=day,
        days=list(current.days),
        view="people" if by_people else "rooms",
        periods=periods,
        empty_room_ids=empty_room_ids,
        lacks={period: period_lack(current, period, empty_room_ids) for period in periods},
        rows=person_rows(current, day) if by_people else room_rows(current, day),
        seat_url=seat_url,
        shift_chip=partial(_shift_chip, seat_url, _shifts_with_problems()),
        idle_chips=_IDLE_CHIPS,
        names={proctor.id: current.name_of(proctor) for proctor in current.proctors},
        score=state().remembered("score", current, lambda: score(current)),
    )


def _shifts_with_problems() -> set[tuple[str, str]]:
    """The proctor's id and the post's id of each shift that is listed under Problems."""
    return {
        (problem.proctor.id, problem.post.id)
        for problem in current_problems()
        if problem.proctor and problem.post
    }


def _shift_chip(
    seat_url: str,
    shifts_with_problems: set[tuple[str, str]],
    element_id: str,
    shift: Shift,
    post: Post,
    text: str,
) -> Markup:
    """The grid's button for one shift. A large day has thousands, too many for a Jinja macro."""
    classes = "chip"
    content = str(escape(text))
    if shift.locked:
        classes += " locked"
        content += '<span class="unseen"> (locked)</span>'
    if (shift.proctor_id, post.id) in shifts_with_problems:
        classes += " trouble"
        content = f'<b title="Has a problem">!</b> {content}'
    panel_url = f"{seat_url}?post={post.id}&holder={shift.proctor_id}"
    return Markup(
        f'<button id="{escape(element_id)}" class="{classes}" tabindex="-1" '
        f'data-panel="{escape(panel_url)}">{content}</button>'
    )
