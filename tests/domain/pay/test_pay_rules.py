"""The rules of pay: against a plain model, and what must hold for any rules and shifts."""

from collections import Counter
from datetime import date
from decimal import Decimal
from itertools import pairwise
from random import Random

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import mark_worked
from proctor_local.domain.edits.pay_settings import with_pay_rule
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.pay.periods import close_pay_period, pay_periods
from proctor_local.domain.pay_rules import PayPeriodLength, PayRule, RuleKind
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.work.register import register
from tests.builders import at, post, term, with_settings
from tests.domain.pay.plain_model import expected_lines
from tests.domain.pay.random_terms import (
    ANN,
    MINUTE,
    SEEDS,
    random_pay_term,
    random_rules,
    total_pay,
    with_overrun,
)


def lines_by_pay_period(made):
    return [pay_period.lines for pay_period in pay_periods(made)]


@pytest.mark.parametrize("seed", SEEDS[:60])
def test_the_engine_agrees_with_the_model(seed):
    made = random_pay_term(seed)
    lines = (
        (pay_period.first, line.label, line.hourly, line.minutes, line.amount)
        for pay_period in pay_periods(made)
        for line in pay_period.lines
    )
    assert Counter(lines) == expected_lines(made)


def test_the_example_in_the_docs():
    rules = (
        PayRule(RuleKind.SHIFT_MINIMUM, minutes=180),
        PayRule(RuleKind.EVENING, percent=Decimal(25)),
        PayRule(RuleKind.HOLIDAY_PAY, percent=Decimal(4)),
    )
    rates = (Rate(PayKind.REGULAR, date.min, Decimal(20)),)
    posts = [post("monday", at(0, 9), 60), post("tuesday", at(1, 17), 180)]
    made = term([ANN], posts, "Ann:monday Ann:tuesday", rates=rates, pay_rules=rules)
    made = close_pay_period(made, at(0, 0).date(), at(7, 9))
    made = mark_worked(made, register(made)[1], Window(at(1, 16, 30), at(1, 21)))
    closed, following = lines_by_pay_period(made)
    assert [(line.label, line.minutes, str(line.amount)) for line in closed] == [
        ("Regular", 180, "60.00"),
        ("Top-up to the minimum", 90, "30.00"),
        ("Evening", 120, "50.00"),
        ("Holiday pay", 0, "5.60"),
    ]
    assert [(line.label, line.minutes, str(line.amount)) for line in following] == [
        ("Evening", 60, "25.00"),
        ("Holiday pay", 0, "1.00"),
    ]


def test_shared_minutes_are_paid_once_and_longer_work_never_pays_less():
    for seed in SEEDS:
        made = random_pay_term(seed, overlapping=True)
        rules = tuple(rule for rule in made.settings.pay_rules if rule.kind != "day-minimum")
        made = with_settings(made, pay_rules=rules)
        shifts = [shift for pay_period in pay_periods(made) for shift in pay_period.shifts]
        minutes = {s.window.start + n * MINUTE for s in shifts for n in range(s.window.minutes)}
        assert sum(shift.minutes for shift in shifts) == len(minutes)

        attendance = Random(seed).choice(register(made))
        totals = [total_pay(with_overrun(made, attendance, extra)) for extra in (0, 40, 100, 300)]
        # Minutes that move between lines may round a cent the other way in each.
        for shorter, longer in pairwise(totals):
            assert longer >= shorter - Decimal("0.03"), seed


def test_closing_changes_no_figure_and_later_rules_reprice_nothing_closed():
    for seed in SEEDS:
        made = random_pay_term(seed, overlapping=seed % 2)
        closed = close_pay_period(made, pay_periods(made)[0].first, at(40, 0))
        assert lines_by_pay_period(closed) == lines_by_pay_period(made)

        changed = with_settings(closed, pay_rules=random_rules(Random(-seed - 1)), week_starts=3)
        assert not any(line.adjusts for lines in lines_by_pay_period(changed) for line in lines)

        attendance = register(made)[0]
        corrected_after_closing = with_overrun(closed, attendance, 75)
        assert total_pay(corrected_after_closing) == total_pay(with_overrun(made, attendance, 75))


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (PayRule(RuleKind.SUNDAY, percent=Decimal(-5)), "negative"),
        (PayRule(RuleKind.SATURDAY, percent=Decimal(9)), "already a rule .* 50% more on Saturday"),
        (PayRule(RuleKind.HOLIDAY, percent=Decimal(9)), "at least one public holiday"),
        (PayRule(RuleKind.OVERTIME, percent=Decimal(9)), "how many hours"),
        (PayRule(RuleKind.PERIOD, span=PayPeriodLength.FORTNIGHT), "a fortnight starts"),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused_with_its_cause(rule, cause):
    start = with_pay_rule(term([], []), PayRule(RuleKind.SATURDAY, percent=Decimal(50)))
    with pytest.raises(RefusalError, match=cause):
        with_pay_rule(start, rule)
