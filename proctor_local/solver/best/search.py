"""The best method: cover the seats, and then breed schedules with ever lower scores.

Every step, and the end, depends only on the seed and on the work done so far. A slow PC therefore
gives the same schedule as a fast one, unless a time limit or a stop cuts the search short.
"""

from functools import partial

from numpy.random import Generator

from proctor_local.solver.arrays.basics import Ints
from proctor_local.solver.arrays.gaps import NO_GAPS, gaps_in
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer, Standing
from proctor_local.solver.best.generations import GroupGenerations, PlanGenerations
from proctor_local.solver.best.offspring import polish
from proctor_local.solver.best.population import Population
from proctor_local.solver.best.rooms import settle_rooms
from proctor_local.solver.best.workers import Workers
from proctor_local.solver.paper.heuristics import Builder, ring
from proctor_local.solver.parameters import USUAL_SEARCH, SearchParameters
from proctor_local.solver.programs.coverage import Bounds, cover
from proctor_local.solver.stopping import Watch

_PERFECT = Standing(NO_GAPS, total=0)
_USUAL_OVERRUN = 1.15
"""The last generation is always finished, so a search usually does this many times its work."""
_NEARLY_DONE = 0.98
"""The most progress that is reported before the search has really ended."""


class BestSearch:
    """One run of the best method."""

    def __init__(
        self,
        problem: StaffingProblem,
        watch: Watch,
        random: Generator,
        parameters: SearchParameters = USUAL_SEARCH,
    ) -> None:
        self._problem = problem
        self._watch = watch
        self._random = random
        self._parameters = parameters
        self._post_sets = PostSets(problem)
        self._scorer = Scorer(problem)
        self._population = Population(self._scorer, parameters.population_size)
        self._workers = Workers(watch, while_waiting=self._report_progress)
        seats = int(problem.vacancies.sum())
        self._in_groups = parameters.needs_groups(self._post_sets.options, seats)
        self._usual_work = parameters.work_for(self._post_sets.options, seats)
        self._generations: int | None = None
        self._generation = 0
        self._last_gain = 0
        self.bounds = Bounds()
        """What is proven about the gaps of every schedule."""
        self.fewest_open_seats_found = seats
        """Outside the closed periods, in any schedule that the search came upon."""
        self.cut_short = True
        """Whether the time limit or a stop ended the search sooner than it would have ended."""

    def run(self, generations: int | None) -> Ints:
        """The best schedule found.

        The search ends when it stops gaining, or when it has done the usual work for a term of
        this size. A count of `generations`, or a time limit on the watch, replaces the usual work.
        """
        self._generations = generations
        try:
            self._admit(self._first_schedule())
            self._cover_the_seats()
            breeding = self._choose_breeding()
            while not self._watch.over() and not self._is_finished():
                before = self._population.best.rank
                for child in breeding.children(self._generation):
                    self._admit(child)
                self._count_generation(before)
        finally:
            self._workers.close()
        self._report(done=1)
        return settle_rooms(self._problem, self._population.best.schedule)

    def _first_schedule(self) -> Ints:
        """A schedule by the paper's first heuristic, so that there is one to keep at once."""
        schedule = Builder(self._problem).build(ring, self._random)
        return self._polish(schedule)

    def _polish(self, schedule: Ints) -> Ints:
        return polish(self._scorer, schedule, self._watch, self._random, self._parameters.sweeps)

    def _cover_the_seats(self) -> None:
        """Admits the schedule with the least gaps, and sets `bounds`."""
        watch = self._workers.watches[0]
        (covered,) = self._workers.run([partial(cover, self._post_sets, watch)])
        if covered is not None:
            self.bounds = covered.bounds
            # However long the covering took, the breeding gets all its work.
            self._usual_work += self._workers.work
            self._admit(covered.schedule)
            self._admit(self._polish(covered.schedule))

    def _choose_breeding(self) -> PlanGenerations | GroupGenerations:
        kind = GroupGenerations if self._in_groups else PlanGenerations
        return kind(
            self._post_sets, self._population, self._workers, self._random, self._parameters
        )

    def _count_generation(self, before: Standing) -> None:
        """Counts the generation just made, unless it was cut short, and notes whether it gained."""
        if self._watch.over():
            return
        self._generation += 1
        worth_a_wait = before._replace(total=before.total - self._parameters.least_gain)
        if self._population.best.rank < worth_a_wait:
            self._last_gain = self._generation

    def _is_finished(self) -> bool:
        """Whether to end here, between two generations. Also settles `cut_short`."""
        if self._share_done() >= 1:
            self.cut_short = False
        if self._generations is None and self._watch.seconds is not None:
            return self._share_of_patience() >= 1
        return self._share_done() >= 1

    def _share_done(self) -> float:
        """How near the search is to its own end, from 0 to 1. A time limit is disregarded."""
        if self._generations is None:
            share = self._workers.work / self._usual_work
        else:
            share = (self._generation + 1) / (self._generations + 1)
        return max(share, self._share_of_patience())

    def _share_of_patience(self) -> float:
        if self._population.best.rank == _PERFECT:
            return 1
        return (self._generation - self._last_gain) / self._parameters.patience

    def _admit(self, child: Ints | None) -> None:
        """Offers a child, if there is one, to the population, and reports the progress."""
        if child is not None:
            self._population.add(child)
            open_seats = gaps_in(self._problem, child).open_seats
            self.fewest_open_seats_found = min(self.fewest_open_seats_found, open_seats)
        self._report_progress()

    def _report_progress(self) -> None:
        self._report(min(_NEARLY_DONE, self._share_done() / _USUAL_OVERRUN))

    def _report(self, done: float) -> None:
        best = self._population.best
        open_seats = int(self._scorer.open_seats(best.schedule))
        self._watch.report(done, best.rank.total, open_seats)
