"""Dealing out rooms for people's convenience, which the score doesn't measure."""

import numpy as np

from proctor_local.solver.arrays.basics import Ints, distinct
from proctor_local.solver.arrays.matching import deal_seats
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

# How much each convenience adds to a person's liking for a seat. The sum must not be over 1.
_SAME_ROOM_AS_BEFORE = 0.5
_SAME_BUILDING_AS_CARPOOL = 0.3
_SAME_BUILDING_AS_EARLIER_TODAY = 0.1


def settle_rooms(post_sets: PostSets, schedule: Ints) -> Ints:
    """The schedule with people swapped within each post set, so that their rooms suit them better.

    Where they can, people keep the room that the term's old schedule gave them, work in the same
    building as their carpool, and stay in one building all day. The score doesn't change, and the
    same seats stay open.
    """
    problem = post_sets.problem
    schedule = schedule.copy()
    old_room = problem.room_of[problem.schedule_of(problem.term.shifts)]
    building_of = _building_numbers(problem)
    for index, post_set in enumerate(post_sets.all):
        period = post_set.period
        cells = schedule[:, period].copy()
        people = np.flatnonzero((post_sets.of_post[cells] == index) & ~problem.is_fixed[:, period])
        seats = cells[people]
        carpool_posts = _posts_of_first_members(problem, cells)
        last_posts = _last_posts_today(problem, schedule, period)

        # These three are people by seats.
        same_room = old_room[people, period, None] == problem.room_of[seats]
        with_carpool = building_of[carpool_posts[people], None] == building_of[seats]
        same_building = building_of[last_posts[people], None] == building_of[seats]
        liking = _SAME_ROOM_AS_BEFORE * same_room
        liking += _SAME_BUILDING_AS_CARPOOL * with_carpool
        liking += _SAME_BUILDING_AS_EARLIER_TODAY * same_building

        posts = deal_seats(problem, people, seats, problem.may_take[people][:, seats], liking)
        if posts is not None:
            cells[people] = posts
        if problem.pair_sharing_a_room(cells) is None:
            schedule[:, period] = cells
    return schedule


def _building_numbers(problem: StaffingProblem) -> Ints:
    """By post: a number for its building. The extra last entry, for no post, is EMPTY."""
    return np.append(distinct(post.building for post in problem.posts).number_of, EMPTY)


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
