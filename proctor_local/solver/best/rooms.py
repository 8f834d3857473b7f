"""Dealing out rooms for people's convenience, which the score can't see."""

import numpy as np

from proctor_local.solver.arrays.basics import Ints
from proctor_local.solver.arrays.matching import deal_seats
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY

_SAME_ROOM_AS_BEFORE, _WITH_THE_CARPOOL, _SAME_BUILDING_ALL_DAY = 0.5, 0.3, 0.1


def settle_rooms(post_sets: PostSets, schedule: Ints) -> Ints:
    """People keep the room that they had, arrive with their carpool, and stay in a building."""
    problem, schedule = post_sets.problem, schedule.copy()
    before = problem.room_of[problem.schedule_of(problem.term.shifts)]
    names = [post.building for post in problem.posts]
    building = np.append(np.unique(names, return_inverse=True)[1], EMPTY)
    for post_set in post_sets.all:
        period = post_set.period
        here = post_sets.of_post[schedule[:, period]] == post_sets.of_post[post_set.posts[0]]
        people = np.flatnonzero(here & ~problem.is_fixed[:, period])
        # The same seats stay filled, so the seats that are open stay the same.
        seats = schedule[people, period]
        today = schedule[people, problem.day_starts[problem.day_of[period]] : period]
        driver = np.full(len(schedule), EMPTY)
        for members in problem.carpools:
            driver[members] = building[schedule[members[0], period]]
        liking = _SAME_ROOM_AS_BEFORE * (before[people, period, None] == problem.room_of[seats])
        liking += _WITH_THE_CARPOOL * (driver[people, None] == building[seats])
        liking += _SAME_BUILDING_ALL_DAY * (
            building[today.max(axis=1, initial=EMPTY), None] == building[seats]
        )
        column = schedule[:, period].copy()
        dealt = deal_seats(problem, people, seats, problem.may_take[people][:, seats], liking)
        column[people] = seats if dealt is None else dealt
        if not problem.pair_sharing_a_room(column):
            schedule[:, period] = column
    return schedule
