"""Making a new schedule for a term, by any of the six methods.

Five of them are from "the paper": Awad and Chinneck, "Proctor Assignment at Carleton University".
"""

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
from proctor_local.solver.rule_costs import rule_costs, uses_droppable_rules
from proctor_local.solver.stopping import Progress, Stop, Watch, never

_PAPER_METHODS: dict[Method, Callable[[StaffingProblem, Watch, Generator, int | None], Ints]] = {
    Method.HYBRID: methods.hybrid,
    Method.BASIC_GA: methods.basic_ga,
    Method.HEURISTIC_1: partial(methods.heuristic_alone, heuristics.ring),
    Method.HEURISTIC_2: partial(methods.heuristic_alone, heuristics.least_available_first),
    Method.HEURISTIC_3: partial(methods.heuristic_alone, heuristics.most_senior_first),
}

_RULE_COST_SECONDS = 4
"""The most time that is set aside for working out what the office's own rules cost."""
_RULE_COST_SHARE = 1 / 6
"""The most that is set aside for the same purpose, as a share of the caller's time limit."""


@dataclass(frozen=True)
class Result:
    """A new schedule, with its score and what is proven about its open seats."""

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
    """A sentence for each of the office's own rules that is shown to cost seats."""

    @property
    def proof(self) -> str:
        """Sentences for the user on what is proven about the open seats. It may be empty."""
        open_to_come = self.score.open_seats - self.open_in_the_past
        least_to_come = self.least_open_seats - self.open_in_the_past
        claim = _proven_claim(self.term, open_to_come, least_to_come)
        if not self.open_in_the_past:
            return claim
        if claim:
            rest = claim[0].lower() + claim[1:]
        else:
            rest = f"{counted(open_to_come, 'seat is', 'seats are')} open."
        past = counted(
            self.open_in_the_past, "open seat is in a period", "open seats are in periods"
        )
        return f"{past} already over. Of the rest, {rest}"


def _proven_claim(term: Term, open_seats: int, least: int) -> str:
    """Text saying that `least` seats must stay open; "" unless it is from 1 to `open_seats`."""
    if not 0 < least <= open_seats:
        return ""
    if least < open_seats:
        claim = f"No schedule can leave fewer than {counted(least, 'seat')} open."
    else:
        seats_stay = counted(least, "seat stays", "seats stay")
        given = "these people and these rules" if uses_droppable_rules(term) else "these people"
        claim = f"{seats_stay} open; no schedule can do better with {given}."
    unanswered = [p for p in term.proctors if p.availability is None and not p.left_on]
    if unanswered and not term.settings.unanswered_are_free:
        claim += f" That leaves out {counted(len(unanswered), 'person', 'people')} with no answer."
    return claim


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

    The run ends after `seconds`, after `generations` rounds of making new schedules, or when `stop`
    gives True. It always gives the best schedule so far. `Method.BEST` also ends when it stops
    gaining, and with neither limit it searches for at most a minute. For the other methods,
    `generations` defaults to the number in the paper, and for a heuristic it means the number of
    schedules to make.

    The same `seed` and `generations` give the same schedule, unless a clock cuts the run short.
    `listener` is told of the progress as the run goes on.

    Raises RefusalError if the term has no posts or no proctors, or if locked shifts overlap.
    """
    # Time is set aside to work out how many seats each of the office's own rules leaves open.
    wants_rule_costs = method is Method.BEST and uses_droppable_rules(term)
    search_seconds = seconds
    if seconds and wants_rule_costs:
        search_seconds = seconds - min(seconds * _RULE_COST_SHARE, _RULE_COST_SECONDS)
    watch = Watch(search_seconds, stop, listener)
    random = np.random.default_rng(seed)
    problem = StaffingProblem(term, past.shifts, past.periods)
    if method is Method.BEST:
        search = BestSearch(problem, watch, random)
        schedule = search.run(generations)
        least_open_seats = search.least_open_seats
    else:
        schedule = _PAPER_METHODS[method](problem, watch, random, generations)
        least_open_seats = 0

    solved = term.with_shifts(problem.shifts_of(schedule))
    past_posts = (post for post in solved.posts if post.start in past.periods)
    open_in_the_past = sum(solved.open_at(post) for post in past_posts)
    costs: tuple[str, ...] = ()
    if wants_rule_costs:
        seconds_left = _RULE_COST_SECONDS if seconds is None else seconds - watch.elapsed
        least_to_come = least_open_seats - open_in_the_past
        costs = rule_costs(solved, past, least_to_come, Watch(seconds_left, stop))
    return Result(
        term=solved,
        score=score(solved),
        history=tuple(watch.history),
        seconds=watch.elapsed,
        least_open_seats=least_open_seats,
        open_in_the_past=open_in_the_past,
        rule_costs=costs,
    )
