"""Someone can't come: taking them off, and finding cover."""

from collections.abc import Sequence
from datetime import datetime

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.availability import Window, whole_day
from proctor_local.domain.edits.attendance import mark_absent
from proctor_local.domain.edits.reassign import stranded_riders
from proctor_local.domain.edits.staff import cant_come
from proctor_local.domain.errors import StaleError
from proctor_local.domain.outlook import candidates
from proctor_local.domain.outlook.cover import chain_for
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock, short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.domain.work.register import register_of
from proctor_local.web.editing import Effect, change, effect
from proctor_local.web.pages import done, panel, post_in, proctor_in, term, term_screen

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
    rest_of_the_day = max(whole_day(post.day).start, term().now.replace(microsecond=0))
    busy, words = {
        "day": (Window(min(post.start, rest_of_the_day), day_ends), f"on {short_day(post.day)}"),
        "term": (Window(post.start, datetime.max), f"from {day_and_clock(post.start)} on"),
    }.get(request.form.get("span", ""), (post.window, f"on {day_and_clock(post.start)}"))

    def edited(current: Term) -> Term:
        if not current.shift(proctor_id, post_id):
            raise StaleError(f"{proctor.name} is no longer at {post}.")
        current = cant_come(current, current.proctor[proctor_id], busy)
        return _absent(current, proctor_id, [post]) if current.has_begun(post.start) else current

    after = change(f"{proctor.name} can't come {words}", edited)
    lost = [duty for duty in had if not after.shift(proctor_id, duty.id)]
    mates = {m.id: m.name for duty in lost for m, _ in stranded_riders(after, proctor, duty.start)}
    carpool = (
        f" They share a car with {listed(mates.values())}, whom a repair takes off too."
        * bool(mates)
    )
    message = f"{proctor.name} can't come {words}.{carpool}{effect()}"
    return done(message, then_panel=follow_up_url(proctor, busy, lost))


def _absent(current: Term, who: str, posts: Sequence[Post]) -> Term:
    for post in posts:
        entries = (
            e for e in register_of(current, who) if (e.post_id, e.day) == (post.id, post.day)
        )
        current = mark_absent(current, next(entries))
    return current


def follow_up_url(proctor: Proctor, away: Window, lost: Sequence[Post]) -> str | None:
    """First whether the shifts that have begun since were worked, if there are any; then cover."""
    duties = term().duties[proctor.id]
    if begun := [post.id for post in duties if away.start <= post.start < away.end]:
        gaps = [post.id for post in lost][:_MOST_POSTS]
        return url_for("cover.worked_since", proctor_id=proctor.id, begun=begun, post=gaps)
    return cover_url(lost)


@screen.route("/proctors/<proctor_id>/worked-since", methods=["GET", "POST"])
def worked_since(proctor_id: str) -> Response:
    proctor, ids = proctor_in(term(), proctor_id), request.args.getlist("begun")
    gaps = [term().post[key] for key in request.args.getlist("post") if key in term().post]

    def named(current: Term) -> list[Post]:
        return [post for post in current.duties.get(proctor_id, ()) if post.id in ids]

    def edited(current: Term) -> Term:
        return _absent(current, proctor_id, named(current))

    posts, cover = named(term()), cover_url(gaps)
    if request.method != "POST":
        shown = {"proctor": proctor, "posts": posts, "cover": cover}
        return panel("worked_since.html", effect=Effect.of(edited), **shown)
    label = f"{proctor.name} was absent from {counted(len(posts), 'shift')}"
    change(label, edited)
    return done(f"{label}.{effect()}", then_panel=cover)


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
    chains = {post: chain_for(current, post) for post, free in offers.items() if not free}
    return panel("cover.html", posts=posts, offers=offers, chains=chains)
