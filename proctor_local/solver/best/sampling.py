"""A random part of the proctors' options, from which a much smaller program can be made.

An option is a post set that a proctor could work. Most options are as good as each other, so a
schedule made from a sample of them loses little.
"""

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY

_LEAST_WEIGHT = 1e-9
"""Stands in for a weight of 0, which can't be divided by."""


def post_sets_worked_in(post_sets: PostSets, *schedules: Ints) -> Bools:
    """Proctors by post sets: whether the proctor works the set in any of the schedules."""
    held = np.zeros(post_sets.may_take.shape, dtype=bool)
    for schedule in schedules:
        people, periods = np.nonzero(schedule != EMPTY)
        held[people, post_sets.of_post[schedule[people, periods]]] = True
    return held


def sample_options(post_sets: PostSets, schedule: Ints, size: int, random: Generator) -> Bools:
    """Proctors by post sets: about `size` options, or more if more than that are certain.

    The schedule's own shifts are certain, and so is every option in a period with an open seat. The
    others are drawn by lot, favouring the options that a schedule is likely to need. The members of
    a carpool share their lots.
    """
    problem = post_sets.problem
    seats = np.bincount(post_sets.of_post[:-1], weights=problem.vacancies[:-1]).astype(float)
    weights = _likely_need(post_sets, seats)
    lots = random.random(weights.shape)
    for members in problem.carpools:
        lots[members] = random.random(problem.shape[1])[post_sets.period]
        weights[members] = weights[members].max(axis=0)

    held = post_sets_worked_in(post_sets, schedule)
    seated_by_period = ((schedule != EMPTY) & ~problem.is_fixed).sum(axis=0)
    has_open_seat = np.bincount(post_sets.period, weights=seats) > seated_by_period
    certain = held | has_open_seat[post_sets.period]
    # The options with the lowest turns are taken.
    turns = np.where(certain, 0, lots / np.maximum(weights, _LEAST_WEIGHT))
    is_option = post_sets.is_option()
    last_turn = np.sort(turns[is_option])[:size].max(initial=0)
    return np.asarray(held | (is_option & (turns <= last_turn)))


def _likely_need(post_sets: PostSets, seats: Floats) -> Floats:
    """Proctors by post sets: a weight for how likely a schedule is to need the option.

    The weight is high where few people can fill the seats, and where the proctor has few options
    for the shifts that are due to them. `seats` holds the seats to fill in each post set.
    """
    problem = post_sets.problem
    seats_per_taker = seats / np.maximum(1, post_sets.may_take.sum(axis=0))
    weights = np.zeros(post_sets.may_take.shape)
    people, sets = np.nonzero(post_sets.may_take)
    np.add.at(weights, (people, post_sets.option[people, sets]), seats_per_taker[sets])

    # A full-timer is due a shift in every period.
    shifts_due = np.where(problem.part_time, problem.fair_fraction * seats.sum(), problem.shape[1])
    shifts_per_option = shifts_due / np.maximum(1, post_sets.is_option().sum(axis=1))
    return np.asarray(weights + shifts_per_option[:, None])
