"""The posts that go along with an exam that is moved or cancelled by hand.

Those are the rooms for its special arrangements (SAE), and any post by rule, such as a head's, that
was there for it alone. `timetable.with_posts` sees to coming posts by rule.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from proctor_local.domain.edits.arrangements import main_exam_lengths, posts_after_following
from proctor_local.domain.edits.posts_by_rule import EXAM_ROLES
from proctor_local.domain.posts import Origin, Post, Role
from proctor_local.domain.term import Term

Successors = Mapping[Post, Sequence[Post]]
"""The posts that each post becomes. The first keeps its id. There are none if it is cancelled."""


def special_rooms_following(term: Term, old: Post, successors: Sequence[Post]) -> Successors:
    """What the SAE posts in the period of `old` become, if `old` becomes the `successors`."""
    if old.role is Role.SAE:
        return {}
    before = main_exam_lengths(term.posts)
    after = main_exam_lengths([*(post for post in term.posts if post.id != old.id), *successors])
    following = {}
    for post in term.periods[old.start]:
        if post.role is Role.SAE and post.exams:
            followed = posts_after_following(post, before, after, only_from_lists=False)
            # A new length alone is no reason to change a room that has its own records.
            if [each.start for each in followed] != [post.start] or _has_fewer(followed[0], post):
                following[post] = followed
    return following


def _has_fewer(post: Post, than: Post) -> bool:
    return len(post.exams) < len(than.exams)


def posts_by_rule_following(term: Term, changes: Successors) -> Successors:
    """What the posts by rule become whose building loses all its exams of a period by `changes`."""
    taken_keys = {post.key for post in term.posts}
    following: dict[Post, Sequence[Post]] = {}
    for old, successors in changes.items():
        for post in _posts_by_rule_left_behind(term, old, changes):
            if post in following:
                continue
            if not successors:
                following[post] = []
                continue
            moved = replace(post, start=successors[0].start, building=successors[0].building)
            if moved.key not in taken_keys:
                taken_keys.add(moved.key)
                following[post] = [moved]
            elif not term.has_begun(moved.start):
                following[post] = []
            # Otherwise the work was done on some day, so its records stay where they are.
    return following


def _posts_by_rule_left_behind(term: Term, old: Post, changes: Successors) -> list[Post]:
    """The posts by rule in the building and period of `old`, unless an exam stays there."""
    if old.origin is Origin.RULE:
        return []
    in_building = [p for p in term.periods[old.start] if p.key.building == old.key.building]
    for post in in_building:
        stays = any(each.start == old.start for each in changes.get(post, [post]))
        if stays and post.origin is not Origin.RULE and post.role in EXAM_ROLES:
            return []
    if any(each.start == old.start for each in changes[old]):
        return []
    return [post for post in in_building if post.origin is Origin.RULE]
