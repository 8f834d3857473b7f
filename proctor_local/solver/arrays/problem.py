"""A term as arrays.

A schedule is a matrix of proctors by periods. Each cell holds the index of a post, or EMPTY.
Arrays by post have one spare entry at the end, so that indexing with EMPTY finds "no post".
A kept seat is a post of its own, in the same room as the rest of its post.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from functools import cached_property
from itertools import pairwise

import numpy as np

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.domain.posts import Shift
from proctor_local.domain.rules.book import rules_in_use, rules_of_shape
from proctor_local.domain.rules.checking import clash
from proctor_local.domain.rules.shapes import (
    Apart,
    Budget,
    Gap,
    Gate,
    HardRule,
    KeptSeats,
    Together,
    match_people_to_seats,
)
from proctor_local.domain.score.workload import fair_fractions
from proctor_local.domain.settings import DayPart, Preset
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.solver.arrays import limits
from proctor_local.solver.arrays.basics import Bools, Floats, Ints, distinct
from proctor_local.solver.arrays.limits import Allowance
from proctor_local.solver.arrays.seats import seats_of

__all__ = ["EMPTY", "Bools", "Floats", "Ints", "StaffingProblem"]
EMPTY = -1


class StaffingProblem:
    def __init__(
        self,
        term: Term,
        pinned: Iterable[Shift] = (),
        closed: Collection[datetime] = (),
        *,
        rules: Sequence[HardRule] | None = None,
    ) -> None:
        """Locked and `pinned` shifts stay. Nobody new is seated in a `closed` period."""
        self.term, self._rules = term, rules_in_use(term) if rules is None else rules
        self.fixed_shifts = term.locks | frozenset(pinned)
        held = term.with_shifts(self.fixed_shifts)
        _check_solvable(held, closed)
        self.recommended = term.settings.preset is Preset.RECOMMENDED
        self.periods = list(term.periods)
        self.shape = len(term.proctors), len(self.periods)
        self._seats = seats_of(held, rules_of_shape(self._rules, KeptSeats))
        self.posts = [seats.post for seats in self._seats]
        self._index_periods()
        self._index_posts()
        self._index_people()
        self.fixed = self.schedule_of(self.fixed_shifts)
        """The cells that never change."""
        self.is_fixed: Bools = self.fixed != EMPTY
        may_hold = limits.through_gates(term, self.posts, rules_of_shape(self._rules, Gate))
        self.open_to: Bools = np.logical_or.reduceat(may_hold, [p.start for p in self.posts_in], 1)
        """Whether a proctor may hold some post in a period."""
        is_open = np.array([period not in closed for period in self.periods] + [False])
        self.may_take: Bools = np.pad(may_hold, ((0, 0), (0, 1))) & is_open[self.period_of]
        """Proctors by posts: who may be newly seated where, given only the fixed shifts."""
        self._keep_seats()
        self._make_room_for_fixed_shifts()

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
        term, posts, gaps = self.term, self.posts, rules_of_shape(self._rules, Gap)
        number = {period: index for index, period in enumerate(self.periods)}
        self.period_of = np.array([number[post.start] for post in posts] + [EMPTY])
        edges = np.searchsorted(self.period_of[:-1], np.arange(len(self.periods) + 1))
        self.posts_in = [slice(start, stop) for start, stop in pairwise(edges.tolist())]
        self.seats = np.array([seats.number for seats in self._seats] + [0])
        self.two_hour = np.array([post.two_hour for post in posts] + [False])
        self.room_of: Ints = np.append(distinct(post.id for post in posts)[1], EMPTY)
        starts = np.array(self.periods, dtype="datetime64[m]")
        ends = np.array([post.end for post in posts], dtype="datetime64[m]")
        self.runs_until: Ints = np.append(np.searchsorted(starts, ends), 0)
        """For each post, the first period that starts after the exam is over."""
        firsts, kind_of = distinct((p.window, *(g.post_key(term, p) for g in gaps)) for p in posts)
        self.kind_of: Ints = np.append(kind_of, EMPTY)
        self.conflict = limits.conflicts(term, [posts[first] for first in firsts], gaps)
        """Kinds of post by kinds of post: which one person can't both hold."""
        period_of_kind = self.period_of[firsts]
        near = np.zeros((len(firsts), len(self.periods)), dtype=bool)
        kinds, others = np.nonzero(self.conflict)
        near[kinds, period_of_kind[others]] = True
        self.near = [np.flatnonzero(near[period_of_kind == p].any(axis=0)) for p in number.values()]
        """For each period, the periods with a post that conflicts with one of its own."""
        after_last = len(self.periods) - near[:, ::-1].argmax(axis=1)
        self.busy_until: Ints = np.append(after_last[kind_of], 0)
        """For each post, the first period from which its proctors may take any post again."""

    def _index_people(self) -> None:
        term, proctors = self.term, self.term.proctors
        self.part_time = np.array([proctor.part_time for proctor in proctors])
        self.in_class = np.array(
            [[proctor.proctor_class is name for proctor in proctors] for name in PART_TIME_CLASSES]
        )
        budgets = (
            Allowance.of(term, self.posts, rule) for rule in rules_of_shape(self._rules, Budget)
        )
        self.allowances = [allowance for allowance in budgets if allowance.limited.any()]
        self.apart = limits.pairs_apart(term, rules_of_shape(self._rules, Apart))
        fractions = fair_fractions(term)
        self.fair_fraction = np.array([fractions.get(proctor.id, 0.0) for proctor in proctors])

    def _keep_seats(self) -> None:
        firsts, case_of = distinct((seats.rule, seats.needs) for seats in self._seats)
        suited = [[self._seats[first].suit(p) for first in firsts] for p in self.term.proctors]
        self.may_take[:, :-1] &= np.array(suited)[:, case_of]

    def _make_room_for_fixed_shifts(self) -> None:
        """A locked shift may break a limit. The limit then allows that shift and no more."""
        for allowance in self.allowances:
            allowance.limit -= np.minimum(0, allowance.left(self.fixed))
        self.vacancies: Ints = np.maximum(0, self.seats - self.staffing(self.fixed))
        """For each post, the seats that are the solver's to fill."""
        self.may_take &= self.vacancies > 0
        for period, posts in enumerate(self.posts_in):
            self.may_take[:, posts] = self.may_add(self.fixed, period)

    @cached_property
    def carpools(self) -> list[Ints]:
        return limits.tied_groups(self.term, rules_of_shape(self._rules, Together))

    @cached_property
    def owed(self) -> Bools:
        """The cells that a tie wants filled, because a fellow rider's shift is fixed."""
        owed = np.zeros(self.shape, dtype=bool)
        for members in self.carpools:
            owed[members] = self.is_fixed[members].any(axis=0) & ~self.is_fixed[members]
        return owed

    @cached_property
    def rationed(self) -> Bools:
        """The people whose work on one day may use up what they could do on another."""
        rationed = np.zeros(self.shape[0], dtype=bool)
        for allowance in self.allowances:
            if any(np.ptp(self.day_of[periods]) for periods in allowance.periods_in):
                rationed |= allowance.limited
        return rationed

    def may_add(self, schedule: Ints, period: int) -> Bools:
        """Proctors by the period's posts: what could be added, seats and carpools aside."""
        posts = self.posts_in[period]
        held = self.kind_of[schedule[:, self.near[period]]]
        kinds, kind_of = np.unique(self.kind_of[posts], return_inverse=True)
        blocked = np.asarray(self.conflict[:, kinds][held].any(axis=1))
        allowed: Bools = self.may_take[:, posts] & ~blocked[:, kind_of]
        for allowance in self.allowances:
            allowed &= allowance.weight[posts] <= allowance.left_in(schedule, period)[:, None]
        for pair in self.apart:
            for one, other in (pair, pair[::-1]):
                if (post := schedule[other, period]) != EMPTY:
                    allowed[one] &= self.room_of[posts] != self.room_of[post]
        return allowed

    def pair_sharing_a_room(self, column: Ints) -> tuple[int, int] | None:
        """In one period's cells, a pair who are to be kept apart but share a room."""
        for one, other in self.apart:
            if EMPTY != self.room_of[column[one]] == self.room_of[column[other]]:
                period = self.period_of[column[one]]
                if not (self.is_fixed[one, period] and self.is_fixed[other, period]):
                    return one, other
        return None

    def per_day(self, cells: Bools) -> Ints:
        """Sums the last axis, from periods to days."""
        return np.add.reduceat(cells, self.day_starts, axis=-1, dtype=np.int64)

    def staffing(self, schedule: Ints) -> Ints:
        return np.bincount(schedule[schedule != EMPTY], minlength=len(self.seats))

    def schedule_of(self, shifts: Iterable[Shift]) -> Ints:
        proctors = self.term.proctors
        row = {proctor.id: index for index, proctor in enumerate(proctors)}
        parts, loose = defaultdict(list), defaultdict(list)
        for index, post in enumerate(self.posts):
            parts[post.id].append(index)
        schedule = np.full(self.shape, EMPTY)
        for shift in shifts:
            unkept, *kept = parts[shift.post_id]
            schedule[row[shift.proctor_id], self.period_of[unkept]] = unkept
            if kept and shift not in self.fixed_shifts:
                loose[shift.post_id].append(row[shift.proctor_id])
        for post_id, people in loose.items():
            kept = [part for part in parts[post_id][1:] for _ in range(self.seats[part])]
            people.sort()
            suited = [[self._seats[part].suit(proctors[who]) for part in kept] for who in people]
            for seat, who in match_people_to_seats(suited).items():
                schedule[people[who], self.period_of[kept[seat]]] = kept[seat]
        return schedule

    def shifts_of(self, schedule: Ints) -> frozenset[Shift]:
        proctors, posts = self.term.proctors, self.posts
        people, periods = np.nonzero((schedule != EMPTY) & ~self.is_fixed)
        cells = zip(people.tolist(), schedule[people, periods].tolist(), strict=True)
        return self.fixed_shifts | {Shift(proctors[who].id, posts[post].id) for who, post in cells}


def _check_solvable(held: Term, closed: Collection[datetime]) -> None:
    if not held.posts:
        raise RefusalError(f"{held.name} has no exams to staff. Add the timetable first.")
    if not held.proctors:
        raise RefusalError(f"{held.name} has no proctors. Add some first.")
    clashes = [
        f"{held.proctor[who].name} is locked to both {one} and {other}"
        for who, posts in held.duties.items()
        for one, other in pairwise(posts)
        if clash(held.settings, one, other) and other.start not in closed
    ]
    if clashes:
        raise RefusalError(f"{listed(clashes, 4)}. Those overlap, so unlock or remove one.")
