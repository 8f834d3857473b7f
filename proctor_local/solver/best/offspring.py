"""The two ways in which the best method makes a new schedule, or "child".

To "follow" a plan is to solve the term as one linear program with the plan's aims, and to round the
answer. To "recombine" is to solve exactly, with only the shifts of two parents to choose from.
Either way the child is then "polished": its periods are re-solved one at a time.
"""

from math import inf

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Ints, distinct
from proctor_local.solver.arrays.gaps import on_days_with_open_seats
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.arrays.targets import Targets
from proctor_local.solver.best.sampling import post_sets_worked_in, sample_options
from proctor_local.solver.parameters import SearchParameters
from proctor_local.solver.programs.highs import Solver
from proctor_local.solver.programs.penalties import Penalties
from proctor_local.solver.programs.periods import PeriodSolver, drop_split_carpools
from proctor_local.solver.programs.planner import Plan, Planner
from proctor_local.solver.programs.rounding import search_briefly
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch


def polish(scorer: Scorer, schedule: Ints, watch: Watch, random: Generator, sweeps: int) -> Ints:
    """A copy of a schedule without any split carpool, and with each period re-solved."""
    polished = schedule.copy()
    drop_split_carpools(scorer.problem, polished)
    solver = PeriodSolver(scorer, watch)
    for _ in range(sweeps):
        solver.sweep(polished, random)
    return polished


def _runs_of_weeks(problem: StaffingProblem, most_seats: int) -> list[Bools]:
    """Masks of periods that divide the term into whole weeks, as many together as have few seats.

    Limits on hours go by the week, so weeks hardly depend on each other.
    """
    week_of = problem.term.settings.week_of
    week_of_period = distinct(week_of(period.date()) for period in problem.periods).number_of
    seats_by_period = np.bincount(problem.period_of[:-1], weights=problem.vacancies[:-1])
    runs: list[Bools] = []
    for week in np.unique(week_of_period):
        periods = week_of_period == week
        if runs and seats_by_period[runs[-1] | periods].sum() <= most_seats:
            runs[-1] |= periods
        else:
            runs.append(periods)
    return runs


class ChildMaker:
    """Makes children. Each worker has one, with its own random numbers and its own program."""

    def __init__(
        self,
        post_sets: PostSets,
        scorer: Scorer,
        watch: Watch,
        random: Generator,
        parameters: SearchParameters,
    ) -> None:
        self._post_sets = post_sets
        self._scorer = scorer
        self._watch = watch
        self._random = random
        self._parameters = parameters
        self._planner_for_all: Planner | None = None

    def follow_plan(self, parent: Ints, plan: Plan, to_beat: float = inf) -> Ints | None:
        """A child by a plan, or None if none is found or its total isn't expected below `to_beat`.

        Where people are very short, rounding may lose a seat that the parent has filled. Such a
        child is recombined with the parent, which keeps the parent's coverage.
        """
        child = self._polished(self._planner(parent).follow(plan, to_beat))
        if child is None or self._scorer.standing(child).gaps <= self._scorer.standing(parent).gaps:
            return child
        return self.recombine(parent, child)

    def recombine(self, mother: Ints, father: Ints) -> Ints | None:
        """The best schedule found from the parents' shifts and a few random others."""
        size = int((mother != EMPTY).sum()) + self._parameters.further_options
        offered = sample_options(self._post_sets, mother, size, self._random)
        offered |= post_sets_worked_in(self._post_sets, father)
        child = mother
        for weeks in _runs_of_weeks(self._post_sets.problem, self._parameters.most_seats_at_once):
            solved = self.solve_exactly(self._window(child, offered, weeks))
            child = child if solved is None else solved
        return self._polished(child)

    def solve_exactly(self, window: ScheduleWindow) -> Ints | None:
        """The best schedule that a short branch-and-bound search finds for a window, if any."""
        if not window.column_count:
            return None
        scorer = self._scorer
        # Making the `Penalties` adds them to the window's program.
        Penalties(window, scorer, self._targets_near(window.schedule))
        window.reward_closing_gaps(scorer.gap_prices)
        solver = Solver(window.program, self._watch)
        solver.reseed(self._random)
        start = window.current.astype(float)
        parameters = self._parameters
        found = search_briefly(solver, window, start, parameters.least_gain, parameters.most_nodes)
        return window.schedule_from(found.values) if found else None

    def _targets_near(self, schedule: Ints) -> Targets:
        """Targets that fit the score near a schedule, half the time with one period left out.

        Targets hold each class's mean still, and so overprice a change that would move the mean of
        a small class. Leaving out a period shifts the means a little, which lets such changes in.
        """
        nearby = schedule.copy()
        if self._random.random() < 0.5:
            nearby[:, self._random.integers(nearby.shape[1])] = EMPTY
        return Targets.around(self._scorer, self._scorer.counts(nearby))

    def _planner(self, parent: Ints) -> Planner:
        """A planner for all the options or, if they are too many, for a sample around the parent.

        A planner for all the options is kept, which makes later plans several times as quick.
        """
        if not self._parameters.fits_one_program(self._post_sets.options):
            most_options = self._parameters.most_options
            sample = sample_options(self._post_sets, parent, most_options, self._random)
            window = self._window(parent, sample)
            return Planner(window, self._scorer, self._watch, self._random, quick=True)
        if self._planner_for_all is None:
            window = self._window(parent, offered=None)
            self._planner_for_all = Planner(window, self._scorer, self._watch, self._random)
        return self._planner_for_all

    def _window(
        self, schedule: Ints, offered: Bools | None, free: Bools | bool = True
    ) -> ScheduleWindow:
        ranked = on_days_with_open_seats(self._post_sets.problem, schedule)
        return ScheduleWindow(self._post_sets, schedule, free, offered=offered, ranked=ranked)

    def _polished(self, child: Ints | None) -> Ints | None:
        """The better of a child and its polished copy."""
        if child is None:
            return None
        polished = polish(self._scorer, child, self._watch, self._random, self._parameters.sweeps)
        return min(child, polished, key=self._scorer.standing)
