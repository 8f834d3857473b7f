"""Filling a schedule's gaps with the fewest changes to the shifts that people already have."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from proctor_local.domain.outlook.proof import CoverageBounds, describe_proof, ranked_coverage
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import NO_PAST, Past
from proctor_local.solver.arrays.basics import Ints
from proctor_local.solver.arrays.gaps import IN_ORDER, gaps_in
from proctor_local.solver.arrays.matching import deal_again, urgency_of_seats
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.best.rooms import settle_rooms
from proctor_local.solver.programs.aims import Effort, solve_in_order
from proctor_local.solver.programs.coverage import Bounds, keeps_the_rules_at_present
from proctor_local.solver.programs.highs import Aim
from proctor_local.solver.programs.periods import PeriodSolver
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Stop, Watch, never

_CHANGES_PER_SHORTFALL = 50
"""More than any chain of changes that it takes to move an open seat to a lesser post."""
_EFFORT = Effort(in_all=1800, for_last_aim=600)
"""Little, because somebody is waiting. The last aim is to save a change or two."""
_STEPS = 3
"""Turning the term into arrays, refilling the seats, and sharing out the new shifts."""
_SWEEPS = 2
"""The times that each period with new shifts is re-solved for the score."""
_ASSIGN_MAY_DO_BETTER = (
    "A repair looks only briefly. Assign looks for longer and may fill more, "
    "but changes more shifts."
)


class Repaired(NamedTuple):
    """A repaired schedule."""

    term: Term
    proof: str
    """Sentences for the user on what is proven about the gaps that remain. It may be empty."""


def repair(term: Term, past: Past = NO_PAST, stop: Stop = never) -> Term:
    """The term with the best coverage found, reached by the fewest changes to existing shifts.

    The best coverage has the fewest open seats. Under the recommended preset, the fewest rooms with
    no proctor come before that, and the least shortfall after it.

    Locked shifts stay as they are. Other shifts that break a hard rule are moved or taken away. The
    score decides who takes each new shift. If `stop` gives True, the repair ends early, and may
    leave seats open or rules broken.

    By default nothing counts as past, so even exams that have begun may be changed. Pass
    `past=settled_past(term.at(now))` to protect those.

    Raises RefusalError if the term has no posts or no proctors, or if locked shifts overlap.
    """
    return repair_with_proof(term, past, stop).term


def repair_with_proof(
    term: Term,
    past: Past = NO_PAST,
    stop: Stop = never,
    *,
    report: Callable[[float], None] = lambda _: None,
) -> Repaired:
    """What `repair` gives, with what is proven. `report` is told the share of the steps done."""
    watch = Watch(None, stop)
    problem = StaffingProblem(term, past.shifts, past.periods)
    before = problem.schedule_of(term.shifts)
    post_sets = PostSets(problem)
    report(1 / _STEPS)
    after, bounds = _refill(post_sets, before, watch)
    report(2 / _STEPS)
    if problem.recommended:
        _spread_open_seats(problem, before, after)
    repaired = term.with_shifts(problem.shifts_of(after))
    # Who takes a new shift makes no difference to the count of changes. So all the other shifts are
    # pinned, and the new ones are given out again by the score.
    not_new = problem.shifts_of(np.where(before != EMPTY, after, EMPTY))
    repaired = _share_out_unfixed_shifts(StaffingProblem(repaired, not_new, past.periods), watch)
    return Repaired(repaired, _describe(repaired, past, bounds.on_coverage()))


def _refill(post_sets: PostSets, schedule: Ints, watch: Watch) -> tuple[Ints, Bounds]:
    """The schedule with the least gaps by the fewest changes, or as it was if none is found."""
    window = ScheduleWindow(post_sets, schedule, staying_columns=True, ranked=True)
    aims = [*window.gap_aims(IN_ORDER.times(_CHANGES_PER_SHORTFALL)), _fewest_changes(window)]
    attained = solve_in_order(window, aims, watch, _EFFORT)
    if attained.values is None:
        return schedule, Bounds()
    problem = post_sets.problem
    refilled = window.schedule_from(attained.values)
    # The program can expect a gain from seating a pair together who must be kept apart.
    gains_nothing = gaps_in(problem, refilled) >= gaps_in(problem, schedule)
    if gains_nothing and keeps_the_rules_at_present(problem):
        refilled = schedule.copy()
    return refilled, Bounds.of(attained)


def _fewest_changes(window: ScheduleWindow) -> Aim:
    """Losing a shift counts as two changes, and moving to another room as one."""
    shifts = int(((window.schedule != EMPTY) & window.free).sum())
    keeps_the_period = window.schedule[window.people, window.period] != EMPTY
    changes_saved = keeps_the_period.astype(int) + window.current
    saving = np.flatnonzero(changes_saved)
    gains = dict(zip(saving.tolist(), changes_saved[saving].tolist(), strict=True))
    return Aim(start=2 * shifts, gains=gains, weight=1)


def _spread_open_seats(problem: StaffingProblem, before: Ints, after: Ints) -> None:
    """Spreads each period's open seats over its rooms, as far as that needs no further change.

    So whoever must be moved comes from the room that can best spare them. `after` is changed.
    """
    for period in np.flatnonzero((before != after).any(axis=0)).tolist():
        people = np.flatnonzero((after[:, period] != EMPTY) & ~problem.is_fixed[:, period])
        posts = problem.post_indexes(period)
        seats = np.repeat(posts, problem.vacancies[posts])
        if not 0 < len(people) < len(seats):
            continue
        stays = problem.room_of[before[people, period, None]] == problem.room_of[seats]
        urgency = urgency_of_seats(problem, seats)
        liking = (stays + urgency / (urgency.max() + 1)) / 2
        deal_again(problem, after, people, seats, liking)


def _share_out_unfixed_shifts(problem: StaffingProblem, watch: Watch) -> Term:
    """The problem's term, with each shift that isn't fixed given to whoever scores best in it."""
    schedule = problem.schedule_of(problem.term.shifts)
    periods = np.flatnonzero((schedule != problem.fixed).any(axis=0)).tolist()
    scorer = Scorer(problem)
    # Under the classic preset a seat might otherwise be left open again, to save a penalty.
    scorer.gap_prices = scorer.gap_prices._replace(seat=max(scorer.dear, scorer.gap_prices.seat))
    solver = PeriodSolver(scorer, watch)
    random = np.random.default_rng(0)
    for period in periods * _SWEEPS:
        reseated = schedule.copy()
        solver.sweep(reseated, random, [period])
        if gaps_in(problem, reseated) <= gaps_in(problem, schedule):
            schedule = reseated
    return problem.term.with_shifts(problem.shifts_of(settle_rooms(problem, schedule)))


def _describe(repaired: Term, past: Past, bounds: CoverageBounds) -> str:
    reached = ranked_coverage(repaired, past.periods)
    proof = describe_proof(repaired, reached, bounds)
    if bounds.proves(reached):
        return proof
    return f"{proof} {_ASSIGN_MAY_DO_BETTER}".strip()
