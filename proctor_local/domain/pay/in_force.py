"""Which rules of pay hold on a given day."""

from collections.abc import Iterable
from datetime import date, datetime

from proctor_local.domain.pay_rules import DEFINITIONS, PayRule, RuleKind
from proctor_local.domain.posts import Role


class InForce:
    """The rules that hold on one day."""

    def __init__(self, rules: Iterable[PayRule], day: date) -> None:
        begun = sorted((rule for rule in rules if rule.starts <= day), key=lambda rule: rule.starts)
        self._by_case = {rule.case: rule for rule in begun}
        premiums = (r for kind, d in DEFINITIONS.items() if d.covers and (r := self.rule(kind)))
        self.premiums = sorted((r for r in premiums if r.percent), key=lambda r: -r.percent)
        """Highest first."""
        self._tests = [(rule, rule.definition.covers) for rule in self.premiums]

    def premium(self, minute: datetime, worked_that_week: int) -> PayRule | None:
        for rule, covers in self._tests:
            if covers and covers(rule, minute, worked_that_week):
                return rule
        return None

    def rule(self, kind: RuleKind, role: Role | None = None) -> PayRule | None:
        return self._by_case.get((kind, role)) or self._by_case.get((kind, None))
