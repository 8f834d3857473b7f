"""The ways in which the best method makes a new schedule from two parents."""

from functools import cached_property

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.arrays.targets import Targets
from proctor_local.solver.best.groups import random_groups
from proctor_local.solver.best.population import Member
from proctor_local.solver.best.sampling import post_sets_held_in, sample_options
from proctor_local.solver.paper.breeding import cross, drop_excess
from proctor_local.solver.programs.highs import Solver
from proctor_local.solver.programs.penalties import Penalties
from proctor_local.solver.programs.periods import PeriodSolver, drop_split_carpools
from proctor_local.solver.programs.planner import Plan, Planner
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

_WINDOW_NODES = 30
_WINDOW_COLUMNS = 1200


class Breeder:
    """Each worker has one, with its own random numbers and its own copy of the term's program."""

    def __init__(
        self, post_sets: PostSets, scorer: Scorer, watch: Watch, random: Generator
    ) -> None:
        self._post_sets, self._scorer, self._watch, self.random = post_sets, scorer, watch, random
        self._problem = post_sets.problem
        self._periods = PeriodSolver(scorer, watch)
        self._planner: Planner | None = None
        self.draft: Member | None = None
        """The best that it has had in hand on the way to a child."""

    def polish(self, schedule: Ints, sweeps: int = 1) -> Ints:
        """Mends whatever rules the schedule breaks, then re-solves its periods."""
        child = schedule.copy()
        drop_excess(self._problem, child[None], self.random)
        drop_split_carpools(self._problem, child)
        for _ in range(sweeps):
            self._periods.sweep(child, self.random)
        return child

    def cross_periods(self, mother: Ints, father: Ints) -> Ints:
        """The paper's crossover of periods."""
        pair = np.stack([mother, father])
        cross(pair, self.random)
        return self.polish(pair[0])

    def follow_plan(self, schedule: Ints, plan: Plan, to_beat: float = float("inf")) -> Ints | None:
        if self._planner is None:
            window = ScheduleWindow(self._post_sets, schedule)
            self._planner = Planner(
                window, self._scorer, self._watch, self.random, draft=self.polish_and_keep_draft
            )
        child = self._planner.follow(plan, to_beat)
        return None if child is None else self.polish_and_keep_draft(child)

    @property
    def has_planned(self) -> bool:
        return self._planner is not None

    def follow_plan_on_sample(self, schedule: Ints, size: int, plan: Plan) -> Ints:
        """Planned from a sample of the choices, which is several times as quick."""
        offered = sample_options(self._post_sets, schedule, size, self.random)
        window = ScheduleWindow(self._post_sets, schedule, offered=offered)
        planner = Planner(window, self._scorer, self._watch, self.random, quick=True)
        child = planner.follow(plan) if len(window.people) else None
        return (
            schedule
            if child is None
            else min(schedule, self.polish_and_keep_draft(child), key=self._scorer.rank)
        )

    def polish_and_keep_draft(self, schedule: Ints) -> Ints:
        """Polished, if that is better."""
        both = (Member(self._scorer.rank(each), each) for each in (schedule, self.polish(schedule)))
        better = min(both, key=lambda member: member.rank)
        if self.draft is None or better.rank < self.draft.rank:
            self.draft = better
        return better.schedule

    def breed_plan_on_sample(self, mother: Ints, father: Ints, size: int) -> Ints:
        own = self.random.random() < 0.5
        plan = Plan.of(self._scorer, mother) if own else self._mutant_plan(mother, father)
        return self.follow_plan_on_sample(mother, size, plan)

    def breed_plan(self, mother: Ints, father: Ints, to_beat: float) -> Ints | None:
        return self.follow_plan(mother, self._mutant_plan(mother, father), to_beat)

    def _mutant_plan(self, mother: Ints, father: Ints) -> Plan:
        """The mother's plan, perhaps with the father's for one count, and one more change."""
        scorer, random = self._scorer, self.random
        plan, other = Plan.of(scorer, mother), Plan.of(scorer, father)
        usual = Plan.open_minded(scorer).spreads
        means, spreads, loose = plan.means, plan.spreads, plan.loose
        if random.random() < 0.2:
            count = random.integers(means.shape[1])
            means[:, count], spreads[:, count] = other.means[:, count], other.spreads[:, count]
        group = tuple(self._groups[random.integers(len(self._groups))])
        match random.choice(["step", "tighten", "loosen", "rethink"], p=[0.4, 0.2, 0.2, 0.2]):
            case "step":
                means[group] = np.round(means[group]) + (
                    random.choice([-1, 1]) if means[group] >= 0.5 else 1
                )
                spreads[group] = usual[group] * random.choice([0.3, 1])
                if random.random() < 0.5:
                    loose[:, group[1]] = True
                    loose[group] = False
            case "tighten":
                means[group] = np.floor(means[group] + random.random())
                spreads[group] = 0
            case "loosen":
                spreads[group] = max(2 * spreads[group], 2 * usual[group])
                loose[group] = True
            case _:
                loose[:] = random.random(loose.shape) < 0.7
                spreads = np.where(
                    loose,
                    np.maximum(spreads, usual) * random.lognormal(0, 0.5, loose.shape),
                    spreads,
                )
        return Plan(means, spreads, loose)

    @cached_property
    def _groups(self) -> Ints:
        """The classes and counts whose spread is penalised, or the first if none is."""
        groups = np.argwhere(
            (self._scorer.spread_price > 0) & self._problem.in_class.any(axis=1, keepdims=True)
        )
        return groups if len(groups) else np.zeros((1, 2), dtype=np.int64)

    def recombine(self, mother: Ints, father: Ints) -> Ints | None:
        """The best schedule in which every shift comes from one parent or the other."""
        offered = post_sets_held_in(self._post_sets, mother, father)
        return self._solved(ScheduleWindow(self._post_sets, mother, offered=offered))

    def solve_random_window(self, schedule: Ints) -> Ints | None:
        """The best schedule that differs from this one on a few days, or for a few people."""
        problem, random = self._problem, self.random
        parts = max(1, round(self._post_sets.options / _WINDOW_COLUMNS))
        free: Bools
        if random.random() < 0.5:
            days = len(problem.day_starts)
            length = max(1, round(days / parts))
            first = random.integers(days - length + 1)
            free = (first <= problem.day_of) & (problem.day_of < first + length)
        else:
            free = random_groups(problem, random, parts)[0][:, None]
        return self._solved(ScheduleWindow(self._post_sets, schedule, free))

    def _solved(self, window: ScheduleWindow) -> Ints | None:
        if not len(window.people):
            return None
        scorer = self._scorer
        Penalties(window, scorer, Targets.around(scorer, scorer.counts(window.schedule)))
        window.reward_seats(scorer.seat_reward, scorer.owed_reward)
        solver = Solver(window.program, self._watch, seed=int(self.random.integers(1 << 30)))
        solution = solver.solve(window.current.astype(float), gap=0.02, nodes=_WINDOW_NODES)
        return window.schedule_from(solution.values) if solution else None
