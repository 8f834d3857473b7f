"""A term too large for one program, re-solved a group of people at a time."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from proctor_local.solver._limits import connected
from proctor_local.solver.planner import Plan, Planner
from proctor_local.solver.problem import Bools, Ints, Problem
from proctor_local.solver.scoring import Scorer
from proctor_local.solver.sittings import Sittings
from proctor_local.solver.watch import Watch
from proctor_local.solver.window import Window


def divide(problem: Problem, random: Generator, groups: int) -> list[Bools]:
    """Random groups of proctors, with the classes evenly shared and linked people together."""
    order = np.lexsort((random.random(problem.shape[0]), *problem.in_class))
    group = np.empty(len(order), dtype=np.int64)
    group[order] = (np.arange(len(order)) + random.integers(groups)) % groups
    riders = ((members[0], rider) for members in problem.carpools for rider in members)
    for members in connected([*riders, *problem.apart]):
        group[members] = group[members[0]]
    return [group == number for number in range(groups)]


def resolve_group(
    sittings: Sittings,
    scorer: Scorer,
    watch: Watch,
    random: Generator,
    schedule: Ints,
    people: Bools,
    plan: Plan | None,
    *,
    may_fill: bool,
) -> Ints:
    """These people share out their own seats anew and, if they `may_fill`, the open ones."""
    problem = sittings.problem
    withheld = 0 if may_fill else np.maximum(0, problem.seats - problem.staffing(schedule))
    window = Window(sittings, schedule, people[:, None], withheld=withheld)
    if not len(window.people):
        return schedule
    planner = Planner(window, scorer, watch, random, sliding=plan is not None)
    child = planner.follow(plan, refine=False) if plan else planner.improve()
    fuller = child is not None and scorer.rank(child)[:2] <= scorer.rank(schedule)[:2]
    return child if child is not None and fuller else schedule


def plan_from_group(scorer: Scorer, schedule: Ints, people: Bools) -> Plan:
    """The levels that suited one group, for all the others to follow."""
    membership = scorer.membership * people
    means = membership @ scorer.counts(schedule) / np.maximum(1, membership.sum(axis=1))[:, None]
    return replace(Plan.open_minded(scorer), means=means, loose=np.zeros(means.shape, dtype=bool))
