"""Random terms in which one person, Ann, works under random rates and rules."""

from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import product
from random import Random

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import mark_worked
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.periods import pay_periods
from proctor_local.domain.pay_rules import PayPeriodLength, PayRule, RuleKind
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, Role
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.work.register import payee_of, register
from tests.builders import at, post, proctor, term, with_settings

MINUTE = timedelta(minutes=1)
ANN = proctor("Ann", "veteran")
DAYS = 24
SEEDS = range(120)


def day(number):
    return at(number, 0).date()


def random_rule(random, kind, starts):
    minutes = {"time-after": (0, 15, 120), "overtime": (300, 900)}.get(kind, (0, 120, 200))
    rule = PayRule(
        kind,
        starts,
        percent=Decimal(random.choice(("0", "4", "12.07", "25", "50", "100"))),
        minutes=random.choice(minutes),
        role=random.choice((None, Role.HEAD)) if kind == "time-after" else None,
        after=time(random.choice((17, 18, 21)), random.choice((0, 30))),
        days=(day(random.randrange(DAYS)), day(3)),
        span=random.choice(list(PayPeriodLength)),
    )
    unused = {"percent", "minutes"} - set(rule.definition.figures)
    return replace(rule, **dict.fromkeys(unused, 0))


def random_rules(random):
    """Each kind of rule may hold from the start, from a day within the term, both or neither."""
    cases = product(RuleKind, (date.min, day(random.randrange(DAYS))))
    return tuple(random_rule(random, *case) for case in cases if random.random() < 0.5)


def random_rates(random):
    """One rate that covers all work, and some for a role, a class or a person."""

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
    """Fifteen shifts, some training and a stated sum. One piece of work ran over.

    Unless `overlapping`, a day's shifts are far enough apart to share no minute.
    """
    random = Random(seed)
    hours = (9, 11, 13, 20) if overlapping else (7, 14, 21)
    days = range(6 if overlapping else DAYS)
    training_slot, *exam_slots = random.sample(list(product(days, hours)), 16)
    exams = tuple(Exam("X", 60, random.choice((None, 0, 7, 30)), department=d) for d in "AB")
    posts = []
    for number, slot in enumerate(exam_slots):
        minutes = random.choice((45, 90, 200))
        role = random.choice(list(Role))
        posts.append(post(f"p{number}", at(*slot), minutes, role=role, exams=exams))
    settings = {"rates": random_rates(random), "pay_rules": random_rules(random)}
    made = term([ANN], posts, " ".join(f"Ann:{p.id}" for p in posts), **settings)
    made = with_settings(made, week_starts=random.randrange(7))

    start = at(*training_slot)
    own_rate = random.choice((None, Decimal("9.99")))
    training = OtherWork("Training", Window(start, start + 100 * MINUTE), "", ("Ann",), own_rate)
    stated = StatedSum(payee_of(ANN), day(random.randrange(DAYS)), Decimal("12.34"), "Travel")
    made = replace(made, other_work=(training,), sums=(stated,))
    return with_overrun(made, random.choice(register(made)), 37)


def with_overrun(made, attendance, minutes):
    """The term with actual times from the exam's start until so many minutes after its end."""
    actual = Window(attendance.exam.start, attendance.exam.end + minutes * MINUTE)
    return mark_worked(made, attendance, actual)


def total_pay(made):
    return total_of(line for pay_period in pay_periods(made) for line in pay_period.lines)
