"""Making a new schedule for a term, by any of the six methods.

Five of them are from "the paper": Awad and Chinneck, "Proctor Assignment at Carleton University".
"""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial

import numpy as np
from numpy.random import Generator

from proctor_local.domain.outlook.proof import CoverageBounds, coverage_to_come, describe_proof
from proctor_local.domain.rules.book import droppable_rules
from proctor_local.domain.score.penalties import Score, score
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import NO_PAST, Past
from proctor_local.solver.arrays.basics import Ints
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.best.search import BestSearch
from proctor_local.solver.paper import heuristics, methods
from proctor_local.solver.parameters import Method
from proctor_local.solver.programs.coverage import OpenSeats
from proctor_local.solver.rule_costs import rule_costs
from proctor_local.solver.stopping import Progress, Stop, Watch, never

_PAPER_METHODS: dict[Method, Callable[[StaffingProblem, Watch, Generator, int | None], Ints]] = {
    Method.HYBRID: methods.hybrid,
    Method.BASIC_GA: methods.basic_ga,
    Method.HEURISTIC_1: partial(methods.heuristic_alone, heuristics.ring),
    Method.HEURISTIC_2: partial(methods.heuristic_alone, heuristics.least_available_first),
    Method.HEURISTIC_3: partial(methods.heuristic_alone, heuristics.most_senior_first),
}

_RULE_COST_SHARE = 1 / 6
"""The share of a time limit, and of the progress, that is kept for what the office's rules cost."""


@dataclass(frozen=True)
class Result:
    """A new schedule, with its score and what is proven about its coverage."""

    term: Term
    """The term that was given, with the new schedule."""
    score: Score
    history: tuple[Progress, ...]
    """An entry for each time that the best schedule's score or open seats changed."""
    seconds: float
    """How long the whole run took."""
    least_open_seats: int = 0
    """It is proven that no schedule which keeps the hard rules leaves fewer seats open.

    Seats that are open in the past are included. The paper's methods prove nothing, and give 0.
    """
    open_in_the_past: int = 0
    """The open seats in the periods of the `past` given to `solve`, which it may not fill."""
    _: KW_ONLY
    rule_costs: tuple[str, ...] = ()
    """A sentence for each of the office's own rules that costs seats, or whose cost is unknown."""
    cut_short: bool = False
    """Whether a time limit or a stop ended the search before its own end."""
    past: Past = NO_PAST
    """The part of the term that was left alone."""
    bounds: CoverageBounds | None = None
    """All that is proven about the coverage outside the past. None for the paper's methods."""

    @property
    def empty_rooms(self) -> int:
        """The exam rooms outside the past that have no proctor."""
        return coverage_to_come(self.term, self.past.periods).empty_rooms

    @property
    def proof(self) -> str:
        """Sentences for the user on what is proven about the coverage. It may be empty."""
        open_to_come = self.score.open_seats - self.open_in_the_past
        reached = coverage_to_come(self.term, self.past.periods)._replace(open_seats=open_to_come)
        least_to_come = self.least_open_seats - self.open_in_the_past
        bounds = self.bounds or CoverageBounds(open_seats=least_to_come)
        claim = describe_proof(self.term, reached, bounds)
        if not self.open_in_the_past:
            return claim
        if claim:
            rest = claim[0].lower() + claim[1:]
        else:
            rest = f"{counted(open_to_come, 'seat is', 'seats are')} open."
        seats_are_in = counted(
            self.open_in_the_past, "open seat is in a period", "open seats are in periods"
        )
        return f"{seats_are_in} already begun or paid. Of the rest, {rest}"


def solve(
    term: Term,
    method: Method = Method.BEST,
    *,
    seconds: float | None = None,
    generations: int | None = None,
    seed: int = 0,
    past: Past = NO_PAST,
    stop: Stop = never,
    listener: Callable[[Progress], None] | None = None,
) -> Result:
    """A new schedule for a term, in which the locked shifts stay as they are.

    By default nothing counts as past, so even exams that have begun are staffed anew. Pass
    `past=settled_past(term.at(now))` to protect those.

    With neither `seconds` nor `generations`, `Method.BEST` ends after an amount of work that suits
    the term's size, and a seed gives the same schedule on a slow PC as on a fast one. Otherwise it
    runs for that time or for so many rounds of making new schedules. Either way, it ends sooner if
    it stops gaining. For the other methods, `generations` defaults to the number in the paper, and
    for a heuristic it means the number of schedules to make.

    The run also ends when `stop` gives True. It always gives the best schedule so far. `listener`
    is told of the progress as the run goes on.

    Raises RefusalError if the term has no posts or no proctors, or if locked shifts overlap.
    """
    watch = Watch(seconds, stop, listener)
    problem = StaffingProblem(term, past.shifts, past.periods)
    random = np.random.default_rng(seed)
    if method is Method.BEST:
        return _solve_by_best(problem, past, watch, random, generations)
    schedule = _PAPER_METHODS[method](problem, watch, random, generations)
    return replace(_result_of(problem, schedule, past, watch), cut_short=watch.over())


def _solve_by_best(
    problem: StaffingProblem, past: Past, watch: Watch, random: Generator, generations: int | None
) -> Result:
    """Runs the best method, and then works out what the office's own rules cost."""
    search_share = 1 - _RULE_COST_SHARE if droppable_rules(problem.term) else 1
    search = BestSearch(problem, watch.first_part(search_share), random)
    result = _result_of(problem, search.run(generations), past, watch)

    def report(share_of_rules: float) -> None:
        done = search_share + _RULE_COST_SHARE * share_of_rules
        watch.report(done, watch.history[-1].score, watch.history[-1].open_seats)

    with_rules = OpenSeats(search.bounds.open_seats, search.fewest_open_seats_found)
    costs = rule_costs(problem.term, past, with_rules, watch, report)
    return replace(
        result,
        seconds=watch.elapsed,
        least_open_seats=search.bounds.open_seats + result.open_in_the_past,
        rule_costs=costs,
        cut_short=search.cut_short,
        bounds=replace(search.bounds.on_coverage(), open_seats_found=with_rules.found),
    )


def _result_of(problem: StaffingProblem, schedule: Ints, past: Past, watch: Watch) -> Result:
    """The result for a schedule of which nothing is proven."""
    solved = problem.term.with_shifts(problem.shifts_of(schedule))
    open_in_the_past = solved.open_seats - coverage_to_come(solved, past.periods).open_seats
    return Result(
        term=solved,
        score=score(solved),
        history=tuple(watch.history),
        seconds=watch.elapsed,
        open_in_the_past=open_in_the_past,
        past=past,
    )
