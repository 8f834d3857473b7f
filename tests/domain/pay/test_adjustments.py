"""Which lines of a closed pay period count as the same line when it is priced again."""

from dataclasses import replace
from decimal import Decimal

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import mark_worked
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.pay.periods import close_pay_period, pay_periods
from proctor_local.domain.pay_rules import DEFINITIONS, PayRule, RuleKind
from proctor_local.domain.work.register import payee_of, register
from tests.builders import RATES, at, post, proctor, term

ANN = proctor("Ann")
RULES = (
    PayRule(RuleKind.SHIFT_MINIMUM, minutes=120),
    PayRule(RuleKind.DAY_MINIMUM, minutes=180),
    PayRule(RuleKind.EVENING, percent=Decimal(25)),
    PayRule(RuleKind.SATURDAY, percent=Decimal(50)),
    PayRule(RuleKind.HOLIDAY_PAY, percent=Decimal(4)),
)


@pytest.fixture
def closed():
    """A term whose one week is closed. Each rule, some training and a stated sum made a line."""
    posts = [post("short", at(0, 9), 60), post("late", at(1, 17)), post("saturday", at(5, 9))]
    staffed = term([ANN], posts, "Ann:short Ann:late Ann:saturday", rates=RATES, pay_rules=RULES)
    training = OtherWork("Training", Window(at(2, 9), at(2, 12)), people=("Ann",))
    travel = StatedSum(payee_of(ANN), at(2, 0).date(), Decimal("12.00"), "Travel")
    staffed = replace(staffed, other_work=(training,), sums=(travel,))
    return close_pay_period(staffed, at(0, 0).date(), at(30, 0))


def reword(monkeypatch, kind):
    monkeypatch.setitem(DEFINITIONS, kind, DEFINITIONS[kind]._replace(line="Other words"))


def adjustments(staffed):
    lines = [line for pay_period in pay_periods(staffed) for line in pay_period.lines]
    return [(line.label, line.minutes, str(line.amount)) for line in lines if line.adjusts]


@pytest.mark.parametrize("kind", [rule.kind for rule in RULES])
def test_rewording_a_rules_line_adjusts_nothing(closed, monkeypatch, kind):
    reword(monkeypatch, kind)
    assert adjustments(closed) == []


def test_a_correction_after_a_rewording_pays_only_the_difference(closed, monkeypatch):
    reword(monkeypatch, RuleKind.EVENING)
    late = next(each for each in register(closed) if each.post_id == "late")
    overran = mark_worked(closed, late, Window(at(1, 16, 30), at(1, 21)))
    assert adjustments(overran) == [("Other words", 60, "21.50"), ("Holiday pay", 0, "0.86")]


def test_a_name_that_the_office_typed_identifies_its_line(closed):
    renamed = replace(
        closed,
        other_work=(replace(closed.other_work[0], name="Briefing"),),
        sums=(replace(closed.sums[0], reason="Parking"),),
    )
    assert adjustments(renamed) == [
        ("Briefing", 180, "51.60"),
        ("Training", -180, "-51.60"),
        ("Parking", 0, "12.00"),
        ("Travel", 0, "-12.00"),
    ]
