from dataclasses import replace

import pytest

from proctor_local.domain.edits.reassign import Move, apply_moves
from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.errors import StaleError
from proctor_local.domain.outlook import candidates
from proctor_local.domain.outlook.problems import Trouble, problems
from proctor_local.domain.outlook.shortage import phone_first, why_open
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Role
from proctor_local.domain.rules.checking import breaches, dropped_locks
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.settings import Preset
from tests.builders import at, held, post, proctor, term

MORNING_ONLY = {at(0, 9): True, at(0, 14): False}
ANN, BOB, A = proctor("Ann"), proctor("Bob"), post("a", at(0, 9))
THREE = [post("a", at(0, 9)), post("b", at(0, 14)), post("c", at(0, 19))]
RIDERS = [proctor("Ann", carpool="Car 1"), proctor("Bob", carpool="car1")]


@pytest.mark.parametrize(
    ("people", "posts", "shifts", "broken"),
    [
        ([proctor("Ann", free=MORNING_ONLY)], [post("a", at(0, 9), 300)], "Ann:a", None),
        ([proctor("Ann", free=MORNING_ONLY)], [post("a", at(0, 9), 301)], "Ann:a", Rule.AVAILABLE),
        ([proctor("Ann", free=MORNING_ONLY)], [post("a", at(0, 9, 30))], "Ann:a", None),
        ([proctor("Ann", refused=("gym",))], [A], "Ann:a", Rule.SUITED),
        ([proctor("Ann", refused=("Gym/a",))], [A], "Ann:a", Rule.SUITED),
        ([proctor("Ann", refused=("Gym/b",))], [A], "Ann:a", None),
        ([ANN], [replace(A, role=Role.HEAD)], "Ann:a", Rule.SUITED),
        ([proctor("Ann", head=True)], [replace(A, role=Role.SAE)], "Ann:a", Rule.SUITED),
        ([ANN], [replace(A, min_class=ProctorClass.VETERAN)], "Ann:a", Rule.SUITED),
        ([ANN], [replace(A, min_class=ProctorClass.EXPERIENCED)], "Ann:a", None),
        ([ANN], [A, post("b", at(0, 12, 30))], "Ann:a Ann:b", None),
        ([ANN], [A, post("b", at(0, 12, 29))], "Ann:a Ann:b", Rule.NO_OVERLAP),
        ([ANN], [post("a", at(0, 22), 660), post("b", at(1, 9))], "Ann:a Ann:b", Rule.NO_OVERLAP),
        ([ANN, BOB], [A], "Ann:a Bob:a", Rule.NOT_OVERSTAFFED),
        (RIDERS, [A], "Ann:a", Rule.CARPOOL_TOGETHER),
        (RIDERS, [A, post("b", at(0, 9))], "Ann:a Bob:b", None),
        ([proctor("Ann", max_shifts=2)], THREE, "Ann:a Ann:b", None),
        ([proctor("Ann", max_shifts=1)], THREE, "Ann:a Ann:b", Rule.MAX_SHIFTS),
        ([ANN], THREE, "Ann:a Ann:b Ann:c", Rule.DAILY_LIMIT),
        ([proctor("Ann", "full-time")], THREE, "Ann:a Ann:b Ann:c", None),
    ],
)
def test_each_rule_at_its_boundary(people, posts, shifts, broken):
    assert [b.rule for b in breaches(term(people, posts, shifts))] == ([broken] if broken else [])


def test_the_classic_preset_has_no_daily_limit():
    assert not list(breaches(term([ANN], THREE, "Ann:a Ann:b Ann:c", preset=Preset.CLASSIC)))


def test_a_dropped_lock_is_a_breach():
    locked = term([ANN], [A], "Ann:a!")
    assert [b.rule for b in dropped_locks(locked, locked.with_shifts([]))] == [Rule.LOCKS_STAY]


def test_an_override_needs_consent_and_stays_listed_apart_from_later_damage():
    picky = proctor("Ann", refused=("Gym",))
    start = term([picky, BOB], THREE, "Bob:b")
    with pytest.raises(StaleError, match="won't work in Gym"):
        apply_moves(start, [Move(picky, A)])
    forced = apply_moves(start, [Move(picky, A)], override=True)
    later = with_proctors(forced, [proctor("Bob", free=MORNING_ONLY)])
    found = {p.proctor.name: p.trouble for p in problems(later, at(-1, 0)) if p.proctor}
    assert found == {"Ann": Trouble.OVERRIDE, "Bob": Trouble.INVALID}
    assert held(later) == ["Ann:a!", "Bob:b"]


def test_double_booking_cannot_be_overridden():
    other = post("b", at(0, 10))
    with pytest.raises(StaleError, match="is working in Gym a"):
        apply_moves(term([ANN], [A, other], "Ann:a"), [Move(ANN, other)], override=True)


def test_candidates_come_best_first_with_the_consequence_in_words():
    people = [ANN, BOB, proctor("Cy", refused=("Gym",))]
    found = candidates.for_seat(term(people, THREE, "Ann:a"), THREE[2], None)
    assert [c.move.proctor.name for c in found] == ["Bob", "Ann", "Cy"]
    assert found[1].drawbacks == ["gives them a split shift"]
    assert [breach.reason for breach in found[2].warnings] == ["won't work in Gym"]


def test_a_carpool_is_offered_seats_together():
    start = term([*RIDERS, proctor("Cy")], [A, post("b", at(0, 9))], "Cy:b")
    moves = candidates.with_carpool(start, Move(RIDERS[0], A))
    assert held(apply_moves(start, moves)) == ["Ann:a!", "Bob:b!"]


@pytest.mark.parametrize(
    ("people", "shifts", "words"),
    [
        (
            [proctor("Ann", free={at(0, 9): True, at(0, 19): False})],
            "",
            "Nobody else is free then.",
        ),
        ([proctor("Ann", refused=("Gym",))], "", "1 refuses Gym"),
        ([ANN, BOB], "Ann:a Ann:b Bob:a Bob:b", "2 are at their daily limit"),
        ([proctor("Ann", max_shifts=0)], "", "1 is at their shift limit"),
        (
            [RIDERS[0], proctor("Bob", free=MORNING_ONLY, carpool="Car 1")],
            "",
            "rides with someone who isn't free",
        ),
        ([ANN], "", "1 person is free and could take it"),
    ],
)
def test_an_open_seat_is_explained(people, shifts, words):
    assert words in why_open(term(people, THREE, shifts), THREE[2])


def test_whom_to_phone_includes_those_who_would_free_a_head_proctor():
    posts = [post("a", at(0, 14)), post("h", at(0, 14), role=Role.HEAD)]
    people = [proctor("Ann", head=True), proctor("Bob", free=MORNING_ONLY)]
    people.append(proctor("Cy", free=MORNING_ONLY, refused=("Gym",)))
    assert phone_first(term(people, posts, "Ann:a")) == [(people[1], [at(0, 14)])]
    assert phone_first(term(people, posts, "Ann:a!")) == []


def test_each_open_seat_counts_as_a_problem_until_its_exam_is_over():
    short = term(
        [proctor("Ann")], [post("a", at(0, 9), seats=3), post("b", at(1, 9))], "Ann:a Ann:b"
    )
    assert [(p.count, p.text) for now in (at(0, 10), at(0, 13)) for p in problems(short, now)] == [
        (2, "Gym a on Mon 14 Apr, 09:00 has 2 open seats."),
        (0, "Gym a on Mon 14 Apr, 09:00 had 2 open seats."),
    ]


def test_two_drawbacks_rank_below_one():
    posts = [post("a", at(0, 9), seats=2), post("b", at(0, 19)), post("c", at(1, 9))]
    posts.append(post("d", at(2, 14)))
    staffed = term([ANN, BOB], posts, "Ann:a Ann:c Bob:a Bob:d")
    assert [
        (c.move.proctor.id, c.drawbacks) for c in candidates.for_seat(staffed, posts[1], None)
    ] == [
        ("Bob", ["gives them a split shift"]),
        ("Ann", ["gives them a split shift", "an evening before a morning"]),
    ]
