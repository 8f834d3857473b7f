"""Dealing out rooms at no cost to the score: spreading the open seats, and people's convenience."""

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Floats, Ints, distinct
from proctor_local.solver.arrays.matching import deal_again, urgency_of_seats
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

# How much each convenience adds to a person's liking for a seat. The sum must not be over 1.
_SAME_ROOM_AS_BEFORE = 0.5
_SAME_BUILDING_AS_CARPOOL = 0.3
_SAME_BUILDING_AS_EARLIER_TODAY = 0.1


def settle_rooms(problem: StaffingProblem, schedule: Ints) -> Ints:
    """The schedule with people moved between the rooms of each period. The score doesn't change.

    Under the recommended preset, the gaps are made as few as can be, and then the open seats are
    spread over the rooms in proportion to their seats. Otherwise the same seats stay open.

    After that, people keep the room that the term's old schedule gave them, work in the same
    building as their carpool, and stay in one building all day, where they can.
    """
    schedule = schedule.copy()
    conveniences = _Conveniences(problem)
    for period in range(problem.shape[1]):
        is_movable = (schedule[:, period] != EMPTY) & ~problem.is_fixed[:, period]
        people = np.flatnonzero(is_movable)
        if not len(people):
            continue
        held = schedule[people, period]
        seats = held
        if problem.recommended:
            posts = problem.post_indexes(period)
            seats = np.repeat(posts, problem.vacancies[posts])
        liking = conveniences.liking(schedule, period, people, seats)
        if len(seats) > len(people):
            urgency = urgency_of_seats(problem, seats)
            liking = (urgency + liking / (len(people) + 1)) / (urgency.max() + 1)
        costs_the_same = _costs_the_same(problem, people, held, seats)
        deal_again(problem, schedule, people, seats, liking, costs_the_same)
    return schedule


def _costs_the_same(problem: StaffingProblem, people: Ints, held: Ints, seats: Ints) -> Bools:
    """`people` by `seats`: whether the seat adds to each penalty what the `held` post does."""
    same = np.ones((len(people), len(seats)), dtype=bool)
    for amounts in problem.shift_amounts.values():
        is_equal = amounts.at(people[:, None], seats) == amounts.at(people, held)[:, None]
        same &= is_equal | ~amounts.carried[people, None]
    return same


class _Conveniences:
    """What makes one room suit a person better than another."""

    def __init__(self, problem: StaffingProblem) -> None:
        self._problem = problem
        self._old_room = problem.room_of[problem.schedule_of(problem.term.shifts)]
        buildings = distinct(post.building for post in problem.posts)
        self._building_of = np.append(buildings.number_of, EMPTY)

    def liking(self, schedule: Ints, period: int, people: Ints, seats: Ints) -> Floats:
        """`people` by `seats`: how well the seat suits the person, from 0 to 1."""
        problem = self._problem
        building_of = self._building_of
        carpool_posts = _posts_of_first_members(problem, schedule[:, period])
        last_posts = _last_posts_today(problem, schedule, period)
        same_room = self._old_room[people, period, None] == problem.room_of[seats]
        with_carpool = building_of[carpool_posts[people], None] == building_of[seats]
        same_building = building_of[last_posts[people], None] == building_of[seats]
        liking: Floats = _SAME_ROOM_AS_BEFORE * same_room
        liking += _SAME_BUILDING_AS_CARPOOL * with_carpool
        liking += _SAME_BUILDING_AS_EARLIER_TODAY * same_building
        return liking


def _posts_of_first_members(problem: StaffingProblem, cells: Ints) -> Ints:
    """By proctor: the post, in one period's `cells`, of their carpool's first member, or EMPTY."""
    posts = np.full(len(cells), EMPTY)
    for members in problem.carpools:
        posts[members] = cells[members[0]]
    return posts


def _last_posts_today(problem: StaffingProblem, schedule: Ints, period: int) -> Ints:
    """By proctor: their latest post before this period on the same day, or EMPTY."""
    first_period = problem.day_starts[problem.day_of[period]]
    # Posts are numbered in order of time, so the latest has the highest index.
    return np.asarray(schedule[:, first_period:period].max(axis=1, initial=EMPTY))
