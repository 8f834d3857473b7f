"""Ann's pay, worked out minute by minute in fractions. Her shifts must not overlap."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import NamedTuple

from proctor_local.domain.pay_rules import PayRule, RuleKind
from proctor_local.domain.work.register import register

MINUTE = timedelta(minutes=1)
TOP_UP = "Top-up to the minimum"


class PaidMinute(NamedTuple):
    day: date
    """The day of the minute's shift."""
    line: str
    hourly: Decimal


def rule_in_force(made, kind, day, role=None):
    """The latest rule that has started, or else one that does nothing."""
    started = [rule for rule in made.settings.pay_rules if rule.starts <= day]
    for wanted in (role, None):
        found = [rule for rule in started if rule.case == (kind, wanted)]
        if found:
            return max(found, key=lambda rule: rule.starts)
    return PayRule(kind)


def plain_rate(made, attendance):
    role = "regular" if attendance.role == "float" else attendance.role

    def fits(rate):
        hers = rate.person_id in ("", "Ann")
        return hers and rate.starts <= attendance.day and (rate.any_role or rate.kind == role)

    def strength(rate):
        return bool(rate.person_id), bool(rate.proctor_class), not rate.any_role, rate.starts

    return attendance.hourly or max(filter(fits, made.settings.rates), key=strength).hourly


def highest_premium(made, attendance, minute, worked_that_week):
    """The name of the premium's line and its percentage, or None and 0."""
    rules = {kind: rule_in_force(made, kind, attendance.day) for kind in RuleKind}
    earned = {None: 0}
    if minute.time() >= rules["evening"].after or minute.hour < 5:
        earned["Evening"] = rules["evening"].percent
    if f"{minute:%a}" == "Sat":
        earned["Saturday"] = rules["saturday"].percent
    if f"{minute:%a}" == "Sun":
        earned["Sunday"] = rules["sunday"].percent
    if minute.date() in rules["public-holiday"].days:
        earned["Public holiday"] = rules["public-holiday"].percent
    if worked_that_week >= rules["overtime"].minutes:
        earned["Overtime"] = rules["overtime"].percent
    name = max(earned, key=earned.get)
    return name, earned[name]


def first_day_of_pay_period(made, day):
    """The latest day, up to this one, on which a pay period or its rule begins."""
    rule = rule_in_force(made, "period", day)
    while True:
        begins = {
            "week": day.weekday() == made.settings.week_starts,
            "fortnight": rule.days and (day - rule.days[0]).days % 14 == 0,
            "half month": day.day in (1, 16),
            "month": day.day == 1,
        }
        if begins[rule.span] or day == rule.starts:
            return day
        day -= timedelta(days=1)


def worked_minutes(made, attendance):
    """The start of each minute that counts as worked."""
    if attendance.actual:
        start, end = attendance.actual
    elif attendance.other_work:
        start, end = attendance.exam
    else:
        after = rule_in_force(made, "time-after", attendance.day, attendance.role)
        start = attendance.exam.start - 30 * MINUTE
        end = attendance.exam.end + after.minutes * MINUTE
    return [start + number * MINUTE for number in range((end - start) // MINUTE)]


def plain_line(attendance):
    if attendance.other_work:
        return attendance.other_work
    return "Regular" if attendance.role == "float" else attendance.role.label


def paid_minutes(made):
    worked_by_week = Counter()
    paid_by_day = Counter()
    first_rates = {}
    for attendance in register(made):
        day = attendance.day
        rate = plain_rate(made, attendance)
        worked = worked_minutes(made, attendance)
        for minute in worked:
            week = (minute.toordinal() - 1 - made.settings.week_starts) // 7
            name, percent = highest_premium(made, attendance, minute, worked_by_week[week])
            worked_by_week[week] += 1
            yield PaidMinute(day, name or plain_line(attendance), rate * (100 + percent) / 100)
        least = 0 if attendance.other_work else rule_in_force(made, "shift-minimum", day).minutes
        for _ in range(least - len(worked)):
            yield PaidMinute(day, TOP_UP, rate)
        paid_by_day[day] += max(least, len(worked))
        first_rates.setdefault(day, rate)
    for day, paid in paid_by_day.items():
        for _ in range(rule_in_force(made, "day-minimum", day).minutes - paid):
            yield PaidMinute(day, TOP_UP, first_rates[day])


def rounded(amount):
    return Fraction(floor(amount * 100 + Fraction(1, 2)), 100)


def expected_lines(made):
    """A count of the lines, each as its pay period's first day, name, rate, minutes and amount."""
    # For each line, its minutes under each percentage of holiday pay.
    minutes_by_line = {}
    for minute, count in Counter(paid_minutes(made)).items():
        line = first_day_of_pay_period(made, minute.day), minute.line, minute.hourly
        percent = rule_in_force(made, "holiday-pay", minute.day).percent
        minutes_by_line.setdefault(line, Counter())[percent] += count

    lines = []
    pay_for_time = Counter()
    for (first, name, hourly), by_percent in minutes_by_line.items():
        minutes = by_percent.total()
        amount = rounded(Fraction(hourly) * minutes / 60)
        lines.append((first, name, hourly, minutes, amount))
        for percent, share in by_percent.items():
            pay_for_time[first, percent] += amount * share / minutes
    for (first, percent), pay in pay_for_time.items():
        if percent:
            lines.append((first, "Holiday pay", None, 0, rounded(pay * Fraction(percent) / 100)))
    for stated in made.sums:
        first = first_day_of_pay_period(made, stated.day)
        lines.append((first, stated.reason, None, 0, stated.amount))
    return Counter(lines)
