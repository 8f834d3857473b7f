"""The penalties of a schedule, and fair shares of its shifts."""

from dataclasses import replace
from math import sqrt

import pytest

from proctor_local.domain.availability import Availability, Window
from proctor_local.domain.rules import book as rule_book
from proctor_local.domain.rules.shapes import Gate
from proctor_local.domain.score import book
from proctor_local.domain.score.penalties import Measures, score, weigh
from proctor_local.domain.score.workload import fair_shares, nominal_capacity
from proctor_local.domain.settings import ByClass, Preset, Weights
from tests.builders import at, post, proctor, term


def test_the_papers_worked_example_totals_3808():
    totals = {
        book.THREE_SHIFT_DAYS: ByClass(0, 4, 0),
        book.SPLIT_SHIFTS: ByClass(0, 8, 0),
        book.TWO_HOUR_EXAMS: ByClass(52, 200, 28),
        book.EVENING_MORNINGS: ByClass(13, 72, 1),
    }
    spreads = {
        book.SPLIT_SHIFTS: ByClass(0, 4, 0),
        book.TWO_HOUR_EXAMS: ByClass(9, 18, 5),
        book.EVENING_MORNINGS: ByClass(5, 13, 1),
        book.SHIFTS: ByClass(68, 127, 24),
    }
    assert weigh(Measures(89, totals, spreads, {}), Weights()).total == 3808


def test_unfavourable_patterns_are_counted_by_day_part():
    posts = [post("a", at(0, 11, 59), 120), post("b", at(0, 14), 121), post("c", at(0, 17))]
    posts += [post("d", at(1, 9)), post("e", at(1, 19)), post("f", at(3, 9))]
    ann = proctor("Ann")
    counts = {each: each.count(term([ann], posts), ann, posts) for each in book.PENALTIES}
    assert counts == {
        book.THREE_SHIFT_DAYS: 1,
        book.SPLIT_SHIFTS: 2,
        book.TWO_HOUR_EXAMS: 1,
        book.EVENING_MORNINGS: 1,
        book.SHIFTS: 6,
        book.IDLE_PERIODS: 0,
        book.TRIPS: 3,
        book.IF_NEEDED: 0,
    }


def test_the_two_presets_on_a_term_small_enough_to_work_out():
    people = [proctor("Ann"), proctor("Bob"), proctor("Fay", "full-time")]
    posts = [post("a", at(0, 9), 120, seats=2), post("b", at(0, 19))]
    staffed = term(people, posts, "Ann:a Ann:b")
    classic = 10 + 5 + 4 + 5 * sqrt(0.5) * 2 + 5 * sqrt(2)
    assert score(staffed, Preset.CLASSIC).total == pytest.approx(classic)
    assert score(staffed, Preset.RECOMMENDED).total == pytest.approx(classic + 2 * 5)


def test_fair_shares_follow_capacity_and_seniority():
    posts = [post(name, at(0, hour)) for name, hour in zip("abc", (9, 14, 19), strict=True)]
    people = [proctor("Vic", "veteran"), proctor("Roo", "rookie", max_shifts=1)]
    staffed = term(people, posts, "Vic:a Vic:b")
    assert [nominal_capacity(staffed, person) for person in people] == [2, 1]
    assert fair_shares(staffed) == pytest.approx({"Vic": 1.5, "Roo": 0.5})


@pytest.mark.parametrize("preset", Preset)
def test_a_time_offered_only_if_needed_costs_8_and_is_neither_capacity_nor_idle(preset):
    posts = [post("a", at(0, 9), seats=2), post("b", at(1, 9))]
    the_last_minute_of_a = Availability.of([Window(at(0, 11, 59), at(0, 12))])
    people = [proctor("Ann"), proctor("Fay", "full-time")]
    people = [replace(person, if_needed=the_last_minute_of_a) for person in people]
    staffed = term(people, posts, "Ann:a Fay:a Fay:b")
    assert score(staffed, preset).total == 2 * 8
    assert nominal_capacity(staffed, people[0]) == 1
    assert score(term(people, posts, "Fay:b"), preset).total == 2 * 10


def test_an_office_without_that_answer_sees_no_line_for_it():
    labels = [line.label for line in score(term([proctor("Ann")], [post("a", at(0, 9))])).penalties]
    assert book.IF_NEEDED.label not in labels


def test_a_new_gate_counts_in_capacity_and_in_idle_periods(monkeypatch):
    no_mornings = Gate(reason=lambda term, proctor, post: "sleeps" * (post.start.hour < 12))
    monkeypatch.setattr(rule_book, "HARD_RULES", [*rule_book.HARD_RULES, no_mornings])
    people = [proctor("Ann"), proctor("Fay", "full-time")]
    unstaffed = term(people, [post("a", at(0, 9)), post("b", at(0, 14))])
    assert nominal_capacity(unstaffed, people[0]) == 1
    assert score(unstaffed).total == 2 * 10 + 5
