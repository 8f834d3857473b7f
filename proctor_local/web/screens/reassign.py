"""The panels that open from the day grid, and the changes made in them."""

from datetime import datetime

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits.reassign import (
    Move,
    apply_moves,
    remove_shift,
    set_lock,
    stranded_riders,
    warnings_together,
)
from proctor_local.domain.errors import StaleError
from proctor_local.domain.outlook import candidates
from proctor_local.domain.outlook.cover import chain_for
from proctor_local.domain.outlook.shortage import why_open
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import listed
from proctor_local.web.editing import change, effect
from proctor_local.web.pages import (
    current_problems,
    done,
    existing,
    fingerprint,
    panel,
    post_in,
    proctor_in,
    term,
    term_screen,
)
from proctor_local.web.screens.cover import cover_url

screen = term_screen("reassign")
_MOST_SWAPS = 300


@screen.get("/seat")
def seat() -> Response:
    """Someone for an open seat; or for a held one, a replacement, a move or a swap."""
    current = term()
    post = post_in(current, request.args.get("post", ""))
    holder = current.proctor.get(request.args.get("holder", ""))
    shift = holder and current.shift(holder.id, post.id)
    if not (holder and shift):
        found = candidates.for_seat(current, post, None) if current.open_at(post) else []
        stuck = found and all(each.warnings or each.move.leaving for each in found)
        shown = {"why": why_open(current, post), "chain": chain_for(current, post) if stuck else []}
        return panel("open_seat.html", post=post, candidates=found, **shown)
    tab = request.args.get("tab", "replace")
    options: object
    if tab == "move":
        options = candidates.for_person(current, holder, post.start, leaving=post)
    elif tab == "swap":
        options = candidates.swaps(current, holder, post)[:_MOST_SWAPS]
    else:
        tab, options = "replace", candidates.for_seat(current, post, holder)
    troubles = [p for p in current_problems() if p.proctor is holder and p.post is post]
    return panel(
        "seat.html",
        post=post,
        holder=holder,
        shift=shift,
        tab=tab,
        options=options,
        troubles=troubles,
    )


@screen.get("/proctors/<proctor_id>/period")
def period(proctor_id: str) -> Response:
    proctor = proctor_in(term(), proctor_id)
    start: datetime = existing(
        {p.isoformat(): p for p in term().periods}, request.args.get("at", ""), "period"
    )
    return panel(
        "period.html",
        proctor=proctor,
        period=start,
        candidates=candidates.for_person(term(), proctor, start),
    )


def _moves(current: Term) -> list[Move]:
    form = request.form
    move = Move(
        proctor_in(current, form.get("proctor", "")),
        post_in(current, form.get("post", "")),
        proctor_in(current, form["replacing"]) if form.get("replacing") else None,
        post_in(current, form["leaving"]) if form.get("leaving") else None,
    )
    if form.get("swap") and move.replacing and move.leaving:
        return [move, move.reversed()]
    if not form.get("carpool"):
        return [move]
    together = candidates.with_carpool(current, move)
    if form["carpool"] != fingerprint(*map(str, together)):
        raise StaleError("The seats that were offered to the carpool have changed.")
    return together


def _label(moves: list[Move]) -> str:
    first = moves[0]
    if len(moves) == 1:
        return str(first)
    names = listed(move.proctor.name for move in moves)
    if request.form.get("swap"):
        return f"Swap {names} ({first.leaving}; {first.post})"
    return f"Assign {names} together on {day_and_clock(first.post.start)}"


@screen.post("/moves")
def make_move() -> Response:
    """A move that breaks a rule comes back as a warning, and goes through once that is accepted."""
    moves = _moves(term())
    warnings = warnings_together(term(), moves)
    offered_as_extra = bool(request.form.get("extra"))
    negotiable = all(
        b.rule.overridable and (b.rule is not Rule.NOT_OVERSTAFFED or offered_as_extra)
        for b in warnings
    )
    if warnings and negotiable and request.form.get("accept") != fingerprint(*map(str, warnings)):
        together = candidates.with_carpool(term(), moves[0]) if len(moves) == 1 else []
        return panel(
            "override.html",
            label=_label(moves),
            warnings=warnings,
            accept=fingerprint(*map(str, warnings)),
            together=together,
            carpool=fingerprint(*map(str, together)),
        )

    def moved(current: Term) -> Term:
        latest = _moves(current)
        accepted = fingerprint(*map(str, warnings_together(current, latest))) == request.form.get(
            "accept"
        )
        return apply_moves(current, latest, override=accepted)

    after = change(_label(moves), moved)
    uncovered = [
        after.post[p]
        for p in request.form.get("cover", "").split()
        if p in after.post and p != moves[0].post.id
    ]
    return done(
        f"Done: {_label(moves)}.{effect()}",
        then_panel=cover_url(uncovered) or _stranded_url(after, moves[0]),
    )


def _stranded_url(current: Term, move: Move) -> str | None:
    return _riders_url(current, move.replacing, move.post) if move.replacing else None


def _riders_url(current: Term, proctor: Proctor, post: Post) -> str | None:
    if not stranded_riders(current, proctor, post.start):
        return None
    return url_for("reassign.riders", proctor_id=proctor.id, post_id=post.id)


@screen.route("/shifts/<post_id>/<proctor_id>/riders", methods=["GET", "POST"])
def riders(post_id: str, proctor_id: str) -> Response:
    """Offers to take the rest of a carpool off a period too."""
    proctor, start = proctor_in(term(), proctor_id), post_in(term(), post_id).start
    left = stranded_riders(term(), proctor, start)
    if request.method != "POST":
        return panel("riders.html", proctor=proctor, left=left)

    def removed(current: Term) -> Term:
        for mate, post in left:
            current = remove_shift(current, mate, post)
        return current

    names = listed(mate.name for mate, _ in left) or "nobody"
    change(f"Take {names} off {day_and_clock(start)}", removed)
    return done(f"Took {names} off.", then_panel=cover_url([post for _, post in left]))


@screen.post("/shifts/<post_id>/<proctor_id>/remove")
def remove(post_id: str, proctor_id: str) -> Response:
    proctor, post = proctor_in(term(), proctor_id), post_in(term(), post_id)
    after = change(
        f"Remove {proctor.name} from {post}", lambda now: remove_shift(now, proctor, post)
    )
    return done(
        f"Removed {proctor.name} from {post}.{effect()}",
        then_panel=_riders_url(after, proctor, post),
    )


@screen.post("/shifts/<post_id>/<proctor_id>/lock")
def lock(post_id: str, proctor_id: str) -> Response:
    proctor, post = proctor_in(term(), proctor_id), post_in(term(), post_id)
    locked = bool(request.form.get("locked"))
    verb = "Lock" if locked else "Unlock"
    change(
        f"{verb} {proctor.name} at {post}", lambda now: set_lock(now, proctor, post, locked=locked)
    )
    return done(f"{verb}ed {proctor.name} at {post}.")
