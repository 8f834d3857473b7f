"""A snow day, an overrun and a chain of moves: each is one action, and one Undo."""

from datetime import date, datetime, timedelta
from functools import partial

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits import events
from proctor_local.domain.edits.asking import to_be_confirmed
from proctor_local.domain.edits.reassign import apply_moves
from proctor_local.domain.errors import StaleError
from proctor_local.domain.outlook.cover import chain_for
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, day_and_clock, duration, short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.web.editing import Effect, change, effect, shown_effect, wants_effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, existing, fingerprint, panel, post_in, term, term_screen
from proctor_local.web.state import store

screen = term_screen("events")
_LONGEST_OVERRUN = timedelta(hours=4)


def _choices(day: date) -> dict[str, tuple[str, list[datetime]]]:
    periods = existing({str(each): own for each, own in term().days.items()}, str(day), "day")
    to_come = [period for period in periods if not term().has_begun(period)]
    rest = {"rest": ("The sittings still to come", to_come)} if to_come not in ([], periods) else {}
    single = {f"{period:%H:%M}": (f"Only {clock(period)}", [period]) for period in periods}
    return rest | {"day": ("The whole day", periods)} | (single if periods[1:] else {})


def _whom_it_touches(before: Term, after: Term, periods: list[datetime]) -> list[str]:
    moved = {post.id for period in periods for post in before.periods[period]}
    people = [p for p in after.by_name if any(post.id in moved for post in after.duties[p.id])]
    to_ask = [p.name for p in people if to_be_confirmed(after, p)]
    known = {(b.proctor and b.proctor.id, b.post.id, b.rule) for b in breaches(before)}
    broken = [
        b for b in breaches(after) if b.proctor and (b.proctor.id, b.post.id, b.rule) not in known
    ]
    cant = list(dict.fromkeys(b.proctor.name for b in broken if b.proctor))
    names = listed(proctor.name for proctor in people)
    lines = {
        f"{counted(len(people), 'person moves', 'people move')} too: {names}.": people,
        f"{len(to_ask)} of them were not asked about that date. They keep their shifts, "
        "and Problems lists whom to ask.": to_ask,
        f"{listed(cant)} can't work then. Repair finds cover.": cant,
    }
    return [line for line, whom in lines.items() if whom]


def _new_start(form: Form, now: datetime) -> datetime:
    first = datetime.combine(form.day("to"), form.clock("start") if form["start"] else now.time())
    if first == now:
        form.refuse("to", "That is when it is now.")
    elif term().has_begun(first):
        form.refuse("to", "Choose a time that is still to come.")
    return first


@screen.route("/days/<day:day>/move", methods=["GET", "POST"])
def move_day(day: date) -> Response:
    choices = _choices(day)

    show = partial(panel, "move_day.html", day=day, choices=[(k, v[0]) for k, v in choices.items()])
    if request.method != "POST" and not wants_effect():
        return show(form=Form(), doubt="")
    form = Form(request.values)
    if form["which"] not in choices:
        form.refuse("which", "Choose one of these.")
    periods = choices.get(form["which"], choices["day"])[1]
    first = _new_start(form, periods[0])
    later = first - periods[0]
    taken = [] if form.errors else events.posts_in_the_way(term(), periods, later)
    in_use = f"There are exams then already in {listed(map(str, taken), 4)}." * bool(taken)

    def edited(current: Term) -> Term:
        if not set(periods) <= current.periods.keys():
            raise StaleError("Those sittings have been moved meanwhile.")
        return events.move_periods(current, periods, later)

    if wants_effect():
        if form.errors:
            return shown_effect(None, note=form.errors.get("to") if form["to"] else "")
        before, after = store().preview(term().id, edited)
        return shown_effect(
            Effect.between(before, after),
            note=in_use,
            facts=_whom_it_touches(before, after, periods),
        )
    if taken and form["sure"] != fingerprint(in_use):
        form.refuse("", f"{in_use} Choose another time, or tick that they share those rooms.")
    if form.errors:
        return show(form=form, doubt=in_use and fingerprint(in_use))
    what = short_day(day) if form["which"] == "day" else listed(map(day_and_clock, periods), 3)
    label = f"{what} to {day_and_clock(first) if form['start'] else short_day(first)}"
    after = change(f"Move {label}", edited)
    asking = any(to_be_confirmed(after, proctor) for proctor in after.proctors)
    to = url_for("problems.listing") if asking else url_for("exams.listing", day=first.date())
    return done(f"Moved {label}.{effect()}", to=to)


@screen.route("/exams/<post_id>/overran", methods=["GET", "POST"])
def overran(post_id: str) -> Response:
    post = post_in(term(), post_id)

    def show(form: Form) -> Response:
        return panel(
            "overran.html", form=form, post=post, people=events.attendance_in_room(term(), post)
        )

    if request.method != "POST" and not wants_effect():
        return show(Form({"until": post.end.time()}))
    form = Form(request.values)
    over = (datetime.combine(post.end, form.clock("until")) - post.end) % timedelta(days=1)
    if not timedelta() < over <= _LONGEST_OVERRUN:
        form.refuse("until", f"Give a time in the four hours after {clock(post.end)}.")

    def edited(current: Term) -> Term:
        return events.record_overrun(current, post_in(current, post_id), post.end + over)

    if wants_effect():
        if form.errors:
            return shown_effect(None)
        longer = f"That is {duration(over // timedelta(minutes=1))} longer."
        return shown_effect(Effect.of(edited), facts=[longer], note=_made_late(post, over))
    if form.errors:
        return show(form)
    label = f"{post} ran until {clock(post.end + over)}"
    change(label, edited, ask=False)
    return done(f"{label}.{effect()} {_made_late(post, over)}".strip())


def _made_late(post: Post, over: timedelta) -> str:
    late = (
        entry.payee.name
        for entry in events.attendance_in_room(term(), post)
        for duty in term().duties.get(entry.payee.id, ())
        if post.start < duty.start and term().settings.on_duty(duty).start < post.end + over
    )
    return "".join(
        f"That is past the next report time of {names}." for names in [listed(late)] if names
    )


@screen.post("/exams/<post_id>/chain")
def chain(post_id: str) -> Response:
    def edited(current: Term) -> Term:
        moves = chain_for(current, post_in(current, post_id))
        if not moves or fingerprint(*map(str, moves)) != request.form.get("seen"):
            raise StaleError("The moves that were offered are no longer possible.")
        return apply_moves(current, moves)

    post = post_in(term(), post_id)
    change(f"Cover {post} by a chain of moves", edited)
    return done(f"{post} is covered.{effect()}")
