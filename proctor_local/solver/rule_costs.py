"""How many seats each of the office's own rules costs, found by solving without the rule.

The office's own rules are the hard rules that it could drop, such as hours of rest.
"""

from collections.abc import Callable
from typing import NamedTuple

from proctor_local.domain.rules.book import droppable_rules, rules_in_use
from proctor_local.domain.rules.shapes import HardRule
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import Past
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.programs.aims import Effort
from proctor_local.solver.programs.coverage import OpenSeats, fewest_open_seats
from proctor_local.solver.stopping import Watch

_EFFORT = Effort(in_all=1000, for_last_aim=1000)
"""For each rule. Its cost is then given as far as it is known."""


class _Cost(NamedTuple):
    """The range in which a rule's cost in seats is proven to lie."""

    least: int
    most: int
    name: str


def rule_costs(
    term: Term, past: Past, with_rules: OpenSeats, watch: Watch, report: Callable[[float], None]
) -> tuple[str, ...]:
    """A sentence for each of the office's own rules that costs seats or might, the dearest first.

    `with_rules` is what is known of the open seats with every rule in force. `report` is told the
    share of the rules that are done.
    """
    if not with_rules.found:
        return ()
    rules = droppable_rules(term)
    costs = []
    for done, rule in enumerate(rules):
        report(done / len(rules))
        without = _open_seats_without(rule, term, past, watch)
        assert rule.name is not None
        least = max(0, with_rules.proven - without.found)
        costs.append(_Cost(least, with_rules.found - without.proven, rule.name(term)))
    return tuple(_describe(cost) for cost in sorted(costs, reverse=True) if cost.most > 0)


def _open_seats_without(rule: HardRule, term: Term, past: Past, watch: Watch) -> OpenSeats:
    if watch.over():
        return OpenSeats(proven=0, found=term.seats)
    other_rules = [other for other in rules_in_use(term) if other is not rule]
    problem = StaffingProblem(term, past.shifts, past.periods, rules=other_rules)
    return fewest_open_seats(PostSets(problem), watch, _EFFORT)


def _describe(cost: _Cost) -> str:
    if not cost.least:
        return f"It is unknown whether more seats could be filled without {cost.name}."
    at_least = "at least " if cost.least < cost.most else ""
    return f"Without {cost.name}, {at_least}{counted(cost.least, 'more seat')} could be filled."
