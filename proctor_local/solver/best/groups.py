"""A term too large for one program, re-solved a group of people at a time."""


import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Ints, connected_groups
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import SHIFTS, Scorer
from proctor_local.solver.programs.planner import Plan, Planner
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

_PLANNING_ROUNDS = 8


def random_groups(problem: StaffingProblem, random: Generator, groups: int) -> list[Bools]:
    """Random groups of proctors, with the classes evenly shared and linked people together."""
    order = np.lexsort((random.random(problem.shape[0]), *problem.in_class))
    group = np.empty(len(order), dtype=np.int64)
    group[order] = (np.arange(len(order)) + random.integers(groups)) % groups
    for members in _linked(problem):
        group[members] = group[members[0]]
    return [group == number for number in range(groups)]


def balanced_groups(scorer: Scorer, schedule: Ints, random: Generator, groups: int) -> list[Bools]:
    """Groups that each hold about their share of every count, as no seat can leave its group."""
    problem, counts = scorer.problem, scorer.counts(schedule)
    excess = (counts - scorer.centres(counts)) * problem.part_time[:, None]
    facts = np.hstack([excess, 3 * problem.in_class.T, 3 * ~problem.part_time[:, None]])
    linked = _linked(problem)
    alone = np.setdiff1d(np.arange(len(facts)), [who for members in linked for who in members])
    units = [*linked, *alone[:, None]]
    sizes = [np.linalg.norm(facts[unit].sum(axis=0)) * random.uniform(1, 2) for unit in units]
    group, held = np.empty(len(facts), dtype=np.int64), np.zeros((groups, facts.shape[1]))
    for index in np.argsort(sizes)[::-1].tolist():
        own = facts[units[index]].sum(axis=0)
        group[units[index]] = chosen = np.argmin(held @ own + random.random(groups))
        held[chosen] += own
    return [group == number for number in range(groups)]


def _linked(problem: StaffingProblem) -> list[Ints]:
    riders = ((members[0], rider) for members in problem.carpools for rider in members)
    return connected_groups([*riders, *problem.apart])


def resolve_group(
    post_sets: PostSets,
    scorer: Scorer,
    watch: Watch,
    random: Generator,
    schedule: Ints,
    people: Bools,
    plan: Plan | None,
    *,
    may_fill: bool,
    quick: bool = False,
) -> Ints:
    """These people share out their own seats anew and, if they `may_fill`, the open ones."""
    problem = post_sets.problem
    withheld = 0 if may_fill else np.maximum(0, problem.seats - problem.staffing(schedule))
    window = ScheduleWindow(post_sets, schedule, people[:, None], withheld=withheld)
    if not len(window.people):
        return schedule
    planner = Planner(window, scorer, watch, random, sliding=plan is not None, quick=quick)
    child = planner.follow(plan, refine=False) if plan else planner.improve()
    fuller = child is not None and scorer.rank(child)[:2] <= scorer.rank(schedule)[:2]
    return child if child is not None and fuller else schedule


def plan_for_all_groups(
    post_sets: PostSets,
    scorer: Scorer,
    watch: Watch,
    random: Generator,
    schedule: Ints,
    people: Bools,
) -> Plan | None:
    """What would be best if every group were like this one."""
    problem = post_sets.problem
    withheld = np.maximum(0, problem.seats - problem.staffing(schedule))
    window = ScheduleWindow(post_sets, schedule, people[:, None], withheld=withheld)
    if not len(window.people):
        return None
    own = scorer.membership * people
    size = np.maximum(1, own.sum(axis=1))[:, None]
    planner, plan = Planner(window, scorer, watch, random), Plan.open_minded(scorer)
    for _ in range(_PLANNING_ROUNDS):
        if (counts := planner.fractional_counts(plan)) is None:
            return None
        means, fraction = own @ counts / size, counts % 1
        centres = scorer.membership.T @ means
        if problem.recommended:
            due = problem.fair_fraction * people
            centres[:, SHIFTS] = due / (due.sum() or 1) * (own @ counts[:, SHIFTS]).sum()
        squares = own @ ((counts - centres) ** 2 + fraction * (1 - fraction))
        spreads = np.sqrt(squares * scorer.class_size / size)
        plan = Plan(means, spreads, np.zeros(means.shape, dtype=bool))
    return plan
