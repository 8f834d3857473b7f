"""Whatever a term inherits from the term before it is what a fresh term would work out."""

import pickle
from dataclasses import replace
from datetime import timedelta
from functools import cached_property
from random import Random

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import mark_absent, mark_worked
from proctor_local.domain.edits.overruns import record_overrun
from proctor_local.domain.edits.places import all_rooms
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.letters import letters
from proctor_local.domain.outlook.problems import three_shift_days
from proctor_local.domain.pay import close_pay_period, pay_periods
from proctor_local.domain.posts import Shift
from proctor_local.domain.room_sharing import only_rooms
from proctor_local.domain.rules import breaches
from proctor_local.domain.rules.book import rules_in_use
from proctor_local.domain.score import score
from proctor_local.domain.term import Term
from proctor_local.domain.work.hours import minutes_by_week
from proctor_local.domain.work.overruns import overrun_ends
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.domain.work.register import register
from tests.builders import RATES, at, random_term, with_every_rule, with_settings

LOOK_UPS = [name for name, member in vars(Term).items() if isinstance(member, cached_property)]
FUNCTIONS = {
    "breaches": lambda term: list(breaches(term)),
    "three_shift_days": lambda term: list(three_shift_days(term)),
    "rules_in_use": rules_in_use,
    "all_rooms": all_rooms,
    "letters": letters,
    "register": register,
    "score": score,
    "hours": lambda term: [minutes_by_week(term, who) for who in term.proctor],
    "only_rooms": only_rooms,
    "overrun_ends": overrun_ends,
    "pay_periods": pay_periods,
    "timesheets": lambda term: [period.shifts for period in pay_periods(term)],
}


def everything_cached(term):
    found = {name: getattr(term, name) for name in LOOK_UPS}
    return found | {name: work_out(term) for name, work_out in FUNCTIONS.items()}


def busy_term(seed):
    ruled = with_settings(with_every_rule(random_term(seed), seed), rates=RATES)
    training = OtherWork("Training", Window(at(1, 8), at(1, 10)), people=("P0", "P1"))
    return replace(ruled, other_work=(training,))


def toggle_shifts(random, term, count=1):
    shifts = set(term.shifts)
    for _ in range(count):
        who, where = random.choice(term.proctors).id, random.choice(term.posts).id
        held = {shift for shift in shifts if (shift.proctor_id, shift.post_id) == (who, where)}
        shifts ^= held or {Shift(who, where, random.random() < 0.5)}
    return term.with_shifts(shifts)


def toggle_many_shifts(random, term):
    return toggle_shifts(random, term, count=30)


def toggle_a_lock(random, term):
    shift = random.choice(sorted(term.shifts, key=str))
    return term.with_shifts(term.shifts - {shift} | {replace(shift, locked=not shift.locked)})


def be_absent(random, term):
    return mark_absent(term, random.choice(register(term)))


def stay_late(random, term):
    attendance = random.choice(register(term))
    return mark_worked(term, attendance, Window(attendance.exam.start, at(3, 0)))


def run_over(random, term):
    post = random.choice(term.posts)
    return record_overrun(term, post, post.end + timedelta(minutes=random.choice((0, 90))))


def move_the_clock(random, term):
    return term.at(at(random.randrange(-1, 4), random.randrange(24)))


def record_the_past(random, term):
    return record_begun_shifts(term)


def close_the_pay(random, term):
    return close_pay_period(term, at(0, 0).date(), at(9, 0))


EDITS = {
    toggle_shifts: 12,
    toggle_many_shifts: 1,
    toggle_a_lock: 3,
    be_absent: 2,
    stay_late: 2,
    run_over: 1,
    move_the_clock: 3,
    record_the_past: 1,
    close_the_pay: 1,
}


@pytest.mark.parametrize("seed", range(12))
def test_the_cache_always_agrees_with_a_fresh_term(seed):
    random = Random(seed)
    term = toggle_many_shifts(random, busy_term(seed))
    for edit in random.choices(list(EDITS), list(EDITS.values()), k=60):
        try:
            before, term = term, edit(random, term)
        except RefusalError:
            continue
        assert everything_cached(term) == everything_cached(replace(term)), edit.__name__
    assert everything_cached(before) == everything_cached(replace(before))


def test_a_change_of_one_shift_does_not_work_everything_out_again():
    term = toggle_many_shifts(Random(0), busy_term(0))
    everything_cached(term)
    edited = toggle_shifts(Random(1), term)
    assert edited.eligible_periods is term.eligible_periods
    assert rules_in_use(edited) is rules_in_use(term)


def test_a_term_with_a_full_cache_can_be_pickled():
    term = toggle_many_shifts(Random(0), busy_term(0))
    everything_cached(term)
    assert pickle.loads(pickle.dumps(term)) == term
