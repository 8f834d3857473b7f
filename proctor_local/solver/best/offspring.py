"""The ways in which the best method makes a new schedule, a "child", from one or two parents.

A `Plan` gives each part-time class an aim for each count, such as its split shifts. An aim is a
mean, whose nearest whole number is the "level", and a "spread", which says how unevenly the class
may share the count. A "loose" level is left for the program to choose. To follow a plan is to solve
the whole term as one program with those aims.
"""

from enum import IntEnum
from functools import cached_property
from math import inf

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.arrays.targets import Targets
from proctor_local.solver.best.groups import random_groups
from proctor_local.solver.best.population import Member
from proctor_local.solver.best.sampling import post_sets_worked_in, sample_options
from proctor_local.solver.paper.breeding import cross, drop_excess
from proctor_local.solver.programs.highs import Solver
from proctor_local.solver.programs.penalties import Penalties
from proctor_local.solver.programs.periods import PeriodSolver, drop_split_carpools
from proctor_local.solver.programs.planner import Plan, Planner
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

_WINDOW_COLUMNS = 1200
"""About how many shift columns a random window has, which keeps its exact solving quick."""
_WINDOW_NODES = 30
"""Branch-and-bound nodes for a window, after which its best schedule so far is taken."""
_WINDOW_GAP = 0.02
"""In points: the solving of a window ends when no more than this could still be gained."""
_HIGHS_SEEDS = 1 << 30
"""HiGHS takes a seed that fits in a 32-bit integer."""


class _Mutation(IntEnum):
    """A change to a plan. All but the last change the aim of one class for one count."""

    STEP = 0
    """Raise or lower the level by one, with a tight or a usual spread."""
    TIGHTEN = 1
    """Aim for every member to have the same whole number."""
    LOOSEN = 2
    """Allow at least twice the spread, and let the program choose the level."""
    RETHINK = 3
    """Let the program choose most of the levels, with random spreads."""


_MUTATION_CHANCES = {
    _Mutation.STEP: 0.4,
    _Mutation.TIGHTEN: 0.2,
    _Mutation.LOOSEN: 0.2,
    _Mutation.RETHINK: 0.2,
}
_FATHERS_COUNT_CHANCE = 0.2
"""The chance that a bred plan takes the aims for one count from the father."""
_STEP_SPREAD_SHARES = (0.3, 1)
"""After a step, the spread is one of these shares of the usual spread: tight or usual."""
_RETHINK_LOOSE_CHANCE = 0.7
"""In a rethink, each level's chance of being left to the program."""
_RETHINK_SIGMA = 0.5
"""In a rethink, the standard deviation of the logarithm of the factor on each loose spread."""


class Breeder:
    """Makes children. Each worker has one, with its own random numbers and its own program."""

    def __init__(
        self, post_sets: PostSets, scorer: Scorer, watch: Watch, random: Generator
    ) -> None:
        self._post_sets = post_sets
        self._problem = post_sets.problem
        self._scorer = scorer
        self._watch = watch
        self._period_solver = PeriodSolver(scorer, watch)
        self._planner: Planner | None = None
        self.random = random
        self.draft: Member | None = None
        """The best schedule met on the way to a child, in case the search stops early."""

    @property
    def has_planned(self) -> bool:
        """Whether the whole term's program is built already, which makes further plans quick."""
        return self._planner is not None

    def polish(self, schedule: Ints, sweeps: int = 1) -> Ints:
        """A copy of a schedule without the shifts that break rules, and with its periods re-solved.

        Each period is re-solved `sweeps` times.
        """
        child = schedule.copy()
        drop_excess(self._problem, child[np.newaxis], self.random)
        drop_split_carpools(self._problem, child)
        for _ in range(sweeps):
            self._period_solver.sweep(child, self.random)
        return child

    def polish_and_keep_draft(self, schedule: Ints) -> Ints:
        """The better of a schedule and its polished copy. Updates `draft` if this is a new best."""
        better = Member(self._scorer.rank(schedule), schedule)
        polished = self.polish(schedule)
        polished_rank = self._scorer.rank(polished)
        if polished_rank < better.rank:
            better = Member(polished_rank, polished)
        if self.draft is None or better.rank < self.draft.rank:
            self.draft = better
        return better.schedule

    def cross_periods(self, mother: Ints, father: Ints) -> Ints:
        """The paper's crossover, polished: the mother with a run of periods from the father."""
        pair = np.stack([mother, father])
        cross(pair, self.random)
        return self.polish(pair[0])

    def follow_plan(self, schedule: Ints, plan: Plan, to_beat: float = inf) -> Ints | None:
        """A child by a plan, or None if none is found or its total isn't expected below `to_beat`.

        `schedule` is used only by the first call, which builds the whole term's program from it.
        """
        if self._planner is None:
            window = ScheduleWindow(self._post_sets, schedule)
            self._planner = Planner(
                window, self._scorer, self._watch, self.random, draft=self.polish_and_keep_draft
            )
        child = self._planner.follow(plan, to_beat)
        return None if child is None else self.polish_and_keep_draft(child)

    def follow_plan_on_sample(self, schedule: Ints, size: int, plan: Plan) -> Ints:
        """A child by a plan, from about `size` of the options, or `schedule` if that is no worse.

        This is several times as quick as following the plan with all the options.
        """
        offered = sample_options(self._post_sets, schedule, size, self.random)
        window = ScheduleWindow(self._post_sets, schedule, offered=offered)
        planner = Planner(window, self._scorer, self._watch, self.random, quick=True)
        child = planner.follow(plan) if window.column_count else None
        if child is None:
            return schedule
        return min(schedule, self.polish_and_keep_draft(child), key=self._scorer.rank)

    def breed_plan(self, mother: Ints, father: Ints, to_beat: float) -> Ints | None:
        """What `follow_plan` gives for a mutation of the parents' plans."""
        return self.follow_plan(mother, self._mutant_plan(mother, father), to_beat)

    def breed_plan_on_sample(self, mother: Ints, father: Ints, size: int) -> Ints:
        """A child from about `size` of the options, by the mother's own plan or by a mutation."""
        if self.random.random() < 0.5:
            plan = Plan.of(self._scorer, mother)
        else:
            plan = self._mutant_plan(mother, father)
        return self.follow_plan_on_sample(mother, size, plan)

    def _mutant_plan(self, mother: Ints, father: Ints) -> Plan:
        """The mother's plan, perhaps with the father's aims for one count, mutated once."""
        random = self.random
        plan = Plan.of(self._scorer, mother)
        means = plan.means
        spreads = plan.spreads
        loose = plan.loose
        usual_spreads = Plan.open_minded(self._scorer).spreads
        if random.random() < _FATHERS_COUNT_CHANCE:
            fathers_plan = Plan.of(self._scorer, father)
            inherited = random.integers(means.shape[1])
            means[:, inherited] = fathers_plan.means[:, inherited]
            spreads[:, inherited] = fathers_plan.spreads[:, inherited]

        proctor_class, count = self._priced_spreads[random.integers(len(self._priced_spreads))]
        aim = (proctor_class, count)
        match random.choice(list(_MUTATION_CHANCES), p=list(_MUTATION_CHANCES.values())):
            case _Mutation.STEP:
                can_fall = means[aim] >= 0.5
                step = random.choice([-1, 1]) if can_fall else 1
                means[aim] = np.round(means[aim]) + step
                spreads[aim] = usual_spreads[aim] * random.choice(_STEP_SPREAD_SHARES)
                if random.random() < 0.5:
                    # The other classes are left to make up for the step.
                    loose[:, count] = True
                    loose[aim] = False
            case _Mutation.TIGHTEN:
                means[aim] = np.floor(means[aim] + random.random())
                spreads[aim] = 0
            case _Mutation.LOOSEN:
                spreads[aim] = 2 * max(spreads[aim], usual_spreads[aim])
                loose[aim] = True
            case _Mutation.RETHINK:
                loose[:] = random.random(loose.shape) < _RETHINK_LOOSE_CHANCE
                factors = random.lognormal(0, _RETHINK_SIGMA, loose.shape)
                spreads = np.where(loose, np.maximum(spreads, usual_spreads) * factors, spreads)
        return Plan(means, spreads, loose)

    @cached_property
    def _priced_spreads(self) -> Ints:
        """A row (class, count) for each spread that costs anything, or just (0, 0) if none does."""
        has_members = self._problem.in_class.any(axis=1, keepdims=True)
        priced = np.argwhere((self._scorer.spread_price > 0) & has_members)
        return priced if len(priced) else np.zeros((1, 2), dtype=np.int64)

    def recombine(self, mother: Ints, father: Ints) -> Ints | None:
        """The best schedule found, if any, whose shifts all come from the parents, rooms aside."""
        offered = post_sets_worked_in(self._post_sets, mother, father)
        return self._solve_exactly(ScheduleWindow(self._post_sets, mother, offered=offered))

    def solve_random_window(self, schedule: Ints) -> Ints | None:
        """The best schedule found, if any, by re-solving a few days or people, chosen at random."""
        problem = self._problem
        parts = max(1, round(self._post_sets.options / _WINDOW_COLUMNS))
        free: Bools
        if self.random.random() < 0.5:
            day_count = len(problem.day_starts)
            length = max(1, round(day_count / parts))
            first_day = self.random.integers(day_count - length + 1)
            free = (first_day <= problem.day_of) & (problem.day_of < first_day + length)
        else:
            people = random_groups(problem, self.random, parts)[0]
            free = people[:, None]
        return self._solve_exactly(ScheduleWindow(self._post_sets, schedule, free))

    def _solve_exactly(self, window: ScheduleWindow) -> Ints | None:
        """The best schedule that a short branch-and-bound search finds for a window, if any."""
        if not window.column_count:
            return None
        scorer = self._scorer
        # Making the `Penalties` adds them to the window's program.
        Penalties(window, scorer, Targets.around(scorer, scorer.counts(window.schedule)))
        window.reward_seats(scorer.seat_reward, scorer.owed_reward)
        solver = Solver(window.program, self._watch, seed=int(self.random.integers(_HIGHS_SEEDS)))
        solution = solver.solve(window.current.astype(float), gap=_WINDOW_GAP, nodes=_WINDOW_NODES)
        return window.schedule_from(solution.values) if solution else None
