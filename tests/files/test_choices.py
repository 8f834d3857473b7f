"""For any layout of any kind of file, the right choices by hand give the right reading."""

import csv
import io
from random import Random

import pytest

from proctor_local.files.opening.sheet import column_letter
from proctor_local.files.reading import Kind
from proctor_local.files.report import Choices
from proctor_local.files.tables.column_questions import with_answers_as_columns, with_column
from tests.files.officer import NAMES, SITTINGS, outcome, read
from tests.files.samples import xlsx

COURSES, STARTS, MINUTES, ROOMS = map(list, zip(*SITTINGS, strict=True))
DAYS = [f"{start:%d %B %Y}" for start in STARTS]
CLOCKS = [f"{start:%H:%M}" for start in STARTS]
PEOPLE = [*NAMES, NAMES[0]]
# For each kind: its columns by meaning, and what they say.
TRUTHS = {
    "exams": (
        {"course": COURSES, "date": DAYS, "start": CLOCKS, "minutes": MINUTES, "room": ROOMS},
        sorted(SITTINGS),
    ),
    "proctors": (
        {
            "first_name": [name.split()[0] for name in NAMES],
            "surname": [name.split()[1] for name in NAMES],
            "phone": [5551, 5552, 5553, 5554],
        },
        list(NAMES),
    ),
    "availability": (
        {"name": PEOPLE, "date": DAYS, "times": CLOCKS},
        {"Ann": "x--x", "Roberto": "-x--", "Cyd": "--x-", "Dee": "--x-"},
    ),
    "schedule": (
        {"people": PEOPLE, "date": DAYS, "start": CLOCKS, "room": ROOMS},
        ["Ann:BIO 101", "Ann:MUS 400", "Cyd:ART 305", "Dee:GEO 120", "Roberto:LAW 210"],
    ),
    "arrangements": (
        {"course": COURSES, "extra": ["30 minutes"] * 5, "room": [f"Annex {n}" for n in range(5)]},
        sorted((start, minutes + 30, 1) for start, minutes in zip(STARTS, MINUTES, strict=True)),
    ),
}
# Unknown headers, and known ones that will mostly stand over the wrong column.
HEADERS = [
    "Päivä",
    "Sali",
    "Kuka",
    "Aika",
    "Määrä",
    "Date",
    "Room",
    "Name",
    "Time",
    "Course",
    "Duration",
    "Notes",
    "Staff",
]
DECOYS = [
    ["Dee Varga", "Cyd Moss", "Ann Lee", "Roberto Rossi", "Cyd Moss"],
    ["1 March 2087"] * 5,
    ["08:00", "08:15", "10:00", "11:00", "16:00"],
    ["Hall 1", "Hall 2", "Hall 1", "Hall 2", "Hall 1"],
    [60, 90, 45, 30, 60],
    [1, 2, 3, 4, 5],
]


def random_file(kind, random):
    """A file in a random layout, and the header row, columns and answers that are right for it."""
    truth, _ = TRUTHS[kind]
    length = len(next(iter(truth.values())))
    columns = [
        *truth.items(),
        *(("", decoy[:length]) for decoy in random.sample(DECOYS, random.randrange(4))),
    ]
    random.shuffle(columns)
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
    top = [["Spring term"], [], ["Printed", "1 March 2087"]][: random.randrange(4)]
    top = random.choice(([*top, random.sample(HEADERS, len(columns))],) * 3 + ([],))
    answers = {"marks": "free"}
    if random.random() < 0.1:
        data = xlsx(
            [
                ["Date", "Time", "Room", "Name", "Course"],
                [DAYS[0], "9:00", "Gym", "Ed Fox", "BIO 101"],
            ],
            top + rows,
        )
        answers["sheet"] = "Sheet2"
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=random.choice(",;\t")).writerows(top + rows)
        data = text.getvalue()
    return data, len(top), dict(enumerate(key for key, _ in columns)), answers


@pytest.mark.parametrize("kind", TRUTHS)
def test_the_right_choices_in_any_order_give_the_right_reading(kind):
    meanings = Kind(kind).meanings
    for seed in range(60):
        random = Random(seed)
        data, header_row, columns, answers = random_file(kind, random)
        choices = Choices(answers)
        mistake = (random.choice(list(columns)), random.choice(meanings).key)
        for column, key in [mistake, *random.sample(list(columns.items()), len(columns))]:
            if key and random.random() < 0.5:
                as_answer = {**choices.answers, f"column:{key}": column_letter(column)}
                choices = with_answers_as_columns(
                    Choices(as_answer, columns=choices.columns), meanings
                )
            else:
                choices = with_column(choices, column, key, meanings)
        found = read(kind, data, choices.answers, header_row=header_row, columns=choices.columns)
        assert outcome(kind, found) == TRUTHS[kind][1], seed


@pytest.mark.parametrize("kind", TRUTHS)
def test_a_choice_changes_no_other_guess(kind):
    for seed in range(60):
        random = Random(seed)
        data, _, columns, answers = random_file(kind, random)
        column = random.choice(list(columns))
        (guessed,) = read(kind, data, answers).layouts
        (chosen,) = read(kind, data, answers, columns={column: columns[column]}).layouts
        (with_header,) = read(kind, data, answers, header_row=guessed.header_row).layouts
        assert chosen.columns.get(column, "") == columns[column], seed
        if guessed.described:
            continue  # The choice may show that what seemed a grid is a list.
        others = {
            c: key for c, key in guessed.columns.items() if c != column and key != columns[column]
        }
        assert chosen.header_row == guessed.header_row, seed
        assert others.items() <= chosen.columns.items(), seed
        assert with_header.columns == guessed.columns, seed


def test_a_grid_stays_a_grid_when_its_header_or_its_rooms_are_chosen():
    text = "Talo,Sali,14 April 2087,\n,,9:00-12:00,14:00-16:00\nOak,12,BIO 101,LAW 210"
    found = read("exams", text, header_row=2, columns={0: "building", 1: "room"})
    assert outcome("exams", found) == SITTINGS[:2]


def test_a_chosen_column_is_found_by_its_header_on_each_sheet():
    data = xlsx(
        [["Kuka", "Esimies"], ["Ann Lee", "Ed Fox"], ["Cyd Moss", "Gil Ho"]],
        [["Esimies", "Kuka"], ["Ed Fox", "Dee Varga"], ["Ida Jay", "Bo Ek"]],
    )
    found = read("proctors", data, {"sheet": "*", "column:name": "A"})
    assert outcome("proctors", found) == ["Ann Lee", "Cyd Moss", "Dee Varga", "Bo Ek"]


def test_the_yes_and_no_of_an_earlier_release_still_answer_a_question_about_a_column():
    text = "Course,Date,Time,Room,Seen\n" + "".join(
        f"X {n},2087-04-14,9-12,R{n},{n}\n" for n in (61, 12, 33)
    )
    assert [question.key for question in read("exams", text).report.unanswered] == [
        "column:students"
    ]
    assert [p.students for p in read("exams", text, {"column:students": "yes"}).accepted()] == [
        61,
        12,
        33,
    ]
    assert [p.students for p in read("exams", text, {"column:students": "no"}).accepted()] == [
        None
    ] * 3
