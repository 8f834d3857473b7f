"""The penalties of a schedule, and fair shares of its shifts."""

from math import sqrt

import pytest

from proctor_local.domain.score.penalties import Figures, score, score_figures
from proctor_local.domain.score.workload import Count, fair_shares, nominal_capacity, tally
from proctor_local.domain.settings import ByClass, Preset, Weights
from tests.builders import at, post, proctor, term


def test_the_papers_worked_example_totals_3808():
    totals = {
        Count.THREE_SHIFT_DAY: ByClass(0, 4, 0),
        Count.SPLIT: ByClass(0, 8, 0),
        Count.TWO_HOUR: ByClass(52, 200, 28),
        Count.EVENING_MORNING: ByClass(13, 72, 1),
    }
    spreads = {
        Count.SPLIT: ByClass(0, 4, 0),
        Count.TWO_HOUR: ByClass(9, 18, 5),
        Count.EVENING_MORNING: ByClass(5, 13, 1),
        Count.SHIFTS: ByClass(68, 127, 24),
    }
    assert score_figures(Figures(89, totals, spreads), Weights()).total == 3808


def test_unfavourable_patterns_are_counted_by_day_part():
    posts = [post("a", at(0, 11, 59), 120), post("b", at(0, 14), 121), post("c", at(0, 17))]
    posts += [post("d", at(1, 9)), post("e", at(1, 19)), post("f", at(3, 9))]
    assert tally(term([], []).settings, posts) == {
        Count.THREE_SHIFT_DAY: 1,
        Count.SPLIT: 2,
        Count.TWO_HOUR: 1,
        Count.EVENING_MORNING: 1,
        Count.SHIFTS: 6,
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
