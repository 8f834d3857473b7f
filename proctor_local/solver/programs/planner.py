"""Re-solving a large window, or the whole term, as a linear program.

With each class's level for each count held (say, "every rookie has nine two-hour exams"), the
program's optimum is very nearly a schedule. The hard part of the problem is choosing those dozen
levels, and which spreads to drive to nothing; a `Plan` is one such choice.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.scoring import SHIFTS, Scorer
from proctor_local.solver.arrays.targets import Targets
from proctor_local.solver.programs.diving import dive, round_solution
from proctor_local.solver.programs.highs import INFINITY, Solution, Solver
from proctor_local.solver.programs.penalties import Penalties
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

_NEAR_ENOUGH = 0.02
_MOST_REFINEMENTS = 7
_MOST_DIVING_STEPS = 10_000


@dataclass(frozen=True)
class Plan:
    """All are classes by counts."""

    means: Floats
    spreads: Floats
    loose: Bools
    """The levels that the program is to choose."""

    @classmethod
    def of(cls, scorer: Scorer, schedule: Ints) -> "Plan":
        counts = scorer.counts(schedule)
        means = scorer.membership @ counts / scorer.class_size
        return cls(means, scorer.spreads(counts), np.zeros(means.shape, dtype=bool))

    @classmethod
    def open_minded(cls, scorer: Scorer) -> "Plan":
        """Every level loose, and spreads that are usual for the size of each class."""
        per_person = np.full(scorer.spread_price.shape, 0.4)
        per_person[:, SHIFTS] = 0.6 if scorer.problem.recommended else 2
        loose = np.ones(per_person.shape, dtype=bool)
        return cls(np.zeros(loose.shape), per_person * np.sqrt(scorer.class_size), loose)


class Planner:
    def __init__(
        self,
        window: ScheduleWindow,
        scorer: Scorer,
        watch: Watch,
        random: Generator,
        *,
        sliding: bool = True,
        quick: bool = False,
        draft: Callable[[Ints], object] = lambda _: None,
    ) -> None:
        """`draft` is shown a schedule that is about to be bettered, in case time runs out."""
        self._quick, self._draft = quick, draft
        self._window, self._scorer, self._random = window, scorer, random
        counts = scorer.counts(window.schedule)
        self._targets = Targets.around(scorer, counts)
        self._penalties = Penalties(window, scorer, self._targets, sliding=sliding)
        window.reward_seats(scorer.seat_reward, scorer.owed_reward)
        self._solver = Solver(window.program, watch)

    def improve(self) -> Ints | None:
        """The window's best schedule for the targets of the schedule that it was cut from."""
        solution = self._solver.relax()
        return self._whole(solution) if solution else None

    def fractional_counts(self, plan: Plan) -> Floats | None:
        solution, _ = self._start(plan, float("inf"))
        return self._penalties.counts(solution.values) if solution else None

    def _start(self, plan: Plan, to_beat: float) -> tuple[Solution | None, Floats]:
        """The optimum for a plan as it stands, and the levels that it has."""
        scorer, penalties, slides = self._scorer, self._penalties, self._penalties.slides
        means = np.where(plan.loose, 0, plan.means)
        levels: Floats = np.where(slides, np.round(means), 0.0)
        centres = np.where(
            scorer.membership.T @ slides > 0, scorer.membership.T @ means, self._targets.centre
        )
        self._aim(centres, plan.spreads, levels)
        self._solver.set_bounds(
            penalties.level_columns, levels[slides], np.where(plan.loose, INFINITY, levels)[slides]
        )
        solution = self._solver.relax()
        if solution and plan.loose[slides].any():
            levels[slides] = np.round(
                solution.values[penalties.level_columns] + self._wobble(to_beat)
            )
            levels = np.maximum(0, levels)
            self._solver.set_bounds(penalties.level_columns, levels[slides], levels[slides])
            solution = self._solver.relax()
        return solution, levels

    def follow(
        self, plan: Plan, to_beat: float = float("inf"), *, refine: bool = True
    ) -> Ints | None:
        """A schedule by this plan, unless it shows no promise of a total below `to_beat`."""
        solution, levels = self._start(plan, to_beat)
        estimate = last = float("inf")
        for round_number in range(_MOST_REFINEMENTS * refine):
            if not solution:
                return None
            last, (estimate, centres, spreads) = estimate, self._estimate(solution)
            hopeless = estimate > to_beat + (0.03 if round_number == 0 else 0.01) * abs(to_beat)
            if hopeless or last - estimate < (estimate / 300 if self._quick else 0.01):
                break
            self._aim(centres, spreads, levels)
            solution = self._solver.relax()
        if not solution or (refine and self._estimate(solution)[0] > to_beat - 0.01):
            return None
        return self._whole(solution)

    def _wobble(self, to_beat: float) -> Floats:
        """Rounds to the nearer level the first time, and to either one after that."""
        size = len(self._penalties.level_columns)
        return self._random.uniform(-0.4, 0.4, size) if to_beat < float("inf") else np.zeros(size)

    def _aim(self, centres: Floats, spreads: Floats, levels: Floats) -> None:
        self._targets = Targets.at(self._scorer, centres, spreads)
        costs = self._penalties.costs(self._targets, self._scorer.membership.T @ levels)
        self._solver.set_costs(self._penalties.columns, costs)

    def _estimate(self, solution: Solution) -> tuple[float, Floats, Floats]:
        """The total, centres and spreads that a fractional solution should have once whole."""
        scorer, penalties = self._scorer, self._penalties
        counts = penalties.counts(solution.values)
        centres, fraction = scorer.centres(counts), counts % 1
        spreads = np.sqrt(scorer.membership @ ((counts - centres) ** 2 + fraction * (1 - fraction)))
        seated = solution.values[: len(self._window.people)].sum()
        total = (counts * scorer.price).sum() + (spreads * scorer.spread_price).sum()
        total += scorer.open_seat * (scorer.open_seats(self._window.rest) - seated)
        return float(total + penalties.other_costs(solution.values)), centres, spreads

    def _whole(self, solution: Solution) -> Ints | None:
        solver, window, scorer = self._solver, self._window, self._scorer
        cheap = scorer.dear / 300
        best = round_solution(solver, window, solution, cheap)
        schedule = window.schedule_from(best.values) if best else None
        # Trips leave so many fractions that a dive takes longer than a new plan.
        if self._quick or scorer.trip or (best and best.cost - solution.cost < _NEAR_ENOUGH):
            return schedule
        if schedule is not None:
            self._draft(schedule)
        closer = dive(solver, window, solution, cheap, _MOST_DIVING_STEPS)
        if closer and (not best or closer.cost < best.cost):
            return window.schedule_from(closer.values)
        return schedule
