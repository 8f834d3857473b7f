"""The term that each format's stored file holds: one of everything that the format can store.

To add a format's file: python -m tests.store.fixtures
"""

from contextlib import closing
from dataclasses import replace
from datetime import time
from pathlib import Path
from tempfile import TemporaryDirectory

from proctor_local.domain.availability import ALWAYS, Window
from proctor_local.domain.edits import staff
from proctor_local.domain.edits.answers import with_hand_answer
from proctor_local.domain.edits.attendance import mark_absent, mark_worked
from proctor_local.domain.letters.content import letters
from proctor_local.domain.letters.sending import mark_as_sent
from proctor_local.domain.pay.periods import close_pay_period
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, Origin, PostRule, Role, Room, SeatBasis, Shift
from proctor_local.domain.report_time import FormerReportTime
from proctor_local.domain.settings import ByClass, Office, Paper, Preset, Weights
from proctor_local.domain.wording.style import DateStyle, Style
from proctor_local.domain.work.register import register
from proctor_local.store import Store
from proctor_local.store.migrations import FORMAT_VERSION
from tests.builders import RATES, at, post, proctor, term

FOLDER = Path(__file__).parent / "formats"


def first_state():
    ann = proctor("Łucja Nowak", "veteran", {at(0, 9): True, at(0, 14): False}, head=True, sae=True)
    person = replace(
        ann.person, email="l@example.org", phone="1", address="2 Elm\nTown", notes="王"
    )
    people = [
        replace(ann, person=person, carpool="Car", refused=("Hall/1",), max_shifts=9),
        with_hand_answer(
            proctor("Bob", "rookie", left_on=at(9, 0).date()), ALWAYS, [Window(at(0, 9), at(0, 12))]
        ),
    ]
    posts = [
        post("a", at(0, 9), seats=2, exams=(Exam("MATH 1", 180, 60), Exam("LAW 2", 90))),
        post("h", at(1, 9), role=Role.HEAD, min_class=ProctorClass.VETERAN, origin=Origin.BY_HAND),
        post("z", at(8, 19), 120, seat_basis=SeatBasis.ASSUMED),
    ]
    start = term(
        people,
        posts,
        "Łucja:a! Bob:a Bob:z",
        preset=Preset.CLASSIC,
        weights=Weights(open_seat=12.5, split=ByClass(1, 2, 3)),
        report_minutes=20,
        former_report_times=(FormerReportTime(at(0, 12), 15),),
        evening_starts=time(18),
        office=Office("Exams", "1 Road", "555", "e@example.org", "Hello", window_on_right=True),
        paper=Paper.A4,
        style=Style(DateStyle.ISO, twelve_hour=True, currency="€"),
        rates=RATES,
        min_paid_minutes=60,
        week_starts=6,
    )
    rooms = (Room("Gym", "a", ProctorClass.ROOKIE, (("Old", "1"),)),)
    start = replace(start, rooms=rooms, post_rules=(PostRule(Role.FLOAT, "Hall", 2, "rule"),))
    return start.with_shifts({*start.shifts, Shift("Łucja", "h", locked=True, overridden=True)})


STEPS = {
    "Send": lambda t: mark_as_sent(t, letters(t), at(-3, 10)),
    "Overrun": lambda t: mark_worked(t, register(t)[0], Window(at(0, 8, 40), at(0, 12, 25))),
    "Close": lambda t: close_pay_period(t, at(-1, 0).date(), at(7, 9)),
    "Absent": lambda t: mark_absent(t, register(t)[1]),
    "Delete": lambda t: staff.without_proctors(t, {"Bob"}),
}


def states():
    """The first state of the term, and its state after each of `STEPS`."""
    found = [first_state()]
    for edit in STEPS.values():
        found.append(edit(found[-1]))
    return found


STORED_TERM = states()[-2]
"""The term as `fill` leaves it."""


def fill(store):
    """Stores the term and its steps. The last is left undone, so that there is a redo too."""
    store.add(first_state(), "Start")
    for label, edit in STEPS.items():
        store.change("t", label, edit)
    store.undo("t", store.next_undo("t").id)
    store.prefer("current term", "t")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch, closing(Store(Path(scratch))) as new:
        fill(new)
        with (FOLDER / f"format-{FORMAT_VERSION}.sqlite3").open("xb") as file:
            file.write(new.path.read_bytes())
