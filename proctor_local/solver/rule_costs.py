"""How many seats each of the office's own rules costs, found by solving without it."""

import numpy as np

from proctor_local.domain.rules.book import rules_in_use
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import Past
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.programs import coverage
from proctor_local.solver.stopping import Watch


def has_rules_of_its_own(term: Term) -> bool:
    return any(rule.name for rule in rules_in_use(term))


def rule_costs(solved: Term, past: Past, least_open: int, watch: Watch) -> tuple[str, ...]:
    """Dearest first. With every rule, `least_open` seats still to come are proven to stay open."""
    gains = []
    for rule in rules_in_use(solved) if least_open > 0 else ():
        if rule.name and not watch.over():
            others = [other for other in rules_in_use(solved) if other is not rule]
            problem = StaffingProblem(solved, past.shifts, past.periods, rules=others)
            start = problem.schedule_of(solved.shifts)
            fuller, _ = coverage.fullest_schedule(PostSets(problem), start, watch.part(0.5))
            to_come = np.array([period not in past.periods for period in problem.periods])
            gains.append(
                (least_open - coverage.open_seats_in(problem, fuller, to_come), rule.name(solved))
            )
    return tuple(
        f"Without {name}, {counted(seats, 'more seat')} could be filled."
        for seats, name in sorted(gains, reverse=True)
        if seats > 0
    )
