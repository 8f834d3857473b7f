"""The moves that are offered for a seat, and their order."""

from proctor_local.domain.edits.reassign import Move, apply_moves
from proctor_local.domain.outlook import candidates
from proctor_local.domain.posts import Role
from tests.builders import at, held, post, proctor, term

ANN = proctor("Ann")
BOB = proctor("Bob")
MORNING = post("a", at(0, 9))
THREE_IN_A_DAY = [post("a", at(0, 9)), post("b", at(0, 14)), post("c", at(0, 19))]
RIDERS = [proctor("Ann", carpool="Car 1"), proctor("Bob", carpool="car1")]


def test_candidates_come_best_first_with_the_consequence_in_words():
    people = [ANN, BOB, proctor("Cy", refused=("Gym",))]
    found = candidates.for_seat(term(people, THREE_IN_A_DAY, "Ann:a"), THREE_IN_A_DAY[2], None)
    assert [c.move.proctor.name for c in found] == ["Bob", "Ann", "Cy"]
    assert found[1].drawbacks == ["gives them a split shift"]
    assert [breach.reason for breach in found[2].warnings] == ["won't work in Gym"]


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


def test_a_carpool_is_offered_seats_together():
    start = term([*RIDERS, proctor("Cy")], [MORNING, post("b", at(0, 9))], "Cy:b")
    moves = candidates.with_carpool(start, Move(RIDERS[0], MORNING))
    assert held(apply_moves(start, moves)) == ["Ann:a!", "Bob:b!"]


def test_a_float_is_the_first_to_be_moved_and_a_rooms_only_proctor_the_last():
    others = [post("alone", at(0, 9)), post("pair", at(0, 9), seats=2)]
    others.append(post("float", at(0, 9), role=Role.FLOAT))
    people = [ANN, BOB, proctor("Cy"), proctor("Di"), proctor("Ed", refused=("Gym",))]
    staffed = term(people, [MORNING, *others], "Ann:alone Bob:pair Cy:pair Di:float")
    found = candidates.for_seat(staffed, MORNING, None)
    assert [c.move.proctor.id for c in found] == ["Di", "Bob", "Cy", "Ann", "Ed"]
    assert found[3].drawbacks == ["leaves Gym alone with no proctor"]
