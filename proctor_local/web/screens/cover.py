"""Someone can't come: taking them off, and finding cover."""

from collections.abc import Sequence
from datetime import datetime

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain import candidates
from proctor_local.domain.availability import Window, whole_day
from proctor_local.domain.errors import StaleError
from proctor_local.domain.posts import Post
from proctor_local.domain.reassign import stranded_riders
from proctor_local.domain.roster import cant_come
from proctor_local.domain.style import day_and_clock, short_day
from proctor_local.domain.term import Term
from proctor_local.domain.text import listed
from proctor_local.web.pages import (
    change_shifts,
    done,
    panel,
    post_in,
    proctor_in,
    term,
    term_screen,
)

screen = term_screen("cover")
_MOST_POSTS, _OFFERS = 40, 4


def cover_url(posts: Sequence[Post]) -> str | None:
    ids = list(dict.fromkeys(post.id for post in posts))[:_MOST_POSTS]
    return url_for("cover.offer", post=ids) if ids else None


@screen.post("/shifts/<post_id>/<proctor_id>/cant-come")
def call_off(post_id: str, proctor_id: str) -> Response:
    """An earlier shift that has begun may have been worked, so it stays."""
    proctor, post = proctor_in(term(), proctor_id), post_in(term(), post_id)
    day_ends = max(whole_day(post.day).end, post.end)
    had = term().duties[proctor_id]
    rest_of_the_day = max(whole_day(post.day).start, datetime.now().replace(microsecond=0))
    busy, words = {
        "day": (Window(min(post.start, rest_of_the_day), day_ends), f"on {short_day(post.day)}"),
        "term": (Window(post.start, datetime.max), f"from {day_and_clock(post.start)} on"),
    }.get(request.form.get("span", ""), (post.window, f"on {day_and_clock(post.start)}"))

    def edited(current: Term) -> Term:
        if not current.shift(proctor_id, post_id):
            raise StaleError(f"{proctor.name} is no longer at {post}.")
        return cant_come(current, current.proctor[proctor_id], busy)

    after = change_shifts(f"{proctor.name} can't come {words}", edited)
    lost = [duty for duty in had if not after.shift(proctor_id, duty.id)]
    mates = {m.id: m.name for duty in lost for m, _ in stranded_riders(after, proctor, duty.start)}
    carpool = (
        f" They share a car with {listed(mates.values())}, whom a repair takes off too."
        * bool(mates)
    )
    return done(f"{proctor.name} can't come {words}.{carpool}", then_panel=cover_url(lost))


@screen.get("/cover")
def offer() -> Response:
    current = term()
    ids = request.args.getlist("post")[:_MOST_POSTS]
    posts = [
        current.post[key]
        for key in ids
        if key in current.post and current.open_at(current.post[key])
    ]
    offers = {
        post: [
            c
            for c in candidates.for_seat(current, post, None)
            if not (c.warnings or c.move.leaving)
        ][:_OFFERS]
        for post in posts[:_OFFERS]
    }
    return panel("cover.html", posts=posts, offers=offers)
