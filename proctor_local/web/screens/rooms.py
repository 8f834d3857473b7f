"""Rooms and buildings, and the rules that add posts to them."""

from collections import Counter
from dataclasses import replace

from flask import request
from werkzeug import Response

from proctor_local.domain.errors import StaleError
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.places import all_rooms, edit_room
from proctor_local.domain.posts import MOST_SEATS, PostRule, Role, Room
from proctor_local.domain.term import Term
from proctor_local.domain.text import counted, squash
from proctor_local.domain.timetable import with_posts
from proctor_local.web.editing import change
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, existing, page, panel, term, term_screen

screen = term_screen("rooms")


@screen.get("/rooms/")
def listing(form: Form | None = None) -> Response:
    uses = Counter(key for post in term().posts for key in {post.key[1:3], (post.key[1], "")})
    form = form or Form({"role": Role.HEAD, "seats": 1})
    return page("rooms.html", rooms=all_rooms(term()), uses=uses, form=form)


def _room(current: Term) -> Room:
    key = Room(request.args.get("building", ""), request.args.get("room", "")).key
    if room := next((room for room in all_rooms(current) if room.key == key), None):
        return room
    raise StaleError("That room has been renamed or merged meanwhile.")


@screen.route("/rooms/edit", methods=["GET", "POST"])
def edit() -> Response:
    old, rooms = _room(term()), all_rooms(term())
    if request.method != "POST":
        return panel("room.html", form=Form(vars(old)), room=old, rooms=rooms)
    form = Form.posted()
    name = form.text("room", required=True) if old.room else ""
    new = Room(
        form.text("building", required=True), name, form.optional_choice("min_class", ProctorClass)
    )
    if form.errors:
        return panel("room.html", form=form, room=old, rooms=rooms)
    target = next((room for room in rooms if room.key == new.key != old.key), None)
    if target:
        new = replace(new, building=target.building, room=target.room)
    label = (
        f"Merge {old} into {new}"
        if target
        else f"Rename {old} to {new}"
        if str(old) != str(new)
        else f"Change {old}"
    )
    change(label, lambda current: edit_room(current, _room(current), new))
    return done(f"{old} is now part of {new}." if target else f"Saved {new}.")


def _with_rules(label: str, adding: PostRule | None, dropping: PostRule) -> Response:
    def edited(current: Term) -> Term:
        dropped = dropping.role, squash(dropping.building)
        kept = [
            rule for rule in current.post_rules if (rule.role, squash(rule.building)) != dropped
        ]
        return with_posts(
            replace(current, post_rules=(*kept, *filter(None, [adding]))), current.posts
        )

    before = len(term().posts)
    gained = len(change(label, edited).posts) - before
    return done(f"{counted(abs(gained), 'post')} {'added' if adding else 'removed'}.")


@screen.post("/rules")
def add_rule() -> Response:
    form = Form.posted()
    rule = PostRule(
        form.choice("role", Role), form.text("building"), form.whole("seats", 1, MOST_SEATS)
    )
    if rule.role is Role.REGULAR:
        form.refuse("role", "Choose head, float or SAE.")
    return listing(form) if form.errors else _with_rules(f"Add the rule: {rule}", rule, rule)


@screen.post("/rules/<rule_id>/delete")
def delete_rule(rule_id: str) -> Response:
    rule = existing({rule.id: rule for rule in term().post_rules}, rule_id, "rule")
    return _with_rules(f"Remove the rule: {rule}", None, rule)
