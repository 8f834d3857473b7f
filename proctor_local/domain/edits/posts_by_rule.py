"""Posts by rule: those that a term's `PostRule`s add, such as a head for each building in use."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.posts import Origin, Post, PostKey, Role, SeatBasis, post_key
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import squash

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
    if not exam_posts:
        return []
    first = in_building[0]
    minutes = max(post.minutes for post in exam_posts)
    present_roles = {post.role for post in in_building}
    return [
        Post(first.start, minutes, first.building, seats=seats, role=role, origin=Origin.RULE)
        for role, seats in _seats_by_role(term, first.key.building).items()
        if role not in present_roles
    ]


def _seats_by_role(term: Term, building_key: str) -> dict[Role, int]:
    """The seats that the rules want in a building."""
    # A rule that names a building comes last, and so overrides a rule for every building.
    rules = sorted(term.post_rules, key=lambda rule: bool(rule.building))
    return {rule.role: rule.seats for rule in rules if squash(rule.building) in ("", building_key)}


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
