"""The engine against a plain model that goes minute by minute, for random rules and shifts."""

from collections import Counter
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, product
from math import floor
from random import Random

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import mark_worked
from proctor_local.domain.edits.pay_settings import with_rule
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.pay.cost import BREAKDOWNS, cost_breakdown
from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.payroll import close_pay_period, pay_periods
from proctor_local.domain.pay_rules import PayPeriodLength, PayRule, RuleKind
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, Role
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.work.register import payee_of, register
from proctor_local.reports.catalogue import REPORTS
from tests.builders import at, post, proctor, term, with_settings

MINUTE, ANN, DAYS = timedelta(minutes=1), proctor("Ann", "veteran"), 24
SEEDS = range(120)


def day(number):
    return at(number, 0).date()


def random_rules(random):
    def rule(kind, starts):
        minutes = {"time-after": (0, 15, 120), "overtime": (300, 900)}.get(kind, (0, 120, 200))
        return PayRule(
            kind,
            starts,
            Decimal(random.choice(("0", "4", "12.07", "25", "50", "100"))),
            random.choice(minutes),
            random.choice((None, Role.HEAD)) if kind == "time-after" else None,
            time(random.choice((17, 18, 21)), random.choice((0, 30))),
            (day(random.randrange(DAYS)), day(3)),
            random.choice(list(PayPeriodLength)),
        )

    def plain(made):
        unused = {"percent", "minutes"} - set(made.definition.figures)
        return replace(made, **dict.fromkeys(unused, 0))

    cases = product(RuleKind, (date.min, day(random.randrange(DAYS))))
    return tuple(plain(rule(*case)) for case in cases if random.random() < 0.5)


def random_rates(random):
    def hourly():
        return Decimal(random.randrange(1000, 3000)) / 100

    rates = [Rate(PayKind.REGULAR, date.min, hourly(), any_role=True)]
    whose = (
        {},
        {"proctor_class": ProctorClass.VETERAN},
        {"person_id": "Ann"},
        {"person_id": "Bob"},
    )
    for kind, whom in product((None, *PayKind), whose):
        if random.random() < 0.2:
            starts = day(random.randrange(DAYS))
            rates.append(Rate(kind or PayKind.REGULAR, starts, hourly(), any_role=not kind, **whom))
    return tuple(rates)


def random_pay_term(seed, *, overlapping=False):
    """Unless `overlapping`, a day's shifts are far enough apart to share no minute."""
    random = Random(seed)
    hours = (9, 11, 13, 20) if overlapping else (7, 14, 21)
    slots = random.sample(list(product(range(6 if overlapping else DAYS), hours)), 16)
    exams = tuple(Exam("X", 60, random.choice((None, 0, 7, 30)), department=d) for d in "AB")
    posts = [
        post(
            f"p{n}",
            at(*slot),
            random.choice((45, 90, 200)),
            role=random.choice(list(Role)),
            exams=exams,
        )
        for n, slot in enumerate(slots[1:])
    ]
    settings = {"rates": random_rates(random), "pay_rules": random_rules(random)}
    made = term([ANN], posts, " ".join(f"Ann:{p.id}" for p in posts), **settings)
    made = with_settings(made, week_starts=random.randrange(7))
    start, own_rate = at(*slots[0]), random.choice((None, Decimal("9.99")))
    training = OtherWork("Training", Window(start, start + 100 * MINUTE), "", ("Ann",), own_rate)
    stated = StatedSum(payee_of(ANN), day(random.randrange(DAYS)), Decimal("12.34"), "Travel")
    made = replace(made, other_work=(training,), sums=(stated,))
    entry = random.choice(register(made))
    return mark_worked(made, entry, Window(entry.exam.start, entry.exam.end + 37 * MINUTE))


def in_force(made, kind, when, role=None):
    for wanted in (role, None):
        found = [
            r for r in made.settings.pay_rules if r.case == (kind, wanted) and r.starts <= when
        ]
        if found:
            return max(found, key=lambda rule: rule.starts)
    return PayRule(kind)


def plain_rate(made, entry):
    def fits(rate):
        role = "regular" if entry.role == "float" else entry.role
        hers = rate.person_id in ("", "Ann")
        return hers and rate.starts <= entry.day and (rate.any_role or rate.kind == role)

    def strength(rate):
        return bool(rate.person_id), bool(rate.proctor_class), not rate.any_role, rate.starts

    return entry.hourly or max(filter(fits, made.settings.rates), key=strength).hourly


def premium(made, entry, minute, worked_that_week):
    rules = {kind: in_force(made, kind, entry.day) for kind in RuleKind}
    earned = {
        "Evening": (minute.time() >= rules["evening"].after or minute.hour < 5)
        * rules["evening"].percent,
        "Saturday": (f"{minute:%a}" == "Sat") * rules["saturday"].percent,
        "Sunday": (f"{minute:%a}" == "Sun") * rules["sunday"].percent,
        "Public holiday": (minute.date() in rules["public-holiday"].days)
        * rules["public-holiday"].percent,
        "Overtime": (worked_that_week >= rules["overtime"].minutes) * rules["overtime"].percent,
    }
    name = max(earned, key=earned.get)
    return (name, earned[name]) if earned[name] else (None, 0)


def period_of(made, when):
    """Its first day: the latest day on which a period or a rule begins."""
    rule = in_force(made, "period", when)
    while True:
        begins = {
            "week": when.weekday() == made.settings.week_starts,
            "fortnight": rule.days and (when - rule.days[0]).days % 14 == 0,
            "half month": when.day in (1, 16),
            "month": when.day == 1,
        }
        if begins[rule.span] or when == rule.starts:
            return when
        when -= timedelta(days=1)


def paid_minutes(made):
    """Each paid minute, as the day of its shift, its line and its rate."""
    this_week, by_day, first_rate = Counter(), Counter(), {}
    for entry in register(made):
        rate, after = plain_rate(made, entry), in_force(made, "time-after", entry.day, entry.role)
        planned = entry.exam.start - 30 * MINUTE, entry.exam.end + after.minutes * MINUTE
        start, end = entry.actual or (entry.exam if entry.other_work else planned)
        plain = entry.other_work or {"float": "Regular"}.get(entry.role, entry.role.label)
        for minute in (start + n * MINUTE for n in range((end - start) // MINUTE)):
            week = (minute.toordinal() - 1 - made.settings.week_starts) // 7
            name, percent = premium(made, entry, minute, this_week[week])
            this_week[week] += 1
            yield entry.day, name or plain, rate * (100 + percent) / 100
        least = 0 if entry.other_work else in_force(made, "shift-minimum", entry.day).minutes
        yield from [(entry.day, "Top-up to the minimum", rate)] * (least - (end - start) // MINUTE)
        by_day[entry.day] += max(least, (end - start) // MINUTE)
        first_rate.setdefault(entry.day, rate)
    for when, minutes in by_day.items():
        short = in_force(made, "day-minimum", when).minutes - minutes
        yield from [(when, "Top-up to the minimum", first_rate[when])] * short


def cents(amount):
    return Fraction(floor(amount * 100 + Fraction(1, 2)), 100)


def expected_lines(made):
    lines, holiday = Counter(), Counter()
    for (when, name, rate), count in Counter(paid_minutes(made)).items():
        key = period_of(made, when), name, rate
        lines[key] += count
        holiday[key, in_force(made, "holiday-pay", when).percent] += count
    amounts = {key: cents(Fraction(key[2]) * minutes / 60) for key, minutes in lines.items()}
    bases = Counter()
    for (key, percent), minutes in holiday.items():
        bases[key[0], percent] += amounts[key] * minutes / lines[key]
    found = [(*key, lines[key], amount) for key, amount in amounts.items()]
    found += [
        (first, "Holiday pay", None, 0, cents(base * Fraction(percent) / 100))
        for (first, percent), base in bases.items()
        if percent
    ]
    return Counter(
        [*found, *((period_of(made, s.day), s.reason, None, 0, s.amount) for s in made.sums)]
    )


def total(made):
    return total_of(line for week in pay_periods(made) for line in week.lines)


@pytest.mark.parametrize("seed", SEEDS[:60])
def test_the_engine_agrees_with_the_model(seed):
    made = random_pay_term(seed)
    lines = (
        (w.first, n.label, n.hourly, n.minutes, n.amount)
        for w in pay_periods(made)
        for n in w.lines
    )
    assert Counter(lines) == expected_lines(made)


def test_shared_minutes_are_paid_once_and_longer_work_never_pays_less():
    for seed in SEEDS:
        made, random = random_pay_term(seed, overlapping=True), Random(seed)
        rules = tuple(rule for rule in made.settings.pay_rules if rule.kind != "day-minimum")
        made = with_settings(made, pay_rules=rules)
        shifts = [shift for week in pay_periods(made) for shift in week.shifts]
        minutes = {s.window.start + n * MINUTE for s in shifts for n in range(s.window.minutes)}
        assert sum(shift.minutes for shift in shifts) == len(minutes)
        entry, totals = random.choice(register(made)), []
        for extra in (0, 40, 100, 300):
            actual = Window(entry.exam.start, entry.exam.end + extra * MINUTE)
            totals.append(total(mark_worked(made, entry, actual)))
        # Minutes that move between lines may round a cent the other way in each.
        assert all(b >= a - Decimal("0.03") for a, b in pairwise(totals)), seed


def test_closing_changes_no_figure_and_later_rules_reprice_nothing_closed():
    for seed in SEEDS:
        made = random_pay_term(seed, overlapping=seed % 2)
        first = pay_periods(made)[0]
        closed = close_pay_period(made, first.first, at(40, 0))
        assert [week.lines for week in pay_periods(closed)] == [
            week.lines for week in pay_periods(made)
        ]
        changed = with_settings(closed, pay_rules=random_rules(Random(-seed - 1)), week_starts=3)
        assert not any(line.adjusts for week in pay_periods(changed) for line in week.lines)
        entry = register(made)[0]
        actual = Window(entry.exam.start, entry.exam.end + 75 * MINUTE)
        assert total(mark_worked(closed, entry, actual)) == total(mark_worked(made, entry, actual))


def test_the_rows_for_hr_and_every_breakdown_sum_to_the_payroll():
    for seed in SEEDS[:40]:
        made = random_pay_term(seed, overlapping=seed % 2)
        made = close_pay_period(made, pay_periods(made)[0].first, at(40, 0))
        entry = register(made)[0]
        made = mark_worked(made, entry, Window(entry.exam.start, entry.exam.end + MINUTE))
        _, *rows = REPORTS["timesheets"].report(made).sheets["Timesheets"]
        assert sum(row[-1] or 0 for row in rows) == total(made)
        for by in BREAKDOWNS:
            assert sum(amount for _, amount in cost_breakdown(made, by)) == total(made)


def test_a_shared_rooms_cost_is_divided_by_students():
    exams = (Exam("A", 150, 30, department="Law"), Exam("B", 150, 10, department="Art"))
    posts = [post("a", at(0, 9), 150, exams=exams), post("h", at(0, 9), 150, role=Role.FLOAT)]
    rates = (Rate(PayKind.REGULAR, date.min, Decimal(20)),)
    made = term([ANN, proctor("Bob")], posts, "Ann:a Bob:h", rates=rates)
    assert cost_breakdown(made, "department") == [("Law", 90), ("Art", 30)]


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
    start = with_rule(term([], []), PayRule(RuleKind.SATURDAY, percent=Decimal(50)))
    with pytest.raises(RefusalError, match=cause):
        with_rule(start, rule)
