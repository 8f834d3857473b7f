"""Posts for special arrangement exams (SAE) that are made from a list of students.

A course's main exam is the one that is written without special arrangements. When it is moved,
cancelled or given another length, the course's exam at an SAE post "follows": the same is done
to that exam.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from math import ceil
from typing import NamedTuple

from proctor_local.domain.ids import new_id
from proctor_local.domain.posts import Exam, Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import compact

Lengths = Mapping[str, Mapping[datetime, int]]
"""The minutes of each main exam, by `compact(course)` and then by start."""


class _TimedExam(NamedTuple):
    start: datetime
    exam: Exam


def main_exam_lengths(posts: Iterable[Post]) -> Lengths:
    """The starts and lengths of each course's main exams. Of several rooms, the longest counts."""
    lengths: dict[str, dict[datetime, int]] = defaultdict(dict)
    for post in posts:
        if post.role is Role.SAE:
            continue
        for exam in post.exams:
            minutes = exam.minutes if len(post.exams) > 1 else post.minutes
            for course in _course_keys(exam.course):
                lengths[course][post.start] = max(minutes, lengths[course].get(post.start, 0))
    return dict(lengths)


def _course_keys(course: str) -> list[str]:
    """A course's compacted name, and each part of a cross-listed name such as "LAW 1/BUS 2"."""
    names = {course, *re.split("[;/]", course)}
    return [key for key in map(compact, names) if key]


def minutes_with_extra_time(minutes: int, extra_time: Iterable[tuple[float, int]]) -> int:
    """The longest time that any student has for an exam of `minutes`, rounded up to a minute.

    Each item of `extra_time` is a factor, and a number of minutes to add.
    """
    # Without `round`, 100 * 1.1 would be a little over 110, and so be rounded up to 111.
    return max(ceil(round(minutes * factor, 1)) + added for factor, added in extra_time)


def post_with_exams(post: Post, exams: Iterable[Exam]) -> Post:
    """The post with these exams in place of its own, and with the length and needs that they bring.

    The post gets a seat for each need, and at least one. If it had more seats than its old needs
    called for, it loses none.
    """
    exams = tuple(exams)
    own_needs = Counter(post.needs) - _count_needs(post.exams)
    needs = tuple((own_needs + _count_needs(exams)).elements())
    had_extra_seats = post.seats > max(1, len(post.needs))
    least_seats = post.seats if had_extra_seats else 1
    return replace(
        post,
        exams=exams,
        needs=needs,
        seats=max(least_seats, len(needs)),
        minutes=max(exam.minutes for exam in exams),
    )


def _count_needs(exams: Iterable[Exam]) -> Counter[str]:
    return Counter(need for exam in exams for need in exam.needs)


def follow_main_exams(term: Term, posts: list[Post]) -> list[Post]:
    """`posts`, with each SAE post changed, split or removed to follow its main exams.

    `term` still has the posts from before the edit. An SAE post is left alone if it has begun, or
    if the edit changed that post itself.
    """
    if not any(exam.extra_time for post in posts for exam in post.exams):
        return posts
    before = main_exam_lengths(term.posts)
    after = main_exam_lengths(posts)
    result = []
    for post in posts:
        unedited_sae = post.role is Role.SAE and post == term.post.get(post.id)
        if unedited_sae and post.exams and not term.has_begun(post.start):
            result += posts_after_following(post, before, after)
        else:
            result.append(post)
    return result


def posts_after_following(
    post: Post, before: Lengths, after: Lengths, *, only_from_lists: bool = True
) -> list[Post]:
    """What an SAE post becomes: a post for each start that its exams then have.

    With `only_from_lists`, an exam stays as it is unless it came from a list of students.
    """
    exams_by_start = defaultdict(list)
    for exam in post.exams:
        if only_from_lists and not exam.extra_time:
            exams_by_start[post.start].append(exam)
        elif followed := _follow_main_exam(exam, post.start, before, after):
            exams_by_start[followed.start].append(followed.exam)
    if exams_by_start == {post.start: list(post.exams)}:
        return [post]
    # The first post keeps the id, and so the proctors. Exams that keep their start come first.
    starts = sorted(exams_by_start, key=lambda start: start != post.start)
    posts: list[Post] = []
    for start in starts:
        post_id = new_id() if posts else post.id
        posts.append(replace(post_with_exams(post, exams_by_start[start]), start=start, id=post_id))
    return posts


def _follow_main_exam(
    exam: Exam, start: datetime, before: Lengths, after: Lengths
) -> _TimedExam | None:
    """The new start and length of an exam at an SAE post, or None if its main exam is cancelled.

    A main exam that has lost its start counts as moved to the earliest start that its course has
    gained, and as cancelled if there is none. An exam that was moved away from its main exam by
    hand stays as it is. Its length follows only if it has `extra_time`, from a list of students.
    """
    course = compact(exam.course)
    old_lengths = before.get(course, {})
    new_lengths = after.get(course, {})
    if start not in old_lengths:
        return _TimedExam(start, exam)
    if start in new_lengths:
        new_start = start
    elif added_starts := new_lengths.keys() - old_lengths.keys():
        new_start = min(added_starts)
    else:
        return None
    if exam.extra_time and new_lengths[new_start] != old_lengths[start]:
        exam = replace(
            exam, minutes=minutes_with_extra_time(new_lengths[new_start], exam.extra_time)
        )
    return _TimedExam(new_start, exam)
