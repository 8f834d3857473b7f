"""Any sequence of edits, undos, redos and restarts keeps the data sound."""

from contextlib import closing, suppress
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from proctor_local.domain.availability import Window
from proctor_local.domain.edits import staff, timetable
from proctor_local.domain.edits.attendance import mark_absent, mark_worked
from proctor_local.domain.edits.places import edit_room
from proctor_local.domain.edits.reassign import Move, apply_moves
from proctor_local.domain.edits.twins import merge_proctors
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.periods import close_pay_period, pay_periods
from proctor_local.domain.posts import Room
from proctor_local.domain.records import Overrun, PayKind
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.domain.work.register import register
from proctor_local.solver.solve import solve
from proctor_local.store import Store
from tests.builders import RATES, at, random_term, with_settings

NOW = at(1, 12)
NUMBER = st.integers(0, 99)
ALL_RATES = (*RATES, replace(RATES[0], kind=PayKind.SAE))
UNSTAFFED = with_settings(random_term(4, people=6, posts=12), rates=ALL_RATES)
START = record_begun_shifts(solve(UNSTAFFED, generations=0).term.at(NOW))


def total_pay(term):
    return total_of(line for pay_period in pay_periods(term) for line in pay_period.lines)


def pick(items, number):
    if not items:
        raise RefusalError("There is none.")
    return items[number % len(items)]


class EditSequence(RuleBasedStateMachine):
    """A store, and the states that it should pass through: `done` so far, and `undone`."""

    def __init__(self):
        super().__init__()
        self.folder = TemporaryDirectory()
        self.store = Store(Path(self.folder.name), lambda: NOW)
        self.store.add(START, "Start")
        self.done = [START]
        self.undone = []

    def teardown(self):
        self.store.close()
        self.folder.cleanup()

    def change(self, edit):
        with suppress(RefusalError):
            new = self.store.change("t", "Edit", edit)
            assert self.done[-1].closed_weeks <= new.closed_weeks
            if new != self.done[-1]:
                self.done.append(new)
                self.undone.clear()

    @rule(who=NUMBER, where=NUMBER, override=st.booleans())
    def assign(self, who, where, override):
        def edit(old):
            post = pick(old.posts, where)
            move = Move(pick(old.proctors, who), post, next(iter(old.proctors_at(post)), None))
            return apply_moves(old, [move], override=override)

        self.change(edit)

    @rule(which=NUMBER, hours=st.integers(-9, 9))
    def move_exam(self, which, hours):
        def edit(old):
            post = pick(old.posts, which)
            return timetable.with_post(
                old, replace(post, start=post.start + timedelta(hours=hours))
            )

        self.change(edit)

    @rule(which=NUMBER, person=st.booleans())
    def delete(self, which, person):
        def worked(term):
            return [(a.payee.id, a.exam) for a in register(term) if a.exam.start <= NOW]

        before = worked(self.done[-1])
        if person:
            self.change(lambda t: staff.without_proctors(t, {pick(t.proctors, which).id}))
        else:
            self.change(lambda t: timetable.without_post(t, pick(t.posts, which)))
        assert sorted(before) == sorted(worked(self.done[-1]))

    @rule(which=NUMBER)
    def merge_rooms(self, which):
        self.change(
            lambda t: edit_room(t, Room("Gym", pick(t.posts, which).room), Room("Gym", "r0"))
        )

    @rule(which=NUMBER)
    def absent(self, which):
        self.change(lambda t: mark_absent(t, pick(register(t), which)))

    @rule(which=NUMBER)
    def close(self, which):
        self.change(lambda t: close_pay_period(t, pick(pay_periods(t), which).first, NOW))

    @precondition(lambda self: len(self.done) > 1)
    @rule()
    def undo(self):
        self.store.undo("t", self.store.next_undo("t").id)
        self.undone.append(self.done.pop())

    @precondition(lambda self: self.undone)
    @rule()
    def redo(self):
        self.store.redo("t", self.store.next_redo("t").id)
        self.done.append(self.undone.pop())

    @rule()
    def restart(self):
        self.store.close()
        self.store = Store(Path(self.folder.name), lambda: NOW)

    @invariant()
    def the_store_holds_the_expected_term(self):
        assert self.store.term("t") == self.done[-1]
        assert bool(self.store.next_redo("t")) == bool(self.undone)

    @invariant()
    def nobody_is_double_booked(self):
        assert all(breach.rule is not Rule.NO_OVERLAP for breach in breaches(self.done[-1]))

    @invariant()
    def closed_pay_periods_and_adjustments_add_up_to_what_is_owed(self):
        term = self.done[-1]
        assert total_pay(term) == total_pay(replace(term, closed_weeks=frozenset()))


TestEditSequence = EditSequence.TestCase
TestEditSequence.settings = settings(max_examples=30, stateful_step_count=25)


def random_edit(random, old):
    """One of the kinds of edit that an exam held afterwards can get in the way of."""
    post, entry = random.choice(old.posts), random.choice(register(old))
    person = random.choice(old.proctors)
    other = random.choice([each for each in old.proctors if each != person])
    start = at(random.randrange(-1, 5), random.choice((9, 14)))
    hour = timedelta(hours=1)
    people = (person.id, other.id)
    training = OtherWork("Training", Window(start, start + hour), "Hall", people, id="w")
    move = Move(person, post, next(iter(old.proctors_at(post)), None))
    edits = [
        lambda: timetable.with_post(old, replace(post, start=start)),
        lambda: timetable.with_post(old, replace(post, start=post.start + 48 * hour)),
        lambda: timetable.with_post(old, replace(post, id=str(random.random()), start=start)),
        lambda: timetable.without_post(old, post),
        lambda: apply_moves(old, [move], override=True),
        lambda: mark_absent(old, entry),
        lambda: mark_worked(old, entry, Window(entry.exam.start, entry.exam.end + hour)),
        lambda: replace(old, overruns=frozenset({Overrun(post.id, post.start, post.end + hour)})),
        lambda: replace(old, other_work=random.choice([(training,), (training,), ()])),
        lambda: edit_room(old, Room("Gym", post.room), Room("Gym", "r0")),
        lambda: merge_proctors(old, person, other),
        lambda: staff.without_proctors(old, {person.id}),
        lambda: close_pay_period(old, pay_periods(old)[0].first, old.now),
    ]
    return random.choice(edits)()


@pytest.mark.parametrize("seed", range(12))
def test_undos_and_as_many_redos_cancel_out_whenever_they_are_made(tmp_path, seed):
    random, now = Random(seed), at(-1, 7)

    def recorded():
        return record_begun_shifts(store.term("t"))

    def there_and_back(there, back):
        states = []
        for _ in range(random.randint(1, 5)):
            if step := getattr(store, f"next_{there}")("t"):
                states.append(recorded())
                getattr(store, there)("t", step.id)
        for _ in range(random.choice((len(states), len(states), len(states) // 2))):
            getattr(store, back)("t", getattr(store, f"next_{back}")("t").id)
            assert recorded() == states.pop()

    with closing(Store(tmp_path, lambda: now)) as store:
        store.add(START.with_shifts(START.shifts, ()), "Start")
        for _ in range(8):
            for _ in range(random.choice((0, 2, 4))):
                with suppress(RefusalError, IndexError):
                    store.change("t", "Edit", lambda old: random_edit(random, old))
            now += timedelta(hours=random.choice((3, 10, 30)))
            there_and_back("redo", "undo")
            there_and_back("undo", "redo")
