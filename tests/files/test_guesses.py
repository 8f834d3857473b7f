"""A meaning that rests on a guess is borne out by the file, or else it is asked."""

import csv
import io
from random import Random

import pytest
from openpyxl import Workbook

from proctor_local.domain.term import Term
from proctor_local.files.reading import read_answers, read_exams, read_proctors
from proctor_local.files.report import Choices
from tests.builders import at, post, proctor, term

NOTHING = Term("")


def exams(text, **answers):
    return read_exams(
        "f", text if isinstance(text, bytes) else text.encode(), NOTHING, Choices(answers)
    )


def staff(text, **answers):
    return read_proctors(
        "f", text if isinstance(text, bytes) else text.encode(), NOTHING, Choices(answers)
    )


@pytest.mark.parametrize(
    ("cell", "rooms"),
    [
        ("B12 (A-L) B14 (M-Z)", ["B12", "B14"]),
        ("Gym [Surnames Aa to Lee], Annex [Surnames Li to Zz]", ["Gym", "Annex"]),
        ("Oak 1 (1000-4999) / Oak 2 (5000-9999)", ["Oak 1", "Oak 2"]),
        ("B12 A-L, B14 M-Z", ["B12", "B14"]),
        ("Gym (A-Z)", ["Gym"]),
        ("Gym (upper level)", ["Gym (upper level)"]),
        ("Oak Building 10, 12", ["Oak Building 10", "Oak Building 12"]),
        ("Oak Building, 12", ["Oak Building, 12"]),
        ("OAK J10A/10B", ["OAK J10A", "OAK J10B"]),
        ("OAK J10A/B", ["OAK J10A", "OAK J10B"]),
        ("OAK J10, J12", ["OAK J10", "OAK J12"]),
        ("Moodle quiz", []),
        ("Canvas Hall", ["Canvas Hall"]),
    ],
)
def test_the_rooms_in_a_cell(cell, rooms):
    read = exams(f'Course,Date,Time,Room\nX 1,2087-04-14,9:00-12:00,"{cell}"\n')
    assert [each.place for each in read.accepted()] == rooms


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("Apr 14/15", [14, 15]),
        ("14, 15 and 17 April 2087", [14, 15, 17]),
        ("Mon 14 & Tue 15 April", [14, 15]),
        ("2087-04-14; 2087-04-17", [14, 17]),
        ("April 14, 2087", [14]),
    ],
)
def test_the_days_in_a_cell(cell, days):
    text = f'Course,Date,Time,Room\nX 1,"{cell}",9:00-12:00,A\nY 1,16 April 2087,9:00-12:00,B\n'
    assert [p.day.day for p in exams(text).accepted() if p.place == "A"] == days


def test_exams_that_all_start_at_midnight_are_asked_about():
    read = exams("Course,Date,Start,Minutes,Room\nX 1,2087-04-14,00:00,60,A\n")
    assert [question.key for question in read.report.unanswered] == ["midnight"]


def test_a_grid_with_no_times_is_refused_for_that():
    assert "no start times" in exams("Room,14 Apr 2087,15 Apr 2087\nGym,X 1,Y 1\n").error


def xlsx(*rows, change=lambda sheet: None):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(("cell", "words"), [("#REF!", "#REF!"), ("=1+1", "no stored result")])
def test_a_cell_with_no_value_is_a_fault_unless_its_column_is_unused(cell, words):
    (fault,) = staff(xlsx(["Name", "Max shifts"], ["Ann Lee", 2], ["Bob Ray", cell])).report.faults
    assert (fault.where.row, words in fault.cause) == (3, True)
    assert staff(xlsx(["Name", "Class", "Other"], ["Ann Lee", "rookie", cell])).ready


def test_hidden_rows_are_asked_about_and_padded_ids_keep_their_zeros():
    def change(sheet):
        sheet.row_dimensions[3].hidden, sheet["A2"].number_format = True, "00000"

    data = xlsx(["Id", "Name"], [42, "Ann Lee"], [43, "Bob Ray"], change=change)
    assert not staff(data).ready
    assert [p.staff_id for p in staff(data, hidden="no").accepted()] == ["00042"]
    assert len(staff(data, hidden="yes").accepted()) == 2


@pytest.mark.parametrize(
    "text",
    [
        "<table><tr><td colspan=3>Exams<tr><th>Date<th>Time<th>Room<tr><td rowspan=2>2087-04-14"
        "<td>9:00-12:00<td>A&amp;B Hall<tr><td>14:00-16:00<td>C</table>",
        '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" '
        'xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="S"><Table>'
        + "".join(
            f'<Row><Cell><Data ss:Type="{kind}">{a}</Data></Cell><Cell ss:Index="3"><Data>{b}</Data></Cell>'
            f"<Cell><Data>{c}</Data></Cell></Row>"
            for kind, a, b, c in (
                ("String", "Date", "Time", "Room"),
                ("DateTime", "2087-04-14T00:00:00.000", "9:00-12:00", "A"),
                ("DateTime", "2087-04-14T00:00:00.000", "14:00-16:00", "C"),
            )
        )
        + "</Table></Worksheet></Workbook>",
        '<exams><exam date="2087-04-14" time="9:00-12:00" room="A"/>'
        "<exam><date>2087-04-14</date><time>14:00-16:00</time><room>C</room></exam></exams>",
    ],
)
def test_a_web_page_or_xml_is_read(text):
    assert {each.start for each in exams(text).accepted()} == {at(0, 9), at(0, 14)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<table><tr><td rowspan=999999>x</table>", "more than 100,000 rows"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "no table"),
        ("<a><b>", "damaged"),
    ],
)
def test_markup_past_the_limits_is_refused(text, cause):
    assert cause in exams(text).error


@pytest.mark.parametrize(
    ("header", "in_", "out"),
    [
        ("Proctoring?", "Y", "N"),
        ("Status", "Active", "On leave"),
        ("Exempt", "", "x"),
        ("Remarks", "", "Retired"),
    ],
)
def test_people_marked_as_not_taking_part_are_left_out_and_listed(header, in_, out):
    read = staff(f"Name,{header}\nAnn Lee,{in_}\nBob Ray,{out}\n")
    assert [p.name for p in read.accepted()] == ["Ann Lee"]
    assert [entry.what for entry in read.left_out["marked as not taking part"]] == ["Bob Ray"]


TWO_WEEKS = term(
    [proctor("Ann Lee"), proctor("Bob Ray"), proctor("Bea Ray")],
    [post(f"{day}-{hour}", at(day, hour)) for day in (0, 1, 7) for hour in (9, 14)],
)


def free(text, **answers):
    read = read_answers("f", text.encode(), TWO_WEEKS, Choices(answers))
    marks = ("".join("-x"[a.free.free_at(t)] for t in TWO_WEEKS.periods) for a in read.records)
    return (
        dict(zip((a.proctor.id for a in read.records), marks, strict=True)) if read.ready else read
    )


@pytest.mark.parametrize(
    "text",
    [
        "Name,Mon AM,Mon PM,Tue AM,Tue PM\nAnn Lee,x,,,x\n",
        "Name,Monday,Tuesday\nA. Lee,Morning,Afternoon\n",
        "Day,Time,Ann Lee\nMonday,9:00,yes\n,14:00,no\nTuesday,9:00,no\n,14:00,yes\n",
        "Dept,Aide,Date,When\nFine Art,Ann Lee,14 Apr 2087,AM\nFine Art,Ann Lee,15 Apr 2087,PM\nLaw,Ann Lee,21 Apr 2087,AM\n",
    ],
)
def test_availability_by_weekday_across_the_top_or_under_any_heading(text):
    assert free(text) == {"Ann": "x--xx-"}


def test_an_initial_that_fits_two_people_and_every_maybe_are_asked_about_once():
    assert len(free("Name,2087-04-14\nB. Ray,yes\n").report.unanswered) == 1
    text = "Name,2087-04-14,2087-04-15\nAnn Lee,Maybe,if needed\nBob Ray,maybe,no\n"
    assert [question.key for question in free(text).report.unanswered] == ["maybe"]
    assert free(text, maybe="yes") == {"Ann": "xxxx--", "Bob": "xx----"}


HEADINGS = {
    "course": ("Course", "Module code", "Vak"),
    "date": ("Date", "Exam date", "Toetsdag"),
    "time": ("Time", "Uhrzeit", "Tijd"),
    "room": ("Room", "Venue", "Waar"),
    "students": ("Students", "Enrolled", "Aantal"),
}
DECOYS = {
    "Nr": lambda number, random: number + 1,
    "Jaar": lambda number, random: random.randint(1, 4),
    "Docent": lambda number, random: random.choice(("Dr Vos", "Prof. Smit", "A. de Wit")),
    "Stamp": lambda number, random: "01/03/2087 00:00",
    "Cover": lambda number, random: f"{random.randint(1, 3)} from Dept {random.randint(1, 9)}",
    "Groep": lambda number, random: f"G{random.randint(1, 3)}",
}


def written_in_some_layout(random):
    rooms = random.choice(
        (["Oak 12", "Oak 14", "Elm 3"], ["H110", "H112", "K7"], ["Gym", "Great Hall", "Library"])
    )
    sittings = random.sample([(at(d, h), r) for d in range(5) for h in (9, 14) for r in rooms], 14)
    truth = {(start, room.casefold()): random.randint(11, 240) for start, room in sittings}
    date_style = random.choice(("%Y-%m-%d", "%d %B %Y", "%d/%m/%Y", "%a %d %b %Y"))
    columns = {
        "course": [f"BIO {100 + 7 * number}" for number in range(len(sittings))],
        "date": [f"{start:{date_style}}" for start, _ in sittings],
        "time": [f"{start:%H:%M}-{start.hour + 2}:00" for start, _ in sittings],
        "room": [random.choice((room, room.upper(), f" {room} ")) for _, room in sittings],
        "students": list(truth.values()),
    }
    table = [[random.choice(HEADINGS[key]), *cells] for key, cells in columns.items()]
    for name in random.sample(list(DECOYS), random.randrange(4)):
        table.append([name, *(DECOYS[name](n, random) for n in range(len(sittings)))])
    random.shuffle(table)
    text = io.StringIO()
    titles = [["Examinations"], []][: random.randrange(3)]
    csv.writer(text, delimiter=random.choice(",;\t")).writerows(
        [*titles, *zip(*table, strict=True)]
    )
    return text.getvalue(), truth


def test_a_known_term_in_a_random_layout_is_read_right_or_asked_about_and_never_wrong():
    right = 0
    for seed in range(400):
        text, truth = written_in_some_layout(Random(seed))
        if (read := exams(text)).ready:
            assert {(p.start, p.place.casefold()): p.students for p in read.records} == truth, text
            right += 1
        else:
            assert read.report.unanswered, text
    assert right > 200
