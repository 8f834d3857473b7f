import io
from zipfile import ZipFile

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.styles import Font

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.term import Term
from proctor_local.files.opening.limits import MAX_BYTES, MAX_ROWS
from proctor_local.files.reading import read_exams
from proctor_local.files.report import Choices, Where

PLAIN = """Course,Date,Start,Duration,Building,Room,Students
GÉO 101,2027-04-19,09:00,180,Gym,North,120
LAW 210,2027-04-20,14:00,90,Arts,12,30
"""
EXPECTED = [("04-19 09:00", 180, "Gym North", 120, 3), ("04-20 14:00", 90, "Arts 12", 30, 1)]


def reading(data, **choices):
    raw = data.encode() if isinstance(data, str) else data
    return read_exams("exams", raw, Term(""), Choices(**choices)).insist_on_records()


def posts(data, **choices):
    found = Term("", posts=tuple(reading(data, **choices).accepted())).posts
    return [(f"{p.start:%m-%d %H:%M}", p.minutes, p.place, p.students, p.seats) for p in found]


def xlsx(*sheets, merged=()):
    book = Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Sheet{number + 1}", number)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def ods(text):
    def row(line):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row>{''.join(map(cell.format, line.split(',')))}</table:table-row>"

    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    table = f'<table:table table:name="A">{"".join(map(row, text.splitlines()))}</table:table>'
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:document-content>"
        )
    return file.getvalue()


SAME_TIMETABLE = {
    "plain": PLAIN,
    "mark": PLAIN.encode("utf-8-sig"),
    "utf-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "code page": PLAIN.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
    "old line ends": PLAIN.replace("\n", "\r"),
    "title and total": f"April exams\n\n{PLAIN}\nTotal,,,,,,150\n",
    "stray spaces": PLAIN.replace(",", "\N{NO-BREAK SPACE}, "),
    "xlsx": xlsx([line.split(",") for line in PLAIN.splitlines()]),
    "second sheet": xlsx([["Read me"]], [line.split(",") for line in PLAIN.splitlines()]),
    "ods": ods(PLAIN),
    "french": "Cours;Jour;Heure;Durée;Bâtiment;Salle;Inscrits\nA 1;19/04/2027;9h00;03h00;Gym;North;120\n"
    "B 2;20/04/2027;14h00;01h30;Arts;12;30",
    "german": "Prüfung;Datum;Beginn;Ende;Gebäude;Raum;Teilnehmer\nA 1;19.04.2027;9.00;12.00;Gym;North;120\n"
    "B 2;20.04.2027;14.00;15.30;Arts;12;30",
    "spanish": "Asignatura,Fecha,Horario,Edificio,Aula,Alumnos\nA 1,19 de abril de 2027,9:00-12:00,Gym,North,120\n"
    "B 2,20 de abril de 2027,14:00-15:30,Arts,12,30",
    "time in the date": "Exam,Start,End,Venue,Enrolled\nA 1,19-Apr-2027 at 9 AM,19-Apr-2027 at 12 PM,Gym North,120\n"
    "B 2,20-Apr-2027 at 2 PM,20-Apr-2027 at 3:30 PM,Arts 12,30",
}


@pytest.mark.parametrize("kind", SAME_TIMETABLE)
def test_an_ordinary_file_reads_like_a_clean_one(kind):
    assert posts(SAME_TIMETABLE[kind]) == EXPECTED


def test_a_first_row_of_data_that_reads_like_a_header_is_data():
    text = "AB100,8,Main Hall,Monday,19/4/2027,9:30,3 Hours,Rural Studies Course\n"
    text += "AB200,34,Main Hall,Tuesday,20/4/2027,9:30,1.5 Hours,Law\n"
    assert posts(text) == [
        ("04-19 09:30", 180, "Main Hall", 8, 1),
        ("04-20 09:30", 90, "Main Hall", 34, 1),
    ]


def test_shared_rooms_are_joined_and_several_rooms_are_split():
    text = (
        PLAIN
        + "ART 1,2027-04-19,09:00,200,GYM, north,31\nART 2,2027-04-21,09:00,60,Arts,101/102,61\n"
    )
    text += "ART 3,2027-04-19,09:00,60,Gym.,North,50\n"
    assert posts(text) == [
        ("04-19 09:00", 200, "Gym North", 201, 5),
        EXPECTED[1],
        ("04-21 09:00", 60, "Arts 101", 31, 1),
        ("04-21 09:00", 60, "Arts 102", 30, 1),
    ]


def test_every_row_is_used_or_listed_with_its_reason():
    found = reading(
        f"Exams\n{PLAIN}X 1,2027-04-19,09:00,60,Online,,5\nX 2,2027-04-19,09:00,60,,,5\n"
    )
    reasons = {entry.where.row: entry.reason for entry in found.report.left_out}
    assert reasons == {1: "above the header", 5: "online", 6: "no room"}
    assert {where.row for where in found.report.used} == {3, 4}


def test_a_room_with_no_count_gets_two_proctors_marked_as_assumed():
    (post,) = reading("Date,Time,Length,Room\n2027-04-19,9:00,2 h,Gym").accepted()
    assert (post.seats, post.seat_basis) == (2, "assumed")


def test_merged_dates_reach_every_row():
    rows = [line.split(",") for line in PLAIN.replace("2027-04-20", "").splitlines()]
    assert [post[0] for post in posts(xlsx(rows, merged=["B2:B3"]))] == [
        "04-19 09:00",
        "04-19 14:00",
    ]


def test_a_grid_is_read_to_its_last_block_and_strays_are_listed():
    def week(monday):
        header = [["", f"Monday {monday}/04/2027", ""], ["Room", "9:00AM-11:00AM", "2:00PM-4:00PM"]]
        return [*header, *([f"R{n}", f"ABC{monday}{n}", "CHAPEL"] for n in range(40))]

    found = reading(xlsx([*week(19), *week(26), ["", "ABC999", ""]]))
    assert len(found.accepted()) == 80
    assert {reason: len(cells) for reason, cells in found.left_out.items()} == {
        "not an exam": 80,
        "outside the grid": 1,
    }


def test_a_bad_cell_is_named_and_can_be_corrected_or_skipped():
    text, where = PLAIN.replace("14:00", "lunch"), Where("", 3)
    with pytest.raises(RefusalError, match="exams, row 3: “lunch” under Start"):
        posts(text)
    assert posts(text, corrections={(where, 2): "2 PM"}) == EXPECTED
    assert posts(text, skipped=frozenset([where])) == EXPECTED[:1]


@pytest.mark.parametrize(
    ("row", "words", "answer"),
    [
        ("2026-04-20,14:00,15:30", "far from the other dates", {"date:2026-04-20": "2027-04-20"}),
        (
            "2027-04-20,14:00,3:30 AM",
            "doesn't end after it starts",
            {"times:14:00-03:30": "14:00-15:30"},
        ),
    ],
)
def test_a_likely_slip_is_put_to_the_user(row, words, answer):
    text = "Date,Start,End,Room,Students\n2027-04-19,9:00,12:00,Gym North,120\n"
    text += f"{row},Arts 12,30\n2027-04-21,9:00,12:00,Gym North,1\n"
    with pytest.raises(RefusalError, match=words):
        posts(text)
    assert posts(text, answers=answer)[:2] == EXPECTED


def test_unknown_headers_are_read_through_the_column_choices():
    text = "Kurssi,Päivä,Alkaa,Kesto,Talo,Sali,Määrä\n" + PLAIN.partition("\n")[2]
    assert posts(text, columns={3: "minutes", 4: "building", 5: "room", 6: "students"}) == EXPECTED


def zip_bomb():
    file = io.BytesIO(SAME_TIMETABLE["xlsx"])
    with ZipFile(file, "a", 8) as archive:
        archive.writestr("xl/padding.xml", bytes(101 << 20))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"%PDF-1.7", "a PDF"),
        (lambda: b"\x89PNG\r\n", "a picture"),
        (lambda: SAME_TIMETABLE["xlsx"][:900], "damaged"),
        (lambda: b"", "empty"),
        (lambda: b"x" * (MAX_BYTES + 1), "larger than 20 MB"),
        (lambda: b"a,b\n" * (MAX_ROWS + 1), "100,000 rows"),
        (zip_bomb, "unpack"),
    ],
)
def test_what_is_no_timetable_is_refused_in_plain_words(make, words):
    with pytest.raises(RefusalError, match=words):
        posts(make())


@pytest.mark.parametrize(
    ("header", "remark", "kept"),
    [
        ("Notes", "CANCELLED", 1),
        ("Remarques", "Épreuve annulée", 1),
        ("Notes", "Cancelled on 3 March at the dean's request", 1),
        ("Cancelled?", "yes", 1),
        ("Cancelled?", "no", 2),
        ("Notes", "not cancelled", 2),
        ("Notes", "Here because the hall's booking was cancelled", 2),
    ],
)
def test_an_exam_that_a_remark_cancels_is_left_out(header, remark, kept):
    top, first, second = PLAIN.splitlines()
    assert posts(f"{top},{header}\n{first},\n{second},{remark}\n") == EXPECTED[:kept]


@pytest.mark.parametrize(
    ("cells", "answers", "kept"), [(7, {}, 1), (7, {"struck": "yes"}, 2), (1, {}, 2)]
)
def test_a_row_that_is_struck_through_is_left_out(cells, answers, kept):
    book = load_workbook(io.BytesIO(xlsx([line.split(",") for line in PLAIN.splitlines()])))
    for cell in book.worksheets[0][3][:cells]:
        cell.font = Font(strike=True)
    book.save(file := io.BytesIO())
    assert posts(file.getvalue(), answers=answers) == EXPECTED[:kept]


def test_a_shared_room_that_is_only_partly_counted_is_pointed_out():
    notes = reading(f"{PLAIN}ART 1,2027-04-20,14:00,90,Arts,12,\n").report.notes
    assert (
        "Check the seats where an exam has no student count: Arts 12 on Tue 20 Apr, 14:00." in notes
    )


def test_a_grid_cell_with_several_exams_adds_up_their_students():
    rows = [["Room", "19 Apr 2027", ""], ["", "09:00-12:00", "14:00-16:00"]]
    found = posts(xlsx([*rows, ["Gym", "BIO200 (45)\nBIO201 (30)", "LAW 21 (9) Dr Ray"]]))
    assert found == [("04-19 09:00", 180, "Gym", 75, 2), ("04-19 14:00", 120, "Gym", 9, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Time,Gym,Hall A\n2027-04-19,9:00-12:00,4,0\n,14:00-16:00,,1",
        "Room,19 Apr 2027,\n,09:00-12:00,14:00-16:00\nGym,4,\nHall A,0,1",
    ],
)
def test_a_grid_of_proctors_needed(text):
    assert posts(text) == [
        ("04-19 09:00", 180, "Gym", None, 4),
        ("04-19 14:00", 120, "Hall A", None, 1),
    ]


def test_a_zip_of_tables_is_not_called_damaged():
    with ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("exams.csv", PLAIN)
    assert "Unpack it" in reading(file.getvalue()).error


def test_a_course_in_a_grid_keeps_the_signs_at_its_end():
    text = "Room,19 Apr 2027,\n,09:00-12:00,14:00-16:00\nGym,CS 10 C++ (45) + BIO 20 (5),LAW 21"
    assert reading(text).accepted()[0].courses == ("CS 10 C++", "BIO 20")
