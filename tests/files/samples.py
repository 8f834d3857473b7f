"""Small files and terms, and short ways to read them, for the tests of `files`."""

import io

from openpyxl import Workbook

from proctor_local.domain.term import Term
from proctor_local.files.reading import read_exams, read_proctors
from proctor_local.files.report import Choices
from tests.builders import at, post, proctor, term

PLAIN = """Course,Date,Start,Duration,Building,Room,Students
GÉO 101,2027-04-19,09:00,180,Gym,North,120
LAW 210,2027-04-20,14:00,90,Arts,12,30
"""


# The posts of PLAIN, as `post_summaries` gives them.
EXPECTED = [("04-19 09:00", 180, "Gym North", 120, 3), ("04-20 14:00", 90, "Arts 12", 30, 1)]
PERIODS = [at(day, hour) for day in (0, 1) for hour in (9, 14, 19)]
TERM = term(
    [proctor("Zoë Lavallée", email="zl@example.org"), proctor("Bob Ray", phone="555-0101")],
    [post(f"p{number}", start) for number, start in enumerate(PERIODS)],
)


EMPTY = term([], [])


def as_bytes(data):
    return data.encode() if isinstance(data, str) else data


def exam_reading(data, **choices):
    return read_exams("exams", as_bytes(data), Term(""), Choices(**choices))


def staff_reading(data, **answers):
    return read_proctors("staff", as_bytes(data), Term(""), Choices(answers))


def post_summaries(data, **choices):
    """The start, length, place, students and seats of each post in a timetable, in order."""
    posts = exam_reading(data, **choices).insist_on_records().accepted()
    in_order = Term("", posts=tuple(posts)).posts
    return [(f"{p.start:%m-%d %H:%M}", p.minutes, p.place, p.students, p.seats) for p in in_order]


def ticks(answers, periods):
    """By proctor id: an "x" for each period in which they are free, and a "-" for each other."""
    return {
        answer.proctor.id: "".join("x" if answer.free.free_at(start) else "-" for start in periods)
        for answer in answers
    }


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
