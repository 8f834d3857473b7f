"""What the result of Assign, Repair and the hiring plan says about a term that is short."""

from dataclasses import replace

import pytest

from proctor_local.domain.availability import Availability
from proctor_local.solver import stopping
from tests.builders import at, post, proctor, term
from tests.web.screens.test_screens import RUN

POSTS = [post("a", at(0, 9)), post("b", at(0, 9), 120)]
SHORT = term([proctor("Ann")], POSTS)
PROOF = "1 seat stays open; no schedule can fill more, or staff more rooms, with these people."


def result_of(office, kind, **fields):
    office.post(kind, **fields)
    office.finish(kind)
    return office.words(kind)


@pytest.mark.parametrize("kind", ["assign", "repair", "hiring"])
def test_each_names_the_empty_room_first_and_gives_the_same_proof(visit, kind):
    words = result_of(visit(SHORT), kind, **RUN)
    assert words.index("1 room has no proctor") < words.index(PROOF)
    assert "cut short" not in words


def test_a_run_that_runs_out_of_time_says_so(visit, monkeypatch):
    monkeypatch.setattr(stopping.Watch, "remaining", 0)
    words = result_of(visit(SHORT), "assign", **RUN)
    assert "The search was cut short" in words
    assert "no schedule can" not in words


def test_shifts_offered_only_if_needed_are_counted_only_where_somebody_said_so(visit):
    label = "Shifts in times offered only if needed"
    assert label not in result_of(visit(SHORT), "assign", **RUN)
    ann = replace(proctor("Ann"), if_needed=Availability.of([POSTS[0].window]))
    assert f"{label} – 1" in result_of(visit(term([ann], POSTS)), "assign", **RUN)
