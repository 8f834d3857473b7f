"""A random part of the proctors' options, from which a much smaller program can be made.

An option is a shift that a proctor could work, with the room left open (see `arrays.post_sets`).
Most options are as good as each other, so a schedule made from a sample of them loses little.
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
    worked = np.zeros(post_sets.may_take.shape, dtype=bool)
    for schedule in schedules:
        people, periods = np.nonzero(schedule != EMPTY)
        worked[people, post_sets.of_post[schedule[people, periods]]] = True
    return worked


def sample_options(post_sets: PostSets, schedule: Ints, size: int, random: Generator) -> Bools:
    """Proctors by post sets: a mask that selects about `size` of the options.

    The schedule's own shifts are always selected. The others are drawn at random, favouring those
    that a schedule is likely to need. The members of a carpool are drawn for the same periods.
    """
    problem = post_sets.problem
    seats = np.bincount(post_sets.of_post[:-1], weights=problem.vacancies[:-1]).astype(float)
    weights = _likely_need(post_sets, seats)
    lots = random.random(weights.shape)
    for members in problem.carpools:
        lots[members] = random.random(problem.shape[1])[post_sets.period]
        weights[members] = weights[members].max(axis=0)

    in_schedule = post_sets_worked_in(post_sets, schedule)
    # Each option has a place in a queue, and the first `size` in the queue are selected.
    places = np.where(in_schedule, 0, lots / np.maximum(weights, _LEAST_WEIGHT))
    is_option = post_sets.is_option()
    last_place = np.sort(places[is_option])[:size].max(initial=0)
    return np.asarray(in_schedule | (is_option & (places <= last_place)))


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
