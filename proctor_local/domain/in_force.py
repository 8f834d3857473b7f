"""Which rules of pay hold on a given day."""

from collections.abc import Iterable
from datetime import date, datetime

from proctor_local.domain.pay_rules import DEFINITIONS, PayRule, PremiumTest, RuleKind
from proctor_local.domain.posts import Role


class RulesInForce:
    """The rules that hold on one day: for each kind and role, the latest that has started."""

    def __init__(self, rules: Iterable[PayRule], day: date) -> None:
        started = [rule for rule in rules if rule.starts <= day]
        started.sort(key=lambda rule: rule.starts)
        self._by_case = {rule.case: rule for rule in started}

        self._premium_tests: list[tuple[PayRule, PremiumTest]] = []
        for kind, definition in DEFINITIONS.items():
            rule = self.find(kind)
            if definition.earns_premium and rule and rule.percent:
                self._premium_tests.append((rule, definition.earns_premium))
        self._premium_tests.sort(key=lambda rule_and_test: -rule_and_test[0].percent)
        self.premiums = [rule for rule, _ in self._premium_tests]
        """The rules that add more than 0% to the rate for some minutes, highest first."""

    def find(self, kind: RuleKind, role: Role | None = None) -> PayRule | None:
        """The rule of this kind for this role, or else the one for every role."""
        return self._by_case.get((kind, role)) or self._by_case.get((kind, None))

    def highest_premium(self, minute: datetime, worked_that_week: int) -> PayRule | None:
        """The highest premium that a minute earns, given the minutes worked earlier that week."""
        for rule, earns_premium in self._premium_tests:
            if earns_premium(rule, minute, worked_that_week):
                return rule
        return None
