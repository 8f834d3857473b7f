from proctor_local.domain.availability import Window
from proctor_local.domain.edits import staff
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.rules.checking import breaches
from tests.builders import at, held
from tests.domain.edits.examples import ANN, LAW, STAFFED


def test_cant_come_leaves_earlier_shifts_valid():
    after = staff.cant_come(STAFFED, ANN, Window(LAW.start, LAW.end))
    assert held(after) == ["Ann:a!"]
    assert not after.may_hold(after.proctor["Ann"], LAW)
    assert not list(breaches(after))


def test_someone_who_leaves_at_noon_keeps_the_morning():
    after = staff.leave(STAFFED, ANN, at(0, 0).date(), at(0, 12))
    assert held(after) == ["Ann:a!"]
    assert not list(breaches(after))
    assert after.eligible_periods["Ann"] == [at(0, 9)]


def test_the_next_term_carries_people_and_rooms_only():
    following = staff.next_term(STAFFED, "June", {"Ann": ProctorClass.VETERAN})
    assert [(p.person, p.proctor_class) for p in following.proctors] == [(ANN.person, "veteran")]
    assert ([str(room) for room in following.rooms], following.posts) == (["Gym a", "Gym b"], ())
