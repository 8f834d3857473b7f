"""The panels that open from the day grid, and the changes made in them.

A move puts a proctor at a post, perhaps replacing someone and perhaps leaving another post.
Riders share a carpool with a proctor. They are stranded if they work a period that the proctor has
left.
"""

from collections.abc import Sequence

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits.reassign import (
    Move,
    apply_moves,
    remove_shift,
    remove_shifts,
    set_lock,
    stranded_riders,
    warnings_together,
)
from proctor_local.domain.edits.stepping_in import step_in
from proctor_local.domain.errors import StaleError
from proctor_local.domain.outlook import candidates
from proctor_local.domain.outlook.offers import (
    group_people,
    group_posts,
    may_offer_override,
    offer_for_open_seat,
)
from proctor_local.domain.outlook.shortage import why_open
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.rules.checking import Breach
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import listed
from proctor_local.web.editing import change, saved_effect
from proctor_local.web.pages import (
    current_empty_rooms,
    current_problems,
    done,
    existing,
    fingerprint_of_words,
    panel,
    post_in,
    proctor_in,
    term,
    term_screen,
)
from proctor_local.web.screens.cover import cover_url, remaining_cover_url

screen = term_screen("reassign")
_MOST_SWAPS_SHOWN = 300


@screen.get("/seat")
def seat() -> Response:
    """The panel of the shift that the query's `holder` has at its `post`.

    Without such a shift, the panel offers to fill an open seat, or lists who is at a full post.
    """
    current = term()
    post = post_in(current, request.args.get("post", ""))
    holder_id = request.args.get("holder", "")
    shift = current.shift(holder_id, post.id)
    if shift:
        return _shift_panel(current, post, current.proctor[holder_id], shift)
    return panel(
        "open_seat.html",
        post=post,
        has_no_proctor=post in current_empty_rooms(),
        why_open=why_open(current, post),
        offer=offer_for_open_seat(current, post),
    )


def _shift_panel(current: Term, post: Post, holder: Proctor, shift: Shift) -> Response:
    """The panel of a shift. By its tab, it offers other posts, swaps, or replacements."""
    tab = request.args.get("tab")
    options: object
    if tab == "move":
        options = group_posts(candidates.for_person(current, holder, post.start, leaving=post))
    elif tab == "swap":
        options = candidates.swaps(current, holder, post)[:_MOST_SWAPS_SHOWN]
    else:
        tab = "replace"
        options = group_people(candidates.for_seat(current, post, holder))
    return panel(
        "seat.html",
        post=post,
        holder=holder,
        shift=shift,
        tab=tab,
        options=options,
        other_work=[w for w in current.other_duties.get(holder.id, ()) if w.day >= post.day],
        problems=[p for p in current_problems() if p.proctor is holder and p.post is post],
    )


@screen.get("/proctors/<proctor_id>/period")
def period(proctor_id: str) -> Response:
    """The panel that offers a proctor the posts of the period that starts `at` a given time."""
    proctor = proctor_in(term(), proctor_id)
    starts = {start.isoformat(): start for start in term().periods}
    start = existing(starts, request.args.get("at", ""), "period")
    posts = group_posts(candidates.for_person(term(), proctor, start))
    return panel("period.html", proctor=proctor, period=start, posts=posts)


@screen.post("/moves")
def make_move() -> Response:
    """Make the move, swap or carpool move that a panel offered.

    A move that breaks a rule comes back as a warning, and is made once the warning is accepted.
    It is refused if the rule can't be overridden, or if its seat has been filled meanwhile.
    """
    moves = _requested_moves(term())
    label = _describe_moves(moves)
    warnings = warnings_together(term(), moves)
    may_override = may_offer_override(warnings, extra_seat_wanted=bool(request.form.get("extra")))
    if warnings and may_override and not _were_accepted(warnings):
        return _override_panel(label, moves, warnings)

    def with_moves(current: Term) -> Term:
        latest_moves = _requested_moves(current)
        override = _were_accepted(warnings_together(current, latest_moves))
        if request.form.get("swap"):
            # A swap says who was where all along, so each is paid as the other would have been.
            return apply_moves(current, latest_moves, override=override)
        return step_in(current, latest_moves, override=override)

    after = change(label, with_moves)
    return done(f"Done: {label}.{saved_effect()}", then_panel=_url_after_move(after, moves[0]))


def _requested_moves(current: Term) -> list[Move]:
    """The posted move, and after it the other half of a swap or the moves of the riders."""
    form = request.form
    move = Move(
        proctor=proctor_in(current, form.get("proctor", "")),
        post=post_in(current, form.get("post", "")),
        replacing=proctor_in(current, form["replacing"]) if form.get("replacing") else None,
        leaving=post_in(current, form["leaving"]) if form.get("leaving") else None,
    )
    if form.get("swap") and move.replacing and move.leaving:
        return [move, move.reversed()]
    if not form.get("carpool"):
        return [move]
    carpool_moves = candidates.with_carpool(current, move)
    if form["carpool"] != fingerprint_of_words(carpool_moves):
        raise StaleError("The seats that were offered to the carpool have changed.")
    return carpool_moves


def _describe_moves(moves: Sequence[Move]) -> str:
    first = moves[0]
    if len(moves) == 1:
        return str(first)
    names = listed(move.proctor.name for move in moves)
    if request.form.get("swap"):
        return f"Swap {names} ({first.leaving}; {first.post})"
    return f"Assign {names} together on {day_and_clock(first.post.start)}"


def _were_accepted(warnings: Sequence[Breach]) -> bool:
    """Whether the request comes from the Override button of a panel with just these warnings."""
    return request.form.get("accept") == fingerprint_of_words(warnings)


def _override_panel(label: str, moves: Sequence[Move], warnings: Sequence[Breach]) -> Response:
    """The panel that shows the warnings, and offers to override or to move the whole carpool."""
    carpool_moves = candidates.with_carpool(term(), moves[0]) if len(moves) == 1 else []
    posted = request.form.to_dict()
    return panel(
        "override.html",
        label=label,
        warnings=warnings,
        override_fields=posted | {"accept": fingerprint_of_words(warnings)},
        carpool_moves=carpool_moves,
        carpool_fields=posted | {"carpool": fingerprint_of_words(carpool_moves)},
    )


def _url_after_move(after: Term, move: Move) -> str | None:
    """The address of the panel to open after a move, if any.

    If the move came from the cover panel and that listed other posts, it opens again for those.
    Otherwise, if the move replaced someone and stranded their riders, the `riders` panel opens.
    """
    if cover := remaining_cover_url(move.post):
        return cover
    if move.replacing:
        return _riders_url(after, move.replacing, move.post)
    return None


def _riders_url(current: Term, proctor: Proctor, post: Post) -> str | None:
    """The address of the `riders` panel, or None if the proctor's leaving strands no rider."""
    if not stranded_riders(current, proctor, post.start):
        return None
    return url_for("reassign.riders", proctor_id=proctor.id, post_id=post.id)


@screen.route("/shifts/<post_id>/<proctor_id>/riders", methods=["GET", "POST"])
def riders(post_id: str, proctor_id: str) -> Response:
    """Offer to take a carpool off the period that one of its members has left. A POST does so."""
    proctor = proctor_in(term(), proctor_id)
    start = post_in(term(), post_id).start
    stranded = stranded_riders(term(), proctor, start)
    if request.method != "POST":
        return panel("riders.html", proctor=proctor, stranded=stranded)
    names = listed(rider.name for rider, _ in stranded) or "nobody"
    label = f"Take {names} off {day_and_clock(start)}"
    change(label, lambda current: remove_shifts(current, stranded))
    return done(f"Took {names} off.", then_panel=cover_url([post for _, post in stranded]))


@screen.post("/shifts/<post_id>/<proctor_id>/remove")
def remove(post_id: str, proctor_id: str) -> Response:
    """Take a proctor off a shift, and then ask about any riders who are stranded by that."""
    proctor = proctor_in(term(), proctor_id)
    post = post_in(term(), post_id)
    label = f"Remove {proctor.name} from {post}"
    after = change(label, lambda current: remove_shift(current, proctor, post))
    message = f"Removed {proctor.name} from {post}.{saved_effect()}"
    return done(message, then_panel=_riders_url(after, proctor, post))


@screen.post("/shifts/<post_id>/<proctor_id>/lock")
def lock(post_id: str, proctor_id: str) -> Response:
    """Lock a shift if the field `locked` is set, and otherwise unlock the shift."""
    proctor = proctor_in(term(), proctor_id)
    post = post_in(term(), post_id)
    locked = bool(request.form.get("locked"))
    verb = "Lock" if locked else "Unlock"
    label = f"{verb} {proctor.name} at {post}"
    change(label, lambda current: set_lock(current, proctor, post, locked=locked))
    return done(f"{verb}ed {proctor.name} at {post}.")
