"""A random part of a term's choices. Most are as good as each other, so a part loses little."""

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY


def post_sets_held_in(post_sets: PostSets, *schedules: Ints) -> Bools:
    """Proctors by post_sets."""
    held = np.zeros(post_sets.may_take.shape, dtype=bool)
    for schedule in schedules:
        people, periods = np.nonzero(schedule != EMPTY)
        held[people, post_sets.of_post[schedule[people, periods]]] = True
    return held


def sample_options(post_sets: PostSets, schedule: Ints, size: int, random: Generator) -> Bools:
    """About `size` choices: the schedule's own, and most of those for which few others will do."""
    problem, own = post_sets.problem, post_sets.option == np.arange(len(post_sets.all))
    may_take, held = post_sets.may_take, post_sets_held_in(post_sets, schedule)
    seats = np.bincount(post_sets.of_post[:-1], problem.vacancies[:-1])
    shifts = np.where(problem.part_time, problem.fair_fraction * seats.sum(), problem.shape[1])
    wanted = np.zeros(may_take.shape)
    people, post_set = np.nonzero(may_take)
    np.add.at(
        wanted,
        (people, post_sets.option[people, post_set]),
        (seats / np.maximum(1, may_take.sum(axis=0)))[post_set],
    )
    wanted += (shifts / np.maximum(1, own.sum(axis=1)))[:, None]
    lots = random.random(may_take.shape)
    for members in problem.carpools:
        lots[members] = random.random(problem.shape[1])[post_sets.period]
        wanted[members] = wanted[members].max(axis=0)
    short = np.bincount(post_sets.period, seats) > ((schedule != EMPTY) & ~problem.is_fixed).sum(
        axis=0
    )
    turn = np.where(held | short[post_sets.period], 0, lots / np.maximum(wanted, 1e-9))
    last = np.sort(turn[own])[:size].max(initial=0)
    return np.asarray(held | (own & (turn <= last)))
