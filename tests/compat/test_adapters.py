"""The released functions that were replaced still do what they did.

Each test imports its names itself, as they are refused while the tests are being collected.
"""

from dataclasses import replace
from threading import Event

from flask import g

from proctor_local.compat.adapters.arguments import with_released_arguments
from proctor_local.domain.settings import Weights
from proctor_local.web.app import create_app
from proctor_local.web.forms import Form
from proctor_local.web.jobs import Jobs
from proctor_local.web.state import AppState
from proctor_local.web.weights import read_weights, weight_values
from tests.builders import at, held, post, proctor, term

OLD = term([proctor("Ann")], [post("a", at(0, 9)), post("b", at(1, 9))], "Ann:a")


def test_the_past_of_a_running_term():
    from proctor_local.domain import past

    now = at(0, 13)
    assert [past.is_over(OLD, start, now) for start in OLD.periods] == [True, False]
    assert (past.periods_held(OLD, now), past.posts_ended(OLD, now)) == ({at(0, 9)}, {"a"})
    assert past.past_of(OLD, now) == past.Past(frozenset({at(0, 9)}), OLD.shifts)
    assert not past.could_be_a_trial(OLD, now)
    assert not past.may_staff_the_past(OLD, now)


def test_an_old_timetable_has_no_past():
    from proctor_local.domain import past

    now = at(9, 0)
    assert past.could_be_a_trial(OLD, now)
    assert past.may_staff_the_past(OLD, now)
    assert not past.periods_held(OLD, now) | past.posts_ended(OLD, now)
    assert past.past_of(replace(OLD, shifts=frozenset()), now) == past.NO_PAST


def test_seating_someone_by_hand_ends_their_absence():
    from proctor_local.domain.attendance import follow_hand_edit, mark_absent, register

    absent = mark_absent(OLD, entry=register(OLD)[0])
    assert follow_hand_edit(absent, absent.with_shifts(OLD.shifts)) == OLD


def test_worked_hours_outlive_their_exam():
    from proctor_local.domain.attendance import keep_worked_hours

    cancelled = replace(OLD, posts=OLD.posts[1:], shifts=frozenset())
    (kept,) = keep_worked_hours(OLD, cancelled, at(0, 13)).attendance
    assert (kept.payee.name, kept.post_id) == ("Ann", "a")
    assert not keep_worked_hours(OLD, cancelled, at(0, 7)).attendance


def test_a_whole_timetable_cancels_what_it_lacks_and_a_part_does_not():
    from proctor_local.domain.revision import revise_timetable

    rows = [post("a", at(0, 9)), post("c", at(2, 9))]
    assert [p.room for p in revise_timetable(OLD, rows, whole=True).posts] == ["a", "c"]
    assert [p.room for p in revise_timetable(OLD, rows, whole=False).posts] == ["a", "b", "c"]


def test_a_page_changes_its_term_without_being_asked(store):
    from proctor_local.web.pages import change, change_exactly, change_shifts

    store.add(OLD, "Start")
    app = create_app(AppState(store, "secret"))
    with app.test_request_context(headers={"HX-Request": "true"}):
        g.term = store.term("t")
        change_exactly("Rename", lambda old: replace(old, name="May"))
        assert held(change_shifts("Free", lambda old: old.with_shifts([]))) == []
        store.undo("t", store.next_undo("t").id)
        change("Cancel", lambda old: replace(old, posts=(), shifts=frozenset()))
    assert (store.term("t").name, store.term("t").posts) == ("May", ())


def test_a_proposal_takes_its_arguments_as_either_release_did():
    from proctor_local.web.screens.assign import Proposal

    empty = OLD.with_shifts([])
    first = Proposal(empty, OLD, True, "Proven.")
    second = Proposal(empty, OLD, "Proven.", ("Rest costs a seat.",))
    assert (first.trial, first.proof, first.rule_costs) == (True, "Proven.", ())
    assert (second.trial, second.proof) == (False, "Proven.")
    assert second.rule_costs == ("Rest costs a seat.",)
    assert Proposal(empty, OLD, proof="Proven.", rule_costs=second.rule_costs) == second
    assert held(first.over(empty)) == held(second.over(empty)) == ["Ann:a"]


def test_a_state_takes_its_arguments_as_either_release_did(store):
    from proctor_local.web.state import State

    shared = (store, "secret", None, Jobs(), {})
    visited, quitting = Event(), Event()
    first = State(*shared, {}, visited, "The disk is full.", quitting)
    second = State(*shared, visited, "The disk is full.", quitting, tabs={"one"})
    for state in (first, second):
        assert (state.visited, state.quitting) == (visited, quitting)
        assert (state.backup_trouble, state.printed) == ("The disk is full.", {})
    assert second.tabs == {"one"}
    assert create_app(first).test_client().get("/?key=secret").status_code < 400


def test_weights_are_read_from_a_form_alone():
    weights = Weights(open_seat=20)
    typed = {name: str(value) for name, value in weight_values(weights).items() if name != "trip"}
    assert read_weights(Form(typed)) == weights


def test_a_term_gives_its_look_ups_by_their_released_names():
    from proctor_local.domain.attendance import mark_absent, register

    absent = mark_absent(OLD, register(OLD)[0])
    assert absent.marks == {"Ann": list(absent.attendance)}
    assert (absent.open_periods, absent.usual_shift_minutes) == ({"Ann": [at(1, 9)]}, 210)


def test_a_renamed_argument_is_taken_by_its_released_name():
    class Seat:
        def __init__(self, post, holder=None):
            self.filled = post, holder

    def describe(post, holder=None):
        return post, holder

    assert with_released_arguments(describe, who="holder")("a", who="Ann") == ("a", "Ann")
    seat = with_released_arguments(Seat, who="holder")("a", who="Ann")
    assert isinstance(seat, Seat)
    assert seat.filled == ("a", "Ann")


def test_a_week_gives_its_status_as_a_word():
    from proctor_local.domain.pay import weeks

    assert [weeks(OLD)[0].status(at(day, 0).date()) for day in (6, 7)] == ["Forecast", "Open"]
