"""The moves that are offered in one click, and Home's warning where there would be none."""

from dataclasses import replace
from random import Random

import pytest

from proctor_local.domain.availability import NEVER, Availability, Window
from proctor_local.domain.edits.actual_times import find_attendance
from proctor_local.domain.edits.attendance import mark_absent, mark_worked
from proctor_local.domain.edits.calling_off import call_off_shift
from proctor_local.domain.edits.reassign import Move, apply_moves, warnings_together
from proctor_local.domain.edits.replies import with_reply
from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.edits.stepping_in import step_in
from proctor_local.domain.outlook.cover import chains_to_offer
from proctor_local.domain.outlook.offers import offer_for_open_seat
from proctor_local.domain.outlook.today import period_outlook
from proctor_local.domain.posts import Role, Shift
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.score.coverage import coverage, is_empty_room
from proctor_local.domain.work.recording import record_begun_shifts
from tests.builders import at, post, proctor, random_term, term, with_every_rule

NINE = at(0, 9)
ROOM = post("room", NINE)
FLOAT = post("float", NINE, role=Role.FLOAT)
PAIR = post("pair", NINE, seats=2)
HEAD = post("head", NINE, role=Role.HEAD)
RELUCTANT = Availability((Window(at(0, 0), at(1, 0)),))


def staffed(posts, shifts, *special):
    """A term of the `special` people, and of plain people with the other names in `shifts`."""
    names = {pair.partition(":")[0] for pair in shifts.split()} - {each.id for each in special}
    return term([*special, *map(proctor, names)], posts, shifts)


def offered(current, wanted=ROOM):
    """Each offer as "who>where" for its moves, and then the post that it leaves open."""
    return [
        (
            " ".join(f"{move.proctor.id}>{move.post.id}" for move in chain.moves),
            chain.left_open and chain.left_open.id,
        )
        for chain in chains_to_offer(current, wanted)
    ]


def test_an_empty_room_takes_a_float_then_a_second_proctor_then_a_head():
    head = proctor("Al", head=True)
    posts = [ROOM, FLOAT, PAIR, HEAD]
    everyone = staffed(posts, "Al:head Bo:pair Cy:pair Di:float", head)
    assert offered(everyone) == [("Di>room", "float")]
    assert offered(staffed(posts, "Al:head Bo:pair Cy:pair", head)) == [("Bo>room", "pair")]
    assert offered(staffed(posts, "Al:head Bo:pair", head)) == [("Al>room", "head")]
    assert offered(staffed(posts, "Bo:pair")) == []


def test_a_second_proctor_comes_from_the_room_that_stays_best_staffed():
    posts = [ROOM, PAIR, post("four", NINE, seats=4), post("nine", NINE, seats=9)]
    shifts = "A:pair B:pair C:nine D:nine E:nine F:nine G:nine H:four I:four J:four K:four"
    assert offered(staffed(posts, shifts)) == [("H>room", "four")]


def test_a_room_is_not_emptied_for_one_whose_seat_is_kept():
    kept = replace(ROOM, needs=("scribe",))
    start = staffed([kept, PAIR], "Al:pair", proctor("Al", tags=("scribe",)))
    assert offered(start, kept) == []


def test_the_holder_of_a_kept_seat_is_not_the_one_to_go():
    kept = replace(PAIR, needs=("scribe",))
    start = staffed([ROOM, kept], "Al:pair Bo:pair", proctor("Al", tags=("scribe",)))
    assert offered(start) == [("Bo>room", "pair")]


@pytest.mark.parametrize(
    "wanted",
    [HEAD, post("room", NINE, seats=2), post("room", NINE, seats=2, needs=("scribe",))],
)
def test_a_float_fills_any_other_seat_but_only_if_nobody_is_free(wanted):
    able = {"head": True, "tags": ("scribe",)}
    shifts = "Al:float" if wanted is HEAD else "Al:float Bo:room"
    start = staffed([wanted, FLOAT], shifts, proctor("Al", **able))
    assert offered(start, wanted) == [(f"Al>{wanted.id}", "float")]
    with_cy = replace(start, proctors=(*start.proctors, proctor("Cy", **able)))
    assert offered(with_cy, wanted) == []


def test_no_seat_is_filled_by_opening_one_that_matters_as_much():
    other = post("other", NINE, seats=2)
    assert offered(staffed([PAIR, other], "Al:pair Bo:other Cy:other"), PAIR) == []


def test_a_chain_that_opens_no_seat_comes_before_one_that_does():
    start = staffed([ROOM, FLOAT], "Al:float", proctor("Bo", refused=("Gym/room",)))
    assert offered(start) == [("Al>room Bo>float", None), ("Al>room", "float")]


def test_a_float_who_cannot_lead_frees_someone_who_can():
    start = staffed([ROOM, FLOAT, HEAD], "Al:room Bo:float", proctor("Al", head=True))
    assert offered(start, HEAD) == [("Al>head Bo>room", "float")]


def test_someone_who_is_here_already_goes_before_a_float_of_the_afternoon():
    later = [post("b", at(0, 14), seats=2, role=Role.FLOAT), post("c", at(0, 19))]
    posts = [ROOM, FLOAT, PAIR, *later]
    busy = [proctor(name, max_shifts=1) for name in ("Bo", "Cy")]
    start = staffed(posts, "Al:b Al:c Bo:float Cy:b", *busy)
    assert offered(start) == [("Bo>room", "float")]
    start = staffed(posts, "Al:b Al:c Bo:pair Cy:pair", *busy)
    assert offered(start) == [("Al>room", "b"), ("Bo>room", "pair")]
    assert offered(start.at(at(0, 9, 15))) == [("Bo>room", "pair"), ("Al>room", "b")]


def test_a_lock_gives_way_only_to_a_room_with_no_proctor():
    posts = [ROOM, FLOAT, PAIR]
    assert offered(staffed(posts, "Al:float! Bo:pair Cy:pair")) == [("Al>room", "float")]
    assert offered(staffed(posts, "Al:pair! Bo:pair")) == [("Bo>room", "pair")]
    assert offered(staffed(posts, "Al:pair! Bo:pair!")) == [("Al>room", "pair")]
    assert offered(staffed([FLOAT, PAIR], "Al:float! Bo:pair"), PAIR) == []
    someone_free = staffed(posts, "Al:float!", proctor("Bo"))
    assert offered(someone_free) == []
    assert offered(someone_free.at(at(0, 9, 15))) == [("Al>room", "float")]


def test_a_plain_yes_is_preferred_to_someone_free_only_if_needed():
    al = proctor("Al", if_needed=RELUCTANT)
    floats = replace(FLOAT, seats=2)
    assert offered(staffed([ROOM, floats], "Al:float Bo:float", al)) == [("Bo>room", "float")]
    (chain,) = chains_to_offer(staffed([ROOM, floats], "Al:float", al), ROOM)
    assert chain.reluctant_moves == chain.moves
    start = staffed([ROOM, FLOAT], "Bo:float", al, proctor("Cy", refused=("Gym/room",)))
    assert offered(start)[0] == ("Bo>room Cy>float", None)
    both_free = term([al, proctor("Bo")], [ROOM])
    assert [c.move.proctor.id for c in offer_for_open_seat(both_free, ROOM).people.free] == [
        "Bo",
        "Al",
    ]
    assert [each.id for each in period_outlook(both_free, NINE).standby] == ["Bo", "Al"]


def test_someone_who_declined_is_in_no_offer():
    start = staffed([ROOM, FLOAT, PAIR], "Al:float Bo:pair Cy:pair")
    start = with_reply(start, start.proctor["Al"], confirmed=False)
    assert offered(start) == [("Bo>room", "pair")]


def test_a_no_show_is_not_given_a_later_shift_in_exchange():
    later = [post("b", at(0, 14)), post("c", at(0, 19))]
    start = staffed([ROOM, *later], "Al:room Bo:b Bo:c").at(at(0, 9, 15))
    assert offered(mark_absent(start, find_attendance(start, "room", "Al", None))) == []


def test_someone_in_an_earlier_exam_is_not_free_for_one_under_way():
    early = post("early", at(0, 8, 30))
    start = staffed([ROOM, early], "Al:early").at(at(0, 9, 15))
    offer = offer_for_open_seat(start, ROOM)
    assert (offer.people.free, offer.chains) == ([], [])
    assert offer.people.busy[0].drawbacks == ["leaves Gym early with no proctor"]
    assert period_outlook(start, NINE).standby == []


def test_a_room_under_way_is_not_emptied_until_someone_comes_from_home():
    start = staffed([ROOM, PAIR], "Al:pair", proctor("Bo", refused=("Gym/room",)))
    assert offered(start) == [("Al>room Bo>pair", None)]
    assert offered(start.at(at(0, 9, 15))) == []


def test_a_float_who_has_gone_home_is_not_offered():
    start = record_begun_shifts(staffed([ROOM, FLOAT], "Al:float").at(at(0, 10)))
    assert offered(start) == [("Al>room", "float")]
    attendance = find_attendance(start, "float", "Al", None)
    assert offered(mark_worked(start, attendance, Window(at(0, 8, 30), at(0, 9, 45)))) == []


def test_the_time_already_worked_counts_towards_the_hours_of_the_week():
    posts = [ROOM, replace(FLOAT, start=at(0, 8))]
    for hours, offers in ((4, 0), (4.5, 1)):
        start = staffed(posts, "Al:float", proctor("Al", max_hours_week=hours))
        assert len(offered(record_begun_shifts(start.at(at(0, 9, 15))))) == offers


def test_nothing_is_offered_for_an_exam_that_is_over():
    late = post("late", at(0, 12), role=Role.FLOAT)
    start = staffed([replace(ROOM, minutes=170), late], "Al:late")
    assert offered(start, start.post["room"]) == [("Al>room", "late")]
    assert offered(start.at(at(0, 11, 55)), start.post["room"]) == []


def test_home_warns_where_the_only_spare_person_is_kept_apart_from_whoever_stays():
    start = staffed([PAIR], "Al:pair Bo:pair", proctor("Cy", apart=("Al",)))
    assert period_outlook(start, NINE).fragile == [PAIR]


def test_home_does_not_warn_of_a_room_that_could_borrow_a_second_proctor():
    start = staffed([ROOM, PAIR], "Al:room Bo:pair Cy:pair")
    assert period_outlook(start, NINE).fragile == [PAIR]


def tiny_schedule(seed):
    """A term of two days with floats and locks, staffed at random without breaking a rule."""
    random = Random(seed)
    start = random_term(seed, people=7, days=2, posts=8)
    posts = [
        replace(each, start=each.start.replace(hour=random.choice((9, 9, 10, 14, 19))))
        for each in start.posts
    ]
    posts = [replace(each, role=Role.FLOAT) if random.random() < 0.2 else each for each in posts]
    start = replace(start, posts=tuple(posts))
    if seed % 2:
        start = with_every_rule(start, seed)
    for _ in range(60):
        first = random.choice(start.proctors)
        period = start.periods[random.choice(start.posts).start]
        new = {
            Shift(each.id, random.choice(period).id, locked=random.random() < 0.2)
            for each in (first, *start.rides_with(first))
        }
        if not any(start.shift(shift.proctor_id, shift.post_id) for shift in new):
            tried = start.with_shifts(start.shifts | new)
            if not any(breaches(tried)):
                start = tried
    return start


def single_moves_that_staff(start, room):
    """By brute force, the coverage after each lawful move to the room that empties no other."""
    for person in start.proctors:
        for leaving in (None, *start.duties[person.id]):
            move = Move(person, room, leaving=leaving)
            if warnings_together(start, [move]):
                continue
            after = apply_moves(start, [move])
            if not any(breaches(after)) and coverage(after)[0] < coverage(start)[0]:
                locked = bool(leaving) and start.shift(person.id, leaving.id).locked
                yield coverage(after), locked


def empty_room_ids(current):
    return {each.id for each in current.posts if is_empty_room(current, each)}


@pytest.mark.parametrize("hour", [0, 10])
def test_every_offer_improves_the_coverage_and_breaks_no_rule(hour):
    borrowed = 0
    for seed in range(150):
        start = record_begun_shifts(tiny_schedule(seed).at(at(0, hour, 15)))
        for wanted in start.posts:
            for chain in chains_to_offer(start, wanted):
                after = step_in(start, chain.moves)
                assert list(breaches(after)) == [], seed
                assert coverage(after) < coverage(start), seed
                assert empty_room_ids(after) <= empty_room_ids(start) - {wanted.id}, seed
                opened = [each for each in start.posts if after.open_at(each) > start.open_at(each)]
                assert opened == ([chain.left_open] if chain.left_open else []), seed
                borrowed += len(opened)
    assert borrowed > 30


def test_an_empty_room_is_offered_something_as_good_as_the_best_single_move():
    needed_a_move = 0
    for seed in range(300):
        start = tiny_schedule(seed)
        for room_id in empty_room_ids(start):
            room = start.post[room_id]
            possible = list(single_moves_that_staff(start, room))
            offer = offer_for_open_seat(start, room)
            if not possible or offer.people.free:
                continue
            needed_a_move += 1
            assert offer.chains, seed
            reached = coverage(apply_moves(start, offer.chains[0].moves))
            assert all(reached <= other for other, locked in possible if not locked), seed
    assert needed_a_move > 30


def test_home_warns_exactly_where_a_sick_call_would_get_no_offer():
    def would_get_an_offer(start, dropout, at_post):
        after = call_off_shift(start, dropout, at_post, at_post.window)
        after = with_proctors(after, [replace(dropout, availability=NEVER)])
        offer = offer_for_open_seat(after, after.post[at_post.id])
        return bool(offer.people.free or offer.chains)

    for seed in range(100):
        start = tiny_schedule(seed).at(at(0, 0))
        for period, posts in start.periods.items():
            uncovered = [
                each
                for each in posts
                if each.role is not Role.FLOAT
                and not all(would_get_an_offer(start, p, each) for p in start.proctors_at(each))
            ]
            assert period_outlook(start, period).fragile == uncovered, seed
