"""Rooms and buildings, and the rules that add posts to them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from flask import request
from werkzeug import Response

from proctor_local.domain.edits import grouping
from proctor_local.domain.edits.places import all_rooms, covers, edit_room
from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.needs import NeedRule, meets_need
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import MOST_SEATS, PostRule, Role, Room
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed, squash
from proctor_local.web.editing import Effect, change, effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    done,
    existing,
    from_htmx,
    insist_unchanged,
    page,
    panel,
    term,
    term_screen,
)
from proctor_local.web.state import store

screen = term_screen("rooms")


@screen.get("/rooms/")
def listing(form: Form | None = None, need_form: Form | None = None) -> Response:
    uses = Counter(key for post in term().posts for key in {post.key.place, (post.key[1], "")})
    form = form or Form({"role": Role.HEAD, "seats": 1})
    need_form = need_form or Form(
        {"role": Role.REGULAR, "need": ProctorClass.EXPERIENCED, "least_seats": 2}
    )
    need_form.prefix = "need"
    return page(
        "rooms.html",
        rooms=all_rooms(term()),
        uses=uses,
        form=form,
        need_form=need_form,
        proposal=grouping.propose_buildings(term()),
    )


def _room(current: Term) -> Room:
    key = Room(request.args.get("building", ""), request.args.get("room", "")).key
    if room := next((room for room in all_rooms(current) if room.key == key), None):
        return room
    raise StaleError("That room has been renamed or merged meanwhile.")


@screen.route("/rooms/edit", methods=["GET", "POST"])
def edit() -> Response:
    old, rooms = _room(term()), all_rooms(term())
    site = "" if old.room else term().sites.get(old.key[0], "")
    if request.method != "POST":
        return panel("room.html", form=Form(vars(old) | {"site": site}), room=old, rooms=rooms)
    form = Form.posted()
    name = form.text("room", required=True) if old.room else ""
    new = Room(
        form.text("building", required=True), name, form.optional_choice("min_class", ProctorClass)
    )
    new = replace(new, site=form.text("site", 60) if "site" in form.values else site)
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

    def edited(current: Term) -> Term:
        return edit_room(current, _room(current), new)

    if target and from_htmx() and not form["merge"]:
        before, after = store().preview(term().id, edited)
        shown = {
            "joined": len(before.posts) - len(after.posts),
            "effect": Effect.between(before, after),
        }
        return panel("merge_rooms.html", old=old, new=new, **shown)
    change(label, edited)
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


def _with_needs(current: Term, rules: Iterable[NeedRule]) -> Term:
    return current.with_settings(replace(current.settings, need_rules=tuple(dict.fromkeys(rules))))


@screen.post("/needs")
def add_need() -> Response:
    form = Form.posted()
    form.values.setdefault("role", Role.REGULAR)
    rule = NeedRule(
        form.text("need", 60, required=True),
        form.whole("least_seats", 1, MOST_SEATS),
        form.choice("role", Role),
        form.text("building"),
    )
    if term().proctors and not any(meets_need(proctor, rule.need) for proctor in term().proctors):
        form.refuse("need", "Nobody has this tag or class, so those seats would stay open.")
    if form.errors:
        return listing(need_form=form)
    change(f"Add the rule: {rule}", lambda t: _with_needs(t, (*t.settings.need_rules, rule)))
    return done(f"{rule}.")


@screen.post("/needs/delete")
def delete_need() -> Response:
    rules = {str(rule): rule for rule in term().settings.need_rules}
    rule = existing(rules, request.form.get("rule", ""), "rule")
    change(
        f"Remove the rule: {rule}",
        lambda t: _with_needs(t, (other for other in t.settings.need_rules if other != rule)),
    )
    return done("The rule is removed.")


def _ticked(current: Term) -> list[Room]:
    known = {"/".join(room.key): room for room in all_rooms(current)}
    if not (keys := request.form.getlist("ticked")):
        raise RefusalError("Tick some rooms or buildings first.")
    return [existing(known, key, "room") for key in keys]


@screen.post("/rooms/group")
def group() -> Response:
    form = Form.posted()
    name, ticked = form.text("name", 60, required=form["into"] != "site"), _ticked(term())
    if form.errors:
        raise RefusalError(f"The name: {form.errors['name']}")
    what = listed(map(str, ticked), 4)
    if form["into"] == "site":
        label = f"Put {what} on {f'the site {name}' if name else 'no site'}"
        change(label, lambda t: grouping.put_on_site(t, {room.key[0] for room in _ticked(t)}, name))
        unset = name and not term().settings.travel_minutes
        return done(f"{label}.{' Settings has the time to travel between sites.' * bool(unset)}")

    def edited(current: Term) -> Term:
        chosen, rooms = _ticked(current), all_rooms(current)
        inside = [r for r in rooms if r.room and any(covers(c, r.building, r.room) for c in chosen)]
        lone = [r for r in chosen if not any(other.key[0] == r.key[0] for other in inside)]
        return grouping.group_into_buildings(current, {name: [*inside, *lone]})

    change(f"Put {what} in {name}", edited)
    return done(f"Put {what} in {name}.{effect()}")


@screen.post("/rooms/group/accept")
def accept_grouping() -> Response:
    def edited(current: Term) -> Term:
        insist_unchanged()
        proposal = grouping.propose_buildings(current)
        return grouping.group_into_buildings(
            current, {name: proposal[name] for name in proposal if name in names}
        )

    if not (names := request.form.getlist("building")):
        raise RefusalError("Tick the buildings to make.")
    change(f"Put rooms in {listed(names, 4)}", edited)
    return done(f"Put the rooms in {listed(names)}.{effect()}")
