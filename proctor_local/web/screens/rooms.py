"""The page of rooms and buildings, and of two kinds of rule about them.

A post rule adds head, float or SAE posts. A need rule keeps a seat at some posts for a proctor with
a certain class or tag. A `Room` with no room name stands for a whole building, and a site is a
group of buildings with no travel time between them.
"""

from collections import Counter
from dataclasses import replace

from flask import request
from werkzeug import Response

from proctor_local.domain.edits import grouping
from proctor_local.domain.edits.grouping import accept_proposed_buildings, put_in_building
from proctor_local.domain.edits.places import all_rooms, edit_room, find_room, merge_target
from proctor_local.domain.edits.staffing_rules import (
    nobody_meets_need,
    with_need_rule,
    with_post_rule,
    without_need_rule,
    without_post_rule,
)
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.needs import NeedRule
from proctor_local.domain.outlook.place_changes import describe_place_changes
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import MOST_SEATS, PlaceKey, PostRule, Role, Room
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed
from proctor_local.store import Edit
from proctor_local.web.editing import Effect, change, saved_effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    done,
    existing,
    fingerprint,
    from_htmx,
    insist_page_is_current,
    page,
    panel,
    term,
    term_screen,
)
from proctor_local.web.state import store

screen = term_screen("rooms")

# Everyone is a rookie or above, so that class is never offered as a minimum.
_CLASSES_ABOVE_ROOKIE = [each for each in ProctorClass if each is not ProctorClass.ROOKIE]
MINIMUM_CLASS_CHOICES = [("", "Anyone")] + [(c.value, c.label) for c in _CLASSES_ABOVE_ROOKIE]
"""The value and the label of each option in a field for a minimum class."""

_NEW_POST_RULE_VALUES = {"role": Role.HEAD, "seats": 1}
_NEW_NEED_RULE_VALUES = {"role": Role.REGULAR, "need": ProctorClass.EXPERIENCED, "least_seats": 2}
_MOST_PLACES_IN_A_LABEL = 4


@screen.get("/rooms/")
def listing(form: Form | None = None, need_form: Form | None = None) -> Response:
    """Show the rooms and the rules. `form` is a refused post rule; `need_form`, a need rule."""
    need_form = need_form or Form(_NEW_NEED_RULE_VALUES)
    need_form.prefix = "need"  # Both forms have a field "role".
    tags = [tag for proctor in term().proctors for tag in proctor.tags]
    return page(
        "rooms.html",
        rooms=all_rooms(term()),
        post_counts=_post_counts(),
        proposed_buildings=grouping.propose_buildings(term()),
        form=form or Form(_NEW_POST_RULE_VALUES),
        post_rule_roles=[(role.value, role.label) for role in Role if role is not Role.REGULAR],
        need_form=need_form,
        known_needs=[each.value for each in _CLASSES_ABOVE_ROOKIE] + tags,
    )


def _post_counts() -> Counter[PlaceKey]:
    """The number of posts in each room, and in each building with all its rooms."""
    by_room = Counter((post.key.building, post.key.room) for post in term().posts)
    counts: Counter[PlaceKey] = Counter()
    for (building, room), count in by_room.items():
        counts[PlaceKey(building, "")] += count
        if room:
            counts[PlaceKey(building, room)] += count
    return counts


@screen.route("/rooms/edit", methods=["GET", "POST"])
def edit() -> Response:
    """Show the form of a room or a building; on POST, save the form.

    Giving a place the name of another merges the two. If htmx sent the form, the office is asked
    before that is done.
    """
    old = _requested_room(term())
    if request.method != "POST":
        return _show_form(_as_form(old), old)
    form = Form.posted()
    new = _read_room(form, old)
    if form.errors:
        return _show_form(form, old)
    target = merge_target(term(), old, new)
    if target:
        new = replace(new, building=target.building, room=target.room)

    def edited(current: Term) -> Term:
        return edit_room(current, _requested_room(current), new)

    if target:
        return _merge(old, new, edited)
    if old.room and new.key.building != old.key.building:
        return _move_places(f"Rename {old} to {new}", edited, f"Saved {new}.")
    label = f"Change {old}" if str(old) == str(new) else f"Rename {old} to {new}"
    change(label, edited)
    return done(f"Saved {new}.")


def _requested_room(current: Term) -> Room:
    """The room or building that the query arguments name."""
    key = Room(request.args.get("building", ""), request.args.get("room", "")).key
    room = find_room(current, key)
    if room is None:
        raise StaleError("That room has been renamed or merged meanwhile.")
    return room


def _site_of(room: Room) -> str:
    """The site of a whole building. Empty if it is on no site, and always empty for a room."""
    return "" if room.room else term().sites.get(room.key.building, "")


def _as_form(room: Room) -> Form:
    return Form(
        {
            "building": room.building,
            "room": room.room,
            "min_class": room.min_class,
            "site": _site_of(room),
        }
    )


def _read_room(form: Form, old: Room) -> Room:
    """What the form makes of `old`. A building stays a building, and a room stays a room."""
    return replace(
        old,
        building=form.text("building", required=True),
        room=form.text("room", required=True) if old.room else "",
        min_class=form.optional_choice("min_class", ProctorClass),
        site=form.text("site", most=60) if "site" in form.values else _site_of(old),
    )


def _show_form(form: Form, room: Room) -> Response:
    return panel(
        "room.html",
        form=form,
        room=room,
        rooms=all_rooms(term()),
        minimum_classes=MINIMUM_CLASS_CHOICES,
    )


def _merge(old: Room, new: Room, merged: Edit) -> Response:
    """Merge two places. A page is first told what that does, and again if that has changed."""
    before, after = store().preview(term().id, merged)
    results = describe_place_changes(before, after, merging=True)
    agreed = request.form.get("merge") and _has_seen(results)
    if from_htmx() and not agreed:
        return panel(
            "merge_rooms.html",
            old=old,
            new=new,
            joined_post_count=len(before.posts) - len(after.posts),
            results=results,
            results_seen=fingerprint(results),
            effect=Effect.between(before, after),
        )
    change(f"Merge {old} into {new}", merged)
    return _done_moving(f"{old} is now part of {new}.", results)


def _move_places(label: str, moved: Edit, message: str) -> Response:
    """Move rooms to another building. A page is first told of any result that it may not expect."""
    before, after = store().preview(term().id, moved)
    results = describe_place_changes(before, after)
    if from_htmx() and not _has_seen(results):
        return panel(
            "move_rooms.html",
            label=label,
            results=results,
            results_seen=fingerprint(results),
            effect=Effect.between(before, after),
        )
    change(label, moved)
    return _done_moving(message, results)


def _has_seen(results: list[str]) -> bool:
    return not results or request.form.get("results_seen") == fingerprint(results)


def _done_moving(message: str, results: list[str]) -> Response:
    """End with the message and, unless a page has just shown them, with the results."""
    if not from_htmx():
        message = " ".join([message, *results])
    return done(f"{message}{saved_effect()}")


@screen.post("/rules")
def add_rule() -> Response:
    """Add a rule that gives buildings a head, float or SAE post whenever they are used."""
    form = Form.posted()
    rule = PostRule(
        role=form.choice("role", Role),
        building=form.text("building"),
        seats=form.whole("seats", 1, MOST_SEATS),
    )
    if rule.role is Role.REGULAR:
        form.refuse("role", "Choose head, float or SAE.")
    if form.errors:
        return listing(form)
    before = term()
    after = change(f"Add the rule: {rule}", lambda current: with_post_rule(current, rule))
    return done(f"{_describe_difference_in_posts(before, after)} added.")


@screen.post("/rules/<rule_id>/delete")
def delete_rule(rule_id: str) -> Response:
    """Remove a rule that adds posts, and with it those of its posts that are still to come."""
    before = term()
    rule = existing({rule.id: rule for rule in before.post_rules}, rule_id, "rule")
    after = change(f"Remove the rule: {rule}", lambda current: without_post_rule(current, rule))
    return done(f"{_describe_difference_in_posts(before, after)} removed.")


def _describe_difference_in_posts(before: Term, after: Term) -> str:
    """Such as "3 posts", whether they were added or removed."""
    return counted(abs(len(after.posts) - len(before.posts)), "post")


@screen.post("/needs")
def add_need() -> Response:
    """Add a rule that keeps a seat for a class or a tag at every post of some role and size."""
    form = Form.posted()
    form.values.setdefault("role", Role.REGULAR)
    rule = NeedRule(
        need=form.text("need", most=60, required=True),
        least_seats=form.whole("least_seats", 1, MOST_SEATS),
        role=form.choice("role", Role),
        building=form.text("building"),
    )
    if nobody_meets_need(term(), rule.need):
        form.refuse("need", "Nobody has this tag or class, so those seats would stay open.")
    if form.errors:
        return listing(need_form=form)
    change(f"Add the rule: {rule}", lambda current: with_need_rule(current, rule))
    return done(f"{rule}.")


@screen.post("/needs/delete")
def delete_need() -> Response:
    """Remove a rule that keeps seats. Such a rule has no id, so the form sends its wording."""
    rules = {str(rule): rule for rule in term().settings.need_rules}
    rule = existing(rules, request.form.get("rule", ""), "rule")
    change(f"Remove the rule: {rule}", lambda current: without_need_rule(current, rule))
    return done("The rule is removed.")


@screen.post("/rooms/group")
def group() -> Response:
    """Put the ticked places in a building, or their buildings on a site or on no site."""
    form = Form.posted()
    onto_site = form["into"] == "site"
    name = form.text("name", most=60, required=not onto_site)
    places = listed([str(room) for room in _ticked_rooms(term())], _MOST_PLACES_IN_A_LABEL)
    if form.errors:
        raise RefusalError(f"The name: {form.errors['name']}")
    if onto_site:
        return _put_ticked_on_site(places, name)
    label = f"Put {places} in {name}"

    def edited(current: Term) -> Term:
        return put_in_building(current, _ticked_rooms(current), name)

    return _move_places(label, edited, f"{label}.")


def _put_ticked_on_site(places: str, site: str) -> Response:
    """Put the buildings of the ticked places on a site, or on no site if `site` is empty.

    `places` is those places in words, for the message.
    """

    def edited(current: Term) -> Term:
        buildings = {room.key.building for room in _ticked_rooms(current)}
        return grouping.put_on_site(current, buildings, site)

    label = f"Put {places} on the site {site}" if site else f"Put {places} on no site"
    change(label, edited)
    if site and not term().settings.travel_minutes:
        return done(f"{label}. Settings has the time to travel between sites.")
    return done(f"{label}.")


def _ticked_rooms(current: Term) -> list[Room]:
    """The rooms and buildings that were ticked. Each is sent as its key, "building/room"."""
    ticked = request.form.getlist("ticked")
    if not ticked:
        raise RefusalError("Tick some rooms or buildings first.")
    rooms = {"/".join(room.key): room for room in all_rooms(current)}
    return [existing(rooms, key, "room") for key in ticked]


@screen.post("/rooms/group/accept")
def accept_grouping() -> Response:
    """Group rooms whose names begin alike into buildings, for each proposal that is ticked."""
    names = request.form.getlist("building")
    if not names:
        raise RefusalError("Tick the buildings to make.")

    def edited(current: Term) -> Term:
        insist_page_is_current()
        return accept_proposed_buildings(current, names)

    label = f"Put rooms in {listed(names, _MOST_PLACES_IN_A_LABEL)}"
    return _move_places(label, edited, f"Put the rooms in {listed(names)}.")
