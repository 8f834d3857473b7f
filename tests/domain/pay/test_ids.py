"""Ids are random, so nothing in pay may depend on them."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from random import Random

from proctor_local.domain.edits.twins import merge_proctors
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.pay.cost import BREAKDOWNS, cost_breakdown
from proctor_local.domain.pay.periods import close_pay_period, pay_periods
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Role
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.domain.work.register import payee_of
from proctor_local.reports.payroll import hr_table
from proctor_local.reports.timesheets import timesheets
from tests.builders import at, post, term
from tests.domain.pay.random_terms import random_rules, total_pay


def merged_namesakes(seed, id_seed):
    """Three namesakes with ties everywhere. Two are merged after the first week is closed."""
    random = Random(seed)
    ids = map(str, Random(id_seed).sample(range(100, 1000), 30))
    people = [Proctor(Person("Jo", id=next(ids)), f"J{number}") for number in range(3)]
    rates = [Rate(PayKind.REGULAR, date.min, Decimal(20), any_role=True)]
    posts, shifts, sums = [], [], []
    for who in people:
        hourly = Decimal(random.choice(("17.23", "20", "25")))
        rates.append(Rate(PayKind.REGULAR, date.min, hourly, person_id=who.id))
        for day in (0, 1, 7):
            role = random.choice((Role.REGULAR, Role.HEAD))
            posts.append(post(next(ids), at(day, 9), 50, room=who.staff_id, role=role))
            shifts.append(f"{who.id}:{posts[-1].id}")
            amount = Decimal(random.randrange(1, 9))
            sums.append(StatedSum(payee_of(who), at(0, 0).date(), amount, "Taxi", next(ids)))
    made = term(people, posts, " ".join(shifts), rates=tuple(rates), pay_rules=random_rules(random))
    window = made.settings.on_duty(posts[0])
    briefing = OtherWork("Briefing", window, people=(people[2].id,), id=next(ids))
    made = replace(made, other_work=(briefing,), sums=tuple(sums))
    made = record_begun_shifts(made.at(at(20, 0)))
    made = close_pay_period(made, pay_periods(made)[0].first, made.now)
    return merge_proctors(made, people[0], people[1])


def everything_paid(made):
    costs = [cost_breakdown(made, by) for by in BREAKDOWNS]
    for rows in costs:
        assert sum(amount for _, amount in rows) == total_pay(made)
    return hr_table(pay_periods(made), made.now.date()), timesheets(made).sheets, costs


def test_the_same_term_with_other_ids_is_paid_the_same():
    for seed in range(15):
        expected = everything_paid(merged_namesakes(seed, id_seed=0))
        for id_seed in (1, 2, 3):
            assert everything_paid(merged_namesakes(seed, id_seed)) == expected, seed
