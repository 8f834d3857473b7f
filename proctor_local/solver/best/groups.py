"""Re-solving a term that is too large for one program, one group of people at a time.

A group is a mask by proctor. A carpool, or a pair who are kept apart, is always in one group.
"""

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Ints, connected_groups
from proctor_local.solver.arrays.gaps import on_days_with_open_seats
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.arrays.targets import expected_squares
from proctor_local.solver.programs.planner import Plan, Planner
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

_PLANNING_ROUNDS = 8
"""How many times the plan for all groups is tried out and adjusted to the result."""
_CLASS_WEIGHT = 3
"""In balancing groups, one person too many of a class weighs as much as this many shifts."""


def balanced_groups(scorer: Scorer, schedule: Ints, random: Generator, groups: int) -> list[Bools]:
    """Divides the proctors into `groups` groups, each with about its share of each class and count.

    The counts must be balanced because a group is re-solved with only the seats that it holds.
    """
    problem = scorer.problem
    counts = scorer.counts(schedule)
    excess = (counts - scorer.centres(counts)) * problem.part_time[:, None]
    classes = np.hstack([problem.in_class.T, ~problem.part_time[:, None]])
    # Proctors by the things to balance.
    loads = np.hstack([excess, _CLASS_WEIGHT * classes])

    # A unit is people who must stay together, or one person alone.
    linked = linked_people(problem)
    alone = np.setdiff1d(np.arange(len(loads)), [who for members in linked for who in members])
    units = [*linked, *alone[:, None]]
    sizes = [np.linalg.norm(loads[unit].sum(axis=0)) * random.uniform(1, 2) for unit in units]

    # Roughly the largest first, each unit joins the group that has the least of what it brings.
    group_of = np.empty(len(loads), dtype=np.int64)
    group_loads = np.zeros((groups, loads.shape[1]))
    for index in np.argsort(sizes)[::-1].tolist():
        load = loads[units[index]].sum(axis=0)
        chosen = np.argmin(group_loads @ load + random.random(groups))
        group_of[units[index]] = chosen
        group_loads[chosen] += load
    return [group_of == number for number in range(groups)]


def linked_people(problem: StaffingProblem) -> list[Ints]:
    """Each set of proctors who are linked through carpools and through being kept apart."""
    carpool_links = [(members[0], member) for members in problem.carpools for member in members]
    return connected_groups([*carpool_links, *problem.apart])


def reseat_group(
    post_sets: PostSets,
    scorer: Scorer,
    watch: Watch,
    random: Generator,
    schedule: Ints,
    people: Bools,
    plan: Plan | None,
    *,
    may_fill: bool,
) -> Ints:
    """The schedule with one group's seats shared out anew among the group's `people`.

    The group follows `plan` or, without one, aims at the schedule's own means and spreads. With
    `may_fill`, it may take open seats too. The schedule is given back as it was if no result is
    found, or if the result has more gaps. A worse score is accepted.
    """
    withheld = 0 if may_fill else post_sets.problem.seats_left(schedule)
    ranked = on_days_with_open_seats(post_sets.problem, schedule) & may_fill
    window = ScheduleWindow(post_sets, schedule, people[:, None], withheld=withheld, ranked=ranked)
    if not window.column_count:
        return schedule
    planner = Planner(
        window, scorer, watch, random, sliding=plan is not None, quick=True, refill=True
    )
    child = planner.follow(plan, refine=False) if plan else planner.improve()
    if child is None or scorer.standing(child).gaps > scorer.standing(schedule).gaps:
        return schedule
    return child


def plan_for_all_groups(
    post_sets: PostSets,
    scorer: Scorer,
    watch: Watch,
    random: Generator,
    schedule: Ints,
    people: Bools,
) -> Plan | None:
    """The plan that would suit the whole term if every group were like these `people`.

    Gives None if the group has nothing to choose, or if time runs out.
    """
    problem = post_sets.problem
    withheld = problem.seats_left(schedule)
    window = ScheduleWindow(post_sets, schedule, people[:, None], withheld=withheld)
    if not window.column_count:
        return None
    # Like the scorer's `membership` and `class_size`, but of this group alone.
    membership = scorer.membership * people
    class_size = np.maximum(1, membership.sum(axis=1))[:, None]
    planner = Planner(window, scorer, watch, random)
    plan = Plan.open_minded(scorer)
    for _ in range(_PLANNING_ROUNDS):
        counts = planner.fractional_counts(plan)
        if counts is None:
            return None
        means = membership @ counts / class_size
        centres = scorer.membership.T @ means
        for count in np.flatnonzero(scorer.from_fair_share):
            fractions = problem.fair_fraction * people
            group_total = (membership @ counts[:, count]).sum()
            centres[:, count] = fractions / (fractions.sum() or 1) * group_total
        squares = membership @ expected_squares(counts, centres)
        whole_class_spreads = np.sqrt(squares * scorer.class_size / class_size)
        plan = Plan(means, whole_class_spreads, loose=np.zeros(means.shape, dtype=bool))
    return plan
