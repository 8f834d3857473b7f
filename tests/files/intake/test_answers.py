"""Answers mean the same in any order of imports, and an export says exactly who is free."""

import csv
import io
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import permutations
from random import Random

import pytest

from proctor_local.domain.availability import NEVER, Willingness, Window
from proctor_local.domain.edits.asking import posts_to_confirm
from proctor_local.domain.edits.proctor_details import with_painted_answers
from proctor_local.domain.edits.staff import cant_come, next_term, with_proctors
from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.edits.twins import merge_proctors
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.posts import Shift
from proctor_local.files.export.clean import as_csv
from proctor_local.files.export.convert import clean_table
from proctor_local.files.folder import read_folder, term_files
from proctor_local.files.intake.merging import merge_reading
from proctor_local.files.reading import Kind, read_answers
from proctor_local.files.report import Choices
from proctor_local.store.rows import proctor_from, proctor_row
from tests.builders import at, post, proctor, term, with_settings

NAMES = ("Ann Lee", "Bob Ray", "Cy Young")
DAYS = [at(day, 0).date() for day in (0, 1, 7)]
LETTERS = {Willingness.YES: "x", Willingness.IF_NEEDED: "?", Willingness.NO: "-"}
CELLS = (
    *("Morning", "Afternoon", "Evening", "Morning; Evening", "Morning; Afternoon", "yes", "no"),
    *("if needed", "8:30-12:30", "until 11", "from 13:00", "9:00", "9:00; 14:00", "14:00"),
    *("Morning (8:30-12:30)", "Afternoon until 16:00", "Afternoon (from 14:00)"),
)


def imported(old, text, **answers):
    reading = read_answers("free.csv", text.encode(), old, Choices(answers))
    assert reading.accepted()
    return merge_reading(Kind.AVAILABILITY, old, reading, datetime.min)


def letters(staffed, who="Ann"):
    """For each post in order: "x" if the person may hold it, "?" if only if needed, or "-"."""
    person = staffed.proctor[who]
    return "".join(
        LETTERS[staffed.offer(person).answer_for(each.window)]
        if staffed.may_hold(person, each)
        else "-"
        for each in staffed.posts
    )


def everyone(staffed):
    return {who: letters(staffed, who) for who in staffed.proctor}


def posts_at(*times):
    return [post(f"p{number}", start, minutes) for number, (start, minutes) in enumerate(times)]


FIRST = term(map(proctor, NAMES), posts_at((at(0, 9), 60)))
# A long morning exam, a short and a long afternoon exam, an evening exam, and the next Monday.
LATER = posts_at(
    (at(0, 9), 240), (at(0, 14), 120), (at(0, 14), 270), (at(0, 19), 180), (at(7, 9), 240)
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Name,14 Apr 2087\nAnn Lee,Morning", "x----"),
        ("Name,14 Apr 2087\nAnn Lee,Afternoon", "-xx--"),
        ("Name,14 Apr 2087\nAnn Lee,9:00", "x----"),
        ("Name,14 Apr 2087\nAnn Lee,yes", "xxxx-"),
        ("Name,14 Apr 2087\nAnn Lee,8:30-12:30", "-----"),
        ("Name,14 Apr 2087\nAnn Lee,Morning until 11", "-----"),
        ("Name,14 Apr 2087\nAnn Lee,Afternoon (2-5)", "-x---"),
        ("Name,14 Apr 2087\nAnn Lee,Afternoon until 16:00", "-x---"),
        ("Name,14 Apr 2087\nAnn Lee,Afternoon from 14:00", "-xx--"),
        ("Name,14 Apr 2087\nAnn Lee,Afternoon (after 3pm)", "-----"),
        ("Name,14 Apr 2087\nAnn Lee,Evening (7-10)", "---x-"),
        ("Name,14 Apr 2087\nAnn Lee,Evening (6-9)", "-----"),
        ("Name,14 Apr 2087\nAnn Lee,Morning (9-1)", "x----"),
        ("Name,14 Apr 2087\nAnn Lee,Morning (9-12)", "-----"),
        ("Name,14 Apr 2087\nAnn Lee,Morning (9am-noon)", "-----"),
        ("Name,14 Apr 2087\nAnn Lee,Morning (9:00)", "x----"),
        ("Name,14 Apr 2087 AM (8:30-12:30),14 Apr 2087 PM (14:00-17:00)\nAnn Lee,x,x", "-x---"),
        ("Name,14 Apr 2087 AM,14 Apr 2087 PM\nAnn Lee,,until 16:00", "-x---"),
        ("Name,14 Apr 2087 AM,14 Apr 2087 PM\nAnn Lee,from 8:00,", "x----"),
        ("Name,14 Apr 2087 AM,14 Apr 2087 PM\nAnn Lee,yes,if needed", "x??--"),
        ("Name,14 Apr 2087 9:00,14 Apr 2087 19:00\nAnn Lee,yes,no", "xxx--"),
        ("Name,Monday\nAnn Lee,Morning", "x---x"),
        ("Name,Day,Available\nAnn Lee,Monday,8:00-16:00", "xx--x"),
        ("Not available,,\nName,Date,Time\nAnn Lee,2087-04-14,Morning", "-xxxx"),
        ("Not available,,\nName,Date,Time\nAnn Lee,2087-04-14,Evening", "xxx-x"),
        ("Not available,,\nName,Date,Time\nAnn Lee,2087-04-14,14:00", "x--xx"),
        ("Not available,,\nName,Date,Time\nAnn Lee,2087-04-14,17:00-18:00", "xx-xx"),
        ("Not available,,\nName,Date,Time\nBob Ray,2087-04-14,Morning", "xxxxx"),
    ],
)
def test_what_an_answer_covers_of_exams_that_come_later(text, expected):
    assert letters(with_posts(imported(FIRST, text), LATER)) == expected


def test_a_yes_to_the_morning_is_no_yes_to_an_afternoon_exam_within_a_long_morning_exam():
    long = imported(with_posts(FIRST, posts_at((at(0, 9), 360))), "Name,14 Apr 2087\nAnn Lee,AM")
    assert letters(long) == "x"
    assert letters(with_posts(long, posts_at((at(0, 9), 360), (at(0, 13), 60)))) == "--"


def test_a_part_of_the_day_follows_the_limits_in_the_settings():
    noon = imported(with_posts(FIRST, posts_at((at(0, 12), 120))), "Name,14 Apr 2087\nAnn Lee,AM")
    assert letters(noon) == "-"
    assert letters(with_settings(noon, afternoon_starts=time(13))) == "x"


def test_a_date_that_is_answered_later_is_an_exception_to_a_weekly_answer():
    weekly = imported(FIRST, "Name,Monday\nAnn Lee,Morning")
    changed = imported(weekly, "Name,14 Apr 2087\nAnn Lee,Evening")
    assert letters(with_posts(changed, LATER)) == "---xx"


def test_a_merged_person_keeps_what_each_record_said_and_a_sick_call():
    both = imported(FIRST, "Name,14 Apr 2087\nAnn Lee,Morning; Evening\nBob Ray,Afternoon; Evening")
    both = cant_come(both, both.proctor["Bob"], Window(at(0, 19), at(0, 22)))
    merged = merge_proctors(both, both.proctor["Ann"], both.proctor["Bob"])
    assert letters(with_posts(merged, LATER)) == "xxx--"


def test_the_next_term_and_a_program_start_afresh():
    weekly = imported(with_posts(FIRST, LATER), "Name,Monday\nAnn Lee,Morning")
    ann = weekly.proctor["Ann"]
    assert ann.availability.covers(LATER[0].window)
    assert letters(with_proctors(weekly, [replace(ann, availability=NEVER)])) == "-----"
    following = next_term(weekly, "May", {"Ann": ann.proctor_class})
    assert letters(with_posts(following, LATER)) == "xxxxx"


def random_posts(random, name, days=DAYS):
    starts = (time(8), time(9), time(11), time(12), time(14), time(17, 30), time(19), time(23))
    return [
        post(
            f"{name}{number}",
            datetime.combine(random.choice(days), random.choice(starts)),
            random.choice((60, 90, 120, 180, 225, 300, 480)),
        )
        for number in range(random.randint(2, 7))
    ]


def random_file(random):
    """A file in one of the layouts, and the answers to its questions. It names `DAYS[0]`."""
    layout = random.choice(("days", "parts", "starts", "list", "weekly"))
    marks = ("yes", "yes", "no", "if needed")
    if layout == "list":
        cells = [cell for cell in CELLS if cell not in ("yes", "no", "if needed")]
        rows = [("Name", "Date", "Times")]
        for day in (DAYS[0], random.choice(DAYS)):
            rows += [(name, day, random.choice(cells)) for name in NAMES[:2]]
    else:
        headers, cells = {
            "days": (DAYS, CELLS),
            "weekly": (["Monday", "Tuesday"], CELLS),
            "parts": ([f"{day} {part}" for day in DAYS for part in ("AM", "PM", "EVE")], marks),
            "starts": ([f"{day} {hour}:00" for day in DAYS for hour in ("09", "14", "19")], marks),
        }[layout]
        rows = [("Name", *headers)]
        rows += [(name, *random.choices(cells, k=len(headers))) for name in NAMES[:2]]
    return as_csv(rows).decode(), {"marks": random.choice(("free", "free", "not-free"))}


@pytest.mark.parametrize("seed", range(60))
def test_the_order_of_imports_and_edits_does_not_matter(seed):
    random = Random(seed)
    first = [*random_posts(random, "a", DAYS[:1]), post("fixed", at(0, 9))]
    added = random_posts(random, "b")
    moved = replace(first[0], start=first[0].start + timedelta(minutes=random.choice((-60, 30))))
    longer = replace(first[1], minutes=first[1].minutes + 90)
    text, answers = random_file(random)
    afternoon_starts = random.choice((time(11), time(13)))
    steps = (
        lambda old: imported(old, text, **answers),
        lambda old: with_posts(old, [*old.posts, *added]),
        lambda old: with_posts(old, {**old.post, moved.id: moved, longer.id: longer}.values()),
        lambda old: with_settings(old, afternoon_starts=afternoon_starts),
    )
    outcomes = []
    for order in random.sample(list(permutations(steps)), 8):
        staffed = term(map(proctor, NAMES), first)
        for step in order:
            staffed = step(staffed)
        outcomes.append(everyone(staffed))
    assert all(outcome == outcomes[0] for outcome in outcomes), text
    for person in staffed.proctors:
        assert proctor_from(proctor_row("t", person), person.person) == person


@pytest.mark.parametrize("cell", CELLS)
def test_answers_may_come_before_any_timetable(cell):
    text = f"Name,14 Apr 2087\nAnn Lee,{cell}\nBob Ray,no"
    empty = replace(FIRST, posts=())
    first = with_posts(imported(empty, text), LATER)
    assert everyone(first) == everyone(imported(with_posts(empty, LATER), text))


def lived_in_term(random):
    """A term with answers, a painted cell, a sick call, a leaver, other work and a moved shift."""
    staffed = term(map(proctor, NAMES), [*random_posts(random, "a"), post("fixed", at(0, 9))])
    text, answers = random_file(random)
    staffed = imported(staffed, text, **answers)
    staffed = with_settings(staffed, unanswered_are_free=random.random() < 0.5)
    painted = {"yes": [], "no": [], "if_needed": []}
    painted[random.choice(list(painted))].append(random.choice(list(staffed.periods)))
    staffed = with_painted_answers(staffed, staffed.proctors[0], **painted)
    staffed = cant_come(
        staffed, random.choice(staffed.proctors), random.choice(staffed.posts).window
    )
    leaver = replace(random.choice(staffed.proctors), left_on=random.choice((None, *DAYS[1:])))
    training = OtherWork("Training", Window(at(1, 10), at(1, 11)), people=("Bob", "Cy"))
    staffed = replace(with_proctors(staffed, [leaver]), other_work=(training,))
    staffed = staffed.with_shifts([Shift("Ann", "fixed")])
    return with_posts(staffed, {**staffed.post, "fixed": post("fixed", at(3, 9))}.values())


def by_the_rule(data, staffed):
    """The file's answer for each post: the least willing from the post's start until its end."""
    found = {}
    for row in csv.DictReader(io.StringIO(data.decode())):
        cells = {datetime.fromisoformat(k): cell for k, cell in row.items() if k[0].isdigit()}
        during = [{cells[t] for t in cells if p.start <= t < p.end} for p in staffed.posts]
        marks = ("-" if "no" in each else "?" if "if needed" in each else "x" for each in during)
        found[row["name"].split()[0]] = "".join(marks)
    return found


@pytest.mark.parametrize("seed", range(60))
def test_an_export_says_exactly_who_is_free_and_importing_it_changes_nothing(seed, tmp_path):
    staffed = lived_in_term(Random(seed))
    files = term_files(staffed)
    assert by_the_rule(files["availability.csv"], staffed) == everyone(staffed)

    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    assert list(everyone(read_folder(tmp_path)).values()) == list(everyone(staffed).values())

    again = imported(staffed, files["availability.csv"].decode())
    assert everyone(again) == everyone(staffed)
    for person in staffed.proctors:
        assert posts_to_confirm(again, again.proctor[person.id]) == posts_to_confirm(
            staffed, person
        )
        if person.availability is not None:
            assert again.proctor[person.id] == person


@pytest.mark.parametrize("seed", range(30))
def test_the_read_command_says_exactly_who_is_free(seed):
    random = Random(seed)
    empty = term(map(proctor, NAMES[:2]), [*random_posts(random, "a"), post("fixed", at(0, 9))])
    text, answers = random_file(random)
    table, _ = clean_table(Kind.AVAILABILITY, "free.csv", text.encode(), empty, Choices(answers))
    assert by_the_rule(as_csv(table), empty) == everyone(imported(empty, text, **answers))
