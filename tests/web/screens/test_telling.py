"""What was printed, and what each person was told."""

import pytest

from tests.builders import at
from tests.web.desk import row


@pytest.fixture
def office(desk):
    desk.set_up([row("A 1", at(20, 9)), row("Z 9", at(30, 9), room="9")])
    desk.seat("Ann", "A 1")
    desk.seat("Cy", "Z 9")
    return desk


def test_mark_as_sent_marks_the_letters_as_they_were_printed_even_after_a_restart(office):
    office.download("letters/pdf")
    office.restart()
    office.seat("Bob", "A 1", replacing="Ann")
    office.mark_sent()
    assert office.to_tell() == {"Ann", "Bob"}


def test_printing_one_letter_marks_only_that_one_and_does_not_outdate_the_page(office):
    shown = office.get("letters")
    office.download("letters/pdf", who=office.who("Ann"))
    office.send(shown, "letters/sent")
    assert office.to_tell() == {"Cy"}


def test_undoing_a_change_that_people_were_told_of_puts_them_back_on_the_list(office):
    office.mark_sent()
    office.seat("Bob", "A 1", replacing="Ann")
    office.mark_sent()
    office.step()
    assert (office.staffed()["A 1"], office.to_tell()) == ("Ann", {"Ann", "Bob"})
    office.step("redo")
    assert office.to_tell() == set()


def test_marking_has_its_own_way_back(office):
    office.download("letters/pdf")
    office.mark_sent()
    office.seat("Bob", "A 1", replacing="Ann")
    office.send("letters", "Take it back")
    assert (office.staffed()["A 1"], office.to_tell()) == ("Bob", {"Bob", "Cy"})
    office.mark_sent()
    assert office.to_tell() == {"Ann", "Bob"}


def test_a_restore_remembers_what_people_were_told_since(office):
    office.mark_sent()
    backup = office.store.backups.make("by hand")
    office.now = at(15, 8)
    office.seat("Bob", "A 1", replacing="Ann")
    office.mark_sent()
    office.post(f"/backups/{backup.path.stem}/restore")
    assert (office.staffed()["A 1"], office.to_tell()) == ("Ann", {"Ann", "Bob"})


@pytest.mark.parametrize("marked", [True, False])
def test_a_cancelled_shift_stays_cancelled_in_every_later_calendar(office, marked):
    office.seat("Ann", "Z 9", replacing="Cy")
    first, second = office.events("Ann")
    office.mark_sent() if marked else office.send("letters", "/discard")
    office.cancel("A 1")
    sequences = []
    for room in "567":
        office.mark_sent("Ann")
        office.edit("Z 9", room=room)
        events = office.events("Ann")
        assert (events[first]["status"], events[second]["status"]) == ("CANCELLED", "CONFIRMED")
        sequences.append(events[second]["sequence"])
    assert sequences == sorted(set(sequences))


def test_nobody_is_told_of_shifts_that_are_over(office):
    office.now = at(21, 8)
    assert office.to_tell() == {"Cy"}
