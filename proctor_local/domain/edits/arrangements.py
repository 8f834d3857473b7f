"""SAE posts that are made from a list of students, and follow their exams."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from math import ceil

from proctor_local.domain.ids import new_id
from proctor_local.domain.posts import Exam, Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import compact

Lengths = Mapping[str, Mapping[datetime, int]]


def main_exam_lengths(posts: Iterable[Post]) -> Lengths:
    """By course: when it is written without arrangements, and for how long."""
    found: dict[str, dict[datetime, int]] = defaultdict(dict)
    for post in (post for post in posts if post.role is not Role.SAE):
        for exam in post.exams:
            minutes = exam.minutes if post.exams[1:] else post.minutes
            for key in filter(None, map(compact, {exam.course, *re.split("[;/]", exam.course)})):
                found[key][post.start] = max(minutes, found[key].get(post.start, 0))
    return dict(found)


def with_extra_time(minutes: int, extra_time: Iterable[tuple[float, int]]) -> int:
    return max(ceil(round(minutes * factor, 1)) + more for factor, more in extra_time)


def post_with_exams(post: Post, exams: Iterable[Exam]) -> Post:
    """The post with these exams, and their needs."""
    exams = tuple(exams)
    theirs, now = (Counter(n for exam in each for n in exam.needs) for each in (post.exams, exams))
    needs = tuple((Counter(post.needs) - theirs + now).elements())
    seats = (
        max(1, len(needs)) if post.seats <= max(1, len(post.needs)) else max(post.seats, len(needs))
    )
    return replace(
        post, exams=exams, needs=needs, seats=seats, minutes=max(e.minutes for e in exams)
    )


def _destination(
    exam: Exam, start: datetime, was: Lengths, now: Lengths
) -> tuple[datetime, Exam] | None:
    """None if it was cancelled. One that was moved away from its exam by hand stays."""
    before, after = (each.get(compact(exam.course), {}) for each in (was, now))
    if not exam.extra_time or start not in before:
        return start, exam
    target = start if start in after else min(after.keys() - before.keys(), default=None)
    if target is None or after[target] == before[start]:
        return (target, exam) if target else None
    return target, replace(exam, minutes=with_extra_time(after[target], exam.extra_time))


def follow_main_exams(term: Term, posts: list[Post]) -> Iterator[Post]:
    if not any(exam.extra_time for post in posts for exam in post.exams):
        yield from posts
        return
    was, now = main_exam_lengths(term.posts), main_exam_lengths(posts)
    for post in posts:
        moves = defaultdict(list)
        for exam in post.exams if post.role is Role.SAE and post == term.post.get(post.id) else ():
            start, moved = _destination(exam, post.start, was, now) or (None, exam)
            moves[start].append(moved)
        if term.has_begun(post.start) or moves in ({}, {post.start: list(post.exams)}):
            yield post
            continue
        # Its people stay with whatever stays.
        starts = sorted(filter(None, moves), key=lambda start: start != post.start)
        for index, start in enumerate(starts):
            yield replace(
                post_with_exams(post, moves[start]), start=start, id=new_id() if index else post.id
            )
