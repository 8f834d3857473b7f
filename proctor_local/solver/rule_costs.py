"""How many seats each of the office's own rules costs, found by solving without the rule.

The office's own rules are the hard rules that it could drop, such as hours of rest. They are the
rules that have a `name`.
"""

import numpy as np

from proctor_local.domain.rules.book import rules_in_use
from proctor_local.domain.rules.shapes import HardRule
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import Past
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.programs import coverage
from proctor_local.solver.stopping import Watch

_TIME_SHARE_PER_RULE = 0.5
"""Of the time that is left, so that one slow rule leaves some time for the others."""


def uses_droppable_rules(term: Term) -> bool:
    """Whether the term uses any hard rule that the office could drop."""
    return any(rule.name for rule in rules_in_use(term))


def rule_costs(solved: Term, past: Past, least_open: int, watch: Watch) -> tuple[str, ...]:
    """A sentence for each of the office's own rules that is shown to cost seats, most first.

    `least_open` is the number of seats, outside the past, that are proven to stay open with every
    rule in force. If the time runs short, a rule's cost may be understated, or the rule left out.
    """
    if least_open <= 0:
        return ()
    costs = []
    for rule in rules_in_use(solved):
        if rule.name and not watch.over():
            seats = least_open - _open_seats_without(rule, solved, past, watch)
            if seats > 0:
                costs.append((seats, rule.name(solved)))
    return tuple(
        f"Without {name}, {counted(seats, 'more seat')} could be filled."
        for seats, name in sorted(costs, reverse=True)
    )


def _open_seats_without(rule: HardRule, solved: Term, past: Past, watch: Watch) -> int:
    """The fewest open seats, outside the past, that can be found with one rule dropped."""
    other_rules = [other for other in rules_in_use(solved) if other is not rule]
    problem = StaffingProblem(solved, past.shifts, past.periods, rules=other_rules)
    start = problem.schedule_of(solved.shifts)
    post_sets = PostSets(problem)
    fullest, _ = coverage.fullest_schedule(post_sets, start, watch.part(_TIME_SHARE_PER_RULE))
    to_come = np.array([period not in past.periods for period in problem.periods])
    return coverage.open_seats_in(problem, fullest, to_come)
