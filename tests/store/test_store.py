"""Changes, history and people that terms share."""

from dataclasses import replace

import pytest

from proctor_local.domain.edits import staff
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.people import ProctorClass
from proctor_local.sample import sample_term
from tests.builders import at
from tests.store.fixtures import STORED_TERM


def test_a_failing_edit_changes_nothing_and_an_empty_one_is_no_step(filled):
    steps = filled.history("t")
    with pytest.raises(ZeroDivisionError):
        filled.change("t", "Fail", lambda _: 1 / 0)
    filled.change("t", "Nothing", replace)
    assert (filled.term("t"), filled.history("t")) == (STORED_TERM, steps)


def test_an_undo_from_an_old_page_is_refused(filled):
    step = filled.next_undo("t")
    filled.undo("t", step.id)
    with pytest.raises(StaleError):
        filled.undo("t", step.id)


def test_history_is_filtered_by_person_and_day(filled):
    assert [step.label for step in filled.history("t", ["Bob"])] == ["Delete", "Overrun", "Send"]
    assert [step.label for step in filled.history("t", ["Łucja", str(at(0, 0).date())])] == [
        "Absent"
    ]


def test_a_person_is_shared_between_terms_but_their_class_is_not(filled):
    june = staff.next_term(STORED_TERM, "June", {"Bob": ProctorClass.VETERAN})
    filled.add(june, "Start")
    moved = replace(june.proctors[0], person=replace(june.proctors[0].person, phone="9"))
    filled.change(june.id, "Phone", lambda term: staff.with_proctors(term, [moved]))
    filled.remove(june.id)
    bob = filled.term("t").proctor["Bob"]
    assert (bob.person.phone, bob.proctor_class) == ("9", "rookie")


def test_a_full_disk_is_told_and_loses_nothing(filled):
    filled._database.pragma("max_page_count", filled._database.pragma("page_count"))
    with pytest.raises(RefusalError, match=r"not saved: .*disk is full"):
        filled.change(
            "t", "Grow", lambda term: replace(term, posts=(*term.posts, *sample_term().posts))
        )
    assert filled.term("t") == STORED_TERM
    filled._database.pragma("max_page_count", 10**6)
    assert filled.change("t", "Rename", lambda term: replace(term, name="May")).name == "May"
