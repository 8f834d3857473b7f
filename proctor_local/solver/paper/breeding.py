"""The paper's genetic operators, on a whole population at once."""

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Floats, Ints
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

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


def mutate(problem: StaffingProblem, population: Ints, random: Generator) -> None:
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


def drop_excess(problem: StaffingProblem, population: Ints, random: Generator) -> None:
    """Removes shifts until the hard rules hold again, but for carpools. Breeding knows of none."""
    for period, near in enumerate(problem.near):
        if len(earlier := near[near < period]):
            kinds, own = (problem.kind_of[population[..., at]] for at in (earlier, [period]))
            clashing = problem.conflict[kinds, own].any(axis=-1) & ~problem.is_fixed[:, period]
            population[..., period][clashing] = EMPTY
    for one, other in problem.apart:
        rooms = problem.room_of[population[:, [one, other]]]
        population[:, other][(rooms[:, 0] == rooms[:, 1]) & ~problem.is_fixed[other]] = EMPTY
    for allowance in problem.allowances:
        people = np.flatnonzero(allowance.limited)
        left = allowance.left(population, people)
        for member, index, span in zip(*np.nonzero(left < 0), strict=True):
            row, periods = population[member, people[index]], allowance.periods_in[span]
            loose = periods[
                ~problem.is_fixed[people[index], periods] & (allowance.weight[row[periods]] > 0)
            ]
            loose = random.permutation(loose)
            enough = np.searchsorted(
                np.cumsum(allowance.weight[row[loose]]), -left[member, index, span]
            )
            row[loose[: enough + 1]] = EMPTY
