"""The paper's genetic operators.

A population is a stack of schedules: members by proctors by periods. The operators change it in
place.
"""

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Floats, Ints
from proctor_local.solver.arrays.limits import Allowance
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

MUTATION_RATE = 0.001
"""The share of cells that mutate in a generation, as in the paper."""

_LEAST_FITNESS = 1e-9
"""The fitness of the worst member. It is above 0 so that equal members can still be drawn."""


def roulette(costs: Floats, random: Generator) -> Ints:
    """Draws as many parents as there are members, and gives their indexes.

    A member's chance is in proportion to how much less it costs than the worst member.
    """
    fitness = costs.max() - costs + _LEAST_FITNESS
    return random.choice(len(costs), size=len(costs), p=fitness / fitness.sum())


def cross(population: Ints, random: Generator) -> None:
    """Swaps a random run of periods between members 0 and 1, another between 2 and 3, and so on."""
    pair_count = len(population) // 2
    period_count = population.shape[-1]
    ends = np.sort(random.integers(period_count, size=(pair_count, 2)))
    for pair, (first, last) in enumerate(ends):
        both = population[2 * pair : 2 * pair + 2, :, first : last + 1]
        both[:] = both[::-1].copy()


def mutate(problem: StaffingProblem, population: Ints, random: Generator) -> None:
    """Changes a few random cells: a cell with a shift loses it, and an empty cell gains one.

    A gained seat may be taken from somebody else. Cells that are fixed, or in which the proctor can
    hold no post, don't change.
    """
    changes = random.binomial(population.size, MUTATION_RATE)
    drawn = random.integers(population.size, size=changes)
    members, people, periods = np.unravel_index(drawn, population.shape)
    changeable = (problem.open_to & ~problem.is_fixed)[people, periods]
    for member, proctor, period in np.column_stack([members, people, periods])[changeable].tolist():
        if population[member, proctor, period] == EMPTY:
            _seat_at_random(problem, population[member], proctor, period, random)
        else:
            population[member, proctor, period] = EMPTY


def _seat_at_random(
    problem: StaffingProblem, schedule: Ints, proctor: int, period: int, random: Generator
) -> None:
    """Gives a proctor a seat that they may take, if any: an open one, or else somebody else's."""
    cells = schedule[:, period]
    posts = problem.posts_in[period]
    allowed = posts.start + np.flatnonzero(problem.may_take[proctor, posts])
    if not len(allowed):
        return
    not_full = allowed[problem.staffing(cells)[allowed] < problem.seats[allowed]]
    if len(not_full):
        post = _pick(not_full, random)
    else:
        post = _pick(allowed, random)
        holders = np.flatnonzero((cells == post) & ~problem.is_fixed[:, period])
        cells[_pick(holders, random)] = EMPTY
    cells[proctor] = post


def _pick(indexes: Ints, random: Generator) -> int:
    return int(indexes[random.integers(len(indexes))])


def drop_excess(problem: StaffingProblem, population: Ints, random: Generator) -> None:
    """Removes shifts until the hard rules that crossing and mutating can break hold again.

    Carpools are the exception: as in the paper, they may stay split.
    """
    _drop_conflicting_shifts(problem, population)
    _separate_pairs(problem, population)
    for allowance in problem.allowances:
        _drop_shifts_over_limit(problem, allowance, population, random)


def _drop_conflicting_shifts(problem: StaffingProblem, population: Ints) -> None:
    """Where two of a proctor's shifts are too close, removes the later unless it is fixed."""
    for period, near in enumerate(problem.near):
        earlier = near[near < period]
        if not len(earlier):
            continue
        earlier_kinds = problem.kind_of[population[..., earlier]]
        own_kind = problem.kind_of[population[..., [period]]]
        conflicting = problem.conflict[earlier_kinds, own_kind].any(axis=-1)
        cells = population[..., period]
        cells[conflicting & ~problem.is_fixed[:, period]] = EMPTY


def _separate_pairs(problem: StaffingProblem, population: Ints) -> None:
    """Where a pair who are kept apart share a room, removes the second's shift unless fixed."""
    for first, second in problem.apart:
        rooms = problem.meeting_room_of
        same_room = rooms[population[:, first]] == rooms[population[:, second]]
        cells = population[:, second]
        cells[same_room & ~problem.is_fixed[second]] = EMPTY


def _drop_shifts_over_limit(
    problem: StaffingProblem, allowance: Allowance, population: Ints, random: Generator
) -> None:
    """Removes random shifts from each proctor who is over a limit, until they are within it."""
    people = np.flatnonzero(allowance.limited)
    left = allowance.left(population, people)
    for member, index, span in zip(*np.nonzero(left < 0), strict=True):
        proctor = people[index]
        cells = population[member, proctor]
        periods = allowance.periods_in[span]
        droppable = ~problem.is_fixed[proctor, periods] & (allowance.weight[cells[periods]] > 0)
        order = random.permutation(periods[droppable])
        freed_so_far = np.cumsum(allowance.weight[cells[order]])
        excess = -left[member, index, span]
        last_dropped = np.searchsorted(freed_so_far, excess)
        cells[order[: last_dropped + 1]] = EMPTY
