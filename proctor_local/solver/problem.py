"""A term as arrays.

A schedule is a matrix of proctors by periods. Each cell holds the index of a post, or EMPTY.
Arrays by post have one spare entry at the end, so that indexing with EMPTY finds "no post".
"""

from collections.abc import Collection, Iterable
from datetime import datetime
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from proctor_local.domain.eligibility import suits
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.domain.posts import Shift
from proctor_local.domain.rules import clash, daily_limit
from proctor_local.domain.settings import DayPart, Preset
from proctor_local.domain.term import Term
from proctor_local.domain.text import listed
from proctor_local.domain.workload import fair_fractions

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
EMPTY = -1


class Problem:
    def __init__(
        self, term: Term, pinned: Iterable[Shift] = (), closed: Collection[datetime] = ()
    ) -> None:
        """Locked and `pinned` shifts stay. Nobody new is seated in a `closed` period."""
        self.term = term
        self.fixed_shifts = term.locks | frozenset(pinned)
        _check_solvable(term, self.fixed_shifts, closed)
        self.recommended = term.settings.preset is Preset.RECOMMENDED
        self.periods = list(term.periods)
        self.shape = len(term.proctors), len(self.periods)
        self._index_periods()
        self._index_posts()
        self._index_people()
        self.fixed = self.schedule_of(self.fixed_shifts)
        """The cells that never change."""
        self.is_fixed: Bools = self.fixed != EMPTY
        self.open_to = np.zeros(self.shape, dtype=bool)
        """Whether a proctor may hold some post in a period."""
        may_hold = _may_hold(term)
        for period, posts in enumerate(self.posts_in):
            self.open_to[:, period] = may_hold[:, posts].any(axis=1)
        is_open = np.array([period not in closed for period in self.periods] + [False])
        self.may_take: Bools = may_hold & is_open[self.period_of]
        """Proctors by posts: who may be newly seated where, by rules 1 and 2."""
        self._make_room_for_overrides()

    def _index_periods(self) -> None:
        first = self.periods[0].date()
        dates = list(self.term.days)
        number = {day: index for index, day in enumerate(dates)}
        self.day_of = np.array([number[period.date()] for period in self.periods])
        self.day_starts = np.searchsorted(self.day_of, np.arange(len(dates)))
        self.next_is_tomorrow = np.diff([(day - first).days for day in dates]) == 1
        parts = [self.term.settings.day_part(period) for period in self.periods]
        self.morning = np.array([part is DayPart.MORNING for part in parts])
        self.evening = np.array([part is DayPart.EVENING for part in parts])

    def _index_posts(self) -> None:
        posts, settings = self.term.posts, self.term.settings
        number = {period: index for index, period in enumerate(self.periods)}
        self.period_of = np.array([number[post.start] for post in posts] + [EMPTY])
        edges = np.searchsorted(self.period_of[:-1], np.arange(len(self.periods) + 1))
        self.posts_in = [slice(start, stop) for start, stop in pairwise(edges.tolist())]
        self.seats = np.array([post.seats for post in posts] + [0])
        self.two_hour = np.array([post.two_hour for post in posts] + [False])
        starts = np.array(self.periods, dtype="datetime64[m]")
        ends = np.array([post.end for post in posts], dtype="datetime64[m]")
        reports = np.array(list(map(settings.report_time.before, self.periods)), dtype=starts.dtype)
        # The search needs them in order, which a change of the report time may have upset.
        report_times = np.minimum.accumulate(reports[::-1])[::-1]
        self.busy_until: Ints = np.append(np.searchsorted(report_times, ends), 0)
        """For each post, the first period that its proctors can report for again."""
        self.runs_until: Ints = np.append(np.searchsorted(starts, ends), 0)
        """For each post, the first period that starts after the exam is over."""

    def _index_people(self) -> None:
        proctors, settings = self.term.proctors, self.term.settings
        unlimited = len(self.periods)
        self.part_time = np.array([proctor.part_time for proctor in proctors])
        self.in_class = np.array(
            [[proctor.proctor_class is name for proctor in proctors] for name in PART_TIME_CLASSES]
        )
        limits = [unlimited if p.max_shifts is None else p.max_shifts for p in proctors]
        self.max_shifts = np.array(limits)
        self.daily_limit = np.array([daily_limit(settings, p) or unlimited for p in proctors])
        fractions = fair_fractions(self.term)
        self.fair_fraction = np.array([fractions.get(proctor.id, 0.0) for proctor in proctors])

    def _make_room_for_overrides(self) -> None:
        """A locked shift may break a limit. The limit then allows that shift and no more."""
        self.max_shifts = np.maximum(self.max_shifts, self.is_fixed.sum(axis=1))
        self.day_limit: Ints = np.maximum(self.daily_limit[:, None], self.per_day(self.is_fixed))
        """Proctors by days."""
        self.vacancies: Ints = np.maximum(0, self.seats - self.staffing(self.fixed))
        """For each post, the seats that are the solver's to fill."""
        self.may_take &= self.vacancies > 0
        for proctor, period in zip(*np.nonzero(self.is_fixed), strict=True):
            until = self.busy_until[self.fixed[proctor, period]]
            self.may_take[proctor] &= (self.period_of >= until) | (self.busy_until <= period)

    @cached_property
    def carpools(self) -> list[Ints]:
        number = {proctor.id: index for index, proctor in enumerate(self.term.proctors)}
        groups = [members for members in self.term.carpools.values() if len(members) > 1]
        return [np.array([number[member.id] for member in members]) for members in groups]

    @cached_property
    def owed(self) -> Bools:
        """The cells that rule 6 wants filled, because a fellow rider's shift is fixed."""
        owed = np.zeros(self.shape, dtype=bool)
        for members in self.carpools:
            owed[members] = self.is_fixed[members].any(axis=0) & ~self.is_fixed[members]
        return owed

    def room_for_more(self, schedule: Ints) -> tuple[Bools, Ints]:
        """The empty cells where rules 3, 7 and 8 allow a shift, and the period it must end by."""
        working, periods = schedule != EMPTY, np.arange(self.shape[1])
        busy_until = np.maximum.accumulate(self.busy_until[schedule], axis=1)
        later = np.where(working, periods, len(periods))
        next_shift = np.minimum.accumulate(later[:, ::-1], axis=1)[:, ::-1]
        today = (self.per_day(working) < self.day_limit)[:, self.day_of]
        this_term = (working.sum(axis=1) < self.max_shifts)[:, None]
        return (busy_until <= periods) & today & this_term, next_shift

    def per_day(self, cells: Bools) -> Ints:
        """Sums the last axis, from periods to days."""
        return np.add.reduceat(cells, self.day_starts, axis=-1, dtype=np.int64)

    def staffing(self, schedule: Ints) -> Ints:
        return np.bincount(schedule[schedule != EMPTY], minlength=len(self.seats))

    def schedule_of(self, shifts: Iterable[Shift]) -> Ints:
        people = {proctor.id: index for index, proctor in enumerate(self.term.proctors)}
        posts = {post.id: index for index, post in enumerate(self.term.posts)}
        schedule = np.full(self.shape, EMPTY)
        for shift in shifts:
            post = posts[shift.post_id]
            schedule[people[shift.proctor_id], self.period_of[post]] = post
        return schedule

    def shifts_of(self, schedule: Ints) -> frozenset[Shift]:
        proctors, posts = self.term.proctors, self.term.posts
        people, periods = np.nonzero((schedule != EMPTY) & ~self.is_fixed)
        cells = zip(people.tolist(), schedule[people, periods].tolist(), strict=True)
        return self.fixed_shifts | {Shift(proctors[who].id, posts[post].id) for who, post in cells}


def _may_hold(term: Term) -> Bools:
    """Asks the domain's rules once for each distinct case, rather than once for each pair."""
    windows, window_of = _distinct([post.window for post in term.posts])
    free = np.array(
        [
            [term.availability(p).covers(term.posts[i].window) for i in windows]
            for p in term.proctors
        ]
    )
    places, place_of = _distinct([(p.building, p.room, p.role, p.min_class) for p in term.posts])
    kinds, kind_of = _distinct([(p.proctor_class, p.refused, p.head, p.sae) for p in term.proctors])
    suited = np.array([[suits(term.proctors[k], term.posts[i]) for i in places] for k in kinds])
    return np.pad(free[:, window_of] & suited[kind_of][:, place_of], ((0, 0), (0, 1)))


def _distinct(values: Iterable[object]) -> tuple[list[int], list[int]]:
    """The position of the first of each distinct value, and each value's number among those."""
    numbers: dict[object, int] = {}
    number_of = [numbers.setdefault(value, len(numbers)) for value in values]
    return np.unique(number_of, return_index=True)[1].tolist(), number_of


def _check_solvable(term: Term, fixed: frozenset[Shift], closed: Collection[datetime]) -> None:
    if not term.posts:
        raise RefusalError(f"{term.name} has no exams to staff. Add the timetable first.")
    if not term.proctors:
        raise RefusalError(f"{term.name} has no proctors. Add some first.")
    held = term.with_shifts(fixed)
    clashes = [
        f"{term.proctor[who].name} is locked to both {one} and {other}"
        for who, posts in held.duties.items()
        for one, other in pairwise(posts)
        if clash(term.settings, one, other) and other.start not in closed
    ]
    if clashes:
        raise RefusalError(f"{listed(clashes, 4)}. Those overlap, so unlock or remove one.")
