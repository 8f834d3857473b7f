"""Which shift a breach between two shifts is reported for, and when it is none."""

from dataclasses import replace

from proctor_local.domain.posts import Shift
from proctor_local.domain.rules import Rule, breaches
from tests.builders import at, post, proctor, term


def blamed(staffed):
    return [(breach.rule, breach.post.id) for breach in breaches(staffed)]


def test_an_overlap_is_no_breach_once_both_shifts_have_begun():
    posts = [post("a", at(0, 9), 300), post("b", at(0, 13))]
    overlapping = term([proctor("Ann")], posts, "Ann:a Ann:b")
    assert blamed(overlapping.at(at(0, 12, 59))) == [(Rule.NO_OVERLAP, "b")]
    assert blamed(overlapping.at(at(0, 13))) == []


def test_a_breach_is_reported_for_the_override_or_else_the_later_shift():
    posts = [post("a", at(0, 9)), post("b", at(1, 9))]
    over_the_limit = term([proctor("Ann", max_shifts=1)], posts, "Ann:a Ann:b")
    assert blamed(over_the_limit) == [(Rule.MAX_SHIFTS, "b")]
    by_hand = Shift("Ann", "a", locked=True, overridden=True)
    overridden = over_the_limit.with_shifts([by_hand, Shift("Ann", "b")])
    assert blamed(overridden) == [(Rule.MAX_SHIFTS, "a")]


def test_people_are_kept_apart_whichever_of_them_names_the_other():
    ann, bob = proctor("Ann"), proctor("Bob")
    for people in ([replace(ann, apart=("Bob",)), bob], [ann, replace(bob, apart=("Ann",))]):
        together = term(people, [post("a", at(0, 9), seats=2)], "Ann:a Bob:a")
        assert blamed(together) == [(Rule.KEPT_APART, "a")]


def test_time_to_travel_is_needed_only_between_sites():
    for site, expected in (("North", []), ("South", [(Rule.TRAVEL, "b")])):
        posts = [
            post("a", at(0, 9), site="North"),
            post("b", at(0, 13), building="Hall", site=site),
        ]
        assert blamed(term([proctor("Ann")], posts, "Ann:a Ann:b", travel_minutes=60)) == expected
