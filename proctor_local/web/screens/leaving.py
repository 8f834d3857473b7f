"""A proctor leaves, comes back, or is deleted from the term."""

from datetime import date

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits import staff
from proctor_local.domain.edits.calling_off import duties_in_doubt, posts_given_up
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.domain.work.duties import duties_given_up, duties_of
from proctor_local.store import Edit
from proctor_local.web.editing import change, is_opening_form, show_preview, wants_preview
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, panel, proctor_in, term, term_screen
from proctor_local.web.screens.cover import follow_up_url
from proctor_local.web.state import store

screen = term_screen("leaving")


@screen.route("/proctors/<proctor_id>/leave", methods=["GET", "POST"])
def leave(proctor_id: str) -> Response:
    """Show, preview or save the form that takes a proctor off their coming duties from a day on.

    After saving, the panel of `follow_up_url` opens.
    """
    proctor = proctor_in(term(), proctor_id)
    if is_opening_form():
        return panel("leave.html", proctor=proctor, form=Form({"day": term().now.date()}))
    form = Form(request.values)
    day = form.day("day")

    def after_leaving(current: Term) -> Term:
        return staff.leave(current, proctor_in(current, proctor_id), day, current.now)

    if wants_preview():
        facts = [] if form.errors else _describe_leaving(proctor, day, after_leaving)
        return show_preview(None, facts=facts)
    if form.errors:
        return panel("leave.html", proctor=proctor, form=form)
    before = term()
    label = f"{proctor.name} leaves from {short_day(day)}"
    after = change(label, after_leaving)
    away = staff.time_after_leaving(day, after.now)
    follow_up = follow_up_url(proctor, away, posts_given_up(before, after, proctor))
    given_up = _describe_given_up(before, after, proctor)
    return done(f"{label}, giving up {given_up}.", then_panel=follow_up)


def _describe_leaving(proctor: Proctor, day: date, after_leaving: Edit) -> list[str]:
    before, after = store().preview(term().id, after_leaving)
    sentences = [f"They give up {_describe_given_up(before, after, proctor)}."]
    if in_doubt := duties_in_doubt(after, proctor, staff.time_after_leaving(day, after.now)):
        sentences.append(f"You will be asked whether they worked {listed(map(str, in_doubt))}.")
    return sentences


def _describe_given_up(before: Term, after: Term, proctor: Proctor) -> str:
    """The duties that the proctor loses, as in "2 shifts and Training on Mon 14 Apr, 09:00"."""
    given_up = duties_given_up(before, after, proctor.id)
    other_work = [str(duty) for duty in given_up if isinstance(duty, OtherWork)]
    shifts = len(given_up) - len(other_work)
    if other_work and not shifts:
        return listed(other_work)
    return listed([counted(shifts, "shift"), *other_work])


@screen.post("/proctors/<proctor_id>/return")
def come_back(proctor_id: str) -> Response:
    """Let a proctor who had left be given shifts again. The duties they gave up don't return."""

    def returned(current: Term) -> Term:
        return staff.cancel_leaving(current, proctor_in(current, proctor_id))

    name = proctor_in(term(), proctor_id).name
    change(f"{name} comes back", returned)
    return done(f"{name} can be given shifts again.")


@screen.route("/proctors/<proctor_id>/delete", methods=["GET", "POST"])
def delete(proctor_id: str) -> Response:
    """Ask whether to delete a proctor from this term; on POST, delete them. Worked hours stay."""
    proctor = proctor_in(term(), proctor_id)
    if request.method != "POST":
        duties = duties_of(term(), proctor_id)
        coming = [duty for duty in duties if not term().has_begun(duty.start)]
        other_work = [str(duty) for duty in coming if isinstance(duty, OtherWork)]
        return panel(
            "delete_proctor.html",
            proctor=proctor,
            worked=len(duties) - len(coming),
            to_come=len(coming) - len(other_work),
            other_work=other_work,
        )
    change(f"Delete {proctor.name}", lambda current: staff.without_proctors(current, {proctor_id}))
    return done(f"Deleted {proctor.name}.", to=url_for("proctors.listing"))
