"""The paper's genetic operators, on a whole population at once."""

import numpy as np
from numpy.random import Generator

from proctor_local.solver.problem import EMPTY, Floats, Ints, Problem

MUTATION_RATE = 0.001


def roulette(costs: Floats, random: Generator) -> Ints:
    """Picks as many parents as there are schedules, each by its lead over the worst."""
    fitness = costs.max() - costs + 1e-9
    return random.choice(len(costs), size=len(costs), p=fitness / fitness.sum())


def cross(population: Ints, random: Generator) -> None:
    """Neighbours swap all periods between two random ones."""
    pairs, periods = len(population) // 2, population.shape[-1]
    for pair, (first, last) in enumerate(np.sort(random.integers(periods, size=(pairs, 2)))):
        both = population[2 * pair : 2 * pair + 2, :, first : last + 1]
        both[:] = both[::-1].copy()


def mutate(problem: Problem, population: Ints, random: Generator) -> None:
    """A changed cell loses its shift, takes an open seat, or takes over somebody else's."""
    changes = random.binomial(population.size, MUTATION_RATE)
    cells = np.unravel_index(random.integers(population.size, size=changes), population.shape)
    movable = (problem.open_to & ~problem.is_fixed)[cells[1:]]
    for member, proctor, period in zip(*(axis[movable].tolist() for axis in cells), strict=True):
        column, posts = population[member, :, period], problem.posts_in[period]
        if column[proctor] != EMPTY:
            column[proctor] = EMPTY
            continue
        allowed = posts.start + np.flatnonzero(problem.may_take[proctor, posts])
        if not len(allowed):
            continue
        held = np.bincount(column + 1, minlength=posts.stop + 1)[allowed + 1]
        with_room = allowed[held < problem.seats[allowed]]
        choice = with_room if len(with_room) else allowed
        post = choice[random.integers(len(choice))]
        if not len(with_room):
            holders = np.flatnonzero((column == post) & ~problem.is_fixed[:, period])
            column[holders[random.integers(len(holders))]] = EMPTY
        column[proctor] = post


def drop_excess(problem: Problem, population: Ints, random: Generator) -> None:
    """Removes shifts until rules 3, 7 and 8 hold again, which breeding knows nothing of."""
    periods = np.arange(population.shape[-1])
    if (problem.busy_until[:-1] > problem.period_of[:-1] + 1).any():
        busy_until = np.maximum.accumulate(problem.busy_until[population], axis=-1)
        population[..., 1:][busy_until[..., :-1] > periods[1:]] = EMPTY

    over_the_day = problem.per_day(population != EMPTY) - problem.day_limit
    for member, proctor, day in zip(*np.nonzero(over_the_day > 0), strict=True):
        loose = ~problem.is_fixed[proctor] & (problem.day_of == day)
        _drop(population[member, proctor], loose, over_the_day[member, proctor, day], random)
    over_the_term = (population != EMPTY).sum(axis=-1) - problem.max_shifts
    for member, proctor in zip(*np.nonzero(over_the_term > 0), strict=True):
        _drop(
            population[member, proctor],
            ~problem.is_fixed[proctor],
            over_the_term[member, proctor],
            random,
        )


def _drop(row: Ints, loose: np.ndarray, count: int, random: Generator) -> None:
    row[random.permutation(np.flatnonzero(loose & (row != EMPTY)))[:count]] = EMPTY
