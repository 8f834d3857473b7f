"""The roster that an office already has, and its students with special arrangements."""

import pytest

from proctor_local.domain.rules.checking import breaches
from proctor_local.store.store import FILE_NAME
from tests.builders import at
from tests.web.desk import HEADER, row

ROWS = [row("A 1", at(20, 9), seats=2), row("B 1", at(20, 14), room="2")]
STAFF = "id,name\nP1,Ann Lee\nP2,Bob Ray\nP3,Zoë Côté\n"
STAFFED = {"A 1": "Ann Lee Bob Ray", "B 1": "Zoë Côté"}
STUDENTS = "Student,Number,Course,Extra time,Room,Support\n"


@pytest.fixture
def office(desk):
    desk.bring(ROWS)
    desk.bring(STAFF, kind="proctors")
    return desk


@pytest.mark.parametrize(
    "text",
    [
        'Date,Time,Room,Staff\n4 May 2087,9:00,Gym 1,"Lee, Ann, Ray, Bob"\n,14:00,Gym 2,Z. Cote\n',
        "Date,Start,Room,Inv 1,Inv 2\n4 May,08:30,1,Ann Lee,Bob Ray\n4 May,13:30,2,Zoe Cote,TBA\n",
        "Course,Who\nA1,Ann Lee & Bob Ray\nB1,Zoë Côté\n",
        "Name,4 May 2087 AM,4 May 2087 PM\nAnn Lee,Gym 1,\nBob Ray,x,off\nZoë Côté,,gym 2\n",
        "id,name,date,start,building,room,role\nP1,,2087-05-04,09:00,Gym,1,regular\n"
        "P2,,2087-05-04,09:00,Gym,1,regular\nP3,,2087-05-04,14:00,Gym,2,regular\n",
    ],
)
def test_a_roster_in_any_usual_shape(office, text):
    office.bring(text, kind="schedule")
    assert (office.staffed(), office.term.locks) == (STAFFED, frozenset())


def test_unknown_names_and_rooms_are_asked_about_and_broken_rules_are_kept(office):
    text = "Date,Time,Room,Staff\n2087-05-04,14:00,Sports hall,Ann Lea; Di Fox\n"
    preview = office.preview(text, kind="schedule", locked="yes")
    for answer in ("P1", "add", "Gym 2"):
        office.answer(preview, office.unanswered(preview)[0], answer)
    office.confirm(preview)
    assert office.staffed()["B 1"] == "Di Fox Ann Lee"
    assert len(office.term.locks) == 2
    assert "has 2 proctors for 1 seat" in str(next(breaches(office.term)))


def test_a_timetable_offers_to_bring_its_names(desk):
    desk.bring(STAFF, kind="proctors")
    names = ("Ann Lee / Bob Ray", "Zoë Côté")
    lines = "".join(f"{line.strip()},{who}\n" for line, who in zip(ROWS, names, strict=True))
    desk.bring(f"{HEADER.strip()},Invigilators\n{lines}")
    assert not desk.term.shifts
    desk.bring(f"{HEADER.strip()},Invigilators\n{lines}", names="yes")
    assert desk.staffed() == STAFFED


def special(office):
    posts = (p for p in office.term.posts if p.role == "sae")
    return [(p.start, p.minutes, p.students, p.needs, p.seats) for p in posts]


@pytest.mark.parametrize(
    ("extra", "minutes"),
    [
        ("25%", 225),
        ("15 minutes an hour", 225),
        ("1.5x", 270),
        ("30 minutes", 210),
        ("0.5", 270),
        ("+1 hour", 240),
        ("", 180),
    ],
)
def test_extra_time(office, extra, minutes):
    office.bring(f"{STUDENTS}Kim,77,A1,{extra},Annex,\n", kind="arrangements")
    assert special(office) == [(at(20, 9), minutes, 1, (), 1)]


def test_arrangements_follow_their_exam_and_keep_no_students_name_or_number(office):
    rows = "Kim Secret,99887766,A 1,25%,Annex,Scribe for epilepsy\nLou Hidden,5,A 1,50%,Annex,\n"
    text = f"{STUDENTS}{rows}Max Private,11223344,Z 9,25%,Annex,\n"
    assert "matches no exam" in office.get(office.preview(text, kind="arrangements")).text
    for _ in range(2):
        office.bring(text, kind="arrangements", name="Kim Secret.csv")
    office.restart()
    assert special(office) == [(at(20, 9), 270, 2, ("scribe",), 1)]
    stored = (office.folder / FILE_NAME).read_bytes()
    assert not [
        w for w in ("Secret", "Hidden", "Private", "99887766", "epilepsy") if w.encode() in stored
    ]
    office.bring([row("A 1", at(22, 9), 120, seats=2), ROWS[1]], others="replace")
    assert special(office) == [(at(22, 9), 180, 2, ("scribe",), 1)]
    office.bring(ROWS[1:], others="replace")
    assert special(office) == []


def test_a_correction_is_remembered_when_the_same_row_comes_again(desk):
    slip = "C 1,2087-05-06,9 till lunch,Gym,3,1,regular\n"
    preview = desk.preview([*ROWS, slip])
    desk.post(preview, what="correct", row=4, column=2, value="09:00-12:00")
    desk.confirm(preview)
    desk.bring([slip, *ROWS, row("D 1", at(23, 9))])
    assert [each.courses for each in desk.term.posts] == [("A 1",), ("B 1",), ("C 1",), ("D 1",)]


def test_whoever_is_absent_from_a_list_of_absences_is_free(office):
    text = "Name,Dates not available,Comments\nAnn Lee,4 May 2087,Away at a wedding\n"
    office.bring(text, kind="availability", comments="notes")
    assert [len(periods) for periods in office.term.eligible_periods.values()] == [0, 2, 2]
    assert office.term.by_name[0].person.notes == "Away at a wedding"


def test_a_name_that_other_cells_repeat_reaches_no_file_and_no_log(office, caplog):
    caplog.set_level("DEBUG")
    row = "Zebedee Quixley,99887766,A 1,25%,Library 2 (Zebedee Quixley),Quiet room for QUIXLEY\n"
    preview = office.preview(STUDENTS + row, "Quixley.csv", "arrangements")
    office.post(preview, what="correct", row=2, column=4, value="Library 3 - Quixley 99887766")
    (question,) = office.unanswered(preview)
    office.answer(preview, question, "own")
    office.confirm(preview)
    office.store.backups.make("after the import")
    office.restart()
    assert "Library 3" in [post.place for post in office.term.posts]
    files = [path.read_bytes() for path in office.folder.rglob("*") if path.is_file()]
    kept = b"".join([*files, caplog.text.encode()]).lower()
    assert len(files) > 1
    assert not [word for word in (b"zebedee", b"quixley", b"99887766") if word in kept]
