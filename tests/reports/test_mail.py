"""Calendar files, e-mail drafts and the ZIP file that holds them."""

import io
from dataclasses import replace
from email import message_from_bytes, policy
from zipfile import ZipFile

import pytest
from icalendar import Calendar

from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.letters.content import letters
from proctor_local.domain.letters.sending import mark_as_sent
from proctor_local.domain.settings import Office
from proctor_local.reports.mail import calendar_file, email_draft, mail_out
from proctor_local.reports.messages import as_message
from tests.builders import at, pdf_text, post, proctor, term

POSTS = [post("a", at(0, 9)), post("b", at(1, 19))]
APRIL = term([proctor("Zoë Côté", email="z@example.org")], POSTS[:1], "Zoë:a")


def events(staffed):
    """By id, the start, end, edition and status of each event in the first letter's calendar."""
    calendar = Calendar.from_ical(calendar_file(staffed, letters(staffed)[0]))
    return {
        e["uid"]: (e["dtstart"].dt, e["dtend"].dt, e["sequence"], e["status"])
        for e in calendar.events
    }


def test_an_update_replaces_the_old_event():
    start = term([proctor("Ann")], POSTS, "Ann:a Ann:b")
    first = events(start)
    sent = mark_as_sent(start, letters(start), at(-5, 0))
    second = events(with_posts(sent, [replace(POSTS[0], start=at(0, 10))]))
    assert list(first.values()) == [
        (at(0, 8, 30), at(0, 12), 0, "CONFIRMED"),
        (at(1, 18, 30), at(1, 22), 0, "CONFIRMED"),
    ]
    assert list(map(second.get, first)) == [
        (at(0, 9, 30), at(0, 13), 1, "CONFIRMED"),
        (at(1, 18, 30), at(1, 22), 1, "CANCELLED"),
    ]


def test_each_person_gets_three_files_and_their_text_stays_text():
    odd = proctor('../Zoë, "Z" =?utf-8?q?x?=\nBcc: spy@example.org', email="zoe@example.org")
    staffed = term([odd, proctor("Bob")], POSTS, "../Zoë,:a Bob:b")
    data, warning = mail_out(staffed, letters(staffed), lambda _: None)
    archive = ZipFile(io.BytesIO(data))
    assert len(archive.namelist()) == 6
    assert not any(set(name) & set('/\\:"?\n') for name in archive.namelist())
    assert "no usable e-mail address for Bob" in warning
    message = message_from_bytes(archive.read(archive.namelist()[-1]), policy=policy.default)
    assert [address.addr_spec for address in message["To"].addresses] == ["zoe@example.org"]
    assert (message["Bcc"], message["X-Unsent"]) == (None, "1")
    letter, calendar = message.iter_attachments()
    assert "Gym a" in pdf_text(letter.get_content())
    assert "LOCATION:Gym a" in calendar.get_content()


def test_a_file_is_named_with_every_sign_of_the_persons_name():
    staffed = term([proctor("प्रिया शर्मा/..")], POSTS, "प्रिया:a")
    names = ZipFile(io.BytesIO(mail_out(staffed, letters(staffed), lambda _: None)[0])).namelist()
    assert {name.rpartition(".")[0].rpartition("/")[2] for name in names} == {"प्रिया शर्मा प्रिया"}


@pytest.mark.parametrize(
    "name",
    [
        "Office of the Registrar, Examinations, Timetabling and Awards, North Campus",
        "Bureau des examens, Université du Nord, Montréal, Québec",
    ],
)
def test_mail_has_one_sender_and_a_calendar_its_organizer(name):
    sent = APRIL.with_settings(replace(APRIL.settings, office=Office(name, email="e@example.org")))
    (letter,) = letters(sent)
    calendar = calendar_file(sent, letter)
    mail = message_from_bytes(email_draft(sent, letter, b"", calendar), policy=policy.default)
    assert [each.addr_spec for each in mail["From"].addresses] == ["e@example.org"]
    assert Calendar.from_ical(calendar).events[0]["organizer"] == "mailto:e@example.org"


def test_a_letter_of_changes_says_what_to_delete():
    changed = mark_as_sent(APRIL, letters(APRIL), at(-9, 0)).with_shifts([])
    assert "in it: Mon 14 Apr, 08:30." in as_message(changed, letters(changed)[0])
