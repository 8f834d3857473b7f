"""Someone can't come: taking them off their duties, and finding cover, which is a replacement."""

from collections.abc import Sequence

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.calling_off import (
    AwayFor,
    call_off_shift,
    duties_in_doubt,
    mark_absent_from,
    posts_given_up,
    riders_left_behind,
    time_away,
)
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.outlook.empty_rooms import rooms_to_staff
from proctor_local.domain.outlook.offers import offers_of_cover, posts_to_cover
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.domain.work.duties import Duty, duties_given_up, duties_of
from proctor_local.web.editing import Effect, change, saved_effect
from proctor_local.web.pages import done, panel, post_in, proctor_in, term, term_screen

screen = term_screen("cover")
# The posts' ids travel in an address, and that address in a cookie of limited size.
_MOST_POSTS = 40
_MOST_DUTIES_NAMED = 2


def cover_url(posts: Sequence[Post]) -> str | None:
    """The address of the panel that offers cover for these posts, or None if there are no posts.

    Posts beyond the first `_MOST_POSTS` are left out.
    """
    post_ids = list(dict.fromkeys(post.id for post in posts))
    if not post_ids:
        return None
    return url_for("cover.offer", post=post_ids[:_MOST_POSTS])


def remaining_cover_url(covered: Post) -> str | None:
    """The address of the cover panel for the other posts that the posted field `cover` lists.

    None if there are no others, as when the request didn't come from that panel.
    """
    posts = _posts_that_exist(request.form.get("cover", "").split())
    return cover_url([post for post in posts if post.id != covered.id])


def follow_up_url(proctor: Proctor, away: Window, lost: Sequence[Post]) -> str | None:
    """The address of the panel to open after a proctor was taken off the posts in `lost`.

    If any of their other duties are in doubt, the panel asks about those. Otherwise it offers
    cover. None if there is nothing to ask or to cover.
    """
    in_doubt = duties_in_doubt(term(), proctor, away)
    if not in_doubt:
        return cover_url(lost)
    return url_for(
        "cover.worked_since",
        proctor_id=proctor.id,
        begun=[duty.id for duty in in_doubt[:_MOST_POSTS]],
        post=[post.id for post in lost[:_MOST_POSTS]],
    )


@screen.post("/shifts/<post_id>/<proctor_id>/cant-come")
def call_off(post_id: str, proctor_id: str) -> Response:
    """Take a proctor off a shift, the rest of its day or the rest of the term, as `span` says.

    The panel of `follow_up_url` opens next.
    """
    before = term()
    proctor = proctor_in(before, proctor_id)
    post = post_in(before, post_id)
    away = time_away(before, post, _requested_span())
    label = f"{proctor.name} can't come {away.words}"
    after = change(label, lambda current: call_off_shift(current, proctor, post, away.window))

    lost = posts_given_up(before, after, proctor)
    message = f"{label}."
    given_up = duties_given_up(before, after, proctor_id)
    if other_work := [str(duty) for duty in given_up if isinstance(duty, OtherWork)]:
        message += f" They also come off {listed(other_work)}."
    riders = riders_left_behind(after, proctor, lost)
    if riders:
        names = listed(rider.name for rider in riders)
        message += f" They share a car with {names}, whom a repair takes off too."
    return done(f"{message}{saved_effect()}", then_panel=follow_up_url(proctor, away.window, lost))


def _requested_span() -> AwayFor:
    try:
        return AwayFor(request.form.get("span", ""))
    except ValueError:
        return AwayFor.SHIFT


@screen.route("/proctors/<proctor_id>/worked-since", methods=["GET", "POST"])
def worked_since(proctor_id: str) -> Response:
    """Ask whether a proctor who is away worked some duties, or will; on POST, mark them absent.

    The query lists those duties as `begun`. It lists as `post` the posts for which cover is offered
    next, whichever the answer.
    """
    proctor = proctor_in(term(), proctor_id)
    begun_ids = request.args.getlist("begun")
    cover = cover_url(_posts_that_exist(request.args.getlist("post")))

    def asked_about(current: Term) -> list[Duty]:
        return [duty for duty in duties_of(current, proctor_id) if duty.id in begun_ids]

    def with_absences(current: Term) -> Term:
        return mark_absent_from(current, proctor_id, asked_about(current))

    duties = asked_about(term())
    if request.method != "POST":
        return panel(
            "worked_since.html",
            proctor=proctor,
            duties=duties,
            all_begun=all(term().has_begun(duty.start) for duty in duties),
            effect=Effect.of(with_absences),
            cover=cover,
        )
    missed = listed(map(str, duties), _MOST_DUTIES_NAMED) or "nothing"
    label = f"{proctor.name} was absent from {missed}"
    change(label, with_absences)
    return done(f"{label}.{saved_effect()}", then_panel=cover)


@screen.get("/cover")
def offer() -> Response:
    """The panel that suggests cover for each `post` in the query that still has an open seat."""
    posts = _posts_that_exist(request.args.getlist("post")[:_MOST_POSTS])
    open_posts = posts_to_cover(term(), posts)
    return panel(
        "cover.html",
        posts=open_posts,
        empty_rooms=rooms_to_staff(term(), open_posts),
        offers=offers_of_cover(term(), open_posts),
        may_repair=any(not term().has_begun(post.start) for post in open_posts),
    )


def _posts_that_exist(post_ids: Sequence[str]) -> list[Post]:
    return [term().post[post_id] for post_id in post_ids if post_id in term().post]
