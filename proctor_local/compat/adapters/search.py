"""The released parts of the best method, served by the parts that it has today."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from typing import TypeVar

import numpy as np
from numpy.random import Generator

from proctor_local.solver import stopping
from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.best import rooms, search
from proctor_local.solver.best.groups import linked_people, reseat_group
from proctor_local.solver.best.offspring import ChildMaker, polish
from proctor_local.solver.best.plans import breed_plan
from proctor_local.solver.best.population import Member
from proctor_local.solver.paper.breeding import cross, drop_excess
from proctor_local.solver.parameters import USUAL_SEARCH
from proctor_local.solver.programs import planner
from proctor_local.solver.programs.planner import Plan
from proctor_local.solver.programs.window import ScheduleWindow

Outcome = TypeVar("Outcome")
Task = Callable[[], Ints | None]

_GAIN_WORTH_A_WAIT = 0.002
_WARM_UP_PATIENCES = 1.5
_WINDOW_COLUMNS = 1200


class Watch(stopping.Watch):
    """A watch whose time limit can move with the gains of a search."""

    _patience = 0.0
    _most_seconds = 0.0
    _score_at_last_gain = inf
    _open_seats_at_last_gain = 0

    def until_settled(self, patience: float, most: float) -> None:
        """Ends the search after `patience` seconds without a real gain, or `most` in all."""
        self._patience = patience
        self._most_seconds = most
        self.seconds = min(most, self.elapsed + (_WARM_UP_PATIENCES + 1) * patience)

    def hold_on(self, most: float) -> None:
        """Keeps a search that is `until_settled` going for another second, up to `most` in all."""
        if self._patience and self.seconds is not None:
            self.seconds = max(self.seconds, min(most, self.elapsed + 1))

    def report(self, done: float, score: float, open_seats: int) -> None:
        fuller = open_seats < self._open_seats_at_last_gain
        better = score < self._score_at_last_gain * (1 - _GAIN_WORTH_A_WAIT)
        if self._patience and (fuller or better):
            self._score_at_last_gain = score
            self._open_seats_at_last_gain = open_seats
            until = max(_WARM_UP_PATIENCES * self._patience, self.elapsed) + self._patience
            self.seconds = max(self.seconds or 0, min(self._most_seconds, until))
        super().report(done, score, open_seats)


@dataclass(frozen=True)
class Stages:
    """Parts of the search to switch off. The seats are always covered, whatever `covering` says."""

    covering: bool = True
    crossover: bool = True
    planning: bool = True
    replanning: bool = True
    windows: bool = True


ALL_STAGES = Stages()


class BestSearch(search.BestSearch):
    """The best method, with its parameters chosen by `Stages`."""

    def __init__(
        self,
        problem: StaffingProblem,
        watch: stopping.Watch,
        random: Generator,
        stages: Stages = ALL_STAGES,
    ) -> None:
        parameters = USUAL_SEARCH
        if not (stages.planning and stages.replanning):
            parameters = replace(parameters, recombining_interval=1)
        elif not (stages.windows or stages.crossover):
            parameters = replace(parameters, recombining_interval=10**9)
        super().__init__(problem, watch, random, parameters)

    @property
    def least_open_seats(self) -> int:
        problem = self._problem
        in_closed_periods = problem.vacancies[:-1][problem.closed[problem.period_of[:-1]]].sum()
        return self.bounds.open_seats + int(in_closed_periods)


class Planner(planner.Planner):
    """A planner that takes `draft`. A schedule is made in one step, so it has no drafts to give."""

    def __init__(
        self,
        window: ScheduleWindow,
        scorer: Scorer,
        watch: stopping.Watch,
        random: Generator,
        *,
        sliding: bool = True,
        quick: bool = False,
        draft: Callable[[Ints], object] = lambda _: None,
    ) -> None:
        super().__init__(window, scorer, watch, random, sliding=sliding, quick=quick, refill=True)


class Breeder:
    """Makes children in each of the released ways."""

    def __init__(
        self, sittings: PostSets, scorer: Scorer, watch: stopping.Watch, random: Generator
    ) -> None:
        self._post_sets = sittings
        self._scorer = scorer
        self._watch = watch
        self._has_planned = False
        self.random = random
        self.draft: Member | None = None
        self._maker = self._maker_for(sittings.options)

    def _maker_for(self, most_options: int) -> ChildMaker:
        parameters = replace(USUAL_SEARCH, most_options=most_options)
        return ChildMaker(self._post_sets, self._scorer, self._watch, self.random, parameters)

    @property
    def has_planned(self) -> bool:
        return self._has_planned

    def polished(self, schedule: Ints, sweeps: int = 1) -> Ints:
        lawful = schedule.copy()
        drop_excess(self._scorer.problem, lawful[np.newaxis], self.random)
        return polish(self._scorer, lawful, self._watch, self.random, sweeps)

    def kept(self, schedule: Ints) -> Ints:
        better = min(schedule, self.polished(schedule), key=self._scorer.standing)
        if self.draft is None or self._scorer.standing(better) < self.draft.rank:
            self.draft = Member(self._scorer.standing(better), better)
        return better

    def crossed(self, mother: Ints, father: Ints) -> Ints:
        pair = np.stack([mother, father])
        cross(pair, self.random)
        return self.polished(pair[0])

    def planned(self, schedule: Ints, plan: Plan, to_beat: float = inf) -> Ints | None:
        self._has_planned = True
        child = self._maker.follow_plan(schedule, plan, to_beat)
        return None if child is None else self.kept(child)

    def sampled(self, schedule: Ints, size: int, plan: Plan) -> Ints:
        child = self._maker_for(size).follow_plan(schedule, plan)
        if child is None:
            return schedule
        return min(schedule, self.kept(child), key=self._scorer.standing)

    def replanned(self, mother: Ints, father: Ints, to_beat: float) -> Ints | None:
        return self.planned(mother, breed_plan(self._scorer, mother, father, self.random), to_beat)

    def resampled(self, mother: Ints, father: Ints, size: int) -> Ints:
        return self.sampled(mother, size, breed_plan(self._scorer, mother, father, self.random))

    def recombined(self, mother: Ints, father: Ints) -> Ints | None:
        return self._maker.recombine(mother, father)

    def in_a_window(self, schedule: Ints) -> Ints | None:
        parts = max(1, round(self._post_sets.options / _WINDOW_COLUMNS))
        people = divide(self._scorer.problem, self.random, parts)[0]
        return self._maker.solve_exactly(ScheduleWindow(self._post_sets, schedule, people[:, None]))


def divide(problem: StaffingProblem, random: Generator, groups: int) -> list[Bools]:
    """Divides the proctors at random into `groups` groups, with each class spread about evenly."""
    by_class = np.lexsort((random.random(problem.shape[0]), *problem.in_class))
    group_of = np.empty(len(by_class), dtype=np.int64)
    group_of[by_class] = (np.arange(len(by_class)) + random.integers(groups)) % groups
    for members in linked_people(problem):
        group_of[members] = group_of[members[0]]
    return [group_of == number for number in range(groups)]


def resolve_group(
    sittings: PostSets,
    scorer: Scorer,
    watch: stopping.Watch,
    random: Generator,
    schedule: Ints,
    people: Bools,
    plan: Plan | None,
    *,
    may_fill: bool,
    quick: bool = False,
) -> Ints:
    """The schedule with one group's seats shared out anew. That is always done the quick way."""
    return reseat_group(sittings, scorer, watch, random, schedule, people, plan, may_fill=may_fill)


def settle_rooms(sittings: PostSets, schedule: Ints) -> Ints:
    return rooms.settle_rooms(sittings.problem, schedule)
