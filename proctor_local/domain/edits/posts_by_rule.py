"""Posts by rule: those that a term's `PostRule`s add, such as a head for each building in use."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.posts import Origin, Post, PostKey, Role, SeatBasis, post_key
from proctor_local.domain.term import Term

EXAM_ROLES = (Role.REGULAR, Role.SAE)
"""A building is in use in a period if it has a post with one of these roles."""


def apply_post_rules(term: Term, posts: Iterable[Post]) -> list[Post]:
    """`posts`, with posts by rule added, updated or removed as the term's rules require.

    `term` still has the posts from before the edit. Periods that have begun are left alone. A post
    by rule that is still required keeps its id, and any number of seats that was set by hand.
    """
    result = []
    by_rule: dict[PostKey, Post] = {}
    by_start_and_building: dict[tuple[datetime, str], list[Post]] = defaultdict(list)
    for post in posts:
        if term.has_begun(post.start):
            result.append(post)
        elif post.origin is Origin.RULE:
            by_rule[post.key] = post
        else:
            by_start_and_building[post.start, post.key.building].append(post)
            result.append(post)
    # The posts by rule whose building has no other post left in their period.
    left_behind = {
        key: post
        for key, post in by_rule.items()
        if (key.start, key.building) not in by_start_and_building
    }
    for in_building in by_start_and_building.values():
        result += _posts_by_rule_for(term, in_building, by_rule, left_behind)
    return result


def _posts_by_rule_for(
    term: Term,
    in_building: Sequence[Post],
    by_rule: Mapping[PostKey, Post],
    left_behind: dict[PostKey, Post],
) -> list[Post]:
    """The posts by rule for one building and period, reusing existing posts where there are any."""
    exam_posts = [post for post in in_building if post.role in EXAM_ROLES]
    posts = []
    for required in _required_posts(term, in_building, exam_posts):
        existing = by_rule.get(required.key)
        if existing is None:
            existing = _bring_along(term, required, exam_posts, left_behind)
        posts.append(_updated(existing, required) if existing else required)
    return posts


def _required_posts(
    term: Term, in_building: Sequence[Post], exam_posts: Sequence[Post]
) -> list[Post]:
    """For one building and period, a new post for each role that the rules want and it lacks."""
    first = in_building[0]
    wanted_roles = {rule.role for rule in term.post_rules} - {post.role for post in in_building}
    required = []
    for role in sorted(wanted_roles):
        served = posts_served(term, role, exam_posts)
        if not served:
            continue
        minutes = max(post.minutes for post in served)
        seats = max(_seats_wanted(term, role, post) or 0 for post in served)
        required.append(
            Post(first.start, minutes, first.building, seats=seats, role=role, origin=Origin.RULE)
        )
    return required


def posts_served(term: Term, role: Role, posts: Iterable[Post]) -> list[Post]:
    """Those of the posts whose exams make the term's rules add a post of this role."""
    return [
        post
        for post in posts
        if post.role in EXAM_ROLES
        and post.origin is not Origin.RULE
        and _seats_wanted(term, role, post) is not None
    ]


def _seats_wanted(term: Term, role: Role, exam_post: Post) -> int | None:
    """The seats of a role that the rules want for an exam's building, or None if no rule holds.

    A rule that names the building overrides a rule for every building.
    """
    rules = [
        rule
        for rule in term.post_rules
        if rule.role is role and exam_post.is_within(rule.building, rule.rooms)
    ]
    named = [rule for rule in rules if rule.building]
    return max((rule.seats for rule in named or rules), default=None)


def _bring_along(
    term: Term, required: Post, exam_posts: Iterable[Post], left_behind: dict[PostKey, Post]
) -> Post | None:
    """The post by rule from where the exams used to be, moved to where `required` is.

    When a building's exams all move, its post by rule goes with them, and so do that post's
    proctors. The post is taken out of `left_behind`, so that it is used only once.
    """
    for exam_post in exam_posts:
        before_edit = term.post.get(exam_post.id)
        if before_edit is None:
            continue
        key = post_key(before_edit.start, before_edit.building, "", required.role)
        if key in left_behind:
            return replace(left_behind.pop(key), start=required.start, building=required.building)
    return None


def _updated(existing: Post, required: Post) -> Post:
    """The existing post with the required length and, unless they were set by hand, seats."""
    if existing.seat_basis is SeatBasis.BY_HAND:
        return replace(existing, minutes=required.minutes)
    return replace(existing, minutes=required.minutes, seats=required.seats)
