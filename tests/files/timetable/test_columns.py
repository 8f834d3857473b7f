"""A guess about a timetable's column is borne out by the file, or else it is asked."""

import csv
import io
from random import Random

from tests.builders import at
from tests.files.samples import EXPECTED, PLAIN, exam_reading, post_summaries


def test_a_first_row_of_data_that_reads_like_a_header_is_data():
    text = "AB100,8,Main Hall,Monday,19/4/2027,9:30,3 Hours,Rural Studies Course\n"
    text += "AB200,34,Main Hall,Tuesday,20/4/2027,9:30,1.5 Hours,Law\n"
    assert post_summaries(text) == [
        ("04-19 09:30", 180, "Main Hall", 8, 1),
        ("04-20 09:30", 90, "Main Hall", 34, 1),
    ]


def test_unknown_headers_are_read_through_the_column_choices():
    text = "Kurssi,Päivä,Alkaa,Kesto,Talo,Sali,Määrä\n" + PLAIN.partition("\n")[2]
    assert (
        post_summaries(text, columns={3: "minutes", 4: "building", 5: "room", 6: "students"})
        == EXPECTED
    )


def test_exams_that_all_start_at_midnight_are_asked_about():
    read = exam_reading("Course,Date,Start,Minutes,Room\nX 1,2087-04-14,00:00,60,A\n")
    assert [question.key for question in read.report.unanswered] == ["midnight"]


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
        if (read := exam_reading(text)).ready:
            assert {(p.start, p.place.casefold()): p.students for p in read.records} == truth, text
            right += 1
        else:
            assert read.report.unanswered, text
    assert right > 200
