"""A random part of a term's choices. Most are as good as each other, so a part loses little."""

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.limits import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY


def held_in(sittings: PostSets, *schedules: Ints) -> Bools:
    """Proctors by sittings."""
    held = np.zeros(sittings.may_take.shape, dtype=bool)
    for schedule in schedules:
        people, periods = np.nonzero(schedule != EMPTY)
        held[people, sittings.of_post[schedule[people, periods]]] = True
    return held


def sample(sittings: PostSets, schedule: Ints, size: int, random: Generator) -> Bools:
    """About `size` choices: the schedule's own, and most of those for which few others will do."""
    problem, own = sittings.problem, sittings.option == np.arange(len(sittings.all))
    may_take, held = sittings.may_take, held_in(sittings, schedule)
    seats = np.bincount(sittings.of_post[:-1], problem.vacancies[:-1])
    shifts = np.where(problem.part_time, problem.fair_fraction * seats.sum(), problem.shape[1])
    wanted = np.zeros(may_take.shape)
    people, sitting = np.nonzero(may_take)
    np.add.at(
        wanted,
        (people, sittings.option[people, sitting]),
        (seats / np.maximum(1, may_take.sum(axis=0)))[sitting],
    )
    wanted += (shifts / np.maximum(1, own.sum(axis=1)))[:, None]
    lots = random.random(may_take.shape)
    for members in problem.carpools:
        lots[members] = random.random(problem.shape[1])[sittings.period]
        wanted[members] = wanted[members].max(axis=0)
    short = np.bincount(sittings.period, seats) > ((schedule != EMPTY) & ~problem.is_fixed).sum(
        axis=0
    )
    turn = np.where(held | short[sittings.period], 0, lots / np.maximum(wanted, 1e-9))
    last = np.sort(turn[own])[:size].max(initial=0)
    return np.asarray(held | (own & (turn <= last)))
