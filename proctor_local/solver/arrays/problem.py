"""A term as arrays.

A schedule is an array of proctors by periods. Each cell holds the index of a post, or EMPTY.

A "fixed" shift is one that the solver may not change: it is locked, or the caller pinned it.

A "post" in these arrays is a group of seats. Where one of the term's posts keeps seats for a need,
such as a scribe, those seats count as a post of their own. A "room" is one of the term's posts with
all its seats, kept and ordinary.

Arrays by post have an extra last entry that stands for no post. EMPTY is -1, so such an array can
be indexed with a whole schedule.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from functools import cached_property
from itertools import pairwise

import numpy as np

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.rules.book import rules_in_use, rules_of_shape
from proctor_local.domain.rules.checking import shifts_would_overlap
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
from proctor_local.domain.score.book import penalties_in_use
from proctor_local.domain.score.coverage import is_exam_room
from proctor_local.domain.score.shapes import PenaltyRule, PerShift
from proctor_local.domain.score.workload import fair_fractions
from proctor_local.domain.settings import DayPart, Preset
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.solver.arrays import limits
from proctor_local.solver.arrays.amounts import ShiftAmounts
from proctor_local.solver.arrays.basics import Bools, Floats, Ints, distinct
from proctor_local.solver.arrays.limits import Allowance
from proctor_local.solver.arrays.seats import seat_groups

EMPTY = -1
"""The cell of a proctor who has no shift in a period."""

_MOST_CLASHES_NAMED = 4


class StaffingProblem:
    """A term's people, posts and hard rules, in the arrays that every method works on."""

    term: Term
    recommended: bool
    """Whether the term has the recommended preset rather than the classic one."""
    penalties: list[PenaltyRule]
    """The penalties of the term's score."""
    shape: tuple[int, int]
    """The shape of a schedule: the number of proctors, and the number of periods."""

    periods: list[datetime]
    day_of: Ints
    """By period: the index of its day, among the days that have posts."""
    starts_in: dict[DayPart, Bools]
    """By part of the day, and then by period: whether the period starts in that part."""
    closed: Bools
    """By period: whether nobody new may be seated in it."""
    posts_in: list[slice]
    """By period: the indexes of its posts."""
    near: list[Ints]
    """By period: the periods, itself included, with a post that conflicts with one of its own."""
    day_starts: Ints
    """By day: its first period."""
    next_is_tomorrow: Bools
    """By day, without the last: whether the next day with posts is the next calendar day."""

    posts: list[Post]
    """By post, with no extra entry: the term's post that the seats belong to."""
    period_of: Ints
    """By post: its period."""
    seats: Ints
    """By post: its number of seats."""
    vacancies: Ints
    """By post: the seats that no fixed shift takes, which are the solver's to fill."""
    shortfall: Ints
    """By post: what each of its seats adds to the shortfall if it stays open."""
    in_exam_room: Bools
    """By post: whether its room is an empty room if nobody is in it."""
    room_of: Ints
    """By post: a number for its room. The same real room has another number in another period."""
    meeting_room_of: Ints
    """By post: like `room_of`, but a head has the number of the only room in their building."""
    kind_of: Ints
    """By post: its kind. Posts of a kind are alike to the rules on overlap, rest and travel."""
    conflict: Bools
    """Kinds by kinds, with an extra last entry for no post: True if one person can't hold both."""

    part_time: Bools
    """By proctor: whether they are a part-timer."""
    in_class: Bools
    """Part-time classes by proctors: whether the proctor is of the class."""
    fair_fraction: Floats
    """By proctor: their fair fraction of all part-time shifts. A full-timer's is 0."""
    allowances: list[Allowance]
    """The limits on shifts and hours, leaving out any that applies to nobody."""
    apart: list[tuple[int, int]]
    """The pairs of proctors who may not share a room."""

    fixed_shifts: frozenset[Shift]
    fixed: Ints
    """The schedule that has only the fixed shifts."""
    is_fixed: Bools
    """Proctors by periods: whether the cell holds a fixed shift."""
    open_to: Bools
    """Proctors by periods: whether the proctor is available and qualified for some post then.

    Unlike `may_take`, this takes no account of fixed shifts, kept seats or closed periods.
    """
    may_take: Bools
    """Proctors by posts: whether the shift could be added to the schedule `fixed`."""

    def __init__(
        self,
        term: Term,
        pinned: Iterable[Shift] = (),
        closed: Collection[datetime] = (),
        *,
        rules: Sequence[HardRule] | None = None,
    ) -> None:
        """Locked and `pinned` shifts are fixed, and nobody new is seated in a `closed` period.

        `rules` replaces the term's hard rules. Raises RefusalError if the term has no posts or no
        proctors, or if somebody's fixed shifts overlap.
        """
        self.term = term
        self._rules = rules_in_use(term) if rules is None else rules
        self.fixed_shifts = term.locks | frozenset(pinned)
        fixed_term = term.with_shifts(self.fixed_shifts)
        _check_solvable(fixed_term, closed)
        self.recommended = term.settings.preset is Preset.RECOMMENDED
        self.periods = list(term.periods)
        self.shape = (len(term.proctors), len(self.periods))
        self._seat_groups = seat_groups(fixed_term, rules_of_shape(self._rules, KeptSeats))
        self.posts = [group.post for group in self._seat_groups]
        self.closed = np.array([period in closed for period in self.periods])
        self.penalties = penalties_in_use(term)
        self._index_periods()
        self._index_posts()
        self._index_conflicts()
        self._index_people()
        self.fixed = self.schedule_of(self.fixed_shifts)
        self.is_fixed = self.fixed != EMPTY
        self._index_who_may_take_what()
        self._allow_for_fixed_shifts()

    def _index_periods(self) -> None:
        days = list(self.term.days)
        day_index = {day: index for index, day in enumerate(days)}
        self.day_of = np.array([day_index[period.date()] for period in self.periods])
        self.day_starts = np.searchsorted(self.day_of, np.arange(len(days)))
        self.next_is_tomorrow = np.diff([day.toordinal() for day in days]) == 1
        parts = [self.term.settings.day_part(period) for period in self.periods]
        self.starts_in = {each: np.array([part is each for part in parts]) for each in DayPart}

    def _index_posts(self) -> None:
        posts = self.posts
        period_index = {period: index for index, period in enumerate(self.periods)}
        self.period_of = np.array([period_index[post.start] for post in posts] + [EMPTY])
        edges = np.searchsorted(self.period_of[:-1], np.arange(len(self.periods) + 1))
        self.posts_in = [slice(start, stop) for start, stop in pairwise(edges.tolist())]
        self.seats = np.array([group.seat_count for group in self._seat_groups] + [0])
        self.shortfall = np.array([group.shortfall for group in self._seat_groups] + [0])
        self.in_exam_room = np.array([is_exam_room(post) for post in posts] + [False])
        self.room_of = np.append(distinct(post.id for post in posts).number_of, EMPTY)
        apart_rules = rules_of_shape(self._rules, Apart)
        self.meeting_room_of = np.append(limits.shared_rooms(self.term, posts, apart_rules), EMPTY)

    def _index_conflicts(self) -> None:
        gaps = rules_of_shape(self._rules, Gap)
        keys = []
        for post in self.posts:
            keys.append((post.window, tuple(gap.post_key(self.term, post) for gap in gaps)))
        kinds = distinct(keys)
        self.kind_of = np.append(kinds.number_of, EMPTY)
        examples = [self.posts[first] for first in kinds.firsts]
        self.conflict = limits.conflict_matrix(self.term, examples, gaps)

        period_count = len(self.periods)
        period_of_kind = self.period_of[kinds.firsts]
        # Kinds by periods: whether the period has a post that conflicts with the kind.
        reaches = np.zeros((len(examples), period_count), dtype=bool)
        ones, others = np.nonzero(self.conflict)
        reaches[ones, period_of_kind[others]] = True
        self.near = [
            np.flatnonzero(reaches[period_of_kind == period].any(axis=0))
            for period in range(period_count)
        ]

    def _index_people(self) -> None:
        term = self.term
        self.part_time = np.array([proctor.part_time for proctor in term.proctors])
        self.in_class = np.array(
            [[p.proctor_class is name for p in term.proctors] for name in PART_TIME_CLASSES]
        )
        self.allowances = []
        for budget in rules_of_shape(self._rules, Budget):
            allowance = Allowance.of(term, self.posts, budget)
            if allowance.limited.any():
                self.allowances.append(allowance)
        self.apart = limits.pairs_apart(term, rules_of_shape(self._rules, Apart))
        fractions = fair_fractions(term)
        self.fair_fraction = np.array([fractions.get(p.id, 0.0) for p in term.proctors])

    def _index_who_may_take_what(self) -> None:
        gates = rules_of_shape(self._rules, Gate)
        may_hold = limits.allowed_by_gates(self.term, self.posts, gates)
        first_posts = [posts.start for posts in self.posts_in]
        self.open_to = np.logical_or.reduceat(may_hold, first_posts, axis=1)
        for gap in rules_of_shape(self._rules, Gap):
            if gap.around_other_time and gap.around_other_time.in_use(self.term):
                may_hold &= limits.allowed_by_gates(self.term, self.posts, [gap.around_other_time])
        not_closed = ~self.closed[self.period_of[:-1]]
        self.may_take = np.zeros((self.shape[0], len(self.seats)), dtype=bool)
        self.may_take[:, :-1] = may_hold & not_closed & self._suited_to_seats()

    def _suited_to_seats(self) -> Bools:
        """Proctors by posts: False where the seats are kept for needs the proctor doesn't meet."""
        kinds = distinct((group.rule, group.needs) for group in self._seat_groups)
        examples = [self._seat_groups[first] for first in kinds.firsts]
        suited = [[group.suits(proctor) for group in examples] for proctor in self.term.proctors]
        return np.array(suited)[:, kinds.number_of]

    def _allow_for_fixed_shifts(self) -> None:
        """Sets `vacancies`, narrows `may_take`, and raises any limit that fixed shifts break."""
        for allowance in self.allowances:
            excess = np.maximum(0, -allowance.left(self.fixed))
            allowance.limit += excess
        self.vacancies = self.seats_left(self.fixed)
        self.may_take &= self.vacancies > 0
        for period, posts in enumerate(self.posts_in):
            self.may_take[:, posts] = self.may_add(self.fixed, period)

    @cached_property
    def shift_amounts(self) -> dict[PerShift, ShiftAmounts]:
        """The arrays of each penalty that is on single shifts."""
        return {
            penalty: ShiftAmounts.of(self.term, self.posts, penalty)
            for penalty in self.penalties
            if isinstance(penalty, PerShift)
        }

    @cached_property
    def carpools(self) -> list[Ints]:
        """The members of each group that must work the same periods."""
        return limits.groups_together(self.term, rules_of_shape(self._rules, Together))

    @cached_property
    def in_carpool(self) -> Bools:
        """By proctor: whether they belong to a carpool."""
        in_carpool = np.zeros(self.shape[0], dtype=bool)
        for members in self.carpools:
            in_carpool[members] = True
        return in_carpool

    @cached_property
    def owed(self) -> Bools:
        """Proctors by periods: whether a carpool mate has a fixed shift then, and the proctor none.

        The proctor is "owed" a shift in such a period, as the carpool would otherwise be split.
        """
        owed = np.zeros(self.shape, dtype=bool)
        for members in self.carpools:
            owed[members] = self.is_fixed[members].any(axis=0) & ~self.is_fixed[members]
        return owed

    @cached_property
    def rationed(self) -> Bools:
        """By proctor: whether they have a limit that covers several days, such as hours a week."""
        rationed = np.zeros(self.shape[0], dtype=bool)
        for allowance in self.allowances:
            if any(self.spans_several_days(periods) for periods in allowance.periods_in):
                rationed |= allowance.limited
        return rationed

    def spans_several_days(self, periods: Ints) -> bool:
        """Whether the periods with these indexes fall on more than one day."""
        return bool(np.ptp(self.day_of[periods]) > 0)

    def may_add(self, schedule: Ints, period: int) -> Bools:
        """Proctors by the period's posts: whether the shift could be added to the schedule.

        Every hard rule is checked except the number of seats and the carpools.
        """
        posts = self.posts_in[period]
        kinds_held = self.kind_of[schedule[:, self.near[period]]]
        kinds, kind_of_post = np.unique(self.kind_of[posts], return_inverse=True)
        # Proctors by the period's kinds of post.
        blocked = np.asarray(self.conflict[:, kinds][kinds_held].any(axis=1))
        allowed: Bools = self.may_take[:, posts] & ~blocked[:, kind_of_post]
        for allowance in self.allowances:
            allowed &= allowance.weight[posts] <= allowance.left_in(schedule, period)[:, None]
        for first, second in self.apart:
            for one, other in ((first, second), (second, first)):
                others_post = schedule[other, period]
                if others_post != EMPTY:
                    rooms = self.meeting_room_of
                    allowed[one] &= rooms[posts] != rooms[others_post]
        return allowed

    def pair_sharing_a_room(self, cells: Ints) -> tuple[int, int] | None:
        """The first pair who must be kept apart but share a room, or None.

        `cells` is one period of a schedule. A pair whose shifts are both fixed doesn't count.
        """
        for one, other in self.apart:
            post = cells[one]
            if post != EMPTY and self.meeting_room_of[post] == self.meeting_room_of[cells[other]]:
                period = self.period_of[post]
                if not (self.is_fixed[one, period] and self.is_fixed[other, period]):
                    return one, other
        return None

    def per_day(self, cells: Bools) -> Ints:
        """Counts the true cells of each day, which turns a last axis of periods into days."""
        return np.add.reduceat(cells, self.day_starts, axis=-1, dtype=np.int64)

    def every_period(self) -> Bools:
        """By period: True. This selects the whole term wherever some periods are asked for."""
        return np.ones(self.shape[1], dtype=bool)

    def post_indexes(self, period: int) -> Ints:
        """The indexes of a period's posts, as an array."""
        posts = self.posts_in[period]
        return np.arange(posts.start, posts.stop)

    def staffing(self, schedule: Ints) -> Ints:
        """By post: how many proctors hold it, in a schedule or in any part of a schedule."""
        return np.bincount(schedule[schedule != EMPTY], minlength=len(self.seats))

    def seats_left(self, schedule: Ints) -> Ints:
        """By post: how many of its seats are open, in a schedule or in any part of a schedule."""
        return np.asarray(np.maximum(0, self.seats - self.staffing(schedule)))

    def schedule_of(self, shifts: Iterable[Shift]) -> Ints:
        """The schedule that holds these shifts.

        Fixed shifts take ordinary seats. The others fill as many of their room's kept seats as they
        can. If a proctor has several shifts in one period, only one is kept.
        """
        proctor_index = limits.proctor_indexes(self.term)
        indexes_of = defaultdict(list)
        for index, post in enumerate(self.posts):
            indexes_of[post.id].append(index)
        schedule = np.full(self.shape, EMPTY)
        # By post id: the proctors who could be moved from an ordinary seat to a kept one.
        movable = defaultdict(list)
        for shift in shifts:
            ordinary, *kept = indexes_of[shift.post_id]
            proctor = proctor_index[shift.proctor_id]
            schedule[proctor, self.period_of[ordinary]] = ordinary
            if kept and shift not in self.fixed_shifts:
                movable[shift.post_id].append(proctor)
        for post_id, people in movable.items():
            _, *kept = indexes_of[post_id]
            self._move_to_kept_seats(schedule, sorted(people), kept)
        return schedule

    def _move_to_kept_seats(self, schedule: Ints, people: list[int], kept_posts: list[int]) -> None:
        """Moves as many of one room's people as possible into the kept seats that suit them."""
        seats = [post for post in kept_posts for _ in range(self.seats[post])]
        suited = []
        for index in people:
            proctor = self.term.proctors[index]
            suited.append([self._seat_groups[post].suits(proctor) for post in seats])
        for seat, person in match_people_to_seats(suited).items():
            post = seats[seat]
            schedule[people[person], self.period_of[post]] = post

    def shifts_of(self, schedule: Ints) -> frozenset[Shift]:
        """A schedule as the term's shifts. The fixed shifts are included, with their locks."""
        people, periods = np.nonzero((schedule != EMPTY) & ~self.is_fixed)
        posts = schedule[people, periods]
        return self.fixed_shifts | {
            Shift(self.term.proctors[proctor].id, self.posts[post].id)
            for proctor, post in zip(people.tolist(), posts.tolist(), strict=True)
        }


def _check_solvable(fixed_term: Term, closed_periods: Collection[datetime]) -> None:
    """Refuses a term with no posts, no proctors, or a proctor whose fixed shifts overlap.

    An overlap is let pass if the later shift is in a closed period.
    """
    if not fixed_term.posts:
        raise RefusalError(f"{fixed_term.name} has no exams to staff. Add the timetable first.")
    if not fixed_term.proctors:
        raise RefusalError(f"{fixed_term.name} has no proctors. Add some first.")
    clashes = []
    for proctor_id, posts in fixed_term.duties.items():
        for one, other in pairwise(posts):
            if (
                shifts_would_overlap(fixed_term.settings, one, other)
                and other.start not in closed_periods
            ):
                name = fixed_term.proctor[proctor_id].name
                clashes.append(f"{name} is locked to both {one} and {other}")
    if clashes:
        named = listed(clashes, _MOST_CLASHES_NAMED)
        raise RefusalError(f"{named}. Those overlap, so unlock or remove one.")
