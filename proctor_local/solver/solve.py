from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from proctor_local.domain.score.penalties import Score, score
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import NO_PAST, Past
from proctor_local.solver.arrays.basics import Ints
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.best.search import BestSearch
from proctor_local.solver.paper import heuristics, methods
from proctor_local.solver.parameters import Method
from proctor_local.solver.rule_costs import has_rules_of_its_own, rule_costs
from proctor_local.solver.stopping import Progress, Stop, Watch, never

_PAPER_METHODS: dict[Method, Callable[[StaffingProblem, Watch, Generator, int | None], Ints]] = {
    Method.HYBRID: methods.hybrid,
    Method.BASIC_GA: methods.basic_ga,
    Method.HEURISTIC_1: partial(methods.heuristic_alone, heuristics.ring),
    Method.HEURISTIC_2: partial(methods.heuristic_alone, heuristics.least_available_first),
    Method.HEURISTIC_3: partial(methods.heuristic_alone, heuristics.most_senior_first),
}
_EXPLAINING_SECONDS = 4


@dataclass(frozen=True)
class Result:
    term: Term
    """The term that was given, with the new schedule."""
    score: Score
    history: tuple[Progress, ...]
    seconds: float
    least_open_seats: int = 0
    """It is proven that no schedule which keeps the hard rules leaves fewer."""
    open_in_the_past: int = 0
    _: KW_ONLY
    rule_costs: tuple[str, ...] = ()
    """A sentence for each of the office's own rules that is shown to cost seats."""

    @property
    def proof(self) -> str:
        """What is proven about the open seats, if anything."""
        over = self.open_in_the_past
        open_seats, least = self.score.open_seats - over, self.least_open_seats - over
        claim = ""
        if 0 < least < open_seats:
            claim = f"No schedule can leave fewer than {counted(least, 'seat')} open."
        elif 0 < least == open_seats:
            stay = counted(least, "seat stays", "seats stay")
            rules = " and these rules" * has_rules_of_its_own(self.term)
            claim = f"{stay} open; no schedule can do better with these people{rules}."
        silent = [p for p in self.term.proctors if p.availability is None and not p.left_on]
        if claim and silent and not self.term.settings.unanswered_are_free:
            claim += f" That leaves out {counted(len(silent), 'person', 'people')} with no answer."
        if not over:
            return claim
        aside = counted(over, "open seat is in a period", "open seats are in periods")
        rest = (
            claim[:1].lower() + claim[1:] or f"{counted(open_seats, 'seat is', 'seats are')} open."
        )
        return f"{aside} already over. Of the rest, {rest}"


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
    """A new schedule around the locked shifts and the past. Stopped, it gives the best so far."""
    explains = method is Method.BEST and has_rules_of_its_own(term)
    spare = min(seconds / 6, _EXPLAINING_SECONDS) * explains if seconds else _EXPLAINING_SECONDS
    watch, random = Watch(seconds and seconds - spare, stop, listener), np.random.default_rng(seed)
    problem = StaffingProblem(term, past.shifts, past.periods)
    if method is Method.BEST:
        search = BestSearch(problem, watch, random)
        schedule, least = search.run(generations), search.least_open_seats
    else:
        schedule, least = _PAPER_METHODS[method](problem, watch, random, generations), 0
    solved = term.with_shifts(problem.shifts_of(schedule))
    over = sum(solved.open_at(post) for post in solved.posts if post.start in past.periods)
    patience = Watch(seconds - watch.elapsed if seconds is not None else spare, stop)
    costs = rule_costs(solved, past, least - over, patience) if explains else ()
    history = tuple(watch.history)
    return Result(solved, score(solved), history, watch.elapsed, least, over, rule_costs=costs)
