"""Filling a schedule's gaps with the fewest changes to the shifts that people already have."""

import numpy as np

from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import NO_PAST, Past
from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.programs import coverage
from proctor_local.solver.programs.diving import dive, round_solution
from proctor_local.solver.programs.highs import Solution, Solver
from proctor_local.solver.programs.periods import PeriodSolver
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Stop, Watch, never

# Losing a shift counts as two changes, and changing rooms as one. A seat outweighs any chain.
_KEEPS_THE_PERIOD, _KEEPS_THE_ROOM, _FILLS_A_SEAT = 1, 1, 200
_NODES, _GAP, _PROVING_SECONDS = 500, 0.99, 0.7
_CHEAP, _DIVING_STEPS = 2, 5000


def repair(term: Term, past: Past = NO_PAST, stop: Stop = never) -> Term:
    """Unlocked shifts that break a rule are given up too. Locks and the past stay as they are."""
    watch = Watch(None, stop)
    problem = StaffingProblem(term, past.shifts, past.periods)
    post_sets, before = PostSets(problem), problem.schedule_of(term.shifts)
    after = before
    if coverage.fits_one_program(post_sets):
        after = _refill(post_sets, before, np.ones(problem.shape[1], dtype=bool), watch)
    else:
        broken = {breach.post.start for breach in breaches(term)}
        troubled = np.array([period in broken for period in problem.periods])
        for day in coverage.days_of(problem):
            if coverage.open_seats_in(problem, after, day) or troubled[day].any():
                after = _refill(post_sets, after, day, watch)
    mended = term.with_shifts(problem.shifts_of(after))
    settled = problem.shifts_of(np.where(before != EMPTY, after, EMPTY))
    return _share_out_new_shifts(StaffingProblem(mended, settled, past.periods), watch)


def _refill(post_sets: PostSets, schedule: Ints, periods: Bools, watch: Watch) -> Ints:
    window = ScheduleWindow(post_sets, schedule, periods, staying_columns=True)
    if not len(window.people):
        return window.rest
    window.reward_seats(_FILLS_A_SEAT, 10 * _FILLS_A_SEAT)
    working = schedule[window.people, window.period] != EMPTY
    rewards = _KEEPS_THE_PERIOD * working + _KEEPS_THE_ROOM * window.current
    window.program.add_costs(range(len(rewards)), (-rewards).tolist())
    solution = _fewest_changes(window, watch)
    return window.schedule_from(solution.values) if solution else schedule


def _fewest_changes(window: ScheduleWindow, watch: Watch) -> Solution | None:
    """Where rules interlock, proving that no change could be saved isn't worth the wait."""
    solver = Solver(window.program, watch)
    if (relaxed := solver.relax()) is None:
        return None
    found = round_solution(solver, window, relaxed, _GAP)
    if not found or found.cost - relaxed.cost > _GAP:
        dived = dive(solver, window, relaxed, _CHEAP, _DIVING_STEPS)
        found = min(filter(None, [found, dived]), key=lambda each: each.cost, default=None)
    if found and found.cost - relaxed.cost <= _GAP:
        return found
    patience = Watch(_PROVING_SECONDS if found else None, watch.cancelled)
    better = Solver(window.program, patience).solve(
        found.values if found else None, gap=_GAP, nodes=_NODES
    )
    return min(filter(None, [found, better]), key=lambda each: each.cost, default=None)


def _share_out_new_shifts(problem: StaffingProblem, watch: Watch) -> Term:
    """Who takes a new shift makes no difference to the count of changes, so the score decides."""
    schedule = problem.schedule_of(problem.term.shifts)
    periods = np.flatnonzero((schedule != problem.fixed).any(axis=0)).tolist()
    scorer = Scorer(problem)
    # Under the classic preset a seat might otherwise be left open again, to save a penalty.
    scorer.seat_reward = scorer.dear
    solver, random = PeriodSolver(scorer, watch), np.random.default_rng(0)
    for _ in range(2):
        solver.sweep(schedule, random, periods)
    return problem.term.with_shifts(problem.shifts_of(schedule))
