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
from proctor_local.solver.programs.diving import cheaper_of, dive, is_within_gap, round_solution
from proctor_local.solver.programs.highs import Solution, Solver
from proctor_local.solver.programs.periods import PeriodSolver
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Stop, Watch, never

# Rewards, counted in changes. A move to another room is one change, as it forfeits _KEEPS_THE_ROOM.
# Losing a shift is two changes, as it forfeits _KEEPS_THE_PERIOD as well.
_KEEPS_THE_PERIOD = 1
_KEEPS_THE_ROOM = 1
_FILLS_A_SEAT = 200
"""More than any chain of changes that it takes to fill the seat."""
_JOINS_A_CARPOOL = 10 * _FILLS_A_SEAT
"""For working when a carpool mate has a fixed shift. That is a hard rule, so it outweighs seats."""

_GAP = 0.99
"""In changes: a solution this close to the bound can't be bettered by a whole change."""
_CHEAP_FIXING = 2
"""In changes: if fixing a shift as worked costs at most this, a dive doesn't try leaving it out."""
_MOST_DIVING_STEPS = 5000
"""Simplex iterations, after which a dive is given up."""
_MOST_NODES = 500
"""Branch-and-bound nodes, after which the best solution so far is taken."""
_PROVING_SECONDS = 0.7
"""With a solution in hand, proving that no change could be saved isn't worth a longer wait."""
_SWEEPS = 2
"""The times that each period with new shifts is re-solved for the score."""


def repair(term: Term, past: Past = NO_PAST, stop: Stop = never) -> Term:
    """The term with as many seats filled as can be, by the fewest changes to existing shifts.

    Locked shifts stay as they are. Other shifts that break a hard rule are moved or taken away. The
    score decides who takes each new shift. If `stop` gives True, the repair ends early, and may
    leave seats open or rules broken.

    By default nothing counts as past, so even exams that have begun may be changed. Pass
    `past=settled_past(term.at(now))` to protect those.

    Raises RefusalError if the term has no posts or no proctors, or if locked shifts overlap.
    """
    watch = Watch(None, stop)
    problem = StaffingProblem(term, past.shifts, past.periods)
    post_sets = PostSets(problem)
    before = problem.schedule_of(term.shifts)
    if coverage.fits_one_program(post_sets):
        after = _refill(post_sets, before, problem.every_period(), watch)
    else:
        after = _refill_day_by_day(post_sets, before, watch)
    repaired = term.with_shifts(problem.shifts_of(after))
    # Who takes a new shift makes no difference to the count of changes. So all the other shifts are
    # pinned, and the new ones are given out again by the score.
    not_new = problem.shifts_of(np.where(before != EMPTY, after, EMPTY))
    return _share_out_unfixed_shifts(StaffingProblem(repaired, not_new, past.periods), watch)


def _refill_day_by_day(post_sets: PostSets, schedule: Ints, watch: Watch) -> Ints:
    """Refills, one after another, the days that have an open seat or a broken rule."""
    problem = post_sets.problem
    broken_starts = {breach.post.start for breach in breaches(problem.term)}
    has_breach = np.array([period in broken_starts for period in problem.periods])
    for day in coverage.days_of(problem):
        if coverage.open_seats_in(problem, schedule, day) or has_breach[day].any():
            schedule = _refill(post_sets, schedule, day, watch)
    return schedule


def _refill(post_sets: PostSets, schedule: Ints, periods: Bools, watch: Watch) -> Ints:
    """The schedule with the most seats filled in these periods (a mask), by the fewest changes.

    If no solution is found, the schedule is given back as it was.
    """
    window = ScheduleWindow(post_sets, schedule, periods, staying_columns=True)
    if not window.column_count:
        return window.rest
    window.reward_seats(_FILLS_A_SEAT, _JOINS_A_CARPOOL)
    keeps_the_period = schedule[window.people, window.period] != EMPTY
    rewards = _KEEPS_THE_PERIOD * keeps_the_period + _KEEPS_THE_ROOM * window.current
    window.program.add_costs(range(window.column_count), (-rewards).tolist())
    solution = _solve_for_fewest_changes(window, watch)
    return window.schedule_from(solution.values) if solution else schedule


def _solve_for_fewest_changes(window: ScheduleWindow, watch: Watch) -> Solution | None:
    """Solves a window's program by rounding, by diving (see `diving`), and by an exact search.

    The last two are tried only if there is no solution yet, or it may have needless changes. That
    is rare, except where many rules interlock. Gives None if no solution is found.
    """
    solver = Solver(window.program, watch)
    relaxed = solver.relax()
    if relaxed is None:
        return None
    found = round_solution(solver, window, relaxed, _GAP)
    if found is None or not is_within_gap(found, relaxed, _GAP):
        dived = dive(solver, window, relaxed, _CHEAP_FIXING, _MOST_DIVING_STEPS)
        found = cheaper_of(found, dived)
    if found is None:
        return Solver(window.program, watch).solve(gap=_GAP, nodes=_MOST_NODES)
    if is_within_gap(found, relaxed, _GAP):
        return found
    prover = Solver(window.program, Watch(_PROVING_SECONDS, watch.cancelled))
    return cheaper_of(found, prover.solve(found.values, gap=_GAP, nodes=_MOST_NODES))


def _share_out_unfixed_shifts(problem: StaffingProblem, watch: Watch) -> Term:
    """The problem's term, with each shift that isn't fixed given to whoever scores best in it."""
    schedule = problem.schedule_of(problem.term.shifts)
    periods = np.flatnonzero((schedule != problem.fixed).any(axis=0)).tolist()
    scorer = Scorer(problem)
    # Under the classic preset a seat might otherwise be left open again, to save a penalty.
    scorer.seat_reward = scorer.dear
    solver = PeriodSolver(scorer, watch)
    random = np.random.default_rng(0)
    for _ in range(_SWEEPS):
        solver.sweep(schedule, random, periods)
    return problem.term.with_shifts(problem.shifts_of(schedule))
