"""A reply answers the letter that the person had."""

import re
from dataclasses import replace

import pytest

from proctor_local.domain.edits.asking import posts_to_confirm
from proctor_local.domain.edits.replies import has_confirmed
from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.people import Reply
from tests.builders import at
from tests.web.desk import row


@pytest.fixture
def office(desk):
    return desk.set_up([row("A", at(20, 9)), row("B", at(21, 9))], "Ann:A")


def reply(desk, answer, name="Ann"):
    return desk.send("letters", f"{desk.who(name)}/reply", reply=answer)


def standing(desk, name="Ann"):
    return has_confirmed(desk.term, desk.term.proctor[desk.who(name)])


def chased(desk):
    return re.findall(r'"Confirmed: (\w+)"', desk.get("letters?show=chase").text)


def move_the_day(desk):
    desk.send(f"days/{at(20, 0).date()}/move", "/move", which="day", to=at(25, 0).date())


def add_training(desk):
    times = {"day": at(18, 0).date(), "start": "10:00", "end": "12:00"}
    desk.post("pay/other-work", name="Training", whom="everyone", **times)
    assert desk.term.other_work


def test_a_yes_to_an_old_letter_confirms_no_new_date(office):
    office.bring("name,2087-05-04,2087-05-05\nAnn,AM,AM\n", kind="availability")
    office.mark_sent()
    move_the_day(office)
    reply(office, "confirmed")
    assert "Their work has changed since" in office.words("letters")
    office.mark_sent()
    assert chased(office) == ["Ann"]
    assert posts_to_confirm(office.term, office.term.proctor[office.who("Ann")])
    reply(office, "confirmed")
    assert chased(office) == []
    assert not posts_to_confirm(office.term, office.term.proctor[office.who("Ann")])


def test_a_yes_to_an_old_letter_holds_once_the_change_is_put_back(office):
    office.mark_sent()
    office.edit("A", room="2")
    reply(office, "confirmed")
    assert standing(office) is None
    office.edit("A", room="1")
    assert standing(office) is True


def test_a_yes_covers_no_training_that_the_letter_lacked(office):
    office.mark_sent()
    add_training(office)
    reply(office, "confirmed")
    assert standing(office) is None


def test_a_no_is_to_the_letters_times_in_any_room_and_to_no_other_day(office):
    office.mark_sent()
    office.edit("A", room="2")
    reply(office, "declined")
    assert standing(office) is False
    move_the_day(office)
    assert standing(office) is None


def test_a_page_that_showed_an_earlier_letter_is_refused(office):
    office.mark_sent()
    move_the_day(office)
    shown = office.get("letters")
    office.mark_sent()
    office.send(shown, "/reply", reply="confirmed")
    assert office.term.proctor[office.who("Ann")].reply is None


def test_someone_with_no_letter_answers_for_their_present_duties(office):
    office.post(f"proctors/{office.who('Ann')}/reply", reply="confirmed")
    assert standing(office) is True


@pytest.mark.parametrize("confirmed", [True, False])
def test_a_reply_of_format_2_keeps_its_meaning(office, confirmed):
    stored = Reply(confirmed, ((at(20, 9), "180 Gym 1 regular"),))
    ann = replace(office.term.proctor[office.who("Ann")], reply=stored)
    office.store.change("t", "Reply", lambda term: with_proctors(term, [ann]))
    assert standing(office) is confirmed
    office.edit("A", room="2")
    assert standing(office) is None


def test_someone_who_declined_is_listed_while_only_training_is_left(office):
    add_training(office)
    office.mark_sent()
    reply(office, "declined")
    office.cancel("A")
    assert "Ann has declined, but is down for Training" in office.words("problems")


def test_one_act_takes_someone_off_all_that_they_declined_and_nothing_else(office):
    add_training(office)
    office.mark_sent()
    office.seat("Ann", "B")
    reply(office, "declined")
    office.send("problems", "Take them off")
    assert office.staffed() == {"A": "", "B": "Ann"}
    assert office.who("Ann") not in office.term.other_work[0].people
    assert "has declined" not in office.words("problems")
    assert not office.term.may_hold(office.term.proctor[office.who("Ann")], office.exam("A"))


@pytest.mark.parametrize(("answer", "expected"), [("confirmed", True), ("declined", False)])
def test_the_replies_of_both_records_outlast_a_merge(office, answer, expected):
    office.seat("Bob", "B")
    office.mark_sent()
    reply(office, "confirmed")
    reply(office, answer, "Bob")
    office.post(f"proctors/{office.who('Ann')}/merge", other=office.who("Bob"))
    assert standing(office) is expected


def test_someone_whose_only_letter_went_to_their_other_record_is_chased(office):
    office.mark_sent()
    office.post(f"proctors/{office.who('Bob')}/merge", other=office.who("Ann"))
    assert chased(office) == ["Bob"]
