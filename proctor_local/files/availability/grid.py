"""Availability as the grid of `availability.csv`, which says exactly who is free for which exam.

Someone is free for an exam if they are free in each column from its start until its end. There is
a column for each period. Where that can't tell two exams apart for someone, as when they are free
only until the shorter ends, there is also a column for the time at which the shorter exam ends.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from proctor_local.domain.availability import Offer, Willingness, Window, whole_day
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term

NOT_ASKED_COLUMN = "not_asked"
"""The header of the column that lists the days for which a row is not the person's own answer."""

_LEAST_WILLING_FIRST = (Willingness.NO, Willingness.IF_NEEDED, Willingness.YES)


class Grid(NamedTuple):
    """The time of each column, and each person's answers in the same order."""

    columns: list[datetime]
    rows: list[list[Willingness]]


def grid_of(offers: Sequence[Offer], exams: Collection[Window]) -> Grid:
    """The grid with a row for each offer, for a term with these exams."""
    exams = set(exams)
    columns = {exam.start for exam in exams}.union(*map(_dawns_within, exams))
    cuts = sorted(columns | {exam.end for exam in exams})
    pieces = [Window(start, end) for start, end in pairwise(cuts)]
    answers = [[offer.answer_for(piece) for piece in pieces] for offer in offers]

    usual = {index for index, cut in enumerate(cuts) if cut in columns}
    shown = set(usual)
    for exam in exams:
        inside = range(bisect_left(cuts, exam.start), bisect_left(cuts, exam.end))
        if not usual.issuperset(inside):
            shown.update(_pieces_to_show(inside, usual, answers))
    in_order = sorted(shown)
    return Grid([cuts[i] for i in in_order], [[row[i] for i in in_order] for row in answers])


def _pieces_to_show(
    inside: range, usual: set[int], answers: Iterable[Sequence[Willingness]]
) -> Iterator[int]:
    """The pieces of an exam that need a column, as someone is least willing in them alone."""
    for row in answers:
        least = min((row[index] for index in inside), key=_LEAST_WILLING_FIRST.index)
        least_at = [index for index in inside if row[index] is least]
        if usual.isdisjoint(least_at):
            yield least_at[0]


def _dawns_within(exam: Window) -> Iterator[datetime]:
    """The moments during an exam at which a day's last answer stops holding."""
    dawn = whole_day(exam.start.date()).end
    while dawn < exam.end:
        yield dawn
        dawn += timedelta(days=1)


def term_grid(term: Term) -> Grid:
    """The grid of a term, with a row for each of `term.proctors`.

    Absences, other work and the days after someone leaves are in it as a no.
    """
    offers = [_usable_offer(term, proctor) for proctor in term.proctors]
    return grid_of(offers, [post.window for post in term.posts])


def _usable_offer(term: Term, proctor: Proctor) -> Offer:
    return Offer(term.availability(proctor), term.offer(proctor).if_needed)
