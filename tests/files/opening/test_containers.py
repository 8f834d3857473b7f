"""Any ordinary kind of file is opened, and anything else is refused in plain words."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from proctor_local.domain.errors import RefusalError
from proctor_local.files.opening.limits import MAX_BYTES, MAX_ROWS, MEGABYTE
from tests.files.opening.writers import Tab, as_ods, sheets_of
from tests.files.samples import EXPECTED, PLAIN, exam_reading, post_summaries, xlsx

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
    "ods": as_ods(Tab([line.split(",") for line in PLAIN.splitlines()])),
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
    assert post_summaries(SAME_TIMETABLE[kind]) == EXPECTED


def zip_bomb():
    file = io.BytesIO(SAME_TIMETABLE["xlsx"])
    with ZipFile(file, "a", ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(101 * MEGABYTE))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"%PDF-1.7", "a PDF"),
        (lambda: b"\x89PNG\r\n", "a picture"),
        (lambda: SAME_TIMETABLE["xlsx"][:900], "damaged"),
        (lambda: b"", "empty"),
        (lambda: b'a,b,c\n"d,e,f\ng,h,i\n', "row 2 has a quotation mark"),
        (lambda: b"x" * (MAX_BYTES + 1), "larger than 20 MB"),
        (lambda: b"a,b\n" * (MAX_ROWS + 1), "100,000 rows"),
        (zip_bomb, "unpack"),
    ],
)
def test_what_is_no_timetable_is_refused_in_plain_words(make, words):
    with pytest.raises(RefusalError, match=words):
        post_summaries(make())


def test_a_zip_of_tables_is_not_called_damaged():
    with ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("exams.csv", PLAIN)
    assert "Unpack it" in exam_reading(file.getvalue()).error


@pytest.mark.parametrize("cell", ["<b>Name</b>", "<b><i>Name</i></b>", "<none>", "<5"])
def test_a_text_whose_first_cell_looks_like_a_tag_is_no_markup(cell):
    (sheet,) = sheets_of(f"{cell},Note\nAnn,<b>new</b>\n".encode())
    assert sheet.rows == [[cell, "Note"], ["Ann", "<b>new</b>"]]
